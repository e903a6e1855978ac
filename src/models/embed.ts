import type { EmbeddingModelV3 } from '@ai-sdk/provider';
import { untilAborted } from './abort';
import { Connection } from './connection';
import { PROVIDER_NAMES, type Endpoint } from './endpoint';
import type { Usage } from './exchange';
import { Fault, faultOf } from './fault';
import { ModelError } from './model-error';
import { parseModel } from './model-name';
import type { Tariff } from './prices';
import { estimateTokens } from './usage';

export interface EmbeddingRequest {
  /** `PROVIDER:NAME`. */
  model: string;
  /** At most 100, which is Google's limit. */
  texts: string[];
  purpose: 'query' | 'passage';
}

export interface EmbeddingReply {
  embeddings: number[][];
  usage: Usage;
}

/** What all the attempts at one embedding request share. */
export interface EmbeddingRound {
  request: EmbeddingRequest;
  endpoint: Endpoint;
  connect: (send: typeof fetch) => EmbeddingModelV3;
  tariff: Tariff | undefined;
  stallSeconds: number;
  signal: AbortSignal;
}

export function checkEmbeds(model: string): void {
  const { provider } = parseModel(model);
  if (provider !== 'anthropic' && provider !== 'vscode') return;
  throw new ModelError(
    'noModel',
    `${model}: ${PROVIDER_NAMES[provider]} offers no embeddings. Choose a model of OpenAI, Google, Ollama or a compatible server.`,
  );
}

/** Loads the provider's SDK. It is always given an address and a key, so it never looks in the environment. */
export async function embedderFor(
  { provider, url, key }: Endpoint,
  name: string,
): Promise<EmbeddingRound['connect']> {
  const settings = { baseURL: url, apiKey: key ?? '' };
  if (provider === 'openai') {
    const { createOpenAI } = await import('@ai-sdk/openai');
    return (fetch) => createOpenAI({ ...settings, fetch }).embeddingModel(name);
  }
  if (provider === 'google') {
    const { createGoogleGenerativeAI } = await import('@ai-sdk/google');
    return (fetch) =>
      createGoogleGenerativeAI({ ...settings, fetch }).embeddingModel(name.replace(/^models\//, ''));
  }
  const { createOpenAICompatible } = await import('@ai-sdk/openai-compatible');
  return (fetch) => createOpenAICompatible({ ...settings, name: provider, fetch }).embeddingModel(name);
}

/** Sends the texts once. Rejects with the signal's reason or a `Fault`. */
export async function attemptEmbedding(round: EmbeddingRound): Promise<EmbeddingReply> {
  const { request, tariff, signal } = round;
  const connection = new Connection(signal, round.stallSeconds, 'whole');
  try {
    const { embeddings, usage } = await untilAborted(
      round
        .connect((url, init) => connection.fetch(url, init))
        .doEmbed({
          values: request.texts,
          abortSignal: connection.signal,
          providerOptions: {
            google: { taskType: request.purpose === 'query' ? 'RETRIEVAL_QUERY' : 'RETRIEVAL_DOCUMENT' },
          },
        }),
      connection.signal,
    );
    const lengths = new Set(embeddings.map(({ length }) => length));
    if (embeddings.length !== request.texts.length || lengths.size > 1 || lengths.has(0)) {
      throw new Fault('server', { detail: 'It did not send one embedding for each passage.' });
    }
    const reported = Math.max(0, Math.round(usage?.tokens ?? 0));
    const input = reported || request.texts.reduce((sum, text) => sum + estimateTokens(text), 0);
    const cost = tariff?.({ input, output: 0 }) ?? 0;
    return {
      embeddings,
      usage: { inputTokens: input, outputTokens: 0, cost, estimated: !reported, unpriced: !tariff },
    };
  } catch (error) {
    signal.throwIfAborted();
    throw faultOf(connection.signal.aborted ? connection.signal.reason : error, connection.phase);
  } finally {
    connection.close();
  }
}
