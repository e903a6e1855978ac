import { createHash } from 'node:crypto';
import type {
  LanguageModelV3Message,
  LanguageModelV3Prompt,
  LanguageModelV3ToolResultPart,
} from '@ai-sdk/provider';
import type { AssistantMessage, Message, ModelRequest, ToolCall } from './exchange';
import { isRecord, parseJson } from './json';
import { partsOf } from './provider-notes';

type ToolMessage = Extract<Message, { role: 'tool' }>;
type AssistantContent = Extract<LanguageModelV3Message, { role: 'assistant' }>['content'];

/** Stands in where a provider insists on a turn, or on some text, that the conversation does not have. */
const FILLER = {
  opening: '(The conversation begins.)',
  closing: 'Continue.',
  noted: 'Noted.',
  empty: '(empty)',
};
const NOT_RUN = 'This call was interrupted and has no result.';

/** Mistral wants call ids of nine letters and digits, and no user message straight after a tool's. */
const MISTRAL = /^openai-compatible:.*(?:mistral|mixtral|ministral|magistral|codestral|devstral)/i;

/** Gemini behind a compatible endpoint. Google's own SDK sees to the signatures of other models' calls. */
const GEMINI = /^openai-compatible:.*gemini/i;

/**
 * The conversation in a form that every provider accepts, whichever of them wrote it: it begins and ends on the user's
 * side, no turn is empty or follows another of its role, and each call has a fit id and is followed by its one result.
 */
export function promptOf(request: ModelRequest, options: { withNotes: boolean }): LanguageModelV3Prompt {
  const turns = new Turns(request.model, options.withNotes);
  const { messages } = request;
  const paired = new Set<Message>();
  messages.forEach((message, index) => {
    if (message.role === 'user') turns.addUser(message.text);
    else if (message.role === 'assistant') turns.addAssistant(message, resultsOf(message, index));
    else if (!paired.has(message)) turns.addUser(`Result of ${message.name}:\n${message.output}`);
  });
  const system = request.system.toWellFormed();
  return [...(system.trim() ? [{ role: 'system' as const, content: system }] : []), ...turns.finish()];

  function resultsOf({ toolCalls }: AssistantMessage, index: number): (ToolMessage | undefined)[] {
    const next = messages.findIndex((later, at) => at > index && later.role === 'assistant');
    const results = messages
      .slice(index, next < 0 ? undefined : next)
      .filter((later) => later.role === 'tool');
    return toolCalls.map(({ id }) => {
      const result = results.find((candidate) => candidate.callId === id && !paired.has(candidate));
      if (result) paired.add(result);
      return result;
    });
  }
}

class Turns {
  private readonly turns: LanguageModelV3Message[] = [];
  private readonly usedIds = new Set<string>();

  constructor(
    private readonly model: string,
    private readonly withNotes: boolean,
  ) {}

  addUser(text: string): void {
    if (!text.trim()) return;
    const last = this.turns.at(-1);
    const earlier = last?.role === 'user' ? last.content[0] : undefined;
    if (earlier?.type === 'text') {
      earlier.text += `\n\n${text.toWellFormed()}`;
      return;
    }
    if (last?.role === 'tool' && MISTRAL.test(this.model)) {
      this.turns.push({ role: 'assistant', content: [{ type: 'text', text: FILLER.noted }] });
    }
    this.turns.push({ role: 'user', content: [{ type: 'text', text: text.toWellFormed() }] });
  }

  /** `results` has one place for each of the message's calls. */
  addAssistant(message: AssistantMessage, results: (ToolMessage | undefined)[]): void {
    if (!message.text.trim() && message.toolCalls.length === 0) return;
    if (this.turns.length === 0) this.addUser(FILLER.opening);
    const calls = message.toolCalls.map((call) => ({
      ...call,
      id: this.fitId(call.id),
      name: fitName(call.name),
    }));
    const content = contentOf(
      { ...message, toolCalls: calls },
      partsOf(message, this.withNotes ? this.model : undefined),
    );

    const last = this.turns.at(-1);
    const added = last?.role === 'assistant' ? apart(content) : content;
    if (GEMINI.test(this.model)) signFirstCall(added);
    if (last?.role === 'assistant') last.content.push(...added);
    else this.turns.push({ role: 'assistant', content: added });
    if (calls.length > 0)
      this.turns.push({ role: 'tool', content: calls.map((call, at) => resultOf(call, results[at])) });
  }

  finish(): LanguageModelV3Message[] {
    if ((this.turns.at(-1)?.role ?? 'assistant') === 'assistant') this.addUser(FILLER.closing);
    return this.turns;
  }

  /** An id that does not fit is replaced by the same one every time, which keeps the provider's cache useful. */
  private fitId(id: string): string {
    const compatible = MISTRAL.test(this.model) ? /^[a-z\d]{9}$/i : /^[\w.:-]{1,40}$/;
    const fits = this.model.startsWith('openai-compatible:') ? compatible : /^[\w-]{1,40}$/;
    let fit = id;
    while (!fits.test(fit) || this.usedIds.has(fit)) {
      fit = createHash('sha256').update(`${fit} ${this.usedIds.size}`).digest('hex').slice(0, 9);
    }
    this.usedIds.add(fit);
    return fit;
  }
}

function contentOf(message: AssistantMessage, parts: ReturnType<typeof partsOf>): AssistantContent {
  const calls = [...message.toolCalls];
  let offset = 0;
  return parts.flatMap((part): AssistantContent => {
    const providerOptions = part.metadata;
    if (part.type === 'reasoning') return [{ type: 'reasoning', text: part.text, providerOptions }];
    if (part.type === 'text') {
      const text = message.text.slice(offset, (offset += part.length)).toWellFormed();
      return text.trim() ? [{ type: 'text', text, providerOptions }] : [];
    }
    return calls.splice(0, 1).map(({ id, name, input }) => {
      return {
        type: 'tool-call',
        toolCallId: id,
        toolName: name,
        input: argumentsOf(input),
        providerOptions,
      };
    });
  });
}

/** `content` as the continuation of another message: a paragraph of its own, without reasoning in mid-turn. */
function apart(content: AssistantContent): AssistantContent {
  return content
    .filter((part) => part.type !== 'reasoning')
    .map((part, at) => ({
      ...(part.type === 'text' && at === 0 ? { ...part, text: `\n\n${part.text}` } : part),
      providerOptions: undefined,
    }));
}

/** Gemini wants a signature on a turn's first call, and takes this one for a call that it did not write. */
function signFirstCall(content: AssistantContent): void {
  const call = content.find((part) => part.type === 'tool-call');
  if (call) call.providerOptions ??= { google: { thoughtSignature: 'skip_thought_signature_validator' } };
}

/** Anthropic and Google take only an object, so anything else is wrapped in one and the model still sees its mistake. */
function argumentsOf(input: string): Record<string, unknown> {
  if (!input.trim()) return {};
  const value = parseJson(input.toWellFormed());
  return isRecord(value) ? value : { INVALID_JSON: input.toWellFormed() };
}

/** A model may have called a tool by a name that no provider would accept back. */
function fitName(name: string): string {
  return name
    .replace(/[^\w-]/g, '_')
    .replace(/^(?![a-z_])/i, '_')
    .slice(0, 64);
}

function resultOf(call: ToolCall, result: ToolMessage | undefined): LanguageModelV3ToolResultPart {
  const { output, isError } = result ?? { output: NOT_RUN, isError: true };
  return {
    type: 'tool-result',
    toolCallId: call.id,
    toolName: call.name,
    output: {
      type: isError ? 'error-text' : 'text',
      value: output.trim() ? output.toWellFormed() : FILLER.empty,
    },
  };
}
