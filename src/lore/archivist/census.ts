import { nameKey } from '../names';
import type { Cue } from './cues';
import { Form, type Use } from './form';
import type { Work } from '../pace';
import type { Stretch } from './reading';
import { ALSO_GIVEN, LEAD_INS } from './words/english-stock';
import type { Language } from './words/language';

/** The uses of one run of words in one kind of position. */
interface Tally {
  text: string;
  opens: boolean;
  shouted: boolean;
  uses: Use[];
}

/** Conventional words that may stand straight before a name: "on Monday Anna", "Dearest Anna". */
const LEADS_NAME = /day$|^(?:dearest|darling|christmas|(?:english|french|dutch|irish|scots)man)$/;

/** How often a stop word must have a capital beside a name to be part of it. */
const MIN_ODD_CAPITALS = 3;

const hasCue = (uses: readonly Use[], ...cues: Cue[]): boolean =>
  uses.some(({ sighting }) => cues.some((cue) => sighting.cues.includes(cue)));

/** How the whole book writes each word and each run of capitalised words. */
export class Census {
  words = 0;
  /** Many words are in no dictionary, as in dialect, so a strange word at the start of a sentence says little. */
  isFreeWithSpelling = false;
  /** Many a common noun has a capital in mid-sentence, so a capital alone says little. */
  isFreeWithCapitals = false;
  /** Every candidate name, by key. */
  readonly forms = new Map<string, Form>();
  private readonly lowerCounts = new Map<string, number>();
  private readonly capitalCounts = new Map<string, number>();
  /** Keys of the runs seen in mid-sentence. */
  private readonly innerRuns = new Set<string>();

  private constructor(readonly language: Language) {}

  static *of(stretches: readonly Stretch[], language: Language): Work<Census> {
    const census = new Census(language);
    const tallies = yield* tally(stretches);
    for (const { reading } of stretches) {
      census.words += reading.words;
      for (const [word, { count }] of reading.lower) census.lowerCounts.set(word, census.lower(word) + count);
      yield;
    }
    for (const entry of tallies) {
      census.countCapitals(entry);
      yield;
    }
    // Shouting tells nothing about case, so it only adds to names found otherwise.
    for (const entry of [...tallies.filter((t) => !t.shouted), ...tallies.filter((t) => t.shouted)]) {
      census.addForm(entry);
      yield;
    }
    yield* census.judgeStyle();
    return census;
  }

  /** How often `word` is written in lower case. */
  lower(word: string): number {
    return this.lowerCounts.get(word) ?? 0;
  }

  /** How often `word` has a capital in mid-sentence. */
  capital(word: string): number {
    return this.capitalCounts.get(word) ?? 0;
  }

  /** Whether the dictionary or the book uses `word` as an ordinary word. */
  isOrdinary(word: string): boolean {
    const { isWord } = this.language;
    return (
      this.lower(word) > this.capital(word) / 4 || (isWord !== undefined && word.split('-').every(isWord))
    );
  }

  /** Whether a phrase starts with a word for a rank, as "Queen of Ash" does and "Anna of Ash" does not. */
  isTitle(phrase: string): boolean {
    const [word = ''] = phrase.toLowerCase().split(' ');
    return (
      this.lower(word) > 0 || this.language.titles.has(word) || this.language.nouns.get(word) === 'character'
    );
  }

  private *judgeStyle(): Work<void> {
    const { isWord, isRareWord, isEveryday, titles, conventional, stopWords } = this.language;
    if (!isWord) return;
    const nouns = [...this.forms.values()].filter(
      ({ key, inner, count }) =>
        inner > 0 && count <= 2 && isEveryday?.(key) && !titles.has(key) && !conventional.has(key),
    );
    this.isFreeWithCapitals = nouns.length >= Math.max(10, this.words / 250);
    let [strange, judged] = [0, 0];
    for (const [word, count] of this.lowerCounts) {
      if (!isWord(word) && /^\p{L}{2,}$/u.test(word) && !stopWords.has(word) && !isRareWord?.(word))
        strange += count;
      if (++judged % 2048 === 0) yield;
    }
    this.isFreeWithSpelling = strange >= Math.max(3, this.words / 70);
  }

  private countCapitals({ text, opens, shouted, uses }: Tally): void {
    if (shouted) return;
    const key = nameKey(text);
    if (!opens) this.innerRuns.add(key);
    for (const word of key.split(' ').slice(opens ? 1 : 0))
      this.capitalCounts.set(word, this.capital(word) + uses.length);
  }

  /** Whether a run's first word is no part of the name, as in "Suddenly Anna" and "on Monday Anna". */
  private hasStrayStart({ text, opens, uses }: Tally): boolean {
    const { language } = this;
    const key = nameKey(text);
    const [first = '', ...others] = key.split(' ');
    const [second] = others;
    if (second === undefined || language.titles.has(first) || language.links.has(second)) return false;
    if (first.endsWith("'s") || first.length === 1) return false;
    const restStands = this.innerRuns.has(others.join(' ')) || language.titles.has(second);
    const restIsNoun = others.length === 1 && language.nouns.has(second) && !language.titles.has(second);
    if (restIsNoun) return false;
    // "the Generals Orm and Grey"
    if (restStands && first.endsWith('s') && language.titles.get(first.slice(0, -1))?.use === 'rank')
      return true;
    const isGiven = ALSO_GIVEN.has(first) && !/^(?:april|may|june|august)$/.test(first);
    if (language.conventional.has(first) && !isGiven)
      return (
        (restStands || (LEADS_NAME.test(first) && !this.isOrdinary(second))) &&
        !/^(?:north|south|east|west)/.test(first)
      );
    if (!opens || this.innerRuns.has(key) || this.capital(first) > this.lower(first)) return false;
    if (!language.isWord) return restStands || this.lower(first) > 0;
    if (!this.isOrdinary(first)) return /(?:ly|ing)$/.test(first) && restStands;
    if (/...(?:ly|ing|ed)$/.test(first) || (restStands && this.lower(first) > 0)) return true;
    // "Console Lady Ann"
    if (others.length > 1 && language.titles.get(second)?.gender) return true;
    const has = (...cues: Cue[]): boolean => hasCue(uses, ...cues);
    // "Remember Orm"
    if (!language.isEveryday?.(first))
      return (
        restStands &&
        language.isCommon?.(first) === true &&
        !has('speaks', 'acts', 'subject', 'owns', 'apposed', 'is-character')
      );
    // A word that the book has no other use for, at the head of a subject, is a given name: "Mark Orm came."
    const isGivenName =
      this.lower(first) === 0 && !LEAD_INS.has(first) && has('acts', 'subject') && !has('modifier');
    return restStands || !(isGivenName || has('speaks'));
  }

  /** "MR. GREY" and "ANNA VOSSLER" are names even in a line of capitals. A word alone may be an acronym or a cry. */
  private isNameInAnyCase(key: string, { uses }: Tally): boolean {
    const { isWord, isRareWord, isCommon, titles, conventional } = this.language;
    const words = key.split(' ');
    if (!isWord || words.length > 3) return false;
    if (words.length > 1 && /^(?:mrs?|miss|dr|sir|lady|captain)$/.test(words[0] ?? '')) return true;
    const isCoined = (word: string): boolean =>
      /^(?=.*[aeiouy])(?!.*(.)\1\1)(?![ivxlc]+$)\p{L}{4,}$/u.test(word) &&
      !this.isOrdinary(word) &&
      !isRareWord?.(word) &&
      !conventional.has(word) &&
      !titles.has(word);
    if (words.length > 1 && hasCue(uses, 'in-title')) return words.every(isCoined);
    if (words.length > 1)
      return (
        words.some(isCoined) &&
        words.every(
          (word) =>
            isCoined(word) ||
            (word.length > 2 && !isCommon?.(word) && this.lower(word) === 0 && !conventional.has(word)),
        )
      );
    // A printer sets the first word of a chapter in capitals. Few acronyms are as long.
    const isFirstWord =
      key.length > 4 &&
      uses.some(({ sighting }) => sighting.from === 0) &&
      hasCue(uses, 'acts', 'speaks', 'subject');
    return isCoined(key) && (isFirstWord || hasCue(uses, 'in-title'));
  }

  private addForm(entry: Tally): void {
    const stray = this.hasStrayStart(entry);
    const words = (stray ? entry.text.replace(/^\S+ (?:\p{Ll}+ )*/u, '') : entry.text).split(' ');
    const isChance = (word: string): boolean =>
      entry.uses.length < MIN_ODD_CAPITALS &&
      word.length > 1 &&
      /^\p{Lu}/u.test(word) &&
      this.language.stopWords.has(word.toLowerCase().replace('.', ''));
    if (isChance(words[0] ?? '') && words.length > 1) words.shift();
    const chance = words.findIndex(isChance);
    const text = (chance > 0 ? words.slice(0, chance) : words).join(' ');
    const key = nameKey(text);
    const isPlainName = entry.shouted && this.isNameInAnyCase(key, entry);
    const form =
      this.forms.get(key) ?? (entry.shouted && !isPlainName ? undefined : new Form(text, this.language));
    if (!form) return;
    form.add(entry.uses, entry.shouted ? isPlainName : stray || !entry.opens);
    this.forms.set(key, form);
  }
}

function* tally(stretches: readonly Stretch[]): Work<Tally[]> {
  const byText = new Map<string, Tally[]>();
  let order = 0;
  for (const stretch of stretches) {
    for (const sighting of stretch.reading.sightings) {
      const { text, opens, shouted } = sighting;
      const tallies = byText.get(text) ?? [];
      if (tallies.length === 0) byText.set(text, tallies);
      const use = { stretch, sighting, order: order++ };
      const same = tallies.find((other) => other.opens === opens && other.shouted === shouted);
      if (same) same.uses.push(use);
      else tallies.push({ text, opens, shouted, uses: [use] });
      if (order % 2048 === 0) yield;
    }
  }
  return [...byText.values()].flat();
}
