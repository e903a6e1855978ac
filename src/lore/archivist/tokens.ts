import { HIDDEN } from '../prose';
import type { Work } from '../pace';
import type { Language } from './words/language';

/** One word of a passage. */
export interface Token {
  /** In NFC with straight apostrophes, and without a possessive or contracted ending. */
  word: string;
  lower: string;
  from: number;
  to: number;
  shape: 'lower' | 'capital' | 'shouted';
  /** The punctuation before it, as a space when there is none. Emphasis and line wraps leave no trace. */
  gap: string;
  /** A capital letter here may be due only to its place in the sentence. */
  opens: boolean;
  ending?: 'possessive' | 'contraction';
}

const WORD = /[\p{L}\p{N}][\p{L}\p{M}\p{N}]*(?:['’-][\p{L}][\p{L}\p{M}]*){0,5}/gu;
const PLAIN_NEXT = /,? [a-z]+(?=[ ,.;:!?]|$)/y;
const PLAIN_GAP = /^[.,;:!?"“”—-]* ?["“]?$/;
const PLAIN_LOWER = /^[a-z]+$/;
const PLAIN_CAPITAL = /^[A-Z][a-z]+$/;
const ELISION = /^(?:[cdjlmnst]|qu|jusqu|lorsqu|puisqu)['’](?=.)/i;
const ENDING = /['’](?:s|d|ll|re|ve|m)$/i;
const OPENER = new RegExp(`[.!?…:(—–¿¡\\\\${HIDDEN}]|--|["“‘'„»]$|[“‘«] ?$|[,;] ["'] $`);
/** Initials that are no part of a name after them. */
const CLOSED_INITIALS = /(?:[AP]\. ?M|P\. ?S|N\. ?B|M\.[DAP]|B\.[AC]|A\.D|U\.S|D\.C)$/;
const ABBREVIATION =
  /^(?:\p{Lu}|Mr|Mrs|Ms|Dr|St|Mt|Prof|Capt|Col|Gen|Lt|Sgt|Rev|Hon|Mme|Mlle|Messrs|MR|MRS|DR|ST)$/u;

/** Whether a full stop after `word` leaves the sentence open, as in "Mr." or an initial. */
export function isAbbreviation(word: string): boolean {
  return word !== 'I' && ABBREVIATION.test(word);
}

function shapeOf(word: string, lower: string): Token['shape'] {
  if (word.charAt(0) === lower.charAt(0) && !/^(?:d'|l'|al-|el-)\p{Lu}/u.test(word)) return 'lower';
  return word.length > 1 && word === word.toUpperCase() ? 'shouted' : 'capital';
}

function gapBefore(text: string, from: number, previous: Token | undefined, end: number): string {
  if (from === end + 1 && text.charCodeAt(end) === 32) return ' ';
  if (from === end + 2 && text.startsWith(', ', end)) return ', ';
  const written = text.slice(end, from);
  const gap = PLAIN_GAP.test(written) ? written : written.replace(/[*_~[\]]/g, '').replace(/\s+/g, ' ');
  if (
    gap === '. ' &&
    previous?.word.length === 1 &&
    CLOSED_INITIALS.test(text.slice(Math.max(0, end - 4), end))
  )
    return gap;
  // "J.R. Grey"
  if (gap === '.' && /^\p{Lu}$/u.test(previous?.word ?? '') && /^\p{Lu}\./u.test(text.slice(from, from + 2)))
    return ' ';
  return gap === '' || (gap === '. ' && previous && !previous.ending && isAbbreviation(previous.word))
    ? ' '
    : gap;
}

function tokenOf(raw: string, from: number, gap: string, opens: boolean): Token {
  const to = from + raw.length;
  if (PLAIN_LOWER.test(raw))
    return { word: raw, lower: raw, from, to, shape: 'lower', gap, opens, ending: undefined };
  if (PLAIN_CAPITAL.test(raw))
    return { word: raw, lower: raw.toLowerCase(), from, to, shape: 'capital', gap, opens, ending: undefined };
  const suffix = ENDING.exec(raw)?.[0] ?? '';
  const word = raw
    .slice(0, raw.length - suffix.length)
    .normalize('NFC')
    .replaceAll('’', "'");
  const lower = word.toLowerCase();
  const ending = suffix === '' ? undefined : /s$/i.test(suffix) ? 'possessive' : 'contraction';
  return { word, lower, from, to: to - suffix.length, shape: shapeOf(word, lower), gap, opens, ending };
}

/** Parts "l'Est" after its article, and "London-bound" before its ordinary word. */
function firstWordOf(written: string, language: Language): string {
  if (language.id === 'fr') return ELISION.exec(written)?.[0] ?? written;
  if (!written.includes('-')) return written;
  const [, name, tail = ''] = /^(\p{Lu}\p{Ll}+)-(\p{Ll}+)$/u.exec(written) ?? [];
  if (name === undefined || language.nouns.get(tail) === 'place' || !language.isWord?.(tail)) return written;
  return /(?:ed|ing|born|bound|like|made|style|wards?)$/.test(tail) && !/^(?:eyed|haired)$/.test(tail)
    ? name
    : written;
}

export function* tokensOf(text: string, language: Language): Work<Token[]> {
  const tokens: Token[] = [];
  let end = 0;
  for (;;) {
    // Most words are plain ones after a space or a comma, and need none of the work below.
    PLAIN_NEXT.lastIndex = end;
    if (end > 0 && PLAIN_NEXT.test(text)) {
      const gap = text[end] === ',' ? ', ' : ' ';
      const from = end + gap.length;
      const to = PLAIN_NEXT.lastIndex;
      const word = text.slice(from, to);
      tokens.push({ word, lower: word, from, to, shape: 'lower', gap, opens: false, ending: undefined });
      end = to;
      if (tokens.length % 4096 === 0) yield;
      continue;
    }
    WORD.lastIndex = end;
    const match = WORD.exec(text);
    if (!match) return tokens;
    const previous = tokens[tokens.length - 1];
    const gap = gapBefore(text, match.index, previous, end);
    const raw = firstWordOf(match[0], language);
    tokens.push(
      tokenOf(raw, match.index, gap, !previous || (gap !== ' ' && gap !== ', ' && OPENER.test(gap))),
    );
    end = match.index + raw.length;
    if (tokens.length % 4096 === 0) yield;
  }
}
