import type { Credit } from '../../documents/credits';
import { sliceCredits, type Credited } from './letters';

const KEPT = 50;

/** The most UTF-16 units that one key types or erases. */
export const KEYSTROKE = 2;

interface Cut extends Credited {
  file: string;
  at: number;
}

/** What was last removed in an editor. However short, it keeps its credit if a paste or Undo brings it back. */
export class Cuts {
  private cuts: Cut[] = [];

  /** Backspaces, or Deletes, in a row make one cut. */
  add(cut: Cut): void {
    const last = this.cuts.at(-1);
    const goesOn = last?.file === cut.file && cut.text.length <= KEYSTROKE;
    const join = (a: Cut, b: Cut) => ({ ...a, text: a.text + b.text, credits: [...a.credits, ...b.credits] });
    if (goesOn && cut.at + cut.text.length === last.at) this.cuts.splice(-1, 1, join(cut, last));
    else if (goesOn && cut.at === last.at) this.cuts.splice(-1, 1, join(last, cut));
    else this.cuts = [...this.cuts.slice(1 - KEPT), cut];
  }

  /** A single letter counts only if it is the whole of the last cut, back in its place. */
  find(file: string, at: number, text: string): Credit[] | undefined {
    const isKey = text.length <= KEYSTROKE;
    for (const cut of this.cuts.slice(isKey ? -1 : 0).toReversed()) {
      const isInPlace = cut.file === file && at >= cut.at && cut.text.startsWith(text, at - cut.at);
      if (cut.text === text && (isInPlace || !isKey)) return cut.credits;
      if (isInPlace && !isKey) return sliceCredits(cut.credits, at - cut.at, at - cut.at + text.length);
    }
    return undefined;
  }
}
