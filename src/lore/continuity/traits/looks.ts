// The words that give a trait its value, in the draft or the lore.
import type { Range } from '../../../markdown/splices';
import { ENGLISH } from '../../archivist/words/english';
import { referenceKey } from '../../chapter-reference';
import { wordSet } from '../../names';
import { isBeing } from '../reading/cast';
import { anyOf, type Word } from '../reading/sentences';
import { DARK, DEPTHS, EYE_COLOURS, familiesOf, HAIR_COLOURS, TINTS } from './colours';

export type Coloured = 'eyes' | 'hair' | 'beard';

/** A trait's value. The range is that of the words to replace when it is corrected. */
export interface Look extends Range {
  /** "eyes", "age" or "scar on the cheek". */
  topic: string;
  /** Two looks agree if they share one of these. */
  values: readonly string[];
  /** As written, such as "sea-green" or "nineteen". */
  words: string;
}

export const FEATURES = new Map<string, Coloured>([
  ...[...wordSet('eyes gaze irises')].map((noun) => [noun, 'eyes'] as const),
  ...[
    ...wordSet(
      'hair curls locks tresses ringlets braid braids plait plaits ponytail pigtails mane head bob bangs fringe topknot chignon updo dreadlocks afro crewcut',
    ),
  ].map((noun) => [noun, 'hair'] as const),
  ['beard', 'beard'],
]);

const ADJECTIVES = wordSet(`
  long short thick thin fine straight wild loose wet damp soft coarse lank sleek smooth neat rich warm cool cold hard
  large small big little wide narrow huge great round sharp keen clear kind calm mild quick shrewd sad grave stern
  fierce intense strange odd vivid dull dim faint sweet gentle frank honest innocent earnest alert eager bold proud
  blank solemn sombre somber direct sunken unkempt sparse limp stiff crisp lush full tall slim slender lean stout plump
  young old handsome pure true own very almond liquid limpid level same usual familiar peculiar rather most unusual
  deepest palest brightest darkest clearest purest`);
const ADJECTIVE_ENDING = /(?:[^aeo]y|ing|ful|less|ous|ish|[ae]nt|ive|ic|ble|al)$|-/;

const UNIT = anyOf('one two three four five six seven eight nine');
const TEEN = anyOf('ten eleven twelve (?:thir|four|fif|six|seven|eigh|nine)teen');
export const NUMBER = String.raw`(?:\d{1,3}|(?:twen|thir|for|fif|six|seven|eigh|nine)ty(?:[- ]${UNIT})?|${TEEN}|${UNIT})`;

export const SCARRED = anyOf(
  'cheek eye eyebrow brow temple ear jaw hand palm wrist arm forearm shoulder leg knee thigh',
);

/** Whether a word can stand in a list of adjectives before "eyes" or "hair". */
export function isModifier(shape: string): boolean {
  if (ADJECTIVES.has(shape) || DEPTHS.has(shape) || TINTS.has(shape)) return true;
  if (EYE_COLOURS.has(shape) || HAIR_COLOURS.has(shape)) return true;
  if (ENGLISH.stopWords.has(shape) || isBeing(shape)) return false;
  return (
    ADJECTIVE_ENDING.test(shape) ||
    /^(?:tired|tangled|cropped|matted|tousled|ruffled|rumpled|braided|plaited|curled|frizzed|bobbed|faded|hooded|slanted|startled|frightened|worried|troubled|amused|pointed|trimmed|un\w+ed|dishevell?ed|wicked|narrowed)$/.test(
      shape,
    )
  );
}

/** The adjectives that run from `start` in one direction, with the commas between them. */
export function modifiersFrom(words: readonly Word[], start: number, step: 1 | -1): Word[] {
  const run: Word[] = [];
  for (let at = start, word = words[at]; word && run.length < 10; word = words[(at += step)]) {
    const joins = /^(?:,|and)$/.test(word.shape) && run.length > 0;
    if (!joins && !isModifier(word.shape)) break;
    run.push(word);
  }
  while (/^(?:,|and)$/.test(run.at(-1)?.shape ?? '')) run.pop();
  return step === 1 ? run : run.reverse();
}

/** The colour that some words give to a feature. */
export function colourIn(words: readonly Word[], topic: Coloured, text: string): Look | undefined {
  const palette = topic === 'eyes' ? EYE_COLOURS : HAIR_COLOURS;
  const bare = words.map((word) => {
    const shape = word.shape.replace(/-(?:eyed|haired|headed|bearded)$/, '');
    return { ...word, shape, to: word.to - word.shape.length + shape.length };
  });
  const colours = bare.filter(({ shape }) => familiesOf(shape, palette).length > 0);
  const dark = bare.find(({ shape }) => /(?:^|-)dark$/.test(shape));
  const last = colours.at(-1) ?? dark;
  if (!last) return undefined;
  const values = colours.flatMap(({ shape }) => familiesOf(shape, palette));
  if (colours.length === 0 || (dark && values.includes('brown')))
    values.push(...DARK[topic === 'eyes' ? topic : 'hair']);
  const before = bare[bare.indexOf(last) - 1];
  const isTinted =
    before &&
    (TINTS.has(before.shape) || colours.includes(before)) &&
    text.slice(before.to, last.from) === ' ';
  const from = isTinted ? before.from : last.from;
  return { topic, values, from, to: last.to, words: text.slice(from, last.to).toLowerCase() };
}

export function ageIn(words: readonly Word[], text: string): Look | undefined {
  const from = words[0]?.from ?? 0;
  const number = new RegExp(`^${NUMBER}(?![\\p{L}\\p{N}])`, 'iu').exec(text.slice(from, from + 20))?.[0];
  if (number === undefined) return undefined;
  return {
    topic: 'age',
    values: [referenceKey(number)],
    from,
    to: from + number.length,
    words: number.toLowerCase(),
  };
}

/** The side in a word such as "left" or "right-handed". */
export function sideIn({ shape, from }: Word, topic: string): Look {
  const side = shape.startsWith('left') ? 'left' : 'right';
  return { topic, values: [side], from, to: from + side.length, words: side };
}

export const agree = (a: Look, b: Look): boolean => a.values.some((value) => b.values.includes(value));

/** Red eyes are sore ones, and dark eyes may be of any colour. */
export function isVague({ topic, values, words }: Look): boolean {
  return topic === 'eyes' && (values.includes('red') || words.endsWith('dark'));
}

/** The words as they would stand before "hair" or "eyes". */
export function adjectiveOf({ words }: Look): string {
  return words
    .replace('redhead', 'red')
    .replace('brunette', 'brown')
    .replace(/(?<=sapphire|emerald)s$/, '');
}
