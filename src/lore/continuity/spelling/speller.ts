// Which name, if any, a rare word is a misspelling of.
import { ENGLISH } from '../../archivist/words/english';
import type { Language } from '../../archivist/words/language';
import type { Entry } from '../../entry';
import { isOrdinary } from '../reading/sentences';
import { bare, isDerived, likeness } from './likeness';
import { around, handleOf, isAmidStrangeWords, isTitle, neighboursOf, type Use } from './uses';

/** A word of a name in the lore, or a name that the draft uses often. */
export interface Name {
  word: string;
  bare: string;
  uses: readonly Use[];
  /** Those that have it in a name. */
  entries: Entry[];
}

const INTRODUCED =
  /\b(?:named|called|name (?:was|is)|name of|certain|known as|call(?:s|ed)? (?:me|him|her))[\s"“‘'*_]+$|\b(?:sister|brother|cousin|twin|daughter|son|niece|nephew|friend|maid|servant|neighbou?r),?\s+$/i;
const DESCRIBED = /^, (?:an?|the|his|her|their|my|our|who was) /;
const DISCUSSED =
  /\b(?:(?:mis)?spel[lt]\w*(?: it| (?:his|her|my) name)?(?: as)?|(?:mis)?pronounc\w+(?: it)?|written|scrawled|, not)\W+$/;
const BROKEN_OFF = /^-\p{Ll}|^[-—–]+(?:["”’]|$)/u;
/** Without an entry, a word is taken for a name once it is used this often. */
const ESTABLISHED = 8;
/** A word that is used more often than this is meant. */
const RARE = 5;
const PARAGRAPHS_NEAR = 30;

const wordsOf = ({ name, aliases }: Entry): string[] =>
  [name, ...aliases]
    .join(' ')
    .normalize('NFC')
    .match(/[\p{L}\p{M}]+/gu) ?? [];
const consonantsOf = (word: string): string => word.replace(/[aeiouy]/g, '');
const isConventional = (word: string): boolean =>
  ENGLISH.conventional.has(word.toLowerCase().replace(/s$/, '')) ||
  ENGLISH.conventional.has(word.toLowerCase());

export class Speller {
  private readonly names = new Map<string, Name>();
  /** The commonest first. */
  private readonly targets: Name[];

  constructor(
    entries: readonly Entry[],
    uses: ReadonlyMap<string, readonly Use[]>,
    private readonly language: Language,
  ) {
    const nameFor = (word: string): Name => {
      const name = this.names.get(word) ?? {
        word,
        bare: bare(word),
        uses: uses.get(word) ?? [],
        entries: [],
      };
      this.names.set(word, name);
      return name;
    };
    for (const entry of entries) for (const word of wordsOf(entry)) nameFor(word).entries.push(entry);
    for (const [word, all] of language.capitalisesNouns ? [] : uses) {
      if (all.length >= ESTABLISHED && all.some(({ opens }) => !opens) && !this.isWord(word)) nameFor(word);
    }
    this.targets = [...this.names.values()]
      .filter(({ word }) => /^\p{Lu}.*\p{Ll}/u.test(word) && !isTitle(word) && !isConventional(word))
      .sort((a, b) => b.uses.length - a.uses.length);
  }

  /** Whether the dictionary has it. Only English has one. */
  isWord(word: string): boolean {
    return this.language.id === 'en' && isOrdinary(word.toLowerCase());
  }

  nameMeantBy(word: string, uses: readonly Use[]): Name | undefined {
    if (uses.length > RARE || this.names.has(word) || isTitle(word) || isConventional(word)) return undefined;
    if (uses.some(({ opens }) => opens) && this.isWord(word)) return undefined;
    const own = bare(word);
    // A name that is called or sung draws a letter out: "Naaadia". "Calllum" is a slip of the finger.
    if (this.names.has(word.replace(/(.)\1{2,}/gu, '$1'))) return undefined;
    return this.targets.find((name) => {
      const kind = likeness(own, name.bare);
      if (!kind || isDerived(own, name.bare)) return false;
      const isSlip = kind === 'slip';
      const isInName = uses.every((use) => this.namesBeside(use).length > 0);
      if (!isInName && (kind === 'initial' || name.word.length < (isSlip ? 3 : 4))) return false;
      if (
        this.isWord(own) &&
        !((isSlip || isInName) && !this.isWord(name.word) && uses.every((use) => handleOf(use) !== 'the'))
      )
        return false;
      return (
        this.isUnlikely(own, uses, name, isSlip) && uses.every((use) => this.standsFor(use, name, isSlip))
      );
    });
  }

  /** Whether the word is too rare, and too like the name, to be a word or name of its own. */
  private isUnlikely(own: string, uses: readonly Use[], name: Name, isSlip: boolean): boolean {
    if (uses.length > Math.max(name.entries.length > 0 ? 2 : 1, name.uses.length / 10)) return false;
    // Another consonant, used again and again, makes another name.
    const isRival = own.length === name.bare.length && consonantsOf(own) !== consonantsOf(name.bare);
    if (!isSlip && uses.length > 2 && isRival) return false;
    if (this.language.id === 'en') return !uses.some(isAmidStrangeWords);
    // In a language of which nothing is known, a name's ending may change with its place in the sentence.
    const isInflected =
      this.language.id === 'unknown' && own.slice(0, -2) === name.bare.slice(0, own.length - 2);
    const mayBeWord = own.length < 5 && uses.every(({ opens }) => opens);
    return isSlip || (!mayBeWord && !isInflected && (own.length >= 6 || name.uses.length >= 20));
  }

  /** The other parts of the name in which a use stands. */
  private namesBeside(use: Use): string[] {
    const { id, capitalisesNouns, titles } = this.language;
    return neighboursOf(use)
      .filter(({ word }) => !titles.has(word.toLowerCase()))
      .filter(
        ({ word, opens }) =>
          this.names.has(word) || !(capitalisesNouns || (opens && (id !== 'en' || this.isWord(word)))),
      )
      .map(({ word }) => word);
  }

  /** Whether the words around a use make it the name misspelt, and not somebody else's. */
  private standsFor(use: Use, name: Name, isSlip: boolean): boolean {
    const listed = name.entries.flatMap(wordsOf);
    const beside = this.namesBeside(use);
    const goesWith = (word: string) =>
      listed.includes(word) || name.uses.some((each) => this.namesBeside(each).includes(word));
    if (beside.length > 0) return beside.every(goesWith);
    const handle = handleOf(use)?.toLowerCase();
    const isOwnHandle =
      handle === undefined ||
      (isSlip && ENGLISH.titles.get(handle)?.use === 'rank') ||
      listed.some((word) => word.toLowerCase() === handle) ||
      name.uses.some((each) => handleOf(each)?.toLowerCase() === handle);
    const [lead, trail] = around(use);
    const isPaired = lead.endsWith(`${name.word} and `) || trail.startsWith(` and ${name.word}`);
    const isBrokenOff = BROKEN_OFF.test(trail) && name.bare.startsWith(bare(use.word));
    if (!isOwnHandle || isPaired || isBrokenOff || DISCUSSED.test(lead)) return false;
    if (isSlip) return true;
    if (INTRODUCED.test(lead) || (name.word.length < 6 && DESCRIBED.test(trail))) return false;
    const isNear = name.uses.some(
      ({ paragraph }) => Math.abs(paragraph.order - use.paragraph.order) <= PARAGRAPHS_NEAR,
    );
    return isNear || name.uses.length === 0 || name.word.length >= 7;
  }
}
