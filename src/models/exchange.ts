// What is sent to a model and what comes back, the same for every provider. Plain JSON; this file imports nothing.

export interface ToolCall {
  id: string;
  name: string;
  /** The arguments exactly as the model wrote them, which may be malformed or cut off. */
  input: string;
}

export interface AssistantMessage {
  role: 'assistant';
  text: string;
  toolCalls: ToolCall[];
  /** What the model that wrote it needs back with it, such as signatures. Other models do not get it. */
  provider?: unknown;
}

export type Message =
  | { role: 'user'; text: string }
  | AssistantMessage
  | { role: 'tool'; callId: string; name: string; output: string; isError: boolean };

export interface ToolSpec {
  name: string;
  description: string;
  /** JSON Schema of the input. */
  schema: Record<string, unknown>;
}

export interface ModelRequest {
  /** `PROVIDER:NAME`. */
  model: string;
  system: string;
  messages: Message[];
  tools: ToolSpec[];
  maxOutputTokens: number;
}

export interface Usage {
  inputTokens: number;
  outputTokens: number;
  /** Dollars, for the tokens whose price is known. */
  cost: number;
  /** Some tokens were counted by Loreloom, because the provider reported none. */
  estimated: boolean;
  /** Some tokens have no known price, so `cost` is too low. */
  unpriced: boolean;
}

export interface ModelReply {
  message: AssistantMessage;
  /** `length` means that the output limit cut it short. */
  finish: 'stop' | 'toolCalls' | 'length';
  usage: Usage;
}

export type ModelProgress =
  /** An attempt begins with this body, which holds no key. Anything streamed by an earlier attempt is void. */
  | { type: 'sent'; body: unknown }
  | { type: 'text'; delta: string }
  | { type: 'toolInput'; id: string; name: string; delta: string }
  /** The request is in the provider's queue or between retries. `reason` is for the writer. */
  | { type: 'waiting'; reason: string }
  /** An attempt that failed or was aborted had already used this much. */
  | { type: 'spent'; usage: Usage };
