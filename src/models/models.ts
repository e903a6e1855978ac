import { sleep, untilAborted } from './abort';
import { adapterFor } from './adapters';
import { attempt, type Round } from './attempt';
import {
  attemptEmbedding,
  checkEmbeds,
  embedderFor,
  type EmbeddingReply,
  type EmbeddingRequest,
} from './embed';
import { endpointOf, PROVIDER_NAMES, type Endpoint } from './endpoint';
import type { ModelProgress, ModelReply, ModelRequest } from './exchange';
import { explain } from './explain';
import { Fault } from './fault';
import type { ModelHost, RequestLimits } from './host';
import { parseModel } from './model-name';
import { tariffOf } from './prices';
import { promptOf } from './prompt';
import { RequestQueue } from './queue';
import { spokenDuration } from './retry-after';

export interface StreamOptions {
  host: ModelHost;
  signal: AbortSignal;
  onProgress: (progress: ModelProgress) => void;
  /** The output limit for a retry, since the failed attempt may have used up some of a budget. It may throw. */
  outputLeft?: () => number;
}

interface Attempts<T> {
  send: () => Promise<T>;
  /** Changes the request so that it can be sent again at once. False if it cannot. */
  mend?: (fault: Fault) => boolean;
  beforeRetry?: () => Promise<void>;
}

/** A Retry-After beyond this fails the request instead of holding the queue. */
const LONGEST_WAIT_MS = 120_000;
const FIRST_BACKOFF_MS = 1000;
const LONGEST_BACKOFF_MS = 30_000;

/** The way to every model. Requests made through one instance share a queue for each endpoint. */
export class Models {
  private readonly queues = new Map<string, RequestQueue>();

  /** One model round. It runs no tool, and rejects with a `LoreloomError` or the signal's reason. */
  async stream(request: ModelRequest, options: StreamOptions): Promise<ModelReply> {
    const { host, signal } = options;
    signal.throwIfAborted();
    const limits = withDefaults(host.limits());
    let round = await untilAborted(prepare(request, options, limits.stallSeconds), signal);
    let withNotes = request.messages.some((message) => message.role === 'assistant' && message.provider);
    return this.persevere(request.model, round.endpoint, options, {
      send: () => attempt(round, promptOf(round.request, { withNotes })),
      mend({ why }) {
        if (why !== 'staleSignature' || !withNotes) return false;
        withNotes = false;
        return true;
      },
      async beforeRetry() {
        const maxOutputTokens = options.outputLeft?.() ?? request.maxOutputTokens;
        if (maxOutputTokens >= request.maxOutputTokens) return;
        round = await untilAborted(
          prepare({ ...request, maxOutputTokens }, options, limits.stallSeconds),
          signal,
        );
      },
    });
  }

  /** An embedding for each text. Rejects as `stream` does. */
  async embed(request: EmbeddingRequest, host: ModelHost, signal: AbortSignal): Promise<EmbeddingReply> {
    const { model } = request;
    checkEmbeds(model);
    const { provider, name } = parseModel(model);
    const endpoint = endpointOf(provider, await host.credentials(provider), model, host.setupHint);
    const [connect, tariff] = await Promise.all([embedderFor(endpoint, name), tariffOf(model, endpoint.url)]);
    const { stallSeconds } = withDefaults(host.limits());
    const send = () => attemptEmbedding({ request, endpoint, connect, tariff, stallSeconds, signal });
    return this.persevere(model, endpoint, { host, signal, onProgress: () => undefined }, { send });
  }

  /** Sends a request in its turn, and again after a fault that may pass. */
  private async persevere<T>(
    subject: string,
    endpoint: Endpoint,
    { host, signal, onProgress }: StreamOptions,
    { send, mend, beforeRetry }: Attempts<T>,
  ): Promise<T> {
    const limits = withDefaults(host.limits());
    const queue = this.queueFor(endpoint);
    const onWait = (reason: string) => onProgress({ type: 'waiting', reason });
    let retries = 0;

    for (;;) {
      await queue.enter(limits, signal, onWait);
      const outcome = await attemptInTurn(send, queue);
      if (!(outcome instanceof Fault)) return outcome;
      if (mend?.(outcome)) continue;

      const { transient, retryAfterMs } = outcome.facts;
      if (!transient || retries >= limits.retries || (retryAfterMs ?? 0) > LONGEST_WAIT_MS) {
        throw explain(outcome, { subject, endpoint, setupHint: host.setupHint, attempts: retries + 1 });
      }
      const wait = retryAfterMs ?? backoffMs(retries);
      retries++;
      onWait(
        `${setback(outcome, endpoint)} Trying again in ${spokenDuration(wait)} (${retries} of ${limits.retries}).`,
      );
      await sleep(wait, signal);
      await beforeRetry?.();
    }
  }

  private queueFor({ provider, url }: Endpoint): RequestQueue {
    const key = `${provider} ${url}`;
    const queue = this.queues.get(key) ?? new RequestQueue(PROVIDER_NAMES[provider]);
    this.queues.set(key, queue);
    return queue;
  }
}

function withDefaults(limits: RequestLimits): Required<RequestLimits> {
  const above0 = (value: number | undefined, fallback: number) =>
    value !== undefined && value > 0 ? value : fallback;
  return {
    retries: limits.retries === 0 ? 0 : Math.floor(above0(limits.retries, 3)),
    stallSeconds: above0(limits.stallSeconds, 180),
    concurrency: Math.ceil(above0(limits.concurrency, 32)),
    requestsPerMinute: Math.ceil(above0(limits.requestsPerMinute, Infinity)),
  };
}

/** Loads all that a round needs beforehand, so that an abort has nothing to wait for. */
async function prepare(request: ModelRequest, options: StreamOptions, stallSeconds: number): Promise<Round> {
  const { host, signal, onProgress } = options;
  const { provider, name } = parseModel(request.model);
  const endpoint = endpointOf(provider, await host.credentials(provider), request.model, host.setupHint);
  const [adapter, tariff] = await Promise.all([
    adapterFor(endpoint, name, request, host),
    tariffOf(request.model, endpoint.url),
  ]);
  return { request, endpoint, adapter, tariff, stallSeconds, signal, onProgress };
}

/** A Retry-After holds the queue before the turn is given up, so that the next request does not slip through. */
async function attemptInTurn<T>(send: () => Promise<T>, queue: RequestQueue): Promise<T | Fault> {
  try {
    return await send();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const { retryAfterMs } = error.facts;
    if (retryAfterMs && retryAfterMs <= LONGEST_WAIT_MS) queue.hold(retryAfterMs);
    return error;
  } finally {
    queue.leave();
  }
}

/** The jitter keeps agents that failed together from returning together. */
function backoffMs(retries: number): number {
  return Math.min(FIRST_BACKOFF_MS * 2 ** retries, LONGEST_BACKOFF_MS) * (1 - Math.random() / 2);
}

function setback({ why }: Fault, { provider }: Endpoint): string {
  if (why === 'rateLimit') return `${PROVIDER_NAMES[provider]} says that you have reached its rate limit.`;
  if (why === 'server') return `${PROVIDER_NAMES[provider]} is overloaded or having trouble.`;
  return why === 'garbledCall' ? 'The model garbled its use of a tool.' : 'The connection dropped.';
}
