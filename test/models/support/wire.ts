// aimock frames a reply whose text and arguments are markers. Filling those in afterwards lets a reply hold malformed
// arguments, which aimock would tidy, and stop at any character.
import { LLMock } from '@copilotkit/aimock';
import type { Protocol, Reply } from './script';

/** One server-sent event, and how many characters of the reply have gone out once it has. */
export interface Frame {
  data: string;
  sent: number;
}

type Json = Record<string, unknown>;
type Usage = Exclude<Reply['usage'], undefined>;

const TEXT_MARKER = '@@text';
const callMarker = (index: number) => `{"@@call":${index}}`;

const FINISH: Record<Protocol, Record<string, string>> = {
  chat: { toolCalls: 'tool_calls', filtered: 'content_filter' },
  responses: { toolCalls: 'stop', length: 'stop', filtered: 'stop' },
  anthropic: { toolCalls: 'tool_use', filtered: 'refusal' },
  google: { toolCalls: 'STOP', filtered: 'SAFETY' },
};

const INCOMPLETE: Record<string, string> = { length: 'max_output_tokens', filtered: 'content_filter' };

export async function startFramer(): Promise<LLMock> {
  const mock = new LLMock({ host: '127.0.0.1', port: 0, chunkSize: 1e9, journalMaxEntries: 1 });
  mock.addFixture({
    match: { predicate: () => true },
    response: ({ messages }) => JSON.parse(String(messages.at(-1)?.content)),
  });
  await mock.start();
  return mock;
}

/** The reply's text, then each call's arguments. */
export function passagesOf({ text = '', toolCalls = [] }: Reply): string[] {
  return [text, ...toolCalls.map(({ input }) => (typeof input === 'string' ? input : JSON.stringify(input)))];
}

/** The reply as events, with a chunk that ends at `stop`. */
export async function framesOf(
  mock: LLMock,
  protocol: Protocol,
  reply: Reply & { usage: Usage },
  stop: number,
): Promise<Frame[]> {
  const passages = passagesOf(reply);
  const markers = passages.map((_, index) => (index === 0 ? TEXT_MARKER : callMarker(index)));
  const frames: Frame[] = [];
  let sent = 0;
  for (const event of await skeleton(mock, protocol, reply)) {
    amend(event, protocol, reply);
    const json = JSON.stringify(event);
    const index = markers.findIndex((marker) => json.includes(JSON.stringify(marker)));
    const passage = passages[index];
    if (passage === undefined || (protocol === 'responses' && !String(event.type).endsWith('.delta'))) {
      if (json.includes('"functionCall"')) sent = passages.join('').length;
      frames.push({ data: eventText(protocol, fill(json, markers, passages)), sent });
      continue;
    }
    for (let from = 0; from < passage.length;) {
      const size = Math.min(reply.chunkSize ?? 16, stop > sent ? stop - sent : Infinity);
      const piece = passage.slice(from, (from += size));
      sent += piece.length;
      frames.push({ data: eventText(protocol, fill(json, markers.slice(index, index + 1), [piece])), sent });
    }
  }
  return protocol === 'chat' ? [...frames, { data: 'data: [DONE]\n\n', sent }] : frames;
}

export function eventText(protocol: Protocol, json: string): string {
  const named = protocol === 'anthropic' || protocol === 'responses';
  return `${named ? `event: ${JSON.parse(json).type}\n` : ''}data: ${json}\n\n`;
}

async function skeleton(mock: LLMock, protocol: Protocol, reply: Reply): Promise<Json[]> {
  const toolCalls = (reply.toolCalls ?? []).map(({ name, id }, at) => ({
    name,
    id,
    arguments: callMarker(at + 1),
  }));
  const finish = reply.finish ?? (toolCalls.length > 0 ? 'toolCalls' : 'stop');
  const finishReason = FINISH[protocol][finish] ?? finish;
  const content = JSON.stringify({
    content: TEXT_MARKER,
    toolCalls,
    reasoning: reply.reasoning,
    finishReason,
  });
  const messages = [{ role: 'user', content }];
  const common = { model: 'scripted', stream: true };
  const [path, body] = {
    chat: ['/v1/chat/completions', { ...common, messages, stream_options: { include_usage: true } }],
    responses: ['/v1/responses', { ...common, input: messages }],
    anthropic: ['/v1/messages', { ...common, messages, max_tokens: 1 }],
    google: [
      '/v1beta/models/scripted:streamGenerateContent',
      { contents: [{ role: 'user', parts: [{ text: content }] }] },
    ],
  }[protocol];
  const response = await fetch(mock.url + path, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });
  const text = await response.text();
  if (!response.ok) throw new Error(`aimock could not frame the reply: ${text}`);
  return [...text.matchAll(/^data: (\{.*)$/gm)].map(([, json = '']) => JSON.parse(json));
}

/** Markers stand as strings, except in Google's calls, whose arguments are an object unless they are malformed. */
function fill(json: string, markers: string[], passages: string[]): string {
  return JSON.stringify(
    JSON.parse(json, (key, value) => {
      const passage = passages[markers.indexOf(key === 'args' ? JSON.stringify(value) : value)];
      if (passage === undefined) return value;
      return key === 'args' && isJson(passage) ? JSON.parse(passage) : passage;
    }),
  );
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Adds what aimock leaves out: detailed usage, signatures, encrypted reasoning and incomplete responses. */
function amend(event: Json, protocol: Protocol, reply: Reply & { usage: Usage }): void {
  const holder = (event.message ?? event.response ?? event) as Json;
  const field = protocol === 'google' ? 'usageMetadata' : 'usage';
  if (holder[field]) holder[field] = usageOf(protocol, reply.usage);

  const item = event.item as Json | undefined;
  if (item?.type === 'reasoning') item.encrypted_content = 'encrypted-reasoning';
  const [candidate] = (event.candidates ?? []) as { content: { parts: Json[] } }[];
  const call = candidate?.content.parts.find((part) => part.functionCall);
  if (call && reply.reasoning) call.thoughtSignature = 'thought-signature';

  const reason = INCOMPLETE[reply.finish ?? ''];
  if (event.type === 'response.completed' && reason) {
    event.type = 'response.incomplete';
    Object.assign(holder, { status: 'incomplete', incomplete_details: { reason } });
  }
}

function usageOf(protocol: Protocol, usage: Usage): Json | undefined {
  if (!usage && (protocol === 'chat' || protocol === 'google')) return undefined;
  const counts = usage || { inputTokens: 0, outputTokens: 0 };
  const {
    inputTokens: input,
    outputTokens: output,
    cachedTokens: cached = 0,
    reasoningTokens: thought = 0,
  } = counts;
  return {
    chat: {
      prompt_tokens: input,
      completion_tokens: output,
      total_tokens: input + output,
      prompt_tokens_details: { cached_tokens: cached },
      completion_tokens_details: { reasoning_tokens: thought },
    },
    responses: {
      input_tokens: input,
      output_tokens: output,
      total_tokens: input + output,
      input_tokens_details: { cached_tokens: cached },
      output_tokens_details: { reasoning_tokens: thought },
    },
    anthropic: { input_tokens: input - cached, cache_read_input_tokens: cached, output_tokens: output },
    google: {
      promptTokenCount: input,
      cachedContentTokenCount: cached,
      candidatesTokenCount: output - thought,
      thoughtsTokenCount: thought,
      totalTokenCount: input + output,
    },
  }[protocol];
}

/** An error body in the protocol's own shape. */
export function errorOf(protocol: Protocol, status: number, message: string): Json {
  const [openai, anthropic, google] =
    {
      401: ['invalid_api_key', 'authentication_error', 'UNAUTHENTICATED'],
      404: ['model_not_found', 'not_found_error', 'NOT_FOUND'],
      429: ['rate_limit_exceeded', 'rate_limit_error', 'RESOURCE_EXHAUSTED'],
    }[status] ??
    (status >= 500 ? [null, 'api_error', 'INTERNAL'] : [null, 'invalid_request_error', 'INVALID_ARGUMENT']);
  if (protocol === 'anthropic') return { type: 'error', error: { type: anthropic, message } };
  if (protocol === 'google') return { error: { code: status, message, status: google } };
  return {
    error: {
      message,
      type: status >= 500 ? 'server_error' : 'invalid_request_error',
      param: null,
      code: openai,
    },
  };
}
