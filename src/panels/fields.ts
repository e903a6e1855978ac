// The page reads this file too.
import type { Field, FieldValue, Part } from './panel';

export const LONGEST_ENTRY = 20_000;

export function fits(field: Field, value: unknown): value is FieldValue {
  switch (field.kind) {
    case 'text':
      return typeof value === 'string' && value.length <= LONGEST_ENTRY;
    case 'tick':
      return typeof value === 'boolean';
    case 'number':
      return typeof value === 'number' && value >= field.min && value <= field.max;
    case 'choice':
      return (
        Array.isArray(value) &&
        value.length <= field.most &&
        new Set(value).size === value.length &&
        value.every((chosen) => field.options.some((option) => option.value === chosen))
      );
  }
}

/** The nearest thing to an agent's value that the field can hold. */
export function fitted(field: Field, value: unknown): FieldValue {
  switch (field.kind) {
    case 'text':
      return wordsOf(value).slice(0, LONGEST_ENTRY);
    case 'tick':
      return value === true || value === 'true';
    case 'number':
      return Math.min(field.max, Math.max(field.min, Number(wordsOf(value)) || 0));
    case 'choice': {
      const chosen: unknown[] = typeof value === 'object' && value !== null ? Object.values(value) : [value];
      const offered = new Set(field.options.map((option) => option.value));
      return [...offered].filter((option) => chosen.includes(option)).slice(0, field.most);
    }
  }
}

export function wordsOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(wordsOf).join(', ');
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
    ? String(value)
    : '';
}

/** The part and all that it holds, in reading order. */
export function partsIn(part: Part): Part[] {
  return [part, ...part.children.flatMap(partsIn)];
}

export function fieldsIn(root: Part): Field[] {
  return partsIn(root).flatMap(({ field }) => field ?? []);
}
