// When the words of a name may mean someone or something else.
import { blockAt } from '../../markdown/block-index';
import { textOf } from '../../markdown/lines';
import type { Range } from '../../markdown/splices';
import { detectLanguage } from '../archivist/words/detect';
import type { Language } from '../archivist/words/language';
import type { Book } from '../book';
import type { Entry } from '../entry';
import { passagesOf } from '../prose';
import { plainly, wordsOf, type Form } from './forms';
import type { Page } from './page';
import { opensSentence } from './respell';

const WORD_BEFORE = /(?<![\p{L}\p{M}'’])(\p{Lu}[\p{L}\p{M}]*)(\.?)[*_]*(?:-|\s+)[*_]*$/u;
const WORD_AFTER = /^[*_]*(?:-|\s+)[*_]*([\p{L}\p{M}]+)/u;
const GENERATION = /^[*_]*,?\s+(Jr|Sr|Junior|Senior|II|III|IV)(?![\p{L}\p{M}])/u;

/** A known name before and after the place, if there is one. */
export interface Neighbours {
  previous?: Range;
  next?: Range;
}

export class Doubts {
  private readonly language: Language;
  private readonly lowerCase = new Set<string>();
  private readonly ownWords: Set<string>;
  private readonly ofForms = new Map<Form, string | undefined>();

  constructor(
    private readonly book: Book,
    private readonly entry: Entry,
  ) {
    const passages = book.manuscript.flatMap(({ index }) => passagesOf(index));
    this.language = detectLanguage(passages);
    for (const { text } of passages) {
      for (const word of text.match(/[\p{L}\p{M}]+/gu) ?? []) this.lowerCase.add(word);
    }
    this.ownWords = new Set([entry.name, ...entry.aliases].flatMap(wordsOf).map(keyOf));
  }

  /** What speaks against every use of a form. */
  ofForm(form: Form): string | undefined {
    if (!this.ofForms.has(form)) this.ofForms.set(form, this.judge(form));
    return this.ofForms.get(form);
  }

  /** What speaks against one use, from the words around it. */
  ofPlace(page: Page, range: Range, { previous, next }: Neighbours): string | undefined {
    const block = blockAt(page.index, range.from);
    if (block?.type === 'code' && /[`~]/.test(page.source.charAt(block.from))) return 'is in a code block';
    const name = textOf(page.text, range);
    if (!/^\p{Lu}/u.test(name)) return undefined;
    // A title or a shout capitalises every word, so there only a rare word makes a longer name.
    const isTitle = block?.type === 'heading' || !/\p{Ll}/u.test(name);
    const lead = page.text.slice(Math.max(0, range.from - 40), range.from);
    const before = WORD_BEFORE.exec(lead);
    const after = WORD_AFTER.exec(page.text.slice(range.to, range.to + 40));
    const [word = '', following = ''] = [before?.[1], after?.[1]];
    const wordFrom = range.from - (before?.[0].length ?? 0);

    if (this.isOthersTitle(word)) return `follows “${word}${before?.[2] ?? ''}”, and may mean a relative`;
    const growsLeft =
      before?.[2] === '' &&
      (previous?.to ?? 0) <= wordFrom &&
      !this.language.titles.has(word.toLowerCase()) &&
      this.isNameWord(word, isTitle || opensSentence(page.text, wordFrom));
    const growsRight =
      (next?.from ?? Infinity) >= range.to + (after?.[0].length ?? 0) &&
      !/^[^\n]*\n[^\n]{1,30}:/.test(
        page.text.slice(range.to, range.to + (after?.[0].includes('\n') ? 40 : 0)),
      ) &&
      this.isNameWord(following, isTitle);
    const generation = GENERATION.exec(page.text.slice(range.to, range.to + 12))?.[1];
    if (generation !== undefined && !this.ownWords.has(keyOf(generation)))
      return `is followed by “${generation}”, and may mean a relative`;
    if (growsLeft || growsRight || /(?<!\p{L})O['’]$/u.test(lead)) return 'may be part of a longer name';
    const mayBeWord = !/\s/.test(name) && this.isInLowerCase(name) && block?.type !== 'yaml';
    return mayBeWord &&
      (isTitle || opensSentence(page.text, range.from)) &&
      following !== '' &&
      !this.isDeed(following)
      ? `may be the word “${name.toLowerCase()}”`
      : undefined;
  }

  private judge({ from, kind }: Form): string | undefined {
    if (kind === 'inflected') return 'may be a plural or another word';
    const shares = (name: string): boolean =>
      kind === 'part'
        ? wordsOf(name).some((word) => keyOf(word) === keyOf(from))
        : keyOf(name) === keyOf(from);
    const others = this.book.entries.filter(
      (other) => other !== this.entry && [other.name, ...other.aliases].some(shares),
    );
    const [first, second] = others.map(({ name }) => name);
    if (first !== undefined)
      return `may mean ${first}${second === undefined ? '' : others.length === 2 ? ` or ${second}` : ' or others'}`;
    if (kind !== 'part') return undefined;
    const isSure = this.entry.type === 'character' && !this.language.titles.has(keyOf(from));
    return isSure ? undefined : `is not listed as a name of ${this.entry.name}`;
  }

  /** "Mrs. Darcy" is not the entry that is known as "Mr. Darcy". */
  private isOthersTitle(word: string): boolean {
    const { titles } = this.language;
    const gender = titles.get(word.toLowerCase())?.gender;
    if (!gender || this.ownWords.has(keyOf(word))) return false;
    const own = [...this.ownWords].flatMap((each) => titles.get(each)?.gender ?? []);
    return own.length > 0 && !own.includes(gender);
  }

  private isNameWord(word: string, isCapitalAnyway: boolean): boolean {
    const key = keyOf(word);
    const { stopWords, conventional, capitalisesNouns, isWord } = this.language;
    if (!/^\p{Lu}./u.test(word) || this.ownWords.has(key) || stopWords.has(key) || conventional.has(key))
      return false;
    return !capitalisesNouns && !(isCapitalAnyway && (this.isInLowerCase(word) || isWord?.(key) === true));
  }

  private isInLowerCase(word: string): boolean {
    const lower = word.toLowerCase();
    return (
      this.lowerCase.has(lower) ||
      this.language.stopWords.has(lower) ||
      this.language.isEveryday?.(lower) === true
    );
  }

  private isDeed(word: string): boolean {
    const lower = word.toLowerCase();
    return this.language.speechVerbs.has(lower) || this.language.personVerbs.has(lower);
  }
}

const keyOf = (word: string): string => plainly(word).toLowerCase().replaceAll('.', '');
