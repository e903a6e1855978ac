import { z } from 'zod';
import { LoreloomError } from '../../errors';
import { quoted } from '../../markdown/wording';
import { readLooseJson } from './loose-json';

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Repairs JSON that is slightly malformed. Throws `invalid` if it is cut off, or could be read in two ways. */
export function parseJson(text: string): unknown {
  const { value, fault } = readLooseJson(text);
  if (!fault) return value;
  throw new LoreloomError(
    'invalid',
    fault.kind === 'cut'
      ? 'The arguments were cut off before their end, so nothing was done. Send the whole call again. ' +
          'If it was long, split it into several smaller calls.'
      : `The arguments are not valid JSON at ${quoted(text.slice(Math.max(0, fault.at - 30), fault.at + 25).toWellFormed())}, ` +
          'so nothing was done. Send one JSON object, with each key once and \\" for a quotation mark inside a string.',
  );
}

/** The arguments of a tool call. */
export function parseArguments(input: string): Record<string, unknown> {
  const outer = parseJson(input);
  const value = typeof outer === 'string' && outer.trimStart().startsWith('{') ? parseJson(outer) : outer;
  if (isRecord(value)) return value;
  throw new LoreloomError('invalid', 'The arguments must be one JSON object. Send the call again.');
}

/** What a model writes in a field that it does not mean to use. */
export function isBlank(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(isBlank);
  return value === null || value === undefined || (typeof value === 'string' && value.trim() === '');
}

/** A list that may have been sent as JSON inside a string. */
export function asList(value: unknown): unknown {
  return typeof value === 'string' && /^\s*\[\s*["'\]]/.test(value) ? parseJson(value) : value;
}

/** A list of headings, which may have been sent as "Part One > Chapter 2". */
export function asPath(value: unknown): unknown {
  const list = typeof value === 'number' ? String(value) : asList(value);
  return typeof list === 'string' ? list.split(' > ') : list;
}

export const pathInput = z.preprocess(asPath, z.array(z.string()));
export const countInput = z.preprocess(
  (value) => (typeof value === 'string' ? Number(value) : value),
  z.int().min(0),
);

/** Checks arguments against a tool's fields. Blank ones count as absent, and unknown ones are refused. */
export function readInput<Shape extends z.ZodRawShape>(input: Record<string, unknown>, shape: Shape) {
  const given = Object.entries(input).filter(([, value]) => !isBlank(value));
  // With no prototype, a field named `constructor` is missing when it was left out.
  const own: unknown = Object.setPrototypeOf(Object.fromEntries(given), null);
  const result = z.strictObject(shape).safeParse(own);
  if (result.success) return result.data;
  const problems = result.error.issues
    .slice(0, 5)
    .map(({ path, message }) => `${path.length > 0 ? `"${path.join('.')}": ` : ''}${message.slice(0, 200)}.`);
  throw new LoreloomError(
    'invalid',
    `${problems.join(' ')} This tool takes ${Object.keys(shape).join(', ')}.`,
  );
}
