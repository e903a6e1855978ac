import { z } from 'zod';
import { LoreloomError } from '../errors';
import type { Edit } from './edit';

const text = z.string().refine((value) => value.isWellFormed(), 'holds half of a character');
const words = text.refine((value) => value.trim() !== '', 'must not be blank');
const section = z.array(text);
const file = z.string().optional();

/** Unknown keys are refused: a misspelt `section` must not widen an edit to the whole file. */
function operation<Op extends string, Fields extends z.ZodRawShape>(op: Op, fields: Fields) {
  return z.strictObject({ op: z.literal(op), file, ...fields });
}

const operations = z.discriminatedUnion('op', [
  operation('replaceText', { find: words, with: text, section: section.optional() }),
  operation('insertAfter', { find: words, markdown: text, section: section.optional() }),
  operation('appendToSection', { section, markdown: text }),
  operation('replaceSection', { section, markdown: text }),
  operation('renameHeading', { section, to: words }),
  operation('removeSection', { section }),
  operation('moveSection', { section, after: section }),
  operation('setField', { section, key: words, value: text }),
  operation('appendTableRow', { cells: z.array(text).min(1), section: section.optional() }),
  operation('setTask', { find: words, done: z.boolean(), section: section.optional() }),
  operation('setFrontMatter', { key: words, value: z.json() }),
]);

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
    const where = field.length > 0 ? ` in “${field.join('.')}”` : '';
    return `Edit ${position + 1} has a problem${where}: ${message}.`;
  });
  throw new LoreloomError('invalid', problems.join(' '));
}
