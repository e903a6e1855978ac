import { z } from 'zod';
import { LoreloomError } from '../errors';
import type { Edit, FrontMatterValue } from './edit';
import { listed, quoted } from './wording';

/** Says that a field is missing, or else what it must be. */
const expecting = (what: string) => ({
  error: ({ input }: { input?: unknown }) =>
    input === undefined ? `is missing; it must be ${what}` : `must be ${what}`,
});

const text = z.string(expecting('text')).refine((value) => value.isWellFormed(), 'holds half of a character');
const words = text.refine((value) => value.trim() !== '', 'must not be blank');
const section = z.array(text, expecting('a list of headings, such as ["Chapter 1"]'));
const file = z.string(expecting('the name of a file')).optional();
const cells = z.array(text, expecting('a list of texts')).min(1, 'must hold at least one cell');
const done = z.boolean(expecting('true or false'));
const anyJson = z.json();
const value = z.custom<FrontMatterValue>(
  (input) => anyJson.safeParse(input).success,
  expecting('text, a number, true, false, null, a list or an object'),
);

/** Unknown keys are refused: a misspelt `section` must not widen an edit to the whole file. */
function operation<Op extends string, Fields extends z.ZodRawShape>(op: Op, fields: Fields) {
  const known = ['file', ...Object.keys(fields)].join(', ');
  return z.strictObject(
    { op: z.literal(op), file, ...fields },
    {
      error: (issue) =>
        issue.code === 'unrecognized_keys'
          ? `has no field ${listed(issue.keys, quoted)}; ${op} takes ${known}`
          : undefined,
    },
  );
}

const OPERATIONS = [
  operation('replaceText', { find: words, with: text, section: section.optional() }),
  operation('insertAfter', { find: words, markdown: text, section: section.optional() }),
  operation('appendToSection', { section, markdown: text }),
  operation('replaceSection', { section, markdown: text }),
  operation('renameHeading', { section, to: words }),
  operation('removeSection', { section }),
  operation('moveSection', { section, after: section }),
  operation('setField', { section, key: words, value: text }),
  operation('appendTableRow', { cells, section: section.optional() }),
  operation('setTask', { find: words, done, section: section.optional() }),
  operation('setFrontMatter', { key: words, value }),
] as const;

const CHOICES = `one of ${OPERATIONS.map(({ shape }) => shape.op.value).join(', ')}`;

const operations = z.discriminatedUnion('op', OPERATIONS, {
  error: ({ input }) =>
    typeof input === 'object' && input !== null && !Array.isArray(input)
      ? `must be ${CHOICES}`
      : `must be an object whose “op” is ${CHOICES}`,
});

type Parsed = z.infer<typeof operations>;

/** Compiles only while the schema and the `Edit` type describe the same values. */
export const editSchema: [Edit, Parsed] extends [Parsed, Edit] ? typeof operations : never = operations;

const editsSchema = z.array(editSchema);

/** Throws `invalid`, naming the edit and the field at fault. */
export function parseEdits(input: unknown): Edit[] {
  const result = editsSchema.safeParse(input);
  if (result.success) return result.data;
  const problems = result.error.issues.slice(0, 5).map(({ path: [position, ...field], message }) => {
    if (typeof position !== 'number') return 'The edits must be a list.';
    const edit = `${position + 1}`;
    return field.length > 0
      ? `Edit ${edit} has a problem: “${field.join('.')}” ${message}.`
      : `Edit ${edit} ${message}.`;
  });
  throw new LoreloomError('invalid', problems.join(' '));
}
