// A request body in any provider's shape, as labelled stretches of text. What is not recognised is shown as JSON.

export interface Stretch {
  label: string;
  text: string;
}

const INSTRUCTIONS = ['system', 'instructions', 'systemInstruction'];
const MESSAGES = ['messages', 'input', 'contents', 'prompt'];

const ROLES: Record<string, string> = {
  system: 'Instructions',
  developer: 'Instructions',
  user: 'To the model',
  assistant: 'From the model',
  model: 'From the model',
  function_call: 'From the model',
  tool: 'From a tool',
  function_call_output: 'From a tool',
};

/** The fields in which providers put a message's words, or the parts that hold them. */
const WORDS = ['text', 'content', 'parts', 'output', 'value', 'response', 'tool_calls', 'toolCalls'];
/** The fields that wrap a call or its result. */
const WRAPPERS = ['function', 'functionCall', 'functionResponse'];
const ARGUMENTS = ['arguments', 'input', 'args'];

export function jsonOf(value: unknown): string {
  return JSON.stringify(value, undefined, 2);
}

export function stretchesOf(body: unknown): Stretch[] {
  if (!isRecord(body)) return [{ label: 'Request', text: wordsOf(body) }];
  const given = (names: string[]) => names.flatMap((name) => body[name] ?? []);
  const settings = Object.entries(body).filter(
    ([name]) => ![...INSTRUCTIONS, ...MESSAGES, 'tools'].includes(name),
  );
  return [
    { label: 'Instructions', text: wordsOf(given(INSTRUCTIONS)) },
    ...given(MESSAGES).map((message) => ({ label: labelOf(message), text: wordsOf(message) })),
    { label: 'Tools offered', text: toolsOf(body.tools).join('\n\n') },
    {
      label: 'Settings',
      text: settings.map(([name, value]) => `${name}: ${JSON.stringify(value)}`).join('\n'),
    },
  ].filter(({ text }) => text !== '');
}

export function wordsOf(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'string') return value;
  if (Array.isArray(value)) return value.map(wordsOf).filter(Boolean).join('\n\n');
  if (!isRecord(value)) return jsonOf(value);
  const argument = ARGUMENTS.find((name) => name in value);
  const tool = value.name ?? value.toolName;
  if (typeof tool === 'string' && argument) {
    const input = value[argument];
    return `Uses ${tool}: ${typeof input === 'string' ? input : JSON.stringify(input)}`;
  }
  const fields = [...WORDS, ...WRAPPERS].filter((name) => name in value);
  return fields.length > 0 ? wordsOf(fields.map((name) => value[name])) : jsonOf(value);
}

function labelOf(message: unknown): string {
  const role = isRecord(message) ? (message.role ?? message.type) : 'user';
  return (typeof role === 'string' && Object.hasOwn(ROLES, role) ? ROLES[role] : undefined) ?? 'Message';
}

function toolsOf(tools: unknown): string[] {
  if (Array.isArray(tools)) return tools.flatMap(toolsOf);
  if (!isRecord(tools)) return [];
  if (typeof tools.name === 'string') return [`${tools.name}: ${wordsOf(tools.description)}`];
  return toolsOf(tools.function ?? tools.functionDeclarations);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
