import type { IncomingHttpHeaders } from 'node:http';

export type Protocol = 'chat' | 'responses' | 'anthropic' | 'google';

/** A place in the text followed by the tool arguments: half-way, after so many characters, or after this passage. */
export type Place = true | number | string;

export interface Reply {
  text?: string;
  /** A string is sent as it is, so it may be malformed. Google sends each call in one piece. */
  toolCalls?: { name: string; input: object | string; id?: string }[];
  /** Signed reasoning ahead of the text. */
  reasoning?: string;
  /** Any other word is sent as the provider's own finish reason. */
  finish?: 'stop' | 'toolCalls' | 'length' | 'filtered' | (string & {});
  /** Totals, which include the cached and reasoning tokens. By default a token is four characters; `false` reports none. */
  usage?:
    { inputTokens: number; outputTokens: number; cachedTokens?: number; reasoningTokens?: number } | false;
  chunkMs?: number;
  /** Characters in a chunk; 16 by default. */
  chunkSize?: number;
  /** Waits there until released. */
  hold?: Place;
  /** Falls silent there, with the socket open. */
  stall?: Place;
  /** Drops the socket there. */
  cut?: Place;
  /** Ends the response there in good order, but without the finish marker. */
  end?: Place;
  /** Sends this event half-way, and ends. */
  error?: object;
}

export interface Failure {
  status: number;
  headers?: Record<string, string>;
  /** By default, an error in the shape of the request's protocol. */
  body?: object | string;
}

export type Answer = Reply | Failure;

export interface ServerRequest {
  /** `openai-compatible` shares its address with `openai`, and so shows as that. */
  provider: 'openai' | 'anthropic' | 'google' | 'ollama';
  protocol: Protocol;
  model: string;
  path: string;
  headers: IncomingHttpHeaders;
  body: Record<string, unknown>;
  /** Every string in the body but the tool definitions, one to a line: all that the model was told. */
  text: string;
  /** The names of the tools on offer. */
  tools: string[];
  /** The tool results in the conversation, oldest first. */
  toolResults: string[];
  maxOutputTokens: number | undefined;
  /** By `performance.now()`, as is `clientClosedAt`. */
  receivedAt: number;
  /** The client hung up before the answer was complete. */
  clientClosed: boolean;
  clientClosedAt: number | undefined;
  /** Resolves when the exchange is over, whoever ended it. */
  closed: Promise<void>;
  /** The answer has reached its `hold` or `stall` and waits there. */
  isHeld: boolean;
  release(): void;
}

type Contents = Pick<ServerRequest, 'text' | 'tools' | 'toolResults' | 'maxOutputTokens'>;

export function contentsOf(body: Record<string, unknown>): Contents {
  const { tools, ...told } = body;
  const config = body.generationConfig as { maxOutputTokens?: number } | undefined;
  const limit =
    body.max_tokens ?? body.max_completion_tokens ?? body.max_output_tokens ?? config?.maxOutputTokens;
  const offered = (tools ?? []) as {
    name?: string;
    function?: { name: string };
    functionDeclarations?: [];
  }[];
  return {
    text: stringsIn(told).join('\n'),
    tools: offered
      .flatMap((tool) => tool.functionDeclarations ?? [tool.function ?? tool])
      .flatMap(({ name }) => name ?? []),
    toolResults: resultsIn(told),
    maxOutputTokens: typeof limit === 'number' ? limit : undefined,
  };
}

function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value ? Object.values(value).flatMap(stringsIn) : [];
}

function resultsIn(value: unknown): string[] {
  if (typeof value !== 'object' || !value) return [];
  const node = value as Record<string, unknown> & { functionResponse?: { response: { content: unknown } } };
  if (node.role === 'tool' || node.type === 'tool_result') return [String(node.content)];
  if (node.type === 'function_call_output') return [String(node.output)];
  if (node.functionResponse) return [String(node.functionResponse.response.content)];
  return Object.values(node).flatMap(resultsIn);
}
