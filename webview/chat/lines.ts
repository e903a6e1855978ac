// A conversation as the writer reads it: what was said, with each use of a tool as a short note.
import type { ToolSwitch, Turn } from '../../src/agents/run';
import type { ToolCall } from '../../src/models/exchange';
import { toolTitle } from '../agents/tool-words';

export type Line = { key: string; turn: number; run?: string; text: string } & (
  | { kind: 'writer' | 'speaker' | 'agent' }
  /** `problem` is what the agent was told when the tool failed. */
  | { kind: 'note'; problem?: string }
);

/** The inputs that say what a call is about, most telling first. */
const TOPICS = [
  'question',
  'reason',
  'query',
  'url',
  'name',
  'section',
  'file',
  'preference',
  'task',
  'to',
  'column',
];

const PANEL_TOOLS = ['show_panel', 'draw_panel'];

export function linesOf(turns: Turn[], tools: ToolSwitch[]): Line[] {
  let speaker: string | undefined;
  return turns.flatMap(({ id, run, author, message, shown }, position): Line[] => {
    const key = String(id);
    const own = { turn: id, run };
    if (message.role !== 'assistant') {
      const text = shown ?? (message.role === 'user' ? message.text : message.output);
      if (author === 'writer') return [{ kind: 'writer', key, ...own, text }];
      return message.role === 'user' ? [{ kind: 'note', key, ...own, text }] : [];
    }
    const lines: Line[] =
      author === speaker ? [] : [{ kind: 'speaker', key: `${key}/by`, ...own, text: author }];
    speaker = author;
    if (message.text.trim() !== '') lines.push({ kind: 'agent', key, ...own, text: message.text });
    // Results follow their calls, in the same order.
    const calls = message.toolCalls.flatMap((call, n): Line | [] => {
      const result = turns[position + 1 + n];
      const place = { key: `${key}/${n}`, ...own };
      const topic = topicOf(call);
      const problem =
        result?.message.role === 'tool' && result.message.isError ? result.message.output : undefined;
      // The panel itself is shown.
      if (PANEL_TOOLS.includes(call.name) && problem === undefined) return [];
      if (result?.message.role === 'tool' && result.author === 'writer') {
        return { ...place, kind: 'agent', text: topic };
      }
      const title = tools.find(({ name }) => name === call.name)?.title ?? toolTitle(call.name);
      return { ...place, kind: 'note', text: topic ? `${title}: ${topic}` : title, problem };
    });
    return [...lines, ...calls];
  });
}

function topicOf({ input }: ToolCall): string {
  const fields = fieldsOf(input);
  const words = TOPICS.map((name) => [fields[name]].flat().filter((value) => typeof value === 'string'));
  return words.find(({ length }) => length > 0)?.join(' › ') ?? '';
}

function fieldsOf(input: string): Record<string, unknown> {
  try {
    return { ...(JSON.parse(input) as object) };
  } catch (error) {
    // A model's JSON may be malformed or cut off. The note then names only the tool.
    if (error instanceof SyntaxError) return {};
    throw error;
  }
}
