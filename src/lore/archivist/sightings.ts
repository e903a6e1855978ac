import { namesDivision } from '../chapters';
import { capitalise } from '../names';
import { asideAround } from './asides';
import { cuesAround, type Cue } from './cues';
import type { Work } from '../pace';
import { NUMERAL, runFrom, startOfName } from './runs';
import { isAbbreviation, type Token } from './tokens';
import { traitsAround, type Trait } from './traits';
import { OFFICES } from './words/english-stock';
import type { Language } from './words/language';

/** A run of capitalised words that may be a name. Whether it is one depends on the whole book. */
export interface Sighting {
  /** Its words with single spaces, shouting undone. */
  text: string;
  /** Which passage of the stretch, and where in it. */
  passage: number;
  from: number;
  to: number;
  /** Its first word opens a sentence, and so would have a capital anyway. */
  opens: boolean;
  /** It is in capitals or in a title, where case tells nothing. */
  shouted: boolean;
  /** The passage stops at its last letter, so the writer may be in the middle of typing it. */
  unfinished: boolean;
  cues: Cue[];
  traits?: Trait[];
}

function spell(token: Token, text: string, isLast: boolean): string {
  const calm = token.shape === 'shouted' && !NUMERAL.test(token.word) ? capitalise(token.lower) : token.word;
  if (isLast) return calm;
  if (token.ending) return `${calm}'s `;
  if (calm.endsWith("'")) return calm;
  if (/^s ?['’] /.test(text.slice(token.to - 1, token.to + 3))) return `${calm}' `;
  return text[token.to] === '.' && isAbbreviation(token.word) ? `${calm}. ` : `${calm} `;
}

/** Whether a passage starts with "Chapter One" or the like. */
export const startsDivision = ([first, second]: readonly Token[]): boolean =>
  first !== undefined && first.shape !== 'lower' && namesDivision(`${first.lower} ${second?.lower ?? ''}`);

/** How many tokens of a passage are a chapter's title, typed as plain text. */
function titleLength(tokens: readonly Token[], language: Language): number {
  const start = startsDivision(tokens) ? 2 : 0;
  const prose = tokens.findIndex(
    ({ shape, lower, gap }, at) =>
      at >= start && (/["“]/.test(gap) || (shape === 'lower' && !language.stopWords.has(lower))),
  );
  if (prose < 0) return tokens.length;
  // The word before the first small letter may be the subject of a sentence.
  const end = tokens.findLastIndex(
    ({ opens, shape, lower }, at) =>
      at < prose && (opens || (shape === 'capital' && language.stopWords.has(lower))),
  );
  return tokens[prose]?.shape === 'lower' ? end : prose;
}

function sightingOf(
  text: string,
  tokens: readonly Token[],
  [first, last]: [number, number],
  passage: number,
  language: Language,
): Sighting {
  const run = tokens.slice(first, last + 1);
  const start = run[0];
  const to = run.at(-1)?.to ?? 0;
  const cues = cuesAround(tokens, first, last, language);
  const aside = language.id === 'en' && asideAround(text, tokens, first, last, language);
  if (aside) cues.push(aside);
  // French writes "le capitaine X", where English would capitalise the title.
  const title =
    language.id === 'fr' && start?.gap === ' ' && language.titles.get(tokens[first - 1]?.lower ?? '');
  if (title) cues.push('is-character', ...(title.gender ? [title.gender] : []));
  return {
    text: run.map((token, i) => spell(token, text, i === run.length - 1)).join(''),
    passage,
    from: start?.from ?? 0,
    to,
    opens: start?.opens ?? false,
    shouted: run.some(({ shape, word }) => shape === 'shouted' && !NUMERAL.test(word)),
    unfinished: text.length - to < 3 && text.slice(to).trim() === '',
    cues,
    traits: language.id === 'en' ? traitsAround(text, tokens, first, last) : undefined,
  };
}

/** "the Mayor of Ymbrel" names a place as well as a person. */
function namesRealm([office, link, realm]: readonly Token[], language: Language): boolean {
  if (!office || !OFFICES.has(office.lower) || link?.lower !== 'of' || realm?.shape !== 'capital')
    return false;
  return realm.lower !== 'st' && language.isWord?.(realm.lower) === false;
}

export function* sightingsIn(
  text: string,
  tokens: readonly Token[],
  passage: number,
  language: Language,
  isUnderLabel: boolean,
): Work<Sighting[]> {
  const sightings: Sighting[] = [];
  const title = isUnderLabel || startsDivision(tokens) ? titleLength(tokens, language) : 0;
  for (let first = 0; first < tokens.length; first++) {
    const last = tokens[first]?.shape === 'lower' ? undefined : runFrom(tokens, first, language);
    if (last === undefined) continue;
    const sighting = sightingOf(
      text,
      tokens,
      [startOfName(tokens, first, language), last],
      passage,
      language,
    );
    if (last < title) sighting.shouted = true;
    if (
      sighting.shouted &&
      (last < title || [first - 1, last + 1].some((at) => tokens[at]?.shape === 'shouted'))
    )
      sighting.cues.push('in-title');
    sightings.push(sighting);
    if (last > first + 1 && namesRealm(tokens.slice(first, last + 1), language))
      sightings.push({
        ...sightingOf(text, tokens, [first + 2, last], passage, language),
        cues: ['located'],
        traits: undefined,
      });
    first = last;
    if (sightings.length % 512 < 2) yield;
  }
  return sightings;
}
