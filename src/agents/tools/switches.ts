import { createScanner, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { LoreloomError } from '../../errors';
import type { SourceFile } from '../../lore/entry';
import { lineNumber, lineStart } from '../../markdown/lines';
import { pushSplice, type Splice } from '../../markdown/splices';
import { listed, quoted } from '../../markdown/wording';
import type { ToolSwitch } from '../run';
import type { StoryAccess } from '../story-access';
import { hasTool, isServerName, isToolName, TOOL_NAMES, TOOL_TITLES } from './names';

const FILE = 'TOOLS.json';

/** The file may be shared with people who have other servers, so any server's name will do. */
const isSwitch = (name: string): boolean => isToolName(name) || isServerName(name);

const keysOf = (root: Node | undefined): Node[] =>
  (root?.children ?? []).flatMap(({ children }) => children?.[0] ?? []);

/** Every tool of Loreloom's, then the servers and their tools that the file names. */
function namesIn(root: Node | undefined): string[] {
  return [
    ...new Set([
      ...TOOL_NAMES,
      ...keysOf(root)
        .map(({ value }) => String(value))
        .filter(isServerName),
    ]),
  ];
}

/** A server's tool is off too if its server is, or `mcp`. */
export function isSwitchedOn(switches: readonly ToolSwitch[], wanted: string): boolean {
  return !switches.some(({ name, enabled }) => !enabled && hasTool([name], wanted));
}

/** A tool is on unless TOOLS.json says `false`. A broken file may have been meant to stop any of them, so it stops all. */
export async function toolSwitches(story: StoryAccess): Promise<{ tools: ToolSwitch[]; problem?: string }> {
  const switches = (names: string[], isOn: (name: string) => boolean): ToolSwitch[] =>
    names.map((name) => ({ name, title: isToolName(name) ? TOOL_TITLES[name] : name, enabled: isOn(name) }));
  try {
    const source = await story.readOptional(FILE);
    const root = source && parseSwitches(source.file, source.index.text);
    const tools = switches(namesIn(root), (name) =>
      valuesOf(root, name).every(({ value }) => value === true),
    );
    const problem = source && unknownTool(source, root);
    return problem === undefined ? { tools } : { tools, problem };
  } catch (error) {
    if (!(error instanceof LoreloomError)) throw error;
    return {
      tools: switches(TOOL_NAMES, () => false),
      problem: `${error.message} Until then, every tool is off.`,
    };
  }
}

/** A misspelt name switches nothing off, so the writer is told. Keys such as `$schema` and `//` are not names. */
function unknownTool({ file, index }: SourceFile, root: Node | undefined): string | undefined {
  const unknown = keysOf(root).filter(
    ({ value }) => !isSwitch(String(value)) && !/^[$/_]/.test(String(value)),
  );
  if (!unknown[0]) return undefined;
  return (
    `${file}, line ${lineNumber(index.text, unknown[0].offset)}: no tool is called ` +
    `${listed(unknown, ({ value }) => quoted(String(value)))}, so that switches nothing. The tools are ${TOOL_NAMES.join(', ')}.`
  );
}

/** The changes to the text of TOOLS.json that set one switch and leave all else as typed. */
export function switchSplices(text: string, name: string, enabled: boolean): Splice[] {
  if (!isSwitch(name)) {
    throw new LoreloomError(
      'invalid',
      `There is no tool ${quoted(name)}. The tools are ${TOOL_NAMES.join(', ')}.`,
    );
  }
  const root = parseSwitches(FILE, text);
  const line = `"${name}": ${String(enabled)}`;
  if (!root) {
    const gap = text === '' || text.endsWith('\n') ? '' : '\n';
    return [{ from: text.length, to: text.length, insert: `${gap}{\n  ${line}\n}\n` }];
  }
  const values = valuesOf(root, name);
  if (values.length === 0) return addProperty(text, root, line);
  return values
    .filter(({ value }) => value !== enabled)
    .map(({ offset, length }) => ({ from: offset, to: offset + length, insert: String(enabled) }));
}

function valuesOf(root: Node | undefined, name: string): Node[] {
  return (root?.children ?? []).flatMap(({ children: [key, value] = [] }) =>
    key?.value === name && value ? [value] : [],
  );
}

/** Undefined for a file that holds nothing but comments. */
function parseSwitches(file: string, text: string): Node | undefined {
  const invalid = (offset: number, problem: string): LoreloomError =>
    new LoreloomError(
      'invalid',
      `${file}, line ${lineNumber(text, offset)}: ${problem}. Correct it and save the file.`,
    );
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [error] = errors;
  if (error) {
    const cause = printParseErrorCode(error.error).replace(/(?<=.)[A-Z]/g, ' $&');
    throw invalid(error.offset, `this is not valid JSON (${cause.toLowerCase()})`);
  }
  if (root && root.type !== 'object')
    throw invalid(root.offset, 'the file must look like {"propose_edit": false}');
  for (const name of namesIn(root)) {
    const wrong = valuesOf(root, name).find(({ type }) => type !== 'boolean');
    if (wrong) throw invalid(wrong.offset, `"${name}" must be true or false, without quotation marks`);
  }
  return root;
}

/** Adds a last property, after any comment on the one before. */
function addProperty(text: string, root: Node, property: string): Splice[] {
  const closer = root.offset + root.length - 1;
  const end = text.slice(0, closer).trimEnd().length;
  const last = root.children?.at(-1);
  const splices: Splice[] = [];
  if (last) {
    const after = last.offset + last.length;
    const scanner = createScanner(text, true);
    scanner.setPosition(after);
    scanner.scan();
    if (text[scanner.getTokenOffset()] !== ',') splices.push({ from: after, to: after, insert: ',' });
  }
  const onOneLine = !text.slice(root.offset, closer).includes('\n');
  const indent = (last && /^[ \t]+/.exec(text.slice(lineStart(text, last.offset)))?.[0]) ?? '  ';
  const insert = onOneLine ? `${last ? ' ' : ''}${property}` : `\n${indent}${property}`;
  pushSplice(splices, { from: end, to: end, insert });
  return splices;
}
