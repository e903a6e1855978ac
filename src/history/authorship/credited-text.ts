import type * as Y from 'yjs';
import { creditsOfSpans, giveCredit, isSameAuthor, type Author, type Credit } from '../../documents/credits';
import { spansIn, spansOfText, type IdSpan, type PlacedSpan } from '../../documents/id-spans';
import { textOf } from '../../documents/shared-text';
import type { Range } from '../../markdown/splices';
import type { Credited } from './letters';
import { linesIn } from './words';

/** A document's text at one moment, and who wrote any part of it. Use it before the document changes again. */
export class CreditedText {
  private spans: PlacedSpan[] | undefined;
  private starts: Map<string, number> | undefined;

  constructor(
    readonly doc: Y.Doc,
    readonly text: string,
    private readonly isThere?: (item: Y.Item) => boolean,
  ) {}

  creditsIn(range: Range): Credit[] {
    return creditsOfSpans(this.doc, spansIn(this.placed, range));
  }

  slice(range: Range): Credited {
    return { text: this.text.slice(range.from, range.to), credits: this.creditsIn(range) };
  }

  /** Where a line stands that reads exactly so. */
  findLine(line: string): Range | undefined {
    const { text } = this;
    this.starts ??= new Map(
      linesIn(text, { from: 0, to: text.length }).map(({ from, to }) => [text.slice(from, to), from]),
    );
    const from = this.starts.get(line);
    return from === undefined ? undefined : { from, to: from + line.length };
  }

  find(words: string): Range | undefined {
    const from = this.text.indexOf(words);
    return from < 0 ? undefined : { from, to: from + words.length };
  }

  /** Credits each stretch as given, and records only what that changes. Call inside a transaction. */
  recredit(stretches: (Range & { author?: Author })[]): void {
    const given: [IdSpan, Author | undefined][] = [];
    for (const { author, ...range } of stretches) {
      for (const span of spansIn(this.placed, range)) {
        const isSo = creditsOfSpans(this.doc, [span]).every((credit) => isSameAuthor(credit.author, author));
        if (!isSo) given.push([span, author]);
      }
    }
    giveCredit(this.doc, given);
  }

  private get placed(): PlacedSpan[] {
    return (this.spans ??= spansOfText(textOf(this.doc), this.isThere));
  }
}

/** Credits as stretches of a text in which they start at `from`. */
export function stretchesOf(credits: readonly Credit[], from: number): (Range & { author?: Author })[] {
  let at = from;
  return credits.map(({ length, author }) => ({ from: at, to: (at += length), author }));
}
