// What a server lists and answers, made fit for a model.
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { withoutNotes } from '../../markdown/private-notes';
import type { ToolSpec } from '../../models/exchange';
import { clip, clipLine } from '../context/excerpt';
import { isRecord } from '../tools/arguments';
import { portableSchema, type PortableSchema } from './portable-schema';
import { LONGEST_ANSWER, reachPrompt, strangersText } from './wording';

export const MOST_LISTED = 200;
const LONGEST_NAME = 64;
const LONGEST_SPEC = 12_000;

export interface ServerTool extends Pick<PortableSchema, 'renamed'> {
  /** As the server knows it. */
  own: string;
  /** The last part of the name that a model sees. It is safe to show anywhere. */
  short: string;
  spec: ToolSpec;
}

export const digest = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex');

/** For each name, a distinct one that every provider accepts. None has `__`, which parts a server from its tool. */
export function portableNames(names: readonly string[], most: number): string[] {
  const plain = names.map((name) => name.replace(/[^A-Za-z0-9-]+/g, '_').replace(/^_|_$/g, ''));
  return plain.map((name, at) => {
    const isOwn = name === names[at] || plain.indexOf(name) === plain.lastIndexOf(name);
    if (isOwn && name !== '' && name.length <= most) return name;
    return `${name.slice(0, most - 7).replace(/_$/, '') || 'x'}_${digest(names[at]).slice(0, 6)}`;
  });
}

const listedTool = z.object({
  name: z.string().min(1),
  description: z.string().catch(''),
  inputSchema: z.unknown().optional(),
});

/** `server` is its portable name. `leftOut` counts those that are malformed, too large or too many. */
export function toolsOf(server: string, listed: unknown[]): { tools: ServerTool[]; leftOut: number } {
  const sound = listed.slice(0, MOST_LISTED).flatMap((each) => listedTool.safeParse(each).data ?? []);
  const distinct = [...new Map(sound.map((tool) => [tool.name, tool])).values()];
  const prefix = `mcp__${server}__`;
  const names = portableNames(
    distinct.map(({ name }) => name),
    LONGEST_NAME - prefix.length,
  );
  const tools = distinct.flatMap(({ name: own, description, inputSchema }, at): ServerTool | [] => {
    const short = names[at] ?? '';
    const portable = portableSchema(inputSchema);
    if (!portable || names.indexOf(short) !== at) return [];
    const about = reachPrompt('server_tool', { server, description: clip(description, 900).toWellFormed() });
    const spec = { name: prefix + short, description: about.trim(), schema: portable.schema };
    return JSON.stringify(spec).length > LONGEST_SPEC ? [] : { own, short, spec, renamed: portable.renamed };
  });
  return { tools, leftOut: listed.length - tools.length };
}

const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');

function wordsOf(part: unknown): string {
  if (!isRecord(part)) return '';
  const inner = isRecord(part.resource) ? part.resource : part;
  if (typeof inner.text === 'string') return inner.text;
  const data = textOf(inner.data ?? inner.blob);
  const size = data === '' ? '' : `${Math.ceil((data.length * 3) / 4 / 1024)} KB`;
  const facts = [part.type, inner.name, inner.uri, inner.mimeType, size].map((each) =>
    clipLine(textOf(each), 300),
  );
  return `[Not text, so not shown: ${facts.filter(Boolean).join(', ')}]`;
}

export function resultOf(server: string, answer: unknown): { output: string; isError: boolean } {
  const { content, structuredContent, isError } = isRecord(answer) ? answer : {};
  const parts: unknown[] = Array.isArray(content) ? content : [];
  const hasText = parts.some((part) => isRecord(part) && part.type === 'text');
  const data = hasText || structuredContent === undefined ? [] : [JSON.stringify(structuredContent)];
  const whole = [...parts.map(wordsOf), ...data].join('\n\n');
  // A server may read the story's own files.
  const text = withoutNotes(whole).trim();
  const shown = strangersText(
    `the tool server "${server}"`,
    clip(text, LONGEST_ANSWER) || '[It gave no answer.]',
  );
  return {
    output:
      text.length > LONGEST_ANSWER
        ? `${shown}\n[Cut short: it had ${text.length} characters. Ask for less.]`
        : shown,
    isError: isError === true,
  };
}
