// How the lore says that someone looks, chapter by chapter.
import type { Book } from '../../book';
import type { Statement } from '../../changes/statement';
import type { Entry, Place } from '../../entry';
import { datedValues } from '../../facts';
import { isBeing } from '../reading/cast';
import type { Reader } from '../reading/paragraphs';
import { holding, sentencesOf, shapeOfAll, type Sentence, type Word } from '../reading/sentences';
import { keyOf, writtenUp } from '../reading/written-up';
import { ageIn, colourIn, FEATURES, modifiersFrom, SCARRED, sideIn, type Look } from './looks';

export interface LoreLook {
  topic: string;
  /** Missing where the value is no plain one, as in "Hair: shaved off". Its range is in the field's value, or the prose. */
  look: Look | undefined;
  /** The position of the chapter from which it holds, or -1. */
  since: number;
  place: Place;
  field?: Statement;
  /** The field is about this topic alone, as "Eyes" is and "Appearance" is not. */
  hasOwnField?: boolean;
}

const TOPICS: [key: RegExp, topic: string][] = [
  [/^(?:eyes?(?:color)?|colorof(?:the)?eyes)$/, 'eyes'],
  [/^(?:hair(?:color)?|colorof(?:the)?hair)$/, 'hair'],
  [/^beard(?:color)?$/, 'beard'],
  [/^age$/, 'age'],
  [/^(?:handedness|handed|dominanthand)$/, 'hand'],
];
const DESCRIBES = /appearance|description|looks|physical|features|traits|marks|scars?$|summary|notes?$/;
const SCAR = new RegExp(`^(?:left|right) (${SCARRED}) `);
const NOT_OWN = holding(String.raw`
  not never \w+n't wish\w* lik\w+ lov\w+ hat\w+ prefer\w* fear\w* envi\w+ once formerly used_to born dy(?:ed|es|e) wig disguise\w* when whose`);

const wordsOf = (text: string): Word[] => sentencesOf(text.toLowerCase(), []).flatMap(({ words }) => words);

function valueOf(topic: string, text: string): Look | undefined {
  const words = wordsOf(text);
  if (topic === 'eyes' || topic === 'hair' || topic === 'beard') return colourIn(words, topic, text);
  if (topic === 'age')
    return /^[\w -]+?(?: years?(?: old)?)?\.?$/i.test(text) &&
      words.length <= 4 &&
      !/\d\D+\d|\b(?:or|to|at|months?|weeks?|days?|hundred|thousand)\b/i.test(text)
      ? ageIn(words, text)
      : undefined;
  return words[0] && /^(?:left|right)(?:-hand\w*)?$/.test(words[0].shape)
    ? sideIn(words[0], topic)
    : undefined;
}

/** The looks in free words: "tall, with green eyes", "hair: black", "a scar on her left cheek". */
function looksAmong(words: readonly Word[], text: string, isScar: boolean): Look[] {
  return words.flatMap((word, at): Look | never[] => {
    const scarred = SCAR.exec(shapeOfAll(words.slice(at, at + 2)))?.[1];
    if (
      scarred !== undefined &&
      (isScar || words.slice(Math.max(0, at - 5), at).some(({ shape }) => shape === 'scar'))
    )
      return sideIn(word, `scar on the ${scarred}`);
    if (/^(?:left|right)-handed$/.test(word.shape)) return sideIn(word, 'hand');
    if (/-(?:eyed|haired)$/.test(word.shape))
      return colourIn([word], word.shape.endsWith('eyed') ? 'eyes' : 'hair', text) ?? [];
    const topic = word.shape === 'head' ? undefined : FEATURES.get(word.shape);
    if (!topic) return [];
    const isLabel = /^(?::|is|are|was|were)$/.test(words[at + 1]?.shape ?? '');
    const after = isLabel ? modifiersFrom(words, at + (words[at + 2]?.shape === 'a' ? 3 : 2), 1) : [];
    const before = modifiersFrom(words, at - 1, -1);
    return (
      (words[at + 1]?.shape === ':' ? undefined : colourIn(before, topic, text)) ??
      colourIn(after, topic, text) ??
      []
    );
  });
}

function fieldLooks(book: Book, field: Statement): LoreLook[] {
  const key = keyOf(field);
  const own = TOPICS.find(([pattern]) => pattern.test(key))?.[1];
  if (own === undefined && !DESCRIBES.test(key)) return [];
  let at = 0;
  return datedValues(field.value).flatMap(({ value, since }): LoreLook | LoreLook[] => {
    const start = field.value.indexOf(value, at);
    at = start + value.length;
    const shifted = (look: Look) => ({ ...look, from: start + look.from, to: start + look.to });
    const stated = { since: since === undefined ? -1 : book.positionOf(since), place: field, field };
    if (own !== undefined) {
      const look = valueOf(own, value);
      return { ...stated, hasOwnField: true, topic: own, look: look && shifted(look) };
    }
    return sentencesOf(value.toLowerCase(), [])
      .filter((sentence) => isAbout(sentence, undefined))
      .flatMap(({ words }) => looksAmong(words, value, key.startsWith('scar')))
      .map((look) => ({ ...stated, topic: look.topic, look: shifted(look) }));
  });
}

/** Whether a sentence of an entry can be about nobody else. It may open with "A tall woman". */
function isAbout({ words, shape }: Sentence, person: number | undefined): boolean {
  const last = words.findLastIndex(
    (word) => FEATURES.has(word.shape) || /-(?:eyed|haired)$|^(?:left|right)/.test(word.shape),
  );
  const named = /^(?:(?:@|s?he) (?:is|was) )?(?:an? )?(?:[a-z,-]+ ){0,5}/.exec(shape)?.[0] ?? '';
  return (
    !NOT_OWN.test(shape) &&
    words.slice(0, last + 2).every((word, at) => {
      if (word.shape === '@' || word.shape === '#') return word.person === person && person !== undefined;
      const lead = shapeOfAll(words.slice(0, at));
      return (
        !isBeing(word.shape) ||
        (named.startsWith(lead) &&
          !/(?:^| )(?:his|her|has|had|with|of|to|\w+[^is]s|married) /.test(lead.replace(/ was /, ' ')))
      );
    })
  );
}

/** A field of its own outranks a description. */
export function looksInLore(book: Book, reader: Reader, entry: Entry): LoreLook[] {
  const { fields, prose } = writtenUp(book, entry);
  const isOwn = (field: Statement) => TOPICS.some(([pattern]) => pattern.test(keyOf(field)));
  const person = book.entries.indexOf(entry);
  const described = prose.flatMap(({ text, file, from }) =>
    reader
      .read(text, book)
      .sentences.filter(
        (sentence) => !sentence.isSpoken && isAbout(sentence, person) && !sentence.shape.includes('( from :'),
      )
      .flatMap(({ words }) => looksAmong(words, text, false))
      .map((look) => ({
        topic: look.topic,
        look,
        since: -1,
        place: { file, from: from + look.from, to: from + look.to },
      })),
  );
  const stated = [...fields.filter(isOwn), ...fields.filter((field) => !isOwn(field))];
  return [...stated.flatMap((field) => fieldLooks(book, field)), ...described];
}
