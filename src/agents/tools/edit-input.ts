// Reads the edits that a model sends. A slip is forgiven only where it cannot widen an edit or lose its text.
import { LoreloomError } from '../../errors';
import type { Edit } from '../../markdown/edit';
import { parseEdits } from '../../markdown/edit-schema';
import { toLf } from '../../markdown/line-ends';
import type { Evidence } from '../../review/suggestion';
import { withoutLineNumbers } from '../context/excerpt';
import { asList, asPath, isBlank, isRecord, parseJson } from './arguments';

/** The fields of each operation, besides `op` and `file`. */
export const OPERATIONS: Record<Edit['op'], readonly string[]> = {
  replaceText: ['find', 'with', 'section'],
  insertAfter: ['find', 'markdown', 'section'],
  appendToSection: ['section', 'markdown'],
  replaceSection: ['section', 'markdown'],
  renameHeading: ['section', 'to'],
  removeSection: ['section'],
  moveSection: ['section', 'after'],
  setField: ['section', 'key', 'value'],
  appendTableRow: ['cells', 'section'],
  setTask: ['find', 'done', 'section'],
  setFrontMatter: ['key', 'value'],
};

/** An edit, and the words of the manuscript that the model gave in its support. */
export interface QuotedEdit {
  edit: Edit;
  quote?: string;
}

export interface Candidate extends QuotedEdit {
  /** How the model is told of it. */
  label: string;
  evidence: Evidence[];
}

export function readEdits(given: unknown): QuotedEdit[] {
  const value = typeof given === 'string' ? parseJson(given) : given;
  const items: unknown[] = Array.isArray(value) ? value : [value];
  const records = items.map((item) => (typeof item === 'string' ? parseJson(item) : item));
  if (records.length === 0)
    throw new LoreloomError('invalid', '"edits" must be a list of at least one edit.');
  return parseEdits(records.map(tidy)).map((edit, position) => {
    const record = records[position];
    const quote = isRecord(record) ? record.quote : undefined;
    return typeof quote === 'string' && !isBlank(quote)
      ? { edit, quote: withoutLineNumbers(quote) }
      : { edit };
  });
}

/** The words that an edit would put into the file. */
export function newTextOf(edit: Edit): string {
  if ('with' in edit) return edit.with;
  if ('markdown' in edit) return edit.markdown;
  if ('to' in edit) return edit.to;
  if ('cells' in edit) return edit.cells.join(' ');
  return 'value' in edit && typeof edit.value === 'string' ? edit.value : '';
}

function tidy(item: unknown, position: number): unknown {
  const own = Object.entries(OPERATIONS).find(([op]) => isRecord(item) && op === item.op)?.[1];
  if (!isRecord(item) || !own) {
    const choices = Object.keys(OPERATIONS).join(', ');
    throw new LoreloomError(
      'invalid',
      `Edit ${position + 1} must be an object whose "op" is one of ${choices}.`,
    );
  }
  const fields = new Map(Object.entries(item));
  fields.delete('quote');
  // `with` and `markdown` both mean the new text, so either will do where the other is blank or the same.
  const [wanted, other] = own.includes('with') ? ['with', 'markdown'] : ['markdown', 'with'];
  if (
    own.includes(wanted) &&
    !isBlank(item[other]) &&
    (isBlank(item[wanted]) || item[wanted] === item[other])
  ) {
    fields.set(wanted, item[other]).delete(other);
  }
  for (const [name, value] of fields) {
    const isOwn = own.includes(name);
    const isNoPath = (name === 'section' || name === 'after') && isBlank(value) && !isEmptyList(value);
    if (value === null || isNoPath || (!isOwn && (isBlank(value) || value === false))) fields.delete(name);
    else if (isOwn) fields.set(name, tidyField(item.op, name, value));
  }
  if (item.op === 'appendToSection' && !fields.has('section')) fields.set('section', []);
  return Object.fromEntries(fields);
}

/** Only a list with nothing in it names the whole file. A blank heading names nothing. */
function isEmptyList(value: unknown): boolean {
  return Array.isArray(value) && value.length === 0;
}

function tidyField(op: unknown, name: string, value: unknown): unknown {
  if (name === 'section' || name === 'after') return asPath(value);
  if (name === 'cells') return asList(value);
  if (name === 'done' && (value === 'true' || value === 'false')) return value === 'true';
  if (op === 'setField' && (typeof value === 'number' || typeof value === 'boolean')) return String(value);
  return typeof value === 'string' ? withoutLineNumbers(toLf(value)) : value;
}
