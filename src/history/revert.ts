// Takes back some versions of a file and keeps what was written since.
import { diffText } from '../markdown/diff';
import { applySplices, composeSplices, growth, mapOffset, shiftSplices } from '../markdown/splices';
import type { Range, Splice } from '../markdown/splices';
import { composeAll, composeRestorations, narrowed, shifted, undoOf } from './delta';
import type { Delta, Restoration } from './delta';

/** In scripts without spaces each character stands for itself. */
const LETTER = /(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}])[\p{L}\p{N}\p{M}]/u;
const LONGEST_WORD = 60;

export interface Step {
  delta: Delta;
  isReverted: boolean;
}

export interface Revert {
  restorations: Restoration[];
  /** Passages of the present text that are left as they are, because later writing touched the same words. */
  touched: Range[];
}

/** `steps` lead to `text`, oldest first. */
export function planRevert(text: string, steps: readonly Step[]): Revert {
  const plan: Revert = { restorations: [], touched: [] };
  // `then` walks back through the versions, and `since` turns it into `text` with the reverts planned so far.
  let then = text;
  let since: Splice[] = [];
  let passed: Delta[] = [];
  let toPresent: Splice[] = [];
  for (const { delta, isReverted } of steps.toReversed()) {
    if (isReverted) {
      const between = composeAll(passed.reverse());
      passed = [];
      then = applySplices(then, undoOf(between));
      since = composeSplices(between, since);
      toPresent = composeSplices(between, toPresent);
      const { restorations, touched } = carriedOver(then, narrowed(then, undoOf(delta)), since);
      plan.restorations = composeRestorations(plan.restorations, restorations);
      since = composeSplices(since, restorations);
      for (const { from, to } of touched) {
        plan.touched.push({
          from: mapOffset(from, toPresent, 'left'),
          to: mapOffset(to, toPresent, 'right'),
        });
      }
    }
    passed.push(delta);
  }
  return {
    restorations: narrowed(text, plan.restorations),
    touched: plan.touched.sort((a, b) => a.from - b.from),
  };
}

/** Moves `undo` past `since`. Both change `text`, in whose coordinates the touched passages are. */
function carriedOver(text: string, undo: readonly Restoration[], since: readonly Splice[]): Revert {
  const later = since
    .flatMap(({ from, to, insert }) => shiftSplices(diffText(text.slice(from, to), insert), from))
    .map((splice) => ({ splice, words: wordsOf(text, splice) }));
  const result: Revert = { restorations: [], touched: [] };
  for (const restoration of undo) {
    const words = wordsOf(text, restoration);
    const rivals = later.filter((each) => meet(each.words, words));
    if (rivals.some(({ splice }) => isSame(splice, restoration))) continue;
    if (rivals.length > 0) {
      result.touched.push(words);
      continue;
    }
    const earlier = later.filter(({ splice }) => splice.to <= restoration.from);
    const shift = earlier.reduce((sum, { splice }) => sum + growth(splice), 0);
    result.restorations.push(shifted(restoration, shift));
  }
  return result;
}

/** The splice's range, with the rest of any word that it cuts into or adds letters to. */
function wordsOf(text: string, { from, to, insert }: Splice): Range {
  const isLetter = (at: number) => LETTER.test(text.charAt(at));
  const range = { from, to };
  if (isLetter(from) || LETTER.test(insert.at(0) ?? text.charAt(to))) {
    while (isLetter(range.from - 1) && from - range.from < LONGEST_WORD) range.from--;
  }
  if (isLetter(to - 1) || LETTER.test(insert.at(-1) ?? text.charAt(from - 1))) {
    while (isLetter(range.to) && range.to - to < LONGEST_WORD) range.to++;
  }
  return range;
}

/** Words written where others had been deleted take their place, so two insertions at one point meet too. */
function meet(a: Range, b: Range): boolean {
  return (a.from < b.to && b.from < a.to) || (a.from === b.from && a.to === b.to);
}

function isSame(a: Splice, b: Splice): boolean {
  return a.from === b.from && a.to === b.to && a.insert === b.insert;
}
