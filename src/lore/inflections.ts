// How languages outside the Latin script change a name in a sentence, as far as a rule can tell it from another word.

type Declension = [ending: RegExp, cases: string];

/** Russian genitive, dative, accusative, instrumental and prepositional, then variants of them. The first match counts. */
const RUSSIAN: Declension[] = [
  [/(?<=[сц]к)(?:ий|ой)$/, 'ого ому ого им ом'],
  [/(?<=[сцт]к?)ая$/, 'ой ой ую ой ой'],
  [/(?<=..(?:ов|ев|ёв))а$/, 'ой ой у ой ой'],
  [/(?<=..(?:ов|ев|ёв))$/, 'а у а ым е а у а ом'],
  [/(?<=и)я$/, 'и и ю ей и'],
  [/(?<=и)й$/, 'я ю я ем и'],
  [/(?<=[аеоу])й$/, 'я ю я ем е'],
  [/я$/, 'и е ю ей е и е ю ёй'],
  [/(?<=[жшчщ])а$/, 'и е у ей е и е у ой'],
  [/(?<=[гкх])а$/, 'и е у ой е'],
  [/(?<=..ин)а$/, 'ы е у ой е ой ой у ой'],
  [/а$/, 'ы е у ой е ы е у ей'],
  [/ь$/, 'я ю я ем е и и ь ью'],
  [/(?<=[жшчщц])$/, 'а у а ем е а у а ом'],
  [/(?<=..ин)$/, 'а у а ом е а у а ым'],
  [/(?<=[бвгдзклмнпрстфх])$/, 'а у а ом е'],
];

/** Greek genitive, accusative and vocative, where the accent stays in its place. */
const GREEK: Declension[] = [
  [/ος$/, 'ου ο ε'],
  [/ός$/, 'ού ό έ'],
  [/(?<=[αάηήεέ])ς$/, '  '],
  [/(?<=[αάηήωώ])$/, 'ς'],
];

/** A shorter name with an ending is too often another word. */
const MIN_DECLINED = 3;
const CASES = 9;

function declined(word: string, nth: number): string {
  const table = /^\p{Lu}[а-яё-]+$/u.test(word) ? RUSSIAN : /^\p{Lu}\p{sc=Greek}+$/u.test(word) ? GREEK : [];
  const [ending, cases] = (word.length >= MIN_DECLINED && table.find(([end]) => end.test(word))) || [];
  if (!ending || cases === undefined) return word;
  const endings = cases.split(' ');
  // A word with no variant of a case has the usual form beside one that has.
  const suffix = endings[nth] ?? (table === RUSSIAN ? endings[nth % 5] : undefined);
  return suffix === undefined ? word : word.replace(ending, suffix);
}

/** A Russian or Greek name in its other cases, with all its words in the same case. */
export function declensionsOf(name: string): string[] {
  if (!/[\p{sc=Cyrillic}\p{sc=Greek}]/u.test(name)) return [];
  const words = name.normalize('NFC').split(/\s+/);
  const forms = Array.from({ length: CASES }, (_, nth) => words.map((word) => declined(word, nth)).join(' '));
  return [...new Set(forms)].filter((form) => form !== words.join(' '));
}

/** Particles that are written as part of the next word, and the fewest letters that the name after them needs. */
const PREFIXES: [prefix: RegExp, letters: number][] = [
  [/^\u0648\p{M}*/u, 3],
  [/^[\u0641\u0628\u0644\u0643]\p{M}*/u, 4],
  [/^[\u0648\u0641]\p{M}*[\u0628\u0644\u0643]\p{M}*/u, 4],
  [/^[\u05d5\u05dc]\p{M}*/u, 3],
  [/^\u05d5\p{M}*\u05dc\p{M}*/u, 3],
  [/^[\u05d1\u05db\u05de\u05e9]\p{M}*/u, 4],
  [/^[\u05d5\u05e9\u05db]\p{M}*[\u05d1\u05dc\u05de\u05e9]\p{M}*/u, 4],
];

const lettersIn = (word: string): number => word.replace(/\p{M}/gu, '').length;

/** Where a name may start inside an Arabic or Hebrew word, after "and", "to", "in" or the like. */
export function prefixLengths(word: string): number[] {
  if (!/^[\u05d0-\u064a]/.test(word)) return [];
  return PREFIXES.flatMap(([prefix, letters]) => {
    const length = prefix.exec(word)?.[0].length ?? 0;
    return length > 0 && lettersIn(word.slice(length)) >= letters ? length : [];
  });
}

const POSTPOSITION = /(?<=^[\u0900-\u097f]{3,})(?:ने|को|से|का|की|के|में|जी|ले|लाई|ला|चा|ची|चे|च्या)$/u;

/** A Hindi, Marathi or Nepali word without the postposition that is joined to it. */
export const withoutPostposition = (word: string): string => word.replace(POSTPOSITION, '');
