import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { LoreloomError } from '../errors';
import {
  isAliasKey,
  sortPairs,
  splitAliases,
  withoutPrivateNotes,
  type Description,
  type Pair,
} from './description';

export interface Sheets {
  file: string;
  text: string;
}

function invalid({ file, text }: Sheets, offset: number, problem: string): LoreloomError {
  const line = text.slice(0, offset).split('\n').length;
  return new LoreloomError('invalid', `${file}, line ${line}: ${problem}`);
}

function propertiesOf(object: Node): [key: string, value: Node][] {
  return (object.children ?? []).flatMap(({ children: [key, value] = [] }) => {
    const name = withoutPrivateNotes(String(key?.value ?? ''));
    return name !== '' && value ? [[name, value] as [string, Node]] : [];
  });
}

/** A value as a writer would put it on one line. */
function textOf(node: Node): string {
  if (node.type === 'array') return (node.children ?? []).map(textOf).filter(Boolean).join(', ');
  if (node.type === 'object')
    return propertiesOf(node)
      .map(([key, value]) => `${key}: ${textOf(value)}`)
      .join('; ');
  return node.type === 'null' ? '' : withoutPrivateNotes(String(node.value));
}

function readSheet(sheets: Sheets, sheet: Node): Description {
  const properties = sheet.type === 'object' ? propertiesOf(sheet) : [];
  const named = properties.find(([key, { type }]) => key.toLowerCase() === 'name' && type === 'string');
  const name = named ? textOf(named[1]) : '';
  if (name === '')
    throw invalid(sheets, sheet.offset, 'this character has no name. Write it as {"name": "…"}.');
  const { type, fields } = sortPairs(
    properties.filter((property) => property !== named).map(([key, value]): Pair => [key, textOf(value)]),
  );
  const aliases = properties
    .filter(([key]) => isAliasKey(key))
    .flatMap(([, value]) =>
      value.type === 'array' ? (value.children ?? []).map(textOf) : splitAliases(textOf(value)),
    );
  const range = { from: sheet.offset, to: sheet.offset + sheet.length };
  return {
    name,
    type: type ?? 'character',
    aliases,
    fields,
    file: sheets.file,
    range,
    home: { kind: 'fixed' },
  };
}

/** The character sheets of CHARACTERS.json. Comments and trailing commas are allowed. */
export function readSheets(sheets: Sheets): Description[] {
  const errors: ParseError[] = [];
  const root = parseTree(sheets.text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [error] = errors;
  if (error) {
    const problem = printParseErrorCode(error.error)
      .replace(/(?<=.)[A-Z]/g, ' $&')
      .toLowerCase();
    throw invalid(sheets, error.offset, `this is not valid JSON (${problem}). Correct it and save the file.`);
  }
  if (!root) return [];
  if (root.type !== 'array')
    throw invalid(sheets, root.offset, 'the file must be a list of characters, like [{"name": "…"}].');
  return (root.children ?? []).map((sheet) => readSheet(sheets, sheet));
}
