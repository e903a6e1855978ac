// A workflow file's text as JSON, and the way back from a value to its place in the text.
import { createScanner, getNodeValue, parseTree, printParseErrorCode } from 'jsonc-parser';
import type { Node, ParseError } from 'jsonc-parser';
import type { Range } from '../../markdown/splices';
import { quoted } from '../../markdown/wording';

export type Path = readonly PropertyKey[];

/** Something wrong with the value at `path`, or with its key. */
export interface Fault {
  path: Path;
  message: string;
  isKey?: boolean;
  /** Marked instead of the whole value, if it is there as typed. */
  passage?: string;
}

const LARGEST_FILE = 1_000_000;
/** UTF-16 takes two bytes a character. */
export const LARGEST_BYTES = 2 * LARGEST_FILE;
export const TOO_LARGE =
  'This is over 1 MB, which is too large for a workflow. Move long prompts to the prompts folder.';

/** Far beyond any workflow, and far short of what overflows the parser's stack. */
const DEEPEST_JSON = 64;

const SYNTAX: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  CommaExpected: 'A comma is missing just before this.',
  ColonExpected: 'A colon is missing just before this.',
  ValueExpected: 'A value is missing here. Text goes in "straight quotation marks".',
  PropertyNameExpected: 'A name in "straight quotation marks" is missing here.',
  InvalidSymbol:
    'This cannot be read. Names and text go in "straight quotation marks", not curly or single ones.',
  CloseBraceExpected: 'A closing } is missing.',
  CloseBracketExpected: 'A closing ] is missing.',
  EndOfFileExpected: 'There is more after the workflow’s last }. Remove it, or look for a } too many above.',
  UnexpectedEndOfString: 'This text has no closing quotation mark on its line. Write \\n for a new line.',
  UnexpectedEndOfComment: 'This comment has no closing */.',
  InvalidEscapeCharacter: 'This text has a lone backslash. Write \\\\ for one, and / in a file’s name.',
  InvalidCharacter: 'This text holds a tab or a hidden character. Write \\t for a tab.',
};

/** The first place at which the text is not JSON, since later ones follow from it. Comments and last commas pass. */
export function parseJson(text: string): { root: Node } | (Range & { message: string }) {
  if (text.length > LARGEST_FILE) return { from: 0, to: 0, message: TOO_LARGE };
  const deep = tooDeepAt(text);
  if (deep !== undefined)
    return { from: deep, to: deep + 1, message: 'Too many brackets are open here. Close or remove some.' };
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [error] = errors;
  if (error) {
    const message = SYNTAX[printParseErrorCode(error.error)] ?? 'This is not valid JSON. Retype it.';
    return { from: error.offset, to: error.offset + error.length, message };
  }
  const message = 'The file is empty. A workflow looks like {"name": "My workflow", "nodes": [...]}.';
  return root ? { root } : { from: 0, to: 0, message };
}

function tooDeepAt(text: string): number | undefined {
  const scanner = createScanner(text, true);
  for (let depth = 0; scanner.getPosition() < text.length;) {
    scanner.scan();
    const first = text[scanner.getTokenOffset()];
    if (first === '}' || first === ']') depth = Math.max(0, depth - 1);
    else if ((first === '{' || first === '[') && ++depth > DEEPEST_JSON) return scanner.getTokenOffset();
  }
  return undefined;
}

export const valueOf = (root: Node): unknown => getNodeValue(root);

/** JSON would quietly keep the later of two, and so lose a prompt. */
export function repeatedKeys(node: Node, path: Path = []): Fault[] {
  if (node.type === 'array')
    return (node.children ?? []).flatMap((child, at) => repeatedKeys(child, [...path, at]));
  const seen = new Set<string>();
  return (node.children ?? []).flatMap(({ children: [key, value] = [] }) => {
    const name = String(key?.value);
    const inside = value ? repeatedKeys(value, [...path, name]) : [];
    if (seen.size < seen.add(name).size) return inside;
    return [{ path: [...path, name], isKey: true, message: `${quoted(name)} is given twice. Remove one.` }];
  });
}

/** Where the fault is written. For an object, or something missing from one, that is its id or its opening. */
export function rangeOf(text: string, root: Node, { path, isKey, passage }: Fault): Range {
  let [key, node]: [Node | undefined, Node] = [undefined, root];
  for (const part of path) {
    const [ownKey, child] = childOf(node, part);
    if (!child) break;
    [key, node] = [ownKey, child];
  }
  const isWide = node.type === 'object' || node.type === 'array';
  const marked = isKey && !isWide ? key : isWide ? (childOf(node, 'id')[1] ?? key) : node;
  if (!marked) return { from: node.offset, to: node.offset + 1 };
  const [from, to] = [marked.offset, marked.offset + marked.length];
  const at = passage === undefined ? -1 : text.slice(from, to).indexOf(passage);
  return at < 0 ? { from, to } : { from: from + at, to: from + at + (passage?.length ?? 0) };
}

function childOf(node: Node, part: PropertyKey): [key?: Node, value?: Node] {
  if (node.type === 'array') return [undefined, typeof part === 'number' ? node.children?.[part] : undefined];
  const [key, value] =
    node.children?.findLast(({ children }) => children?.[0]?.value === part)?.children ?? [];
  return [key, value];
}
