import type { Check } from '../run';

const words = new Intl.Segmenter(undefined, { granularity: 'word' });

/** What is wrong with the work, in words for the agent and the writer alike. Empty when it passes. */
export function faultsOf(check: Check, text: string, hasProposed: boolean): string[] {
  const fold = (each: string) =>
    each.normalize('NFC').toLowerCase().replaceAll('’', "'").replace(/\s+/g, ' ');
  const holds = (phrase: string) => fold(text).includes(fold(phrase));
  const count = [...words.segment(text)].filter(({ isWordLike }) => isWordLike).length;
  const { proposes, contains = [], avoids = [], minWords = 0, maxWords = Infinity } = check;
  return [
    ...(proposes && !hasProposed ? ['no edit was proposed'] : []),
    ...contains.filter((phrase) => !holds(phrase)).map((phrase) => `it lacks “${phrase}”`),
    ...avoids.filter(holds).map((phrase) => `it uses “${phrase}”`),
    ...(count < minWords ? [`it has ${count} words and needs at least ${minWords}`] : []),
    ...(count > maxWords ? [`it has ${count} words and may have at most ${maxWords}`] : []),
  ];
}
