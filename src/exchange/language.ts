import { linesOf, plainText, wordsIn, type Manuscript } from './manuscript';

/** For each language, words or letters that make up at least a twenty-fifth of any long text in it. */
const SIGNS: [tag: string, sign: RegExp][] = [
  ['ja', /[\p{sc=Hiragana}\p{sc=Katakana}]/gu],
  ['zh', /\p{sc=Han}/gu],
  ['ko', /\p{sc=Hangul}/gu],
  ['en', /\b(?:the|and|she|you|with|that)\b/gi],
  ['de', /\b(?:und|nicht|sich|das|ich|sie|ein)\b/gi],
  ['fr', /\b(?:et|les|une|dans|pas|elle|je|vous|est)\b/gi],
];

/** The language of the opening, where that is plain. */
export function guessLanguage({ blocks }: Manuscript): string | undefined {
  const text = blocks.slice(0, 200).flatMap(linesOf).map(plainText).join(' ').slice(0, 50_000);
  const least = Math.max(1, wordsIn(text) / 25);
  return SIGNS.find(([, sign]) => (text.match(sign)?.length ?? 0) >= least)?.[0];
}
