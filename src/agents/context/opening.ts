// How a run begins: where it is in the story, and the writer's request with the passage that goes with it.
import requestText from '../../../media/prompts/request.md';
import { LoreloomError } from '../../errors';
import type { IncludedItem } from '../../knowledge/context/api';
import { visibleWithout } from '../../knowledge/context/blind';
import { bookmarkAt, bookmarkFor, bookWith, type Bookmark } from '../../knowledge/context/bookmark';
import { isOutline, planOf } from '../../knowledge/context/plan';
import { countTokens, lengthWithin } from '../../knowledge/context/tokens';
import { Withholding } from '../../knowledge/context/withholding';
import type { Book } from '../../lore/book';
import type { SourceFile } from '../../lore/entry';
import { VisibleText, withoutNotes } from '../../markdown/around-notes';
import { lineEnd, textOf } from '../../markdown/lines';
import type { Range } from '../../markdown/splices';
import type { Agent } from '../definitions/agent';
import type { ContextSettings, Line, Selection } from '../run';
import type { StoryAccess } from '../story-access';
import { firstPart, linesOf, pathAt, wholeCharacter } from './excerpt';
import { alsoAsked, budgetOf, type Focus } from './focus';
import type { VisibleFile } from './reading';
import { markSeen, type Seen } from './seen';
import { StoryView } from './story-view';
import { templatesIn } from './template';

const request = templatesIn(requestText);

/** The most that each may take, in characters and as a share of the budget. */
const LONGEST = {
  selection: { characters: 24_000, share: 0.6 },
  before: { characters: 3000, share: 0.2 },
  after: { characters: 800, share: 0.05 },
};

/** A selection, with the version of the file that it was made in. */
export interface Pinned extends Range {
  source: SourceFile;
}

export interface Opening {
  /** The writer's first message as the model gets it. */
  text: string;
  /** The part of it that shows the selection or the cursor. */
  passage?: { text: string; item: IncludedItem };
  focus: Focus;
  seen: Seen;
}

export async function pin(story: StoryAccess, at: Selection | Line): Promise<Pinned> {
  const source = await story.read(at.file);
  if (!('line' in at)) return { from: at.from, to: at.to, source };
  const { text } = source.index;
  let end = lineEnd(text, 0);
  for (let line = 1; line < at.line; line++) {
    if (end === text.length) {
      throw new LoreloomError(
        'not_found',
        `${source.file} has no line ${at.line}. Its last is line ${line}.`,
      );
    }
    end = lineEnd(text, end + 1);
  }
  return { from: end, to: end, source };
}

/** A passage selected in the outline stands for the chapter that it plans. */
function bookmarkOf(book: Book, { source, from, to }: Pinned): Bookmark | undefined {
  if (!isOutline(source.file)) return bookmarkAt(book, { file: source.file, from, to });
  const parts =
    from < to ? planOf(book, source).parts.filter((part) => part.from < to && from < part.to) : [];
  const last = Math.max(...parts.map(({ position }) => position));
  return Number.isFinite(last) ? bookmarkFor(book, last) : undefined;
}

/** The writer hands over a selection, or the cursor's chapter, whatever the filter says. The horizon still holds. */
function withheldAround(
  at: Pinned,
  withholding: Withholding | undefined,
  mark: Bookmark | undefined,
): Range[] {
  if (!withholding?.bounds.filter) return withholding?.rangesIn(at.source) ?? [];
  const handed = mark && at.from === at.to ? { handed: mark.position } : { filter: undefined };
  return new Withholding(withholding.book, { ...withholding.bounds, ...handed }).rangesIn(at.source);
}

/** `earlier` is the conversation so far, whose place and settings hold unless the request brings others. */
export async function openingOf(
  story: StoryAccess,
  agent: Agent,
  input: ContextSettings & { prompt: string; at?: Pinned },
  earlier?: { agent?: string; focus?: Focus },
): Promise<Opening> {
  const { at } = input;
  const before = earlier?.focus;
  const book = at && bookWith(await story.book(), at.source);
  const mark = book && bookmarkOf(book, at);
  const words = withoutNotes(input.prompt).trim();
  const carriesOn = earlier?.agent === agent.name && (!mark || mark.position === before?.at?.position);
  const settings: Focus = {
    horizon: input.horizon ?? before?.horizon,
    filter: input.filter ?? before?.filter,
    contextBudget: input.contextBudget ?? before?.contextBudget,
    at: mark ?? before?.at,
    asked: carriesOn ? (before?.asked ?? '') : '',
    vouched: before?.vouched,
    spent: 0,
  };
  const focus = alsoAsked(settings, words);
  const { withholding } = await StoryView.of(story, agent, focus, book);
  const asked = words || request('empty');
  const seen: Seen = {};
  const passage = at && passageAt(at, withheldAround(at, withholding, mark), budgetOf(agent, focus), seen);
  if (!passage) return { text: asked, focus, seen };
  const isElsewhere = at.from < at.to && !book?.manuscript.some(({ file }) => file === at.source.file);
  const selected = isElsewhere ? withoutNotes(passage.text).slice(0, 2000).toWellFormed() : '';
  return {
    text: `${asked}\n\n${passage.text}`,
    passage,
    focus: { ...alsoAsked(focus, selected), spent: passage.item.tokens },
    seen,
  };
}

/** Undefined for a cursor in what is withheld. A selection there is refused, since the request is about it. */
export function passageAt(
  at: Pinned,
  withheld: readonly Range[],
  budget: number,
  seen?: Seen,
): Opening['passage'] {
  const { file, index } = at.source;
  const source = { file, visible: visibleWithout(index, withheld) };
  const rangeIn = (visible: VisibleText): Range => {
    const place = (real: number) =>
      wholeCharacter(visible.text, Math.min(visible.text.length, visible.toVisible(Math.max(0, real))));
    return { from: place(Math.min(at.from, at.to)), to: place(Math.max(at.from, at.to)) };
  };
  const isBlank = (visible: VisibleText) => textOf(visible.text, rangeIn(visible)).trim() === '';
  const isCursor = isBlank(source.visible);
  if (isCursor && !isBlank(VisibleText.of(index))) {
    throw new LoreloomError(
      'invalid',
      `The passage selected in ${file} belongs to a later chapter than this agent may know. Start a new conversation, or give it a later horizon.`,
    );
  }
  if (
    isCursor &&
    withheld.some(({ from, to }) => from <= at.from && (at.to < to || to === index.text.length))
  )
    return undefined;

  const range = rangeIn(source.visible);
  const path = pathAt(source.visible, range.from);
  const where = `${file}${path.length > 0 ? `, section ${JSON.stringify(path)}` : ''}, ${linesOf(source.visible, range)}`;
  markSeen(seen, source, range);
  const text = isCursor
    ? request('cursor', { where, ...around(source, range, budget) })
    : selectionOf(source, range, where, budget);
  const why = isCursor ? 'The text around the cursor' : 'The selected passage';
  const line = source.visible.lineAt(range.from);
  return { text, item: { kind: 'cursor', name: file, file, line, why, tokens: countTokens(text) } };
}

function lengthOf(part: keyof typeof LONGEST, text: string, budget: number): number {
  const { characters, share } = LONGEST[part];
  return Math.min(characters, lengthWithin(text, budget * share, part === 'before' ? 'end' : 'start'));
}

function selectionOf({ visible }: VisibleFile, range: Range, where: string, budget: number): string {
  const shown = firstPart(visible.text, range, lengthOf('selection', textOf(visible.text, range), budget));
  const rest = shown.to < range.to ? [request('cut', { line: visible.lineAt(shown.to) })] : [];
  return [request('selection', { where, passage: textOf(visible.text, shown) }), ...rest].join('\n\n');
}

function around({ visible: { text } }: VisibleFile, { from, to }: Range, budget: number) {
  const lead = text.slice(wholeCharacter(text, from - lengthOf('before', text.slice(0, from), budget)), from);
  return {
    before: lead.length < from ? lead.replace(/^[^\n]{0,1000}\n+(?=[^]*\S)|^\S{0,40} /, '') : lead,
    after: textOf(
      text,
      firstPart(text, { from: to, to: text.length }, lengthOf('after', text.slice(to), budget)),
    ),
  };
}
