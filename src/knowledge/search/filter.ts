import { z } from 'zod';
import { LoreloomError } from '../../errors';
import type { Filter, Metadata, Scalar } from '../search-api';
import { fold } from './terms';

type Condition = Extract<Filter, { field: string }>;

const ONE_VALUE = ['eq', 'ne', 'gt', 'gte', 'lt', 'lte', 'like'] as const;
const MANY_VALUES = ['in', 'not in', 'between'] as const;
const DEEPEST = 16;
const MOST_PARTS = 1000;
const LONGEST_PATTERN = 200;

const SHAPE =
  'A filter is {"field": "kind", "op": "eq", "value": "lore"}, or {"and": [...]} or {"or": [...]} of filters';

function isScalar(value: unknown): value is Scalar {
  return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

function faultOfCondition({ field, op, value }: Record<string, unknown>): string | undefined {
  if (typeof field !== 'string' || field.trim() === '')
    return 'A filter\'s "field" is a name, such as "kind"';
  if (ONE_VALUE.some((known) => known === op)) {
    if (!isScalar(value)) return `"${String(op)}" takes one value: a text, a number, true or false`;
    const isTooLong = op === 'like' && String(value).length > LONGEST_PATTERN;
    return isTooLong ? `"like" takes a pattern of at most ${LONGEST_PATTERN} characters` : undefined;
  }
  if (!MANY_VALUES.some((known) => known === op)) {
    return `A filter's "op" is one of ${[...ONE_VALUE, ...MANY_VALUES].join(', ')}`;
  }
  const isList = Array.isArray(value) && value.every(isScalar);
  if (op === 'between')
    return isList && value.length === 2 ? undefined : '"between" takes two values, such as [2, 5]';
  return isList && value.length <= MOST_PARTS
    ? undefined
    : `"${String(op)}" takes a list of up to ${MOST_PARTS} values, such as ["lore", "note"]`;
}

/** What is wrong with a would-be filter. It stops early, so any input is safe to give it. */
function faultOf(filter: unknown, depth = 0, seen = { parts: 0 }): string | undefined {
  if (depth > DEEPEST || ++seen.parts > MOST_PARTS) {
    return `A filter has at most ${MOST_PARTS} parts, nested at most ${DEEPEST} deep`;
  }
  if (typeof filter !== 'object' || filter === null) return SHAPE;
  const keys = Object.keys(filter).sort().join();
  if (keys === 'field,op,value') return faultOfCondition(filter as Record<string, unknown>);
  const parts: unknown = Object.values(filter)[0];
  if ((keys !== 'and' && keys !== 'or') || !Array.isArray(parts)) return SHAPE;
  for (const part of parts) {
    const fault = faultOf(part, depth + 1, seen);
    if (fault !== undefined) return fault;
  }
  return undefined;
}

const scalar = z.union([z.string(), z.number(), z.boolean()]);

const shape: z.ZodType<Filter> = z.lazy(() =>
  z.union([
    z.strictObject({ field: z.string(), op: z.enum(ONE_VALUE), value: scalar }),
    z.strictObject({ field: z.string(), op: z.enum(MANY_VALUES), value: z.array(scalar) }),
    z.strictObject({ and: z.array(shape) }),
    z.strictObject({ or: z.array(shape) }),
  ]),
);

export const filterSchema: z.ZodType<Filter> = z.preprocess((filter, context) => {
  const message = faultOf(filter);
  if (message !== undefined) context.addIssue({ code: 'custom', message });
  return filter;
}, shape);

/** The form in which the names of fields are kept and compared. */
export function fieldName(name: string): string {
  return name.trim().toLowerCase().normalize('NFC');
}

function conditionsOf(filter: Filter): Condition[] {
  if ('field' in filter) return [filter];
  return ('and' in filter ? filter.and : filter.or).flatMap(conditionsOf);
}

/** Throws for a field that is not `known`. The error names those that are `listed`. */
export function checkFields(filter: Filter, known: ReadonlySet<string>, listed: Iterable<string>): void {
  const unknown = conditionsOf(filter).find(({ field }) => !known.has(fieldName(field)));
  if (!unknown) return;
  throw new LoreloomError(
    'invalid',
    `Nothing in this story has a field ${JSON.stringify(unknown.field)} to filter by. ` +
      `The fields are ${[...listed].join(', ')}.`,
  );
}

type Comparable = string | number;

/** A date whose year comes first has one reading, however it is typed. */
const LOOSE_DAY = /^\d{4}(?:-\d\d?(?:-\d\d?)?|\/\d\d?\/\d\d?)(?=$|[t ])/;

function comparable(value: Scalar): Comparable {
  if (typeof value === 'number') return value;
  const text = fold(String(value))
    .trim()
    .replace(LOOSE_DAY, (day) => day.replace(/\//g, '-').replace(/-(?=\d(?!\d))/g, '-0'));
  return /^-?\d+(?:\.\d+)?$/.test(text) ? Number(text) : text;
}

const DAY = /^\d{4}-\d\d(?:-\d\d)?$/;

/** NaN for a text and either a number or a date. A date is compared as finely as `wanted` gives it, so 2024-03-09 is in 2024. */
function compare(own: Comparable, wanted: Comparable): number {
  if (typeof wanted === 'number') {
    return (typeof own === 'number' ? own : Number(/^(\d{4})-\d\d/.exec(own)?.[1])) - wanted;
  }
  if (typeof own === 'number' || LOOSE_DAY.test(own) !== LOOSE_DAY.test(wanted)) return NaN;
  const text = DAY.test(wanted) && /^\d{4}-\d\d-\d\d(?:$|[t ])/.test(own) ? own.slice(0, wanted.length) : own;
  return text === wanted ? 0 : text < wanted ? -1 : 1;
}

/** `%` is any run of characters, `_` is any one, and `\` makes the next literal. Its time is at most text × pattern. */
function likeTest(source: string): (text: string) => boolean {
  const pattern = source.match(/\\[^]|[^]/gu) ?? [];
  return (text) => {
    const characters = Array.from(text);
    let [at, next, resumeAt, resumeNext] = [0, 0, 0, -1];
    while (at < characters.length) {
      const wanted = pattern[next];
      if (wanted === '%') [resumeAt, resumeNext] = [at, ++next];
      else if (wanted === '_' || wanted?.replace(/^\\(?=[^])/, '') === characters[at])
        [at, next] = [at + 1, next + 1];
      else if (resumeNext < 0) return false;
      else [at, next] = [++resumeAt, resumeNext];
    }
    return pattern.slice(next).every((wanted) => wanted === '%');
  };
}

/** For `ne` and `not in`, the test that they deny. */
function valueTest({ field, op, value }: Condition): (own: Scalar) => boolean {
  // Tags are kept without the # that they are typed with.
  const isTag = fieldName(field) === 'tags';
  const given = [value].flat().map((each) => (isTag ? String(each).replace(/^#/, '') : each));
  if (op === 'like') {
    const isLike = likeTest(fold(String(given[0])));
    return (own) => isLike(fold(String(own)));
  }
  const wanted = given.map(comparable);
  return (own) => {
    const mine = comparable(own);
    const orders = wanted.map((each) => compare(mine, each));
    const [first = NaN, second = NaN] = orders;
    if (op === 'gt') return first > 0;
    if (op === 'gte') return first >= 0;
    if (op === 'lt') return first < 0;
    if (op === 'lte') return first <= 0;
    return op === 'between' ? first >= 0 && second <= 0 : orders.includes(0);
  };
}

/** A field with several values passes if any does. A missing field passes `ne` and `not in` alone. */
export function testOf(filter: Filter): (metadata: Metadata) => boolean {
  if (!('field' in filter)) {
    const tests = ('and' in filter ? filter.and : filter.or).map(testOf);
    return 'and' in filter
      ? (metadata) => tests.every((test) => test(metadata))
      : (metadata) => tests.some((test) => test(metadata));
  }
  const field = fieldName(filter.field);
  const test = valueTest(filter);
  const isDenial = filter.op === 'ne' || filter.op === 'not in';
  const verdicts = new Map<Scalar, boolean>();
  const passes = (own: Scalar) => {
    const verdict = verdicts.get(own) ?? test(own);
    verdicts.set(own, verdict);
    return verdict;
  };
  return (metadata) =>
    isDenial !== (Object.hasOwn(metadata, field) && [metadata[field] ?? []].flat().some(passes));
}
