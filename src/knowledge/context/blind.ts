// A file less what is withheld from an agent, and that agent's edits carried back to the whole of it.
import { LoreloomError } from '../../errors';
import { checkNotesKept, planAroundNotes, VisibleText, withRealLines } from '../../markdown/around-notes';
import type { BlockIndex } from '../../markdown/block-index';
import type { Edit } from '../../markdown/edit';
import { lineEnd, lineStart, textOf } from '../../markdown/lines';
import type { PlannedEdits } from '../../markdown/plan-edits';
import { findSection } from '../../markdown/sections';
import type { Range, Splice } from '../../markdown/splices';
import { joined } from './as-of';

const breaksIn = (gap: string): number => gap.split('\n').length - 1;

function trimmed(text: string, range: Range): Range {
  const inner = textOf(text, range);
  return { from: range.to - inner.trimStart().length, to: range.from + inner.trimEnd().length };
}

function fillsLines(text: string, range: Range): boolean {
  const { from, to } = trimmed(text, range);
  return (text.slice(lineStart(text, from), from) + text.slice(to, lineEnd(text, to))).trim() === '';
}

/** A range with the white space or separator that would show where it was. */
function padded(text: string, range: Range): Range {
  const { from, to } = trimmed(text, range);
  if (from >= to) return range;
  if (!fillsLines(text, range)) {
    if (text.slice(to, range.to).includes('\n')) return { from: range.from, to };
    const opens = /(?:^|[:：[\n]|[-*+] )[*_" \t]*$/.test(text.slice(Math.max(0, range.from - 8), range.from));
    const separator = opens ? /^[;；,，、]? */.exec(text.slice(range.to, range.to + 8))?.[0] : undefined;
    return { from: range.from, to: range.to + (separator?.length ?? 0) };
  }
  const above = text.slice(0, from).trimEnd().length;
  const below = text.length - text.slice(to).trimStart().length;
  const [start, next] = [lineStart(text, from), lineStart(text, below)];
  if (above === 0) return { from: 0, to: below === text.length ? below : next };
  if (below === text.length) return { from: lineEnd(text, above) + 1, to: below };
  // The wider of the two gaps stays, so that the blocks on either side do not run together.
  return breaksIn(text.slice(above, from)) <= breaksIn(text.slice(to, below))
    ? { from: lineEnd(text, above), to: lineEnd(text, to) }
    : { from: start, to: next };
}

function runsOf(ranges: readonly Range[], isRun: (last: Range, next: Range) => boolean): Range[] {
  const runs: Range[] = [];
  for (const { from, to } of ranges) {
    const last = runs.at(-1);
    if (last && isRun(last, { from, to })) last.to = to;
    else runs.push({ from, to });
  }
  return runs;
}

/** Part of a line never takes a line break with it, or what is left would run into the next field or heading. */
function withPadding(text: string, withheld: readonly Range[]): Range[] {
  const gap = (last: Range, next: Range): string => text.slice(last.to, next.from);
  const runs = runsOf(
    runsOf(withheld, (last, next) => /^[ \t]*$/.test(gap(last, next))),
    (last, next) => gap(last, next).trim() === '' && fillsLines(text, last) && fillsLines(text, next),
  );
  return joined(runs.map((run) => padded(text, run)));
}

const latest = new WeakMap<BlockIndex, { key: string; visible: VisibleText }>();

/** The text with neither `withheld` nor any private note. */
export function visibleWithout(real: BlockIndex, withheld: readonly Range[]): VisibleText {
  if (withheld.length === 0) return VisibleText.of(real);
  const key = JSON.stringify(withheld);
  const known = latest.get(real);
  if (known?.key === key) return known.visible;
  const hidden = joined([...withPadding(real.text, withheld), ...VisibleText.of(real).hidden]);
  const visible = VisibleText.without(real, hidden);
  latest.set(real, { key, visible });
  return visible;
}

function refusal(): LoreloomError {
  return new LoreloomError(
    'forbidden',
    'That part of the file also holds text that is kept from you and must stay where it is, so nothing was ' +
      'proposed. Change one passage or field at a time, with replaceText, insertAfter or setField.',
  );
}

/** A section that is taken away would leave what is withheld in it under another heading. */
function checkNoneStranded(known: VisibleText, edits: readonly Edit[]): void {
  for (const edit of edits) {
    if (edit.op !== 'removeSection' && edit.op !== 'moveSection') continue;
    const { from, to, depth } = findSection(known.index, edit.section);
    const isInside = ({ at, ...range }: VisibleText['hidden'][number]): boolean => {
      const heading = /^\s*(#+)\s/.exec(textOf(known.real.text, range))?.[1]?.length ?? Infinity;
      return at > from && (at < to || (known.text.slice(to, at).trim() === '' && heading > depth));
    };
    if (known.hidden.some(isInside)) throw refusal();
  }
}

function toReal(known: VisibleText, { from, to, insert }: Splice): Splice {
  const passed = known.hidden.filter(({ at }) => at >= from && at <= to);
  if (passed.some(({ at }) => at > from && at < to)) throw refusal();
  if (from < to) return { from: known.toReal(from, 'right'), to: known.toReal(to, 'left'), insert };
  // A new block goes after the withheld rest of the block before it, and anything else before what is withheld.
  const rest = passed[0] && textOf(known.real.text, passed[0]);
  const follows = rest !== undefined && insert.startsWith('\n') && known.text[from - 1] !== '\n';
  const ownEnd = follows ? rest.search(insert.startsWith('\n\n') ? /\n[ \t]*\n|$/ : /\n|$/) : 0;
  const at = known.toReal(from, 'left') + ownEnd;
  return { from: at, to: at, insert };
}

/**
 * `planAroundNotes` for an author who cannot see `withheld` either. Nothing in it can match, be named in an error or
 * be changed, and an edit that would part it from its place is refused.
 */
export function planAroundWithheld(
  real: BlockIndex,
  withheld: readonly Range[],
  edits: readonly Edit[],
): PlannedEdits {
  if (withheld.length === 0) return planAroundNotes(real, edits);
  const known = VisibleText.without(real, withPadding(real.text, withheld));
  let plan: PlannedEdits;
  try {
    plan = planAroundNotes(known.index, edits);
    checkNoneStranded(known, edits);
  } catch (error) {
    if (!(error instanceof LoreloomError)) throw error;
    throw new LoreloomError(error.code, withRealLines(error.message, known), { cause: error });
  }
  const splices = plan.splices.map((splice) => toReal(known, splice));
  const index = real.apply(splices);
  checkNotesKept(real.text, index.text);
  const targets = plan.targets.map(({ from, to }) => ({
    from: known.toReal(from, 'right'),
    to: known.toReal(to, 'left'),
  }));
  return { splices, targets, index };
}
