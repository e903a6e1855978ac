// Which of an entry's other names a rename touches: "Elena Voss" to "Irina Voss" also turns "Elena" into "Irina".
import { diffArrays } from 'diff';
import { UNSPACED } from '../../markdown/find';
import { straighten } from '../../markdown/quotes';
import type { Entry } from '../entry';
import { nameKey } from '../names';
import type { NameForm } from './api';

export interface Form extends NameForm {
  /** `part` is a word of the name that the entry does not list, and `inflected` a name with "s" on its end. */
  kind: 'name' | 'alias' | 'part' | 'inflected';
}

/** Words of the old name, from `start` up to `end`, and those that take their place. */
export interface Swap {
  start: number;
  end: number;
  words: string[];
}

export const ARTICLE = /^(?:the|le|la|les|der|die|das) (?=\S)/i;

export const wordsOf = (name: string): string[] => name.match(/\S+/g) ?? [];

export const plainly = (word: string): string => straighten(word).normalize('NFC');

export function swapsBetween({ from, to }: NameForm): Swap[] {
  const swaps: Swap[] = [];
  let at = 0;
  const comparator = (a: string, b: string): boolean =>
    plainly(a) === plainly(b) || (ARTICLE.test(`${a} x`) && a.toLowerCase() === b.toLowerCase());
  for (const { added, removed, value } of diffArrays(wordsOf(from), wordsOf(to), { comparator })) {
    if (!added && !removed) {
      at += value.length;
      continue;
    }
    if (swaps.at(-1)?.end !== at) swaps.push({ start: at, end: at, words: [] });
    const swap = swaps.at(-1) as Swap;
    if (added) swap.words.push(...value);
    else swap.end = at += value.length;
  }
  return swaps;
}

/** Each word that changes, with its successor. Where the counts differ, only the first and last words correspond. */
function successors(asked: NameForm, isPerson: boolean): NameForm[] {
  const bare = { from: asked.from.replace(ARTICLE, ''), to: asked.to.replace(ARTICLE, '') };
  return swapsBetween(bare).flatMap(({ start, end, words }): NameForm[] => {
    const old = wordsOf(bare.from).slice(start, end);
    const [first = '', last = ''] = [old[0], old.at(-1)];
    if (old.length === 0 || words.length === 0) return [];
    if (old.length === words.length) return old.map((from, at) => ({ from, to: words[at] ?? from }));
    if (old.length === 1) return [{ from: first, to: words.join(' ') }];
    if (!isPerson) return [];
    const surname = surnameIn(words).join(' ');
    const isEnd = end === wordsOf(bare.from).length;
    // One word takes the place of several: it is the surname if it follows a word that stays.
    const hasSurname = words.length > 1 || (start > 0 && isEnd);
    return [
      { from: old.join(' '), to: words.join(' ') },
      ...(words.length > 1 || !hasSurname ? [{ from: first, to: words[0] ?? first }] : []),
      ...(hasSurname ? [surnameIn(old).join(' '), last].map((from) => ({ from, to: surname })) : []),
    ];
  });
}

/** The last word, with any particles before it, such as "van der". */
function surnameIn(words: readonly string[]): string[] {
  return words.slice(words.findLastIndex((word, at) => at < words.length - 1 && /^\p{Lu}/u.test(word)) + 1);
}

const CHINESE_NAME =
  /^(?:欧阳|歐陽|司马|司馬|诸葛|諸葛|上官|夏侯|公孙|公孫|慕容|令狐|东方|東方|\p{Script=Han}{2}(?=..$)|\p{Script=Han})(\p{Script=Han}{1,2})$/u;

/** No space sets a Chinese given name apart, so it follows only where the entry lists it: 黛玉 for 林黛玉. */
function givenName({ aliases }: Entry, asked: NameForm): NameForm[] {
  const [from, to] = [asked.from, asked.to].map((name) => CHINESE_NAME.exec(name)?.[1]);
  if (from === undefined || to === undefined || from === to || !aliases.includes(from)) return [];
  // A single character would be found in other words.
  return [{ from, to: to.length > 1 ? to : asked.to }];
}

/** `name` with each of `changes` made once, the earlier first. */
function changed(name: string, changes: readonly NameForm[]): string {
  const pattern = changes.map(({ from }) => {
    const literal = from
      .normalize('NFC')
      .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
      .replace(/['’]/g, "['’]");
    return UNSPACED.test(from) ? literal : `(?<![\\p{L}\\p{M}\\p{N}])${literal}(?![\\p{L}\\p{M}\\p{N}])`;
  });
  const result = name
    .normalize('NFC')
    .replace(
      new RegExp(pattern.join('|'), 'gu'),
      (found) => changes.find(({ from }) => plainly(from) === plainly(found))?.to ?? found,
    );
  // "Elena" to "Irina Voss" must not make "Irina Voss Voss" of "Elena Voss".
  return result === name.normalize('NFC') ? name : result.replace(/(?<=^| )(\S+(?: \S+)*) \1(?= |$)/u, '$1');
}

/** The forms that follow from `asked`, which is the entry's name or one of its aliases, and comes first. */
export function formsOf(entry: Entry, asked: NameForm): Form[] {
  const words = [...successors(asked, entry.type === 'character'), ...givenName(entry, asked)].filter(
    ({ from }) => from !== asked.from && /(?:^| )[\p{Lu}\p{Lo}]/u.test(from) && !/^.\.?$/u.test(from),
  );
  const kindOf = (name: string) => (name === entry.name ? 'name' : 'alias');
  const listed = [entry.name, ...entry.aliases];
  const forms: Form[] = [
    { ...asked, kind: kindOf(asked.from) },
    ...listed.map((from): Form => ({ from, to: changed(from, [asked, ...words]), kind: kindOf(from) })),
    ...words
      .filter(({ from }) => !listed.some((name) => plainly(name) === plainly(from)))
      .map((word): Form => ({ ...word, kind: 'part' })),
  ];
  const inflected = forms
    .filter(
      ({ from }) =>
        /^\p{Lu}\S*\p{Ll}$/u.test(from) && !listed.some((name) => nameKey(name) === nameKey(plural(from))),
    )
    .map(({ from, to }): Form => ({ from: plural(from), to: plural(to), kind: 'inflected' }));
  return [...forms, ...inflected].filter(
    ({ from, to }, at, all) => from !== to && all.findIndex((other) => other.from === from) === at,
  );
}

function plural(name: string): string {
  return name + (/(?:[sxz]|[cs]h)$/.test(name) ? 'es' : 's');
}
