// The text as a model sees it, with no private notes, and edits to that text carried back to the real one.
import { LoreloomError } from '../errors';
import type { BlockIndex } from './block-index';
import type { Edit, EditOf } from './edit';
import { lineEnd, lineStart, matchFrom, textOf } from './lines';
import { rewrite } from './plan';
import { planEdits, type PlannedEdits } from './plan-edits';
import { privateRanges } from './private-notes';
import { findSection } from './sections';
import {
  applySplices,
  composeSplices,
  growth,
  invertSplices,
  lastStartingBy,
  mapOffset,
  type Range,
  type Splice,
} from './splices';

/** Notes that stand together, with the white space that would otherwise show where they were. */
interface Hidden extends Range {
  /** From the first note's opening mark to the last one's end. */
  notes: Range;
  /** Its place in the visible text. */
  at: number;
}

const BLANK_LINES = /(?:[ \t]*\n)+/y;
const PARAGRAPH_END = /\n[ \t]*\n|\n?$/y;
const UNDERLINE = /\n[ \t]*(?:-+|=+)[ \t]*(?:\n|$)/y;
const STARTS_BLOCK = /^\s*(?:[-+*#>=|<_]|\d+[.)]|```|~~~)/;

function hiddenIn(text: string): Hidden[] {
  const runs: Range[] = [];
  for (const note of privateRanges(text)) {
    const last = runs.at(-1);
    if (last && /^[ \t]*$/.test(text.slice(last.to, note.from))) last.to = note.to;
    else runs.push(note);
  }
  const hidden: Hidden[] = [];
  let removed = 0;
  for (const notes of runs) {
    const { from, to } = withPadding(text, notes, hidden.at(-1)?.to ?? 0);
    hidden.push({ from, to, notes, at: from - removed });
    removed += to - from;
  }
  return hidden;
}

/** Notes on lines of their own take those lines with them. No padding is taken from before `floor`. */
function withPadding(text: string, notes: Range, floor: number): Range {
  let { from, to } = notes;
  while (from > floor && /[ \t]/.test(text.charAt(from - 1))) from--;
  while (/[ \t]/.test(text.charAt(to))) to++;
  const opensLine = from === 0 || text[from - 1] === '\n';
  const endsLine = to === text.length || text[to] === '\n';
  if (!endsLine && opensLine) return { from: notes.from, to };
  if (!opensLine) return /[\p{L}\p{N}]/u.test(text.charAt(notes.to)) ? notes : { from, to: notes.to };

  let above = from;
  while (above > floor && /\s/.test(text.charAt(above - 1))) above--;
  if (above === 0 || text[above - 1] === '\n') {
    return { from, to: to + (matchFrom(BLANK_LINES, text, to)?.[0].length ?? 0) };
  }
  above = lineEnd(text, above);
  if (above === from - 1) return matchFrom(UNDERLINE, text, to) ? notes : { from: above, to };
  return matchFrom(PARAGRAPH_END, text, to) ? { from: above, to } : { from, to: to + 1 };
}

const removals = (hidden: readonly Range[]): Splice[] =>
  hidden.map(({ from, to }) => ({ from, to, insert: '' }));

/** The text as a model sees it. */
export function withoutNotes(text: string): string {
  return applySplices(text, removals(hiddenIn(text)));
}

/** A file as a model sees it, and the way between its offsets and those of the real text. */
export class VisibleText {
  private static readonly cache = new WeakMap<BlockIndex, VisibleText>();

  readonly index: BlockIndex;
  private readonly places: readonly Range[];
  private realLines: Range[] | undefined;

  private constructor(
    readonly real: BlockIndex,
    readonly hidden: readonly Hidden[],
  ) {
    this.places = this.hidden.map(({ at }) => ({ from: at, to: at }));
    this.index = real.apply(removals(this.hidden));
  }

  static of(real: BlockIndex): VisibleText {
    const visible = VisibleText.cache.get(real) ?? new VisibleText(real, hiddenIn(real.text));
    VisibleText.cache.set(real, visible);
    return visible;
  }

  /** The text less exactly these ranges, which are in order and apart. Notes outside them stay. */
  static without(real: BlockIndex, ranges: readonly Range[]): VisibleText {
    let removed = 0;
    const hidden = ranges.map(({ from, to }) => {
      const at = from - removed;
      removed += to - from;
      return { from, to, notes: { from, to }, at };
    });
    return new VisibleText(real, hidden);
  }

  get text(): string {
    return this.index.text;
  }

  /** Where notes are hidden at `offset`, `side` picks the left or the right of them. */
  toReal(offset: number, side: 'left' | 'right'): number {
    const last = this.hidden[lastStartingBy(this.places, side === 'left' ? offset - 1 : offset)];
    return last ? last.to + offset - last.at : offset;
  }

  /** An offset inside a note lands where the note is hidden. */
  toVisible(real: number): number {
    const last = this.hidden[lastStartingBy(this.hidden, real)];
    return last ? last.at + Math.max(0, real - last.to) : real;
  }

  /** The line of the real file, counting from 1, that holds the visible character at `offset`. */
  lineAt(offset: number): number {
    return lastStartingBy(this.lines(), this.toReal(offset, 'right')) + 1;
  }

  /** The first visible offset on or after a line of the real file. */
  startOfLine(line: number): number {
    const at = this.toVisible(this.lines()[line - 1]?.from ?? this.real.text.length);
    return this.text[at] === '\n' && at > 0 && this.text[at - 1] !== '\n' ? at + 1 : at;
  }

  private lines(): Range[] {
    if (this.realLines) return this.realLines;
    const { text } = this.real;
    const lines: Range[] = [];
    for (let from = 0; from <= text.length; from = lineEnd(text, from) + 1) lines.push({ from, to: from });
    return (this.realLines = lines);
  }
}

/**
 * `planEdits` for an author who cannot see private notes. Edits are located in the visible text, and the result is
 * in the coordinates of the real one. No splice touches a note, except to carry it with a section that moves.
 */
export function planAroundNotes(original: BlockIndex, edits: readonly Edit[]): PlannedEdits {
  const targets: Range[] = [];
  let splices: Splice[] = [];
  let index = original;
  edits.forEach((edit, position) => {
    const visible = VisibleText.of(index);
    try {
      const plan = planOne(visible, edit);
      const undo = invertSplices(original.text, splices);
      for (const { from, to } of plan.targets) {
        targets.push({ from: mapOffset(from, undo, 'left'), to: mapOffset(to, undo, 'right') });
      }
      splices = composeSplices(splices, plan.splices);
      index = plan.index;
    } catch (error) {
      if (!(error instanceof LoreloomError)) throw error;
      const which = `Edit ${position + 1} of ${edits.length} (${edit.op}) failed, so none was made. `;
      const message = (edits.length > 1 ? which : '') + withRealLines(error.message, visible);
      throw new LoreloomError(error.code, message, { cause: error });
    }
  });
  return {
    splices: splices.filter(({ from, to, insert }) => original.text.slice(from, to) !== insert),
    targets: targets.filter(({ from, to }) => from < to),
    index,
  };
}

/** A message about the visible text, with the line numbers of the real one. What it quotes stays as it is. */
export function withRealLines(message: string, visible: VisibleText): string {
  if (visible.hidden.length === 0) return message;
  const realLine = (line: string): string => {
    let at = 0;
    for (let passed = 1; passed < Number(line) && at < visible.text.length; passed++) {
      at = lineEnd(visible.text, at) + 1;
    }
    return String(visible.lineAt(at));
  };
  return message.replace(/“[^”]*”|\bon lines? \d+(?:(?:, | and )\d+\b(?! more))*/g, (part) =>
    part.startsWith('“') ? part : part.replace(/\d+/g, realLine),
  );
}

function planOne(visible: VisibleText, edit: Edit): PlannedEdits {
  // `checkNotesKept` is the stricter test, and gives the reason that applies to this author.
  const plan = planEdits(visible.index, [edit], () => undefined);
  if (visible.hidden.length === 0) {
    checkNotesKept(visible.real.text, plan.index.text);
    return plan;
  }
  const moved = edit.op === 'moveSection' ? carryNotes(visible, edit, plan.splices) : undefined;
  const splices = weave(visible, moved?.splices ?? plan.splices, moved?.staying ?? visible.hidden);
  const index = visible.real.apply(splices);
  checkNotesKept(visible.real.text, index.text);
  const targets = plan.targets.map(({ from, to }) => ({
    from: visible.toReal(from, 'right'),
    to: visible.toReal(to, 'left'),
  }));
  return { splices, targets, index };
}

export function checkNotesKept(before: string, after: string): void {
  const notesOf = (text: string): string[] =>
    privateRanges(text)
      .map((note) => textOf(text, note))
      .sort();
  const [old, fresh] = [notesOf(before), notesOf(after)];
  if (old.length === fresh.length && old.every((note, at) => note === fresh[at])) return;
  throw new LoreloomError(
    'forbidden',
    'This edit would open, close or change a private note, which only the writer may do. Leave the marks of a ' +
      'comment out of the new text. If it has none, change less, or ask the writer to close any note left open there.',
  );
}

function runsToEnd(text: string, { notes }: Hidden): boolean {
  if (notes.to < text.length) return false;
  const probe = `${text.slice(lineStart(text, notes.from))}\n\n.`;
  return privateRanges(probe).at(-1)?.to === probe.length;
}

/** The splices of a move with the section's notes in what is pasted, and the notes that are left in place. */
function carryNotes(visible: VisibleText, edit: EditOf<'moveSection'>, splices: readonly Splice[]) {
  const { text } = visible.real;
  const section = findSection(visible.index, edit.section);
  const start = lineStart(visible.text, section.from);
  const isCarried = (hidden: Hidden): boolean => {
    const headsFile = hidden.at === 0 && /\n\s*\n/.test(text.slice(hidden.notes.to, hidden.to));
    return hidden.at >= start && hidden.at <= section.to && !headsFile && !runsToEnd(text, hidden);
  };
  const source = visible.text.slice(start, section.to);
  const notes = visible.hidden
    .filter(isCarried)
    .map((hidden) => ({ from: hidden.at - start, to: hidden.at - start, insert: textOf(text, hidden) }));
  const whole = applySplices(source, notes);
  return {
    splices: splices.map((splice) => ({ ...splice, insert: splice.insert.replace(source, () => whole) })),
    staying: visible.hidden.filter((hidden) => !isCarried(hidden)),
  };
}

/** Splices of the visible text as splices of the real one, each split around the notes that it passes. */
function weave(visible: VisibleText, splices: readonly Splice[], staying: readonly Hidden[]): Splice[] {
  const { text } = visible.real;
  const changed = applySplices(visible.text, splices);
  const woven: Splice[] = [];
  let shift = 0;
  for (const splice of splices) {
    const fresh = { from: splice.from + shift, to: splice.from + shift + splice.insert.length };
    const passed = staying.filter(({ at }) => at >= splice.from && at <= splice.to);
    let [from, written, pending] = [visible.toReal(splice.from, 'left'), fresh.from, ''];
    for (const hidden of passed) {
      const place = Math.max(written, placeFor(visible, hidden, splice, changed, fresh));
      const [before, after] = paddingFor(visible, hidden, splice, changed, place);
      const insert = pending + changed.slice(written, place) + before;
      woven.push(...rewrite(text, { from, to: hidden.notes.from }, insert));
      [from, written, pending] = [hidden.notes.to, place, after];
    }
    const rest = { from, to: visible.toReal(splice.to, 'right') };
    const insert = pending + changed.slice(written, fresh.to);
    woven.push(...(passed.length > 0 ? rewrite(text, rest, insert) : [{ ...rest, insert }]));
    shift += growth(splice);
  }
  return composeSplices([], woven);
}

/** The offset in `changed`, within the new text `fresh`, that is most like the place the notes had. */
function placeFor(
  visible: VisibleText,
  hidden: Hidden,
  splice: Splice,
  changed: string,
  fresh: Range,
): number {
  const { text } = visible.real;
  if (runsToEnd(text, hidden)) return fresh.to;
  const opensLine = hidden.at === lineStart(visible.text, hidden.at);
  const share =
    splice.from === splice.to ? Number(opensLine) : (hidden.at - splice.from) / (splice.to - splice.from);
  const wanted = fresh.from + Math.round(share * splice.insert.length);

  const endsLine = (at: number): boolean => at === changed.length || changed[at] === '\n';
  const followsText = (at: number): boolean => at > 0 && changed[at - 1] !== '\n';
  const kinds = [(at: number) => /\s/.test(changed.charAt(at)) && followsText(at)];
  if (opensLine) kinds.unshift((at) => !followsText(at) && !endsLine(at));
  else if (hidden.at === lineEnd(visible.text, hidden.at)) {
    kinds.unshift((at) => endsLine(at) && followsText(at));
    if (/\n\s*\n/.test(text.slice(hidden.from, hidden.notes.from))) {
      kinds.unshift((at) => followsText(at) && matchFrom(PARAGRAPH_END, changed, at) !== null);
    }
  } else if (share === 0 || share === 1) return wanted;
  for (const fits of kinds) {
    for (let at = wanted; at <= fresh.to; at++) if (fits(at)) return at;
    for (let at = wanted; at >= fresh.from; at--) if (fits(at)) return at;
  }
  return fresh.to;
}

/** The white space before and after notes at `place`, such that the text around them reads as it does without them. */
function paddingFor(
  visible: VisibleText,
  hidden: Hidden,
  splice: Splice,
  changed: string,
  place: number,
): [string, string] {
  const { text } = visible.real;
  const before = text.slice(hidden.from, hidden.notes.from);
  const after = text.slice(hidden.notes.to, hidden.to);
  const head = changed.slice(lineStart(changed, place), place);
  const tail = changed.slice(place, lineEnd(changed, place));
  const lostItsLine =
    splice.insert.trim() === '' &&
    splice.from <= lineStart(visible.text, hidden.at) &&
    splice.to >= lineEnd(visible.text, hidden.at);
  const standsAlone = lostItsLine || (before + after).includes('\n');

  if (head === '') {
    if (runsToEnd(text, hidden)) return ['', ''];
    if (after.includes('\n')) return [before, after];
    if (tail === '' && place < changed.length) return ['', ''];
    if (standsAlone) return ['', place === 0 || changed[place - 2] === '\n' ? '\n\n' : '\n'];
    const opensHtml = text[hidden.notes.from] === '<' && hidden.at > lineStart(visible.text, hidden.at);
    return ['', opensHtml || STARTS_BLOCK.test(tail) ? '\n' : after || ' '];
  }
  const isMarkup = !/[\p{L}\p{N}]/u.test(head) || /^\s*(?:```|~~~)/.test(head);
  if (tail === '' && (standsAlone || isMarkup || runsToEnd(text, hidden))) {
    const endsParagraph = matchFrom(PARAGRAPH_END, changed, place) !== null;
    if (!before.includes('\n')) return [endsParagraph ? '\n\n' : '\n', ''];
    return [endsParagraph || !/\n\s*\n/.test(before) ? before : '\n', after];
  }
  if (/\s$/.test(head)) return ['', /^\S/.test(tail) && (standsAlone || before !== '') ? ' ' : ''];
  return [standsAlone || (before === '' && /[\d%]$/.test(head)) ? ' ' : before, ''];
}
