// Credit character by character, which is the easy form for a sentence or a paragraph.
import { pushCredit, type Author, type Credit } from '../../documents/credits';
import { diffEachWord } from '../../markdown/diff';

export type Letters = (Author | undefined)[];

export function lettersOf(credits: readonly Credit[]): Letters {
  return credits.flatMap(({ length, author }) => new Array<Author | undefined>(length).fill(author));
}

export function creditsOfLetters(letters: Letters): Credit[] {
  const credits: Credit[] = [];
  for (const author of letters) pushCredit(credits, 1, author);
  return credits;
}

export function sliceCredits(credits: readonly Credit[], from: number, to: number): Credit[] {
  const slice: Credit[] = [];
  let at = 0;
  for (const { length, author } of credits) {
    const shared = Math.min(to, at + length) - Math.max(from, at);
    if (shared > 0) pushCredit(slice, shared, author);
    at += length;
  }
  return slice;
}

/** A text and who wrote it. */
export interface Credited {
  text: string;
  credits: Credit[];
}

/** Gives the words that `after` has kept from `before` their credit, in `letters`. */
export function carryOver(before: Credited, after: string, letters: Letters): void {
  const old = lettersOf(before.credits);
  const end = { from: before.text.length, to: before.text.length, insert: '' };
  let [source, target] = [0, 0];
  for (const { from, to, insert } of [...diffEachWord(before.text, after), end]) {
    while (source < from) letters[target++] = old[source++];
    source = to;
    target += insert.length;
  }
}
