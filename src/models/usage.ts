import type { Message, ModelRequest, Usage } from './exchange';

export const NO_USAGE: Usage = Object.freeze({
  inputTokens: 0,
  outputTokens: 0,
  cost: 0,
  estimated: false,
  unpriced: false,
});

/** The role and delimiters that a provider wraps around each message, call and tool. */
const FRAMING_TOKENS = 4;

export function addUsage(a: Usage, b: Usage): Usage {
  return {
    inputTokens: a.inputTokens + b.inputTokens,
    outputTokens: a.outputTokens + b.outputTokens,
    cost: a.cost + b.cost,
    estimated: a.estimated || b.estimated,
    unpriced: a.unpriced || b.unpriced,
  };
}

/** A token for four ASCII characters, for two of another alphabet, or for one of Chinese, Japanese or Korean. */
export function estimateTokens(text: string): number {
  let quarters = 0;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    quarters += unit < 0x80 ? 1 : unit < 0x2e80 ? 2 : 4;
  }
  return Math.ceil(quarters / 4);
}

export function estimateInput(request: Pick<ModelRequest, 'system' | 'messages' | 'tools'>): number {
  return [
    request.system,
    ...request.messages.flatMap(textsOf),
    ...request.tools.map((tool) => tool.name + tool.description + JSON.stringify(tool.schema)),
  ].reduce((sum, text) => sum + estimateTokens(text) + FRAMING_TOKENS, 0);
}

function textsOf(message: Message): string[] {
  if (message.role === 'user') return [message.text];
  if (message.role === 'tool') return [message.output];
  return [message.text, ...message.toolCalls.map((call) => call.name + call.input)];
}
