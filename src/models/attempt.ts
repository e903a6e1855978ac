import type {
  LanguageModelV3FinishReason,
  LanguageModelV3Prompt,
  LanguageModelV3StreamPart,
} from '@ai-sdk/provider';
import { LoreloomError } from '../errors';
import { untilAborted } from './abort';
import type { Adapter } from './adapters';
import { Connection } from './connection';
import type { Endpoint } from './endpoint';
import type { ModelProgress, ModelReply, ModelRequest } from './exchange';
import { Fault, faultOf } from './fault';
import { isCutShort } from './finish';
import { Meter } from './meter';
import type { Tariff } from './prices';
import { ReplyDraft } from './reply-draft';
import { scrubBody } from './scrub';

/** What all the attempts at one request share. */
export interface Round {
  request: ModelRequest;
  endpoint: Endpoint;
  adapter: Adapter;
  tariff: Tariff | undefined;
  stallSeconds: number;
  signal: AbortSignal;
  onProgress: (progress: ModelProgress) => void;
}

/** Sends `prompt` once. Rejects with the signal's reason, the editor's own `LoreloomError`, or a `Fault`. */
export async function attempt(round: Round, prompt: LanguageModelV3Prompt): Promise<ModelReply> {
  const { request, signal, onProgress } = round;
  const connection = new Connection(signal, round.stallSeconds);
  const draft = new ReplyDraft(request, onProgress);
  const meter = new Meter(request, round.tariff);
  try {
    const stream = await open(round, prompt, connection);
    const reason = await read(stream, connection, (part) => {
      meter.add(part);
      draft.add(part);
    });
    const cutShort = isCutShort(reason);
    const message = draft.message(cutShort);
    const finish = cutShort ? 'length' : message.toolCalls.length > 0 ? 'toolCalls' : 'stop';
    return { message, finish, usage: meter.usage(draft.written) };
  } catch (error) {
    const interrupted = connection.signal.aborted;
    const cause: unknown = interrupted ? connection.signal.reason : error;
    const { written } = draft;
    // A provider that has taken a request on charges for its input, even if it is dropped before the first word.
    if (written || meter.hasReport || (interrupted && connection.phase === 'answered')) {
      onProgress({ type: 'spent', usage: meter.usage(written) });
    }
    signal.throwIfAborted();
    if (cause instanceof LoreloomError) throw cause;
    throw faultOf(cause, connection.phase);
  } finally {
    connection.close();
  }
}

async function open(
  { adapter, endpoint, request, onProgress }: Round,
  prompt: LanguageModelV3Prompt,
  connection: Connection,
): Promise<ReadableStream<LanguageModelV3StreamPart>> {
  const { signal } = connection;
  let announced = false;
  const announce = (json: string) => {
    signal.throwIfAborted();
    // Google's SDK continues a very long answer with further requests, which void nothing.
    if (!announced) onProgress({ type: 'sent', body: scrubBody(json, endpoint.key) });
    announced = true;
  };
  const model = adapter.connect((url, init) => {
    if (typeof init?.body === 'string') announce(init.body);
    return connection.fetch(url, init);
  });
  if (endpoint.provider === 'vscode') {
    const { tools, maxOutputTokens } = adapter.options;
    announce(JSON.stringify({ model: request.model, prompt, tools, maxOutputTokens }));
  }
  const { stream } = await untilAborted(
    model.doStream({ ...adapter.options, prompt, abortSignal: signal }),
    signal,
  );
  return stream;
}

async function read(
  stream: ReadableStream<LanguageModelV3StreamPart>,
  connection: Connection,
  onPart: (part: LanguageModelV3StreamPart) => void,
): Promise<LanguageModelV3FinishReason> {
  const reader = stream.getReader();
  for (;;) {
    const { done, value: part } = await untilAborted(reader.read(), connection.signal);
    connection.signal.throwIfAborted();
    if (done) throw new Fault('cut', { transient: true });
    connection.touch();
    if (part.type === 'error') throw part.error;
    onPart(part);
    if (part.type === 'finish') return part.finishReason;
  }
}
