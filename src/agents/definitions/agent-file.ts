// Reads one agent's Markdown file. No message repeats the value of an unknown key, which may be a secret.
import { parseDocument, visit, type Document } from 'yaml';
import { z } from 'zod';
import { offsetOf } from '../../config/yaml-settings';
import { LoreloomError } from '../../errors';
import type { SourceFile } from '../../lore/entry';
import { VisibleText } from '../../markdown/around-notes';
import { lineEnd, lineStart } from '../../markdown/lines';
import { frontMatterEnd } from '../../markdown/parse';
import { quoted } from '../../markdown/wording';
import { isServerName, isToolName, TOOL_NAMES } from '../tools/names';
import { checkSchema } from './check-schema';
import { contextShape, SMALLEST_BUDGET } from './context-schema';

/** A list, or one line of items with commas between them. A comma inside `{a,b}` belongs to its glob. */
function listOf<Item extends z.ZodType>(item: Item) {
  const split = (line: string) => line.split(/,(?![^{]*\})/).map((part) => part.trim());
  return z.preprocess((value) => (typeof value === 'string' ? split(value) : value), z.array(item));
}

const glob = z
  .string()
  .min(1)
  .max(300)
  .refine(
    (pattern) => !/^!?(?:\/|[a-z]:)|(?:^|\/)\.\.(?:\/|$)|\\/i.test(pattern),
    'it must stay inside the story folder',
  );

const settingsSchema = z
  .strictObject({
    description: z.string(),
    model: z.string().regex(/^[a-z][\w-]*:(?!\/\/)\S.*$/i, 'it does not name a provider and a model'),
    tools: listOf(
      z.custom<string>((name) => typeof name === 'string' && (isToolName(name) || isServerName(name))),
    ),
    budget: z.strictObject({ tokens: z.int().min(0).optional(), dollars: z.number().min(0).optional() }),
    files: listOf(glob),
    mode: z.enum(['suggest', 'auto-apply']),
    evidence: z.boolean(),
    maxSteps: z.int().min(1),
    maxSeconds: z.number().positive().max(86_400),
    maxOutputTokens: z.int().min(1),
    until: checkSchema,
    ...contextShape,
  })
  .partial();

export type Settings = z.infer<typeof settingsSchema>;

const CHOICES: Record<keyof Settings, string> = {
  description: 'Write one line of text.',
  model: 'Write PROVIDER:NAME, such as ollama:llama3.2.',
  tools: `Write a list drawn from ${TOOL_NAMES.join(', ')}, mcp__SERVER and mcp__SERVER__TOOL.`,
  budget: 'Write tokens, dollars or both, as numbers for one day: { tokens: 200000, dollars: 2 }.',
  files: 'Write a list of patterns with forward slashes, such as [DRAFT.md, "chapters/**"].',
  mode: 'Write suggest or auto-apply.',
  evidence: 'Write true or false.',
  maxSteps: 'Write a whole number, 1 or more.',
  maxSeconds: 'Write a number of seconds, above 0 and at most 86400.',
  maxOutputTokens: 'Write a whole number, 1 or more.',
  until:
    'It takes proposes (true or false), contains and avoids (lists of phrases), minWords, maxWords and attempts (1 to 20).',
  horizon: 'Write cursor, none, or a chapter such as Chapter 9.',
  filter:
    'Write a test such as { field: kind, op: ne, value: research }, or a list of tests under and or or.',
  contextBudget: `Write a whole number of tokens, ${SMALLEST_BUDGET} or more.`,
};

export const CONNECTION_KEY = /key|token$|secret|password|url|endpoint|host|header|command|base/i;

export interface AgentFile {
  settings: Settings;
  instructions: string;
}

/** Throws `invalid`, naming the file, the line, the cause and what may be written there. */
export function readAgentFile({ file, index }: SourceFile): AgentFile {
  const visible = VisibleText.of(index);
  const { text } = visible;
  const invalid = (offset: number, problem: string): LoreloomError =>
    new LoreloomError('invalid', `${file}, line ${visible.lineAt(offset)}: ${problem}`);

  const end = frontMatterEnd(text);
  if (end === undefined) {
    if (!/^\s*---/.test(text)) return { settings: {}, instructions: text.trim() };
    throw invalid(
      text.indexOf('---'),
      'the settings must start on the first line of the file, between two lines that hold only “---”.',
    );
  }
  const start = lineEnd(text, 0) + 1;
  const document = parseDocument(text.slice(start, lineStart(text, end)), { prettyErrors: false });
  const broken = syntaxProblem(document);
  if (broken) throw invalid(start + broken.offset, broken.problem);

  const parsed = settingsSchema.safeParse(document.toJS() ?? {});
  if (parsed.success) return { settings: parsed.data, instructions: text.slice(end).trim() };
  const { issues } = parsed.error;
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = [
    ...(issue?.path ?? []),
    ...(issue?.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : []),
  ];
  throw invalid(start + offsetOf(document, path), valueProblem(document, path, issue));
}

function syntaxProblem(document: Document): { offset: number; problem: string } | undefined {
  const problems = [...document.errors, ...document.warnings].map(({ pos, code, message }) => ({
    offset: pos[0],
    cause: code === 'TAG_RESOLVE_FAILED' ? 'a value starts with “!”' : message.replace(/:.*/s, ''),
  }));
  visit(document, {
    Alias(_, { range }) {
      problems.push({ offset: range?.[0] ?? 0, cause: 'a value starts with “*”' });
    },
  });
  const [first] = problems;
  return (
    first && {
      offset: first.offset,
      problem:
        `the settings are not valid YAML (${first.cause}). Write one “key: value” a line, ` +
        'and put quotation marks around a value that holds a colon or starts with * or !.',
    }
  );
}

function valueProblem(document: Document, path: readonly PropertyKey[], issue?: z.core.$ZodIssue): string {
  const keys = `The settings are ${Object.keys(CHOICES).join(', ')}.`;
  if (!issue || path.length === 0) return `the settings must be lines of “key: value”. ${keys}`;
  const key = String(path[0]);
  const choices = Object.entries(CHOICES).find(([name]) => name === key)?.[1];
  if (choices === undefined) {
    const why = CONNECTION_KEY.test(key)
      ? ' Keys and endpoints never come from the story folder: remove this line and run Set Up Model.'
      : '';
    return `${quoted(key)} is not a setting of an agent.${why} ${keys}`;
  }
  if (issue.code === 'unrecognized_keys')
    return `“${key}” has no part ${quoted(String(path.at(-1)))}. ${choices}`;
  if (key === 'tools' && issue.code === 'custom') {
    const tools = listOf(z.unknown()).parse((document.toJS() as Record<string, unknown>).tools);
    return `there is no tool ${quoted(String(tools[Number(path[1])]))}. ${choices}`;
  }
  const cause = issue.code === 'custom' || issue.code === 'invalid_format' ? ` (${issue.message})` : '';
  const name = path.filter((part) => typeof part === 'string').join('.');
  return `“${name}” has a value that cannot be used${cause}. ${choices}`;
}
