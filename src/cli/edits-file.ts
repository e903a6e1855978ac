import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { diskError, isMissing } from '../documents/disk-error';
import { decode } from '../documents/encoding';
import { LoreloomError } from '../errors';
import { toLf } from '../markdown/line-ends';
import type { Edit } from '../markdown/edit';

/** Reads a JSON list of edits, or `{"edits": [...]}`, from a file or from standard input (`-`). The story checks them. */
export async function readEdits(path: string): Promise<Edit[]> {
  const name = path === '-' ? 'The standard input' : path;
  const bytes = await (path === '-' ? buffer(process.stdin) : readFile(path)).catch((error: unknown) => {
    throw isMissing(error)
      ? new LoreloomError('not_found', `There is no file ${path}.`)
      : diskError('read', name, error);
  });
  const text = toLf(decode(name, bytes).raw);
  const faults: ParseError[] = [];
  const value: unknown = parse(text, faults, { allowTrailingComma: true });
  const [fault] = faults;
  if (fault) {
    const line = text.slice(0, fault.offset).split('\n').length;
    const cause = printParseErrorCode(fault.error).replace(/\B[A-Z]/g, ' $&');
    throw new LoreloomError('invalid', `${name} is not valid JSON: ${cause.toLowerCase()} on line ${line}.`);
  }
  const edits = typeof value === 'object' && value !== null && 'edits' in value ? value.edits : value;
  if (!Array.isArray(edits)) {
    throw new LoreloomError(
      'invalid',
      `${name} should hold a list of edits, such as [{"op": "replaceText", ...}].`,
    );
  }
  return edits as Edit[];
}
