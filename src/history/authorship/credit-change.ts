// Works out who wrote the words of one change. New words are its maker's; words that come back are whose they were.
import { creditsOf, isCredited, type Author, type Credit } from '../../documents/credits';
import { SpanMap, spanOf } from '../../documents/id-spans';
import type { Origin } from '../../documents/shared-text';
import type { TextChange } from '../../documents/text-changes';
import { lineEnd, lineStart } from '../../markdown/lines';
import type { Range } from '../../markdown/splices';
import { stretchesOf, type CreditedText } from './credited-text';
import { KEYSTROKE } from './cuts';
import { carryOver, creditsOfLetters, sliceCredits, type Letters } from './letters';
import type { RemovedText } from './removed-text';
import { hasWords, linesIn, toWholeWords } from './words';

/** Fewer words than this may be the same by chance. An agent, which has read the story, needs more. */
export const TELLING = 4;
const TELLING_FOR_AGENT = 8;

/** Nobody types this many words at a stroke, so unless they are the story's own they came from elsewhere. */
const PASTED = 30;

const CONTEXT = 24;

/** Each search reads the whole story. Whole lines are looked up without limit. */
const MOST_SEARCHES = 40;

export interface Situation {
  origin: Origin;
  /** Whose its new words are. */
  author: Author | undefined;
  changes: TextChange[];
  before: CreditedText;
  after: CreditedText;
  /** The story's other open files. */
  others: CreditedText[];
  removed: RemovedText;
  findCut(at: number, text: string): Credit[] | undefined;
}

/** A change, with where its insertion stands in the new text. */
type Placed = TextChange & { now: Range };

export function placeChanges(changes: TextChange[]): Placed[] {
  let shift = 0;
  return changes.map((change) => {
    const from = change.from + shift;
    shift += change.insert.length - change.removed.length;
    return { ...change, now: { from, to: from + change.insert.length } };
  });
}

/** The lines of the old and of the new text that the changes altered, added or removed. */
export function touchedLines(
  before: string,
  after: string,
  changes: TextChange[],
): { old: Range[]; now: Range[] } {
  const lines = { old: new Map<number, Range>(), now: new Map<number, Range>() };
  for (const change of placeChanges(changes)) {
    const both = (test: (text: string) => boolean) =>
      [change.insert, change.removed].every((t) => !t || test(t));
    const isWholeLines =
      (lineStart(before, change.from) === change.from && both((text) => text.endsWith('\n'))) ||
      (lineEnd(before, change.to) === change.to && both((text) => text.startsWith('\n')));
    const add = (to: Map<number, Range>, text: string, range: Range) => {
      const wide = isWholeLines ? range : { from: lineStart(text, range.from), to: lineEnd(text, range.to) };
      for (const line of linesIn(text, wide)) to.set(line.from, line);
    };
    add(lines.old, before, change);
    add(lines.now, after, change.now);
  }
  return { old: [...lines.old.values()], now: [...lines.now.values()] };
}

/** Later steps rest on better evidence, and overrule earlier ones. Call inside a transaction. */
export function creditChange(situation: Situation, lines: { old: Range[]; now: Range[] }): void {
  const { origin, after } = situation;
  const touched = new SpanMap<Author | null>();
  const give = (from: number, credits: Credit[] | undefined) => {
    for (const stretch of stretchesOf(credits ?? [], from)) {
      touched.set([0, stretch.from, stretch.to - stretch.from], stretch.author ?? null);
    }
  };
  const changes = placeChanges(situation.changes);
  const isGiven = ({ insertedItems: [first] }: Placed) =>
    !origin.isTyping && first !== undefined && isCredited(after.doc, spanOf(first));

  // Replace All inserts the same few words many times.
  const inserts = [...new Set(changes.map(({ insert }) => insert))];
  const isPasted = origin.isTyping && hasWords(inserts.join(' '), PASTED);
  const author = isPasted ? undefined : situation.author;
  for (const change of changes) {
    if (isGiven(change)) giveRestOfWords(situation, change, give);
    else giveNewWords(situation, change, author, give);
  }
  const known = knownLines(situation, lines);
  const fresh = changes.filter((change) => !isGiven(change));
  givePassages(situation, fresh, new Set(known.map(({ from }) => from)), give);
  for (const { now, insert } of origin.isTyping ? changes : [])
    give(now.from, insert ? situation.findCut(now.from, insert) : []);
  for (const { from, credits } of known) give(from, credits);
  for (const { now } of changes.filter(isGiven)) give(now.from, after.creditsIn(now));

  let at = 0;
  after.recredit(
    touched.get([0, 0, after.text.length]).flatMap(({ length, value }) => {
      at += length;
      return value === undefined ? [] : [{ from: at - length, to: at, author: value ?? undefined }];
    }),
  );
}

type Give = (from: number, credits: Credit[] | undefined) => void;

/** A word that a command or an agent altered is theirs whole, however few letters the diff changed. */
function giveNewWords(
  { origin, after }: Situation,
  change: Placed,
  author: Author | undefined,
  give: Give,
): void {
  const { now, insert, removed } = change;
  const staysNarrow = origin.isTyping ?? (origin.kind === 'writer' && insert === '');
  const { from, to } = staysNarrow ? now : toWholeWords(after.text, now, removed);
  give(from, [{ length: to - from, author }]);
  if (!insert.includes(' ') || !removed.includes(' ')) return;
  const letters: Letters = new Array<Author | undefined>(insert.length).fill(author);
  carryOver({ text: removed, credits: creditsOf(after.doc, change.removedItems) }, insert, letters);
  give(now.from, creditsOfLetters(letters));
}

/** Letters that come with their credit, as in a rollback, decide for the word in which they replace others. */
function giveRestOfWords({ after }: Situation, { now, removed }: Placed, give: Give): void {
  if (removed === '') return;
  const credits = after.creditsIn(now);
  const { from, to } = toWholeWords(after.text, now, removed);
  give(from, [{ length: now.from - from, author: credits[0]?.author }]);
  give(now.to, [{ length: to - now.to, author: credits.at(-1)?.author }]);
}

/** The new lines that the story has or had, word for word. */
function knownLines(
  situation: Situation,
  lines: { old: Range[]; now: Range[] },
): { from: number; credits: Credit[] }[] {
  const { origin, before, after, others, removed, changes } = situation;
  const moved = new Map(lines.old.map((range) => [before.text.slice(range.from, range.to), range]));
  const isAgent = origin.kind === 'agent';
  const isTypedOver = origin.isTyping && changes.every(({ insert }) => insert.length <= KEYSTROKE);
  return lines.now.flatMap(({ from, to }) => {
    const line = after.text.slice(from, to);
    const old = moved.get(line);
    if (old) return [{ from, credits: before.creditsIn(old) }];
    const isTelling = hasWords(line, TELLING);
    // An agent's rewording is its own, even if it arrives at an earlier version of the line.
    const credits = isAgent || (isTypedOver && !isTelling) ? undefined : removed.line(line)?.credits;
    if (credits) return [{ from, credits }];
    if (!isTelling || (isAgent && !hasWords(line, TELLING_FOR_AGENT)) || lines.now.length <= 2) return [];
    for (const source of [before, ...others]) {
      const range = source.findLine(line);
      if (range) return [{ from, credits: source.creditsIn(range) }];
    }
    return [];
  });
}

/** Parts of lines that the story has or had. A short one must be found with the words beside it. */
function givePassages(situation: Situation, changes: Placed[], knownLines: Set<number>, give: Give): void {
  const { origin, before, after, others, removed } = situation;
  if (origin.kind === 'disk' && before.text === '') return;
  const isAgent = origin.kind === 'agent';
  const findRemoved = removed.finder();
  const find = (words: string) => {
    const credits = findRemoved(words);
    if (credits) return credits;
    for (const source of [before, ...others]) {
      const range = source.find(words);
      if (range) return source.creditsIn(range);
    }
    return undefined;
  };
  const pieces = changes
    .filter(({ insert }) => insert.length > (origin.isTyping ? KEYSTROKE : 0))
    .flatMap(({ now, removed: old }) => linesIn(after.text, toWholeWords(after.text, now, old)))
    .filter(({ from }) => !knownLines.has(lineStart(after.text, from)));
  let searches = 0;
  for (const piece of pieces) {
    for (const { from, to } of isAgent ? [trimmed(after.text, piece)] : contextsOf(after.text, piece)) {
      const words = after.text.slice(from, to);
      if (!hasWords(words, isAgent ? TELLING_FOR_AGENT : TELLING)) continue;
      if (++searches > MOST_SEARCHES) return;
      const credits = find(words);
      if (!credits) continue;
      const start = Math.max(from, piece.from);
      give(start, sliceCredits(credits, start - from, piece.to - from));
      break;
    }
  }
}

function contextsOf(text: string, piece: Range): Range[] {
  const from = Math.max(lineStart(text, piece.from), piece.from - CONTEXT);
  const to = Math.min(lineEnd(text, piece.to), piece.to + CONTEXT);
  const bare = trimmed(text, piece);
  if (bare.to - bare.from > 2 * CONTEXT) return [bare];
  return [{ from, to }, bare];
}

function trimmed(text: string, { from, to }: Range): Range {
  const words = text.slice(from, to);
  return { from: to - words.trimStart().length, to: from + words.trimEnd().length };
}
