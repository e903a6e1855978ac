// The two tools: what a model is told of them, and the messages that a call stands for.
import { z } from 'zod';
import panelsText from '../../media/prompts/panels.md';
import { templatesIn } from '../agents/context/template';
import { isRecord, readInput } from '../agents/tools/arguments';
import { readLooseJson } from '../agents/tools/loose-json';
import { LoreloomError } from '../errors';
import type { ToolSpec } from '../models/exchange';
import { BLOCK_TYPES, flag, messagesOfBlocks, OPERATIONS } from './blocks';
import type { Catalog } from './catalog';
import { readLines, readLinesSoFar } from './json-lines';
import { bytesOf, checkLimit } from './limits';
import type { A2uiMessage } from './panel';
import type { Surface } from './surface';

export const panelPrompt = templatesIn(panelsText);

const string = { type: 'string' };
const strings = { type: 'array', items: string };
const wait = { type: 'boolean' };

const block = {
  type: 'object',
  properties: {
    type: { ...string, enum: BLOCK_TYPES },
    title: string,
    text: string,
    value: string,
    columns: strings,
    rows: { type: 'array', items: strings },
    buttons: strings,
  },
  required: ['type'],
};

const SCHEMAS = {
  show_panel: {
    type: 'object',
    properties: {
      op: { ...string, enum: OPERATIONS },
      id: string,
      text: string,
      blocks: { type: 'array', items: block },
      wait,
    },
    required: ['op'],
  },
  draw_panel: { type: 'object', properties: { lines: string, wait }, required: ['lines'] },
};

export const PANEL_TOOLS: ToolSpec[] = Object.entries(SCHEMAS).map(([name, schema]) => ({
  name,
  description: panelPrompt(name),
  schema,
}));

/** What a call is read against. */
export interface Setting {
  catalog: Catalog;
  surfaces: Surface[];
  revision: number;
}

/** Models also send the lines as a list, of strings or of objects. */
function asText(lines: unknown): string {
  const each = (line: unknown) => (typeof line === 'string' ? line : JSON.stringify(line));
  return [lines ?? []].flat().map(each).join('\n');
}

export function readCall(
  tool: string,
  input: Record<string, unknown>,
  { catalog, surfaces, revision }: Setting,
): { messages: A2uiMessage[]; wait: boolean } {
  checkLimit('bytes', bytesOf(input), 'The call takes # bytes. Show less.');
  const wait = flag.safeParse(input.wait).data === true;
  if (tool === 'show_panel') {
    const messages = messagesOfBlocks(input, surfaces, revision);
    return { messages: messages.map((message) => catalog.read(message, 'The panel')), wait };
  }
  const { lines } = readInput(input, {
    lines: z.preprocess(asText, z.string().min(1, 'is missing')),
    wait: flag.optional(),
  });
  const given = readLines(lines);
  checkLimit('messages', given.length, 'The call has # lines. Put many components in one surfaceUpdate.');
  return { messages: given.map((line, n) => catalog.read(line, `Line ${n + 1}`)), wait };
}

/** The valid beginning of a call that is still being written. */
export function readCallSoFar(tool: string, text: string, setting: Setting): A2uiMessage[] {
  checkLimit('bytes', text.length, 'The call takes # bytes.');
  const { value } = readLooseJson(text);
  if (!isRecord(value)) return [];
  if (tool === 'show_panel') {
    // Without its blocks, the id may be half written. The last block may not be sound yet.
    const { blocks } = value;
    if (!Array.isArray(blocks)) return [];
    const upTo = (end?: number) => () =>
      readCall(tool, { ...value, blocks: blocks.slice(0, end) }, setting).messages;
    return unlessRefused(upTo()) ?? unlessRefused(upTo(-1)) ?? [];
  }
  const messages: A2uiMessage[] = [];
  for (const line of readLinesSoFar(asText(value.lines))) {
    const message = unlessRefused(() => setting.catalog.read(line, 'The line'));
    if (!message) break;
    messages.push(message);
  }
  checkLimit('messages', messages.length, 'The call has # lines.');
  return messages;
}

export function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof LoreloomError) return undefined;
    throw error;
  }
}
