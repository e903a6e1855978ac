// How one spelling of a name may have come from another.
import { distance } from 'fastest-levenshtein';

/** Lower case, without accents. */
export const bare = (word: string): string => word.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** Equal for spellings that are said alike: Katharine and Catherine differ only in a vowel once this is done. */
function soundOf(word: string): string {
  return word
    .replace(/ph/g, 'f')
    .replace(/ck|c(?![ehiy])|q/g, 'k')
    .replace(/c(?!h)|z/g, 's')
    .replace(/(?:ey|ie|y)$|y/g, 'i')
    .replace(/(.)\1/g, '$1');
}

function isTransposed(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return a === `${b.slice(0, at)}${b.charAt(at + 1)}${b.charAt(at)}${b.slice(at + 2)}`;
}

/**
 * `slip`: said alike, or with two letters changed round, which few distinct names are. `letter`: one letter differs,
 * as in many distinct names. `initial`: that letter is the first. Both words are `bare`.
 */
export function likeness(a: string, b: string): 'slip' | 'letter' | 'initial' | undefined {
  if (Math.abs(a.length - b.length) > 2) return undefined;
  const apart = distance(a, b);
  if (apart > 2) return undefined;
  if (soundOf(a) === soundOf(b) || isTransposed(a, b)) return 'slip';
  if (apart > 1 && (a.length < 7 || distance(soundOf(a), soundOf(b)) > 1)) return undefined;
  return a.startsWith(b.charAt(0)) || soundOf(a).startsWith(soundOf(b).charAt(0)) ? 'letter' : 'initial';
}

const ENDING = /^(?:e?s|i?an?s?|ns?|i|ic|ish|ese|ites?|ine|ly)$/;

/** Whether one is the other's plural, adjective or feminine: Rostovs, Martian, Rostova. */
export function isDerived(word: string, name: string): boolean {
  const stems = [name, name.replace(/[aeiouy]$/, '')];
  if (
    stems.some(
      (stem) =>
        word.startsWith(stem) &&
        ENDING.test(word.slice(stem.length)) &&
        (stem === name || word.length > name.length),
    )
  )
    return !word.endsWith(name.slice(-1).repeat(2));
  return (
    (name === `${word}s` && !/[us]$/.test(word)) ||
    (name === `${word}a` && /(?:ov|ev|in|i)$/.test(word)) ||
    (name === `${word}n` && word.endsWith('a'))
  );
}
