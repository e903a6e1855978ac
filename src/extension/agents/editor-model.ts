// The `vscode` provider: the models that other extensions, such as Copilot, lend through `vscode.lm`.
import type {
  LanguageModelV3,
  LanguageModelV3CallOptions,
  LanguageModelV3Content,
  LanguageModelV3FinishReason,
  LanguageModelV3GenerateResult,
  LanguageModelV3Message,
  LanguageModelV3StreamPart,
  LanguageModelV3ToolResultPart,
  LanguageModelV3Usage,
} from '@ai-sdk/provider';
import * as vscode from 'vscode';
import { messageOf, systemCode } from '../../errors';
import { ModelError, type ModelErrorKind } from '../../models/model-error';

const JUSTIFICATION = 'Loreloom’s agents send the parts of your story that they read to this model.';
const GONE =
  'VS Code does not offer this model now. Sign in to its provider, or run “Loreloom: Set Up Model”.';

/** VS Code reports no usage. */
const NO_USAGE: LanguageModelV3Usage = {
  inputTokens: { total: undefined, noCache: undefined, cacheRead: undefined, cacheWrite: undefined },
  outputTokens: { total: undefined, text: undefined, reasoning: undefined },
};

/** Matched against an error's code, name and message. The first three are VS Code's; the rest are Copilot's. */
const FAILURES: [RegExp, ModelErrorKind, string][] = [
  [
    /^NoPermissions /,
    'auth',
    'Loreloom is not allowed to use this model. Try again and choose Allow when VS Code asks, or swap the model.',
  ],
  [/^NotFound /, 'unknownModel', GONE],
  [
    /^Blocked /,
    'quota',
    'Its provider has blocked further requests, usually because an allowance is used up. Wait, or swap the model.',
  ],
  [
    /QuotaExceeded/,
    'quota',
    'Your allowance for this model is used up. Wait until it renews, or swap the model.',
  ],
  [/RateLimited/, 'rateLimit', 'You have reached its rate limit. Retry in a while, or swap the model.'],
  [
    /exceeds (?:token|the) limit/i,
    'contextOverflow',
    'The conversation is too long for this model. Start a new one, select less, or swap the model.',
  ],
  [
    /filtered/i,
    'filtered',
    'Its provider’s content filter stopped the answer. Reword the request, or swap the model.',
  ],
];

/** VS Code has no finish reasons. Copilot ends with this error when the output limit is reached. */
const OUT_OF_TOKENS = /response too long/i;

/** `vscode:VENDOR/ID`, since two vendors may offer the same id. */
export function nameOfEditorModel({ vendor, id }: vscode.LanguageModelChat): string {
  return `vscode:${vendor}/${id}`;
}

export async function editorChatModels(): Promise<vscode.LanguageModelChat[]> {
  // Some editors built on VS Code leave this API out.
  return (await (vscode as Partial<typeof vscode>).lm?.selectChatModels()) ?? [];
}

/** `name` is VENDOR/ID, or just an id or a family. */
export async function editorModel(name: string): Promise<LanguageModelV3> {
  const models = await editorChatModels();
  const chat =
    models.find((model) => nameOfEditorModel(model) === `vscode:${name}`) ??
    models.find(({ id }) => id === name) ??
    models.find(({ family }) => family === name);
  if (!chat) throw new ModelError('unknownModel', `vscode:${name}: ${GONE}`);
  return {
    specificationVersion: 'v3',
    provider: 'vscode',
    modelId: name,
    supportedUrls: {},
    doStream: (options) => Promise.resolve({ stream: streamOf(replyOf(chat, options)) }),
    doGenerate: (options) => gather(replyOf(chat, options)),
  };
}

async function* replyOf(
  chat: vscode.LanguageModelChat,
  options: LanguageModelV3CallOptions,
): AsyncGenerator<LanguageModelV3StreamPart, void> {
  const { abortSignal, prompt } = options;
  abortSignal?.throwIfAborted();
  const cancellation = new vscode.CancellationTokenSource();
  const cancel = () => cancellation.cancel();
  abortSignal?.addEventListener('abort', cancel);
  let unified: LanguageModelV3FinishReason['unified'] = 'stop';
  try {
    const response = await chat.sendRequest(prompt.map(messageFor), optionsFor(options), cancellation.token);
    yield { type: 'text-start', id: 'text' };
    for await (const part of response.stream) {
      if (part instanceof vscode.LanguageModelTextPart) {
        yield { type: 'text-delta', id: 'text', delta: part.value };
      } else if (part instanceof vscode.LanguageModelToolCallPart) {
        unified = 'tool-calls';
        const input = JSON.stringify(part.input);
        yield { type: 'tool-call', toolCallId: part.callId, toolName: part.name, input };
      }
    }
  } catch (error) {
    abortSignal?.throwIfAborted();
    if (!OUT_OF_TOKENS.test(messageOf(error))) throw explained(error, nameOfEditorModel(chat));
    unified = 'length';
  } finally {
    abortSignal?.removeEventListener('abort', cancel);
    cancellation.dispose();
  }
  // A cancelled stream may simply end, which must not pass for a whole answer.
  abortSignal?.throwIfAborted();
  yield { type: 'text-end', id: 'text' };
  yield { type: 'finish', usage: NO_USAGE, finishReason: { unified, raw: undefined } };
}

function optionsFor({
  tools = [],
  maxOutputTokens,
}: LanguageModelV3CallOptions): vscode.LanguageModelChatRequestOptions {
  return {
    justification: JUSTIFICATION,
    // Each vendor has its own options. This one is Copilot's.
    modelOptions: maxOutputTokens === undefined ? {} : { max_tokens: maxOutputTokens },
    tools: tools
      .filter((tool) => tool.type === 'function')
      .map(({ name, description = '', inputSchema }) => ({ name, description, inputSchema })),
  };
}

/** VS Code knows only two roles: instructions and tool results go as the user's. */
function messageFor(message: LanguageModelV3Message): vscode.LanguageModelChatMessage {
  if (message.role === 'system') return vscode.LanguageModelChatMessage.User(message.content);
  const { User, Assistant } = vscode.LanguageModelChatMessageRole;
  const parts = message.content.flatMap((part): vscode.LanguageModelChatMessage['content'] => {
    if (part.type === 'text') return [new vscode.LanguageModelTextPart(part.text)];
    if (part.type === 'tool-result') return [resultFor(part)];
    if (part.type !== 'tool-call') return [];
    const input = typeof part.input === 'object' && part.input !== null ? part.input : {};
    return [new vscode.LanguageModelToolCallPart(part.toolCallId, part.toolName, input)];
  });
  return new vscode.LanguageModelChatMessage(message.role === 'assistant' ? Assistant : User, parts);
}

function resultFor({
  toolCallId,
  output,
}: LanguageModelV3ToolResultPart): vscode.LanguageModelToolResultPart {
  const text = output.type === 'text' || output.type === 'error-text' ? output.value : JSON.stringify(output);
  const marked = output.type === 'error-text' ? `Error: ${text}` : text;
  return new vscode.LanguageModelToolResultPart(toolCallId, [new vscode.LanguageModelTextPart(marked)]);
}

function explained(error: unknown, model: string): ModelError {
  const inner = error instanceof Error && error.cause instanceof Error ? error.cause : error;
  const names = [error, inner].map((each) => (each instanceof Error ? `${each.name} ${each.message}` : ''));
  const known = FAILURES.find(([pattern]) => pattern.test([systemCode(error), ...names].join(' ')));
  if (known) return new ModelError(known[1], `${model}: ${known[2]}`, { cause: error });
  const message = `${model}: The request failed (${messageOf(inner)}). Retry, or swap the model.`;
  return new ModelError('request', message, { cause: error });
}

function streamOf<Part>(parts: AsyncGenerator<Part, void>): ReadableStream<Part> {
  return new ReadableStream({
    async pull(controller) {
      const next = await parts.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    async cancel() {
      await parts.return();
    },
  });
}

async function gather(
  parts: AsyncIterable<LanguageModelV3StreamPart>,
): Promise<LanguageModelV3GenerateResult> {
  const calls: LanguageModelV3Content[] = [];
  let text = '';
  let finishReason: LanguageModelV3FinishReason = { unified: 'other', raw: undefined };
  for await (const part of parts) {
    if (part.type === 'text-delta') text += part.delta;
    if (part.type === 'tool-call') calls.push(part);
    if (part.type === 'finish') finishReason = part.finishReason;
  }
  return { content: [{ type: 'text', text }, ...calls], finishReason, usage: NO_USAGE, warnings: [] };
}
