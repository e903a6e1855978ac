import type { EntryType } from '../../entry';

export type Gender = 'male' | 'female';

export interface Title {
  gender?: Gender;
  /**
   * `surname`: says little about which member of a family is meant (Mr., Miss).
   * `given`: goes with a given name (Sir, Aunt). `rank`: goes with either (Captain, Prince).
   */
  use: 'surname' | 'given' | 'rank';
}

type Words = ReadonlySet<string>;

/** What the Archivist knows of a language. Every word is in lower case. */
export interface Language {
  id: string;
  chapterWord: string;
  /** German: a capital letter alone is no sign of a name. */
  capitalisesNouns: boolean;
  /** Its most frequent words, by which a draft's language is told. */
  markers: Words;
  /** Never part of a name, however they are capitalised. */
  stopWords: Words;
  /** Capitalised by convention, and no subject for a story bible: dates, nationalities, oaths. */
  conventional: Words;
  definite: Words;
  indefinite: Words;
  /** Joins the parts of one name, as in "de" or "van". */
  particles: Words;
  /** Joins a head noun or title to what follows, as "of" does in "Sea of Glass". */
  links: Words;
  titles: ReadonlyMap<string, Title>;
  pronouns: ReadonlyMap<string, Gender>;
  speechVerbs: Words;
  /** What only a person does. */
  personVerbs: Words;
  /** Verbs and prepositions that take a person. */
  beforePerson: Words;
  /** Verbs and prepositions that take a place. */
  beforePlace: Words;
  /** "to" and "from", which take a place after one of `motionVerbs`. */
  directions: Words;
  motionVerbs: Words;
  /** Nouns that say what kind of thing a name is, inside it or beside it. */
  nouns: ReadonlyMap<string, EntryType>;
  /** Whether a dictionary has the word. Without a dictionary, only the book itself can tell. */
  isWord?: (word: string) => boolean;
  /** Whether a word that `isWord` lacks may be an ordinary one all the same. */
  isRareWord?: (word: string) => boolean;
  /** Whether every reader knows it well. */
  isCommon?: (word: string) => boolean;
  /** Whether it is one of the language's commonest words. */
  isEveryday?: (word: string) => boolean;
}

/** A map from lists of words, separated by white space, that share a value. */
export function wordMap<T>(...groups: [value: T, words: string][]): ReadonlyMap<string, T> {
  return new Map(
    groups.flatMap(([value, words]) =>
      words
        .trim()
        .split(/\s+/)
        .map((word) => [word, value] as const),
    ),
  );
}
