// A lorebook's keys say when an entry is worth reading: "harbour" brings up its keeper. An alias is a name for the entry,
// and each one counts as a mention. A key is taken for an alias only on evidence.
import { isEnglishWord } from '../../lore/archivist/words/dictionary';
import { splitAliases } from '../../lore/description';
import type { EntryType } from '../../lore/entry';
import { capitalise, nameKey, wordSet } from '../../lore/names';
import { isPattern } from './lorebook';

export interface Subject {
  name: string;
  type: EntryType;
  text: string;
}

const TITLES =
  wordSet(`mr mrs ms miss dr doctor sir dame lady lord king queen prince princess duke duchess count
  countess baron baroness captain commander general colonel major sergeant lieutenant professor father mother sister
  brother aunt uncle master mistress madam madame saint st old young little`);
const SMALL_WORDS = wordSet('the a an of and de du la le von van');

const wordsOf = (name: string): string[] => nameKey(name).match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
const isWritten = (name: string): boolean => /^(?:the )?[\p{Lu}\p{Lo}]/u.test(name);

const WORD_START = /^[\p{L}\p{N}]/u;
const WORD_END = /[\p{L}\p{N}]$/u;
/** What may stand between a subject and another name for it. */
const KNOWN_AS =
  /(?:[\s,(]*(?:(?:is|was|also|better|often|widely) )*(?:known(?: to [\p{L} ]{1,30})? as|called|nicknamed|goes by|a\.?k\.?a\.?)|, or)\s*["“'‘]?(?:the )?$/iu;
const ALIAS_LINE = /(?:^|[\n[;])\s*(?:alias(?:es)?|nicknames?|aka):[^\n;\]]*$/i;

/** Where `words` stand whole in `text`, in any letter case. A pattern for each key would take milliseconds to compile. */
function occurrences(words: string, text: string): { before: string; found: string; after: string }[] {
  // The dotted capital is the one letter that grows in lower case.
  const [wanted = '', lower = ''] = [words, text].map((each) => each.replaceAll('İ', 'I').toLowerCase());
  const all = [];
  for (let at = lower.indexOf(wanted); wanted !== '' && at >= 0; at = lower.indexOf(wanted, at + 1)) {
    const end = at + wanted.length;
    const [before, after] = [text.slice(Math.max(0, at - 120), at), text.slice(end, end + 3)];
    if (!WORD_END.test(before.slice(-2)) && !WORD_START.test(after))
      all.push({ before, found: text.slice(at, end), after });
  }
  return all;
}

/** Keys match in any letter case, so many are typed in lower case. The text shows how the name is spelt. */
export function spelling(key: string, text: string): string {
  const found = occurrences(key, text).map((each) => each.found);
  if (key === key.toLowerCase()) return found.find(isWritten) ?? key;
  return found.includes(key) ? key : (found.find((each) => /^\p{Lu}.* \p{Lu}/u.test(each)) ?? key);
}

/** "Stormcrows" for "Stormcrow", where the text has it and the word is the author's own. */
export function pluralIn({ name, text }: Subject): string[] {
  const plural = `${name}s`;
  const isCoined = /^\p{Lu}\p{Ll}+$/u.test(name) && !isEnglishWord(name.toLowerCase());
  const isUsed = () =>
    occurrences(plural, text).some(
      ({ before, found }) => found === plural && /\b(?:the|are) $/i.test(before),
    );
  return isCoined && isUsed() ? [plural] : [];
}

/** Whether LORE.md would read it back as one alias, as typed. */
export function fitsAliasField(alias: string): boolean {
  const [only, ...more] = splitAliases(alias);
  return only === alias && more.length === 0 && !/[\\*_`<>[\]|%:&~]/.test(alias);
}

/** The key as it is spelt in prose, if it is a name for the subject. */
export function asAlias(key: string, subject: Subject): string | undefined {
  if (isPattern(key) || key.length > 60 || !/\p{L}/u.test(key)) return undefined;
  const { name, type, text } = subject;
  const [words, own] = [wordsOf(key), wordsOf(name)];
  const isShared = (word: string) => own.includes(word) && !TITLES.has(word) && !SMALL_WORDS.has(word);
  const isShortForm = words.some(isShared) && words.every((word) => own.includes(word) || TITLES.has(word));
  const spelt = spelling(key, `${name}\n${text}`);
  if (isShortForm) {
    // "Will" is Will Turner, but "Forest" is not the Whispering Forest, nor "Dragon" the Dragon Queen.
    const isGivenName =
      type === 'character' && !/^the /i.test(name) && !own.slice(1).some((word) => TITLES.has(word));
    const isCommon = words.length === 1 && own.length > 1 && isEnglishWord(words[0] ?? '');
    if (isCommon && !isGivenName && !/^the \p{Lu}/u.test(key)) return undefined;
    return isWritten(spelt) ? spelt : spelt.split(' ').map(capitalise).join(' ');
  }
  if (isCalled(spelt, subject)) return spelt;
  if (!isWritten(spelt)) return undefined;
  const opensText = text.replace(/^the /i, '').startsWith(spelt) && words.some(isShared);
  // Only a name is typed with a small "the" and a capital.
  const isEpithet = /^the \p{Lu}/u.test(key) && type !== 'place';
  return opensText || isEpithet || isNickname(spelt, subject) ? spelt : undefined;
}

/** "Elsie" for Elspeth, or a Chinese given name without the surname. */
function isNickname(key: string, { name, type }: Subject): boolean {
  if (/^\p{Lo}{2,}$/u.test(key)) return name.includes(key);
  const [word = '', ...more] = wordsOf(key);
  if (more.length > 0 || word.length < 3 || isEnglishWord(word) || !['character', 'other'].includes(type))
    return false;
  const given = wordsOf(name).find((each) => !TITLES.has(each)) ?? '';
  return type === 'character' ? given.includes(word.slice(0, 3)) : given.startsWith(word);
}

/** The text says so: "Ilse Mar, also known as Red", or "Aliases: Red". */
function isCalled(key: string, { name, text }: Subject): boolean {
  const subjects = [wordsOf(name).at(-1), 'he', 'she'];
  return (
    isWritten(key) &&
    occurrences(key.replace(/^the /i, ''), text).some(({ before, after }) => {
      if (/^(?: \p{Lu}|['’]s)/u.test(after)) return false;
      const link = KNOWN_AS.exec(before);
      if (!link) return ALIAS_LINE.test(before);
      const subject = wordsOf(before.slice(0, link.index)).at(-1);
      return subject === undefined || subjects.includes(subject);
    })
  );
}
