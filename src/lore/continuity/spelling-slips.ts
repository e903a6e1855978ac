// Rare words that are one slip of the hand or ear from a name.
import type { Work } from '../archivist/pace';
import { detectLanguage } from '../archivist/words/detect';
import { ENGLISH } from '../archivist/words/english';
import type { Language } from '../archivist/words/language';
import type { Book } from '../book';
import { aliasLine } from '../changes/set-aliases';
import type { Entry } from '../entry';
import { wordSet } from '../names';
import { bare, isDerived, likeness } from './likeness';
import { onceEach, placeIn, type Paragraph } from './reading/paragraphs';
import { isOrdinary } from './reading/sentences';
import type { Survey } from './reading/survey';
import { titleOf } from './reading/written-up';
import { rewriting, type Remedy, type Slip } from './slip';

interface Use {
  word: string;
  from: number;
  to: number;
  /** It would have a capital even if it were no name. */
  opens: boolean;
}

type Sighting = Use & { paragraph: Paragraph };

/** A word of a name in the lore, or a name that the draft uses often. */
interface Name {
  word: string;
  bare: string;
  uses: Sighting[];
  entry?: Entry;
}

const CAPITALISED =
  /(?<![\p{L}\p{M}\p{N}]|\p{L}['’])\p{Lu}\p{M}*\p{Ll}[\p{L}\p{M}]+(?![\p{L}\p{M}\p{N}]|['’]t\b)/gu;
const MID_SENTENCE = /(?:[\p{L},;]|\b(?:Mrs?|Ms|Dr|St)\.)[\s*_[]+$/u;
const INTRODUCED =
  /\b(?:named|called|name (?:was|is)|name of|certain|spel[lt]\w*|pronounc\w+|known as|calls? (?:me|him|her)|called (?:me|him|her)|not)[\s"“‘'*_]+$|\b(?:sister|brother|cousin|twin|daughter|son|niece|nephew|friend|maid|servant|neighbou?r),?\s+$/i;
const DESCRIBED = /^, (?:an?|the|his|her|their|my|our|who was) /;
const FOREIGN = wordSet(
  'de la le les des du et au aux est une avec dans der und das ist nicht el los las il della',
);
/** Without an entry, a word is taken for a name once it is used this often. */
const ESTABLISHED = 8;
const PARAGRAPHS_NEAR = 30;

const usesIn = onceEach(({ text }): Use[] =>
  [...text.matchAll(CAPITALISED)]
    .filter(([word]) => !ENGLISH.stopWords.has(word.toLowerCase()))
    .map(({ 0: word, index: from }) => ({
      word: word.normalize('NFC'),
      from,
      to: from + word.length,
      opens: !MID_SENTENCE.test(text.slice(Math.max(0, from - 8), from)),
    })),
);

const wordsOfName = (name: string): string[] => name.normalize('NFC').match(/[\p{L}\p{M}]+/gu) ?? [];
const isTitle = (word: string): boolean => ENGLISH.titles.has(word.toLowerCase());

function namesOf(
  { entries }: Book,
  uses: ReadonlyMap<string, Sighting[]>,
  language: Language,
): Map<string, Name> {
  const names = new Map<string, Name>();
  for (const entry of entries) {
    for (const word of [entry.name, ...entry.aliases].flatMap(wordsOfName)) {
      if (!names.has(word)) names.set(word, { word, bare: bare(word), uses: uses.get(word) ?? [], entry });
    }
  }
  for (const [word, all] of language.capitalisesNouns ? [] : uses) {
    const isName =
      all.length >= ESTABLISHED &&
      !names.has(word) &&
      all.some(({ opens }) => !opens) &&
      !isOrdinary(word.toLowerCase());
    if (isName) names.set(word, { word, bare: bare(word), uses: all });
  }
  return names;
}

/** The capitalised words straight before and after a use, titles aside. */
function neighboursOf({ paragraph, from, to }: Sighting): string[] {
  const { text } = paragraph.reading;
  return usesIn(paragraph.reading)
    .filter(
      (use) =>
        (use.to < from && /^\s$/.test(text.slice(use.to, from))) ||
        (use.from > to && /^\s$/.test(text.slice(to, use.from))),
    )
    .filter(
      ({ word, opens }) =>
        !isTitle(word) &&
        !(opens && isOrdinary(word.toLowerCase())) &&
        !ENGLISH.conventional.has(word.toLowerCase()),
    )
    .map(({ word }) => word);
}

/** The title or article before a use. */
function handleOf({ paragraph, from }: Sighting): string | undefined {
  const word = /(\p{L}+)\.?\s$/u.exec(paragraph.reading.text.slice(Math.max(0, from - 14), from))?.[1] ?? '';
  return /^(?:the|an?)$/i.test(word)
    ? 'the'
    : /^\p{Lu}/u.test(word) && (isTitle(word) || word === 'St')
      ? word
      : undefined;
}

/** Whether the words around a use make it the name misspelt, and not somebody else's. */
function standsFor(use: Sighting, name: Name, isSlip: boolean): boolean {
  const { text } = use.paragraph.reading;
  const listed = name.entry ? [name.entry.name, ...name.entry.aliases].flatMap(wordsOfName) : [];
  const neighbours = neighboursOf(use);
  const keepsCompany = (word: string) =>
    listed.includes(word) || name.uses.some((each) => neighboursOf(each).includes(word));
  if (neighbours.length > 0) return neighbours.every(keepsCompany);
  const handle = handleOf(use);
  if (
    handle !== undefined &&
    !(isSlip && ENGLISH.titles.get(handle.toLowerCase())?.use === 'rank') &&
    !listed.some((word) => word.toLowerCase() === handle.toLowerCase()) &&
    !name.uses.some((each) => handleOf(each) === handle)
  )
    return false;
  const [lead, trail] = [text.slice(Math.max(0, use.from - 30), use.from), text.slice(use.to, use.to + 30)];
  if (/^-\p{Ll}|^[-—–]+(?:["”’]|$)/u.test(trail) && name.bare.startsWith(bare(use.word))) return false;
  if (lead.endsWith(`${name.word} and `) || trail.startsWith(` and ${name.word}`)) return false;
  if (/\b(?:spel[lt]\w*|pronounc\w+|not)\W+$/.test(lead)) return false;
  if (isSlip) return true;
  if (INTRODUCED.test(lead) || (name.word.length < 6 && DESCRIBED.test(trail))) return false;
  const isNear = name.uses.some(
    ({ paragraph }) => Math.abs(paragraph.order - use.paragraph.order) <= PARAGRAPHS_NEAR,
  );
  return isNear || name.uses.length === 0 || name.word.length >= 7;
}

/** In a French phrase "Moscou" is spelt as it should be, and a letter in old or wild spelling has no rules. */
function isAmidStrangeWords({ paragraph, from, to }: Sighting): boolean {
  const { text } = paragraph.reading;
  const words = text.slice(Math.max(0, from - 200), to + 200).match(/(?<=\s)\p{Ll}{4,}(?=[\s,.])/gu) ?? [];
  if (words.filter((word) => !isOrdinary(word)).length >= Math.max(4, words.length / 5)) return true;
  const lead = /[^.!?"“”]*$/.exec(text.slice(Math.max(0, from - 30), from))?.[0] ?? '';
  const phrase = `${lead} ${/^[^.!?"“”]*/.exec(text.slice(to, to + 30))?.[0] ?? ''}`;
  const foreign = (phrase.match(/\p{L}+/gu) ?? []).filter((word) => FOREIGN.has(word));
  return foreign.length > (/\bde \p{Lu}/u.test(phrase) ? 1 : 0);
}

function isMisspelling(word: string, uses: readonly Sighting[], name: Name, isEnglish: boolean): boolean {
  const own = bare(word);
  const kind = likeness(own, name.bare);
  if (!kind || uses.length > Math.max(name.entry ? 2 : 1, Math.min(5, name.uses.length / 10))) return false;
  const isSlip = kind === 'slip';
  const isPartOfName = uses.every((use) => neighboursOf(use).length > 0);
  if (isDerived(own, name.bare) || (name.word.length < (isSlip ? 3 : 4) && !isPartOfName)) return false;
  if (kind === 'initial' && !isPartOfName) return false;
  // Another consonant, used again and again, makes another name.
  const consonantsOf = (each: string) => each.replace(/[aeiouy]/g, '');
  if (
    !isSlip &&
    uses.length > 2 &&
    own.length === name.bare.length &&
    consonantsOf(own) !== consonantsOf(name.bare)
  )
    return false;
  if (isEnglish && uses.some(isAmidStrangeWords)) return false;
  // In other languages, endings change with a name's place in the sentence, and no dictionary tells a word from a name.
  const isInflected = !isSlip && own.slice(0, -2) === name.bare.slice(0, own.length - 2);
  const mayBeWord =
    own.length < 6 && (uses.every(({ opens }) => opens) || (!isSlip && name.uses.length < 20));
  if (!isEnglish && (isInflected || mayBeWord)) return false;
  if (isEnglish && isOrdinary(own)) {
    const isUnlikely = uses.every((use) => !use.opens && handleOf(use) !== 'the') && !isOrdinary(name.bare);
    if (!isUnlikely || !(isSlip || isPartOfName)) return false;
  }
  return uses.every((use) => standsFor(use, name, isSlip));
}

function slipOf(book: Book, use: Sighting, { word, entry, uses }: Name): Slip[] {
  const place = placeIn(use.paragraph, use);
  const other = entry ? titleOf(book, entry) : uses[0] && placeIn(uses[0].paragraph, uses[0]);
  const remedies: Remedy[] = [rewriting(`Change “${use.word}” to “${word}”`, place, word)];
  if (entry) {
    const field = {
      name: entry.name,
      key: 'Aliases',
      value: aliasLine([...entry.aliases, use.word]),
      was: aliasLine(entry.aliases),
    };
    remedies.push({
      title: `Update the lore: “${use.word}” is another name for ${entry.name}`,
      change: { type: 'field', field },
    });
  }
  const says = `“${use.word}” looks like a misspelling of “${word}”`;
  return other
    ? [
        {
          kind: 'misspelt-name',
          place,
          says,
          other: { ...other, note: `Spelt “${word}” here` },
          subject: use.word,
          remedies,
        },
      ]
    : [];
}

export function* spellingSlips({ book, paragraphs }: Survey): Work<Slip[]> {
  const uses = new Map<string, Sighting[]>();
  for (const paragraph of paragraphs) {
    for (const { word, from, to, opens } of usesIn(paragraph.reading)) {
      const all = uses.get(word) ?? [];
      if (all.push({ word, from, to, opens, paragraph }) === 1) uses.set(word, all);
    }
    yield;
  }
  const language = detectLanguage(book.chapters.flatMap(({ passages }) => passages));
  const names = namesOf(book, uses, language);
  const targets = [...names.values()]
    .filter(
      ({ word }) =>
        /^\p{Lu}.*\p{Ll}/u.test(word) &&
        !isTitle(word) &&
        !ENGLISH.conventional.has(word.toLowerCase().replace(/s$/, '')),
    )
    .sort((a, b) => b.uses.length - a.uses.length);
  const isEnglish = language.id === 'en';
  const slips: Slip[] = [];
  for (const [word, all] of uses) {
    const lower = word.toLowerCase();
    if (all.length > 5 || names.has(word) || isTitle(word) || ENGLISH.conventional.has(lower)) continue;
    if (isEnglish && all.some(({ opens }) => opens) && isOrdinary(lower)) continue;
    const own = bare(word);
    const name = targets.find(
      (target) => likeness(own, target.bare) && isMisspelling(word, all, target, isEnglish),
    );
    yield;
    if (!name) continue;
    const isAlsoWord = new RegExp(`(?<!\\p{L})${lower}(?!\\p{L})`, 'u');
    if (
      !(isEnglish && isOrdinary(lower)) &&
      paragraphs.some(({ reading: { text } }) => text.includes(lower) && isAlsoWord.test(text))
    )
      continue;
    slips.push(...all.flatMap((use) => slipOf(book, use, name)));
  }
  return slips;
}
