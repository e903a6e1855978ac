import { isSameAuthor, type Author, type Credit } from '../../documents/credits';
import { lastStartingBy, type Range } from '../../markdown/splices';
import { stretchesOf } from './credited-text';

type Stretch = Range & { author?: Author };

const IDEOGRAPH = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}`;

/** As an exported manuscript counts them. */
const WORD = new RegExp(String.raw`[${IDEOGRAPH}]|[\p{L}\p{N}][^\s—，。、${IDEOGRAPH}]*`, 'gu');

/** A word that is evenly split is never claimed for a person. */
const ON_A_TIE = ['ai', 'rules', undefined, 'human'];

/** Gives each word to one author: whoever wrote most of its letters. */
export class WordCredit {
  private readonly stretches: Stretch[];

  /** `credits` start at `from` in the file. */
  constructor(credits: readonly Credit[], from = 0) {
    this.stretches = stretchesOf(credits, from);
  }

  /** The words of a text that starts at `start` in the file. */
  *wordsOf(text: string, start: number): Generator<Stretch> {
    const { stretches } = this;
    let current = stretches[0];
    for (const { 0: word, index } of text.matchAll(WORD)) {
      const [from, to] = [start + index, start + index + word.length];
      if (!current || from < current.from || from >= current.to)
        current = stretches[lastStartingBy(stretches, from)];
      yield { from, to, author: current && to <= current.to ? current.author : this.mostOf(word, from) };
    }
  }

  private mostOf(word: string, start: number): Author | undefined {
    const tally: { author?: Author; letters: number }[] = [];
    for (const { index } of word.matchAll(/[\p{L}\p{N}]/gu)) {
      const author = this.stretches[lastStartingBy(this.stretches, start + index)]?.author;
      const own = tally.find((each) => isSameAuthor(each.author, author));
      if (own) own.letters++;
      else tally.push({ author, letters: 1 });
    }
    const rank = (author: Author | undefined) => ON_A_TIE.indexOf(author?.kind);
    return tally.sort((a, b) => b.letters - a.letters || rank(a.author) - rank(b.author))[0]?.author;
  }
}
