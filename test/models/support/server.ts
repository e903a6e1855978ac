// The model server itself, free of vitest. test/support/model-server.ts shows how to use it.
import { once } from 'node:events';
import { createServer, STATUS_CODES, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import type { LLMock } from '@copilotkit/aimock';
import {
  contentsOf,
  type Answer,
  type Failure,
  type Place,
  type Protocol,
  type Reply,
  type ServerRequest,
} from './script';
import { errorOf, eventText, framesOf, passagesOf, startFramer } from './wire';

export const TEST_KEY = 'sk-test-7f3a9c1e5b2d4068';

/** A scripted reply. */
export interface Scripted {
  /** Resolves when it has reached its `hold` or `stall`. */
  held: Promise<ServerRequest>;
  /** Lets it go on from its `hold`, even if it has not got there yet. */
  release(): void;
}

type Answering = (request: ServerRequest) => Answer | Promise<Answer>;

interface Step {
  answer: Answer;
  times: number;
  onHeld?(request: ServerRequest): void;
  released?: Promise<void>;
}

export async function startModelServer(): Promise<ModelServer> {
  const server = new ModelServer(await startFramer());
  await server.listen();
  return server;
}

export class ModelServer {
  url = '';
  /** Points every provider here, with `TEST_KEY`. It chooses no model. */
  env: Record<string, string> = {};
  /** The requests for a reply, in the order they came. */
  readonly requests: ServerRequest[] = [];
  /** What each provider's list endpoint offers. */
  models = {
    openai: ['gpt-4o', 'gpt-4o-mini', 'text-embedding-3-small'],
    anthropic: ['claude-sonnet-4-5', 'claude-haiku-4-5'],
    google: ['gemini-2.5-flash', 'gemini-embedding-001'],
    ollama: ['llama3.2:latest', 'nomic-embed-text:latest'],
  };
  /** If set, any other key gets a 401, in lists too. Ollama is not asked for one. */
  requiredKey: string | undefined;

  private readonly script: Step[] = [];
  private readonly byModel = new Map<string, Answering>();
  private otherwise: Answering | undefined;
  private readonly http = createServer((incoming, response) => {
    this.serve(incoming, response).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else sendFailure(response, 'chat', { status: 400, body: `The test server failed: ${String(error)}` });
    });
  });

  constructor(private readonly framer: LLMock) {}

  async listen(): Promise<void> {
    await once(this.http.listen(0, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${(this.http.address() as AddressInfo).port}`;
    this.env = {
      OPENAI_API_KEY: TEST_KEY,
      OPENAI_BASE_URL: `${this.url}/v1`,
      ANTHROPIC_API_KEY: TEST_KEY,
      ANTHROPIC_BASE_URL: this.url,
      GOOGLE_GENERATIVE_AI_API_KEY: TEST_KEY,
      GOOGLE_GEMINI_BASE_URL: this.url,
      OLLAMA_HOST: `${this.url}/ollama`,
    };
  }

  reply(reply: Reply & { times?: number }): Scripted {
    const held = deferred<ServerRequest>();
    const released = deferred<void>();
    this.script.push({
      answer: reply,
      times: reply.times ?? 1,
      onHeld: held.resolve,
      released: released.promise,
    });
    return { held: held.promise, release: released.resolve };
  }

  fail(failure: Failure & { times?: number }): void {
    this.script.push({ answer: failure, times: failure.times ?? 1 });
  }

  /** With a model's bare name, answers all its requests. Without, answers whatever the script does not. */
  answer(...args: [Answering] | [model: string, Answering]): void {
    if (args.length === 1) this.otherwise = args[0];
    else this.byModel.set(...args);
  }

  /** Releases every request that has come so far. */
  release(): void {
    for (const request of this.requests) request.release();
  }

  async close(): Promise<void> {
    if (!this.http.listening) return;
    const closed = once(this.http.close(), 'close');
    this.http.closeAllConnections();
    await Promise.all([closed, this.framer.stop()]);
  }

  private async serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const route = routeOf(incoming);
    if (!route) return sendFailure(response, 'chat', { status: 404, body: '404 page not found' });
    const { provider, protocol } = route;
    const { authorization, 'x-api-key': anthropicKey, 'x-goog-api-key': googleKey } = incoming.headers;
    const key = anthropicKey ?? googleKey ?? authorization?.replace('Bearer ', '');
    const isRefused = this.requiredKey !== undefined && provider !== 'ollama' && key !== this.requiredKey;
    if (incoming.method === 'GET') {
      return isRefused
        ? sendFailure(response, protocol, { status: 401 })
        : sendList(response, provider, this.models);
    }

    const exchange = new Exchange(route, incoming, JSON.parse(await text(incoming)), response);
    this.requests.push(exchange.request);
    const step = isRefused ? { answer: { status: 401 }, times: 1 } : await this.stepFor(exchange.request);
    if ('status' in step.answer) sendFailure(response, protocol, step.answer);
    else await exchange.stream(this.framer, step.answer, step);
  }

  private async stepFor(request: ServerRequest): Promise<Step> {
    const [next] = this.script;
    const answering = this.byModel.get(request.model) ?? (next ? undefined : this.otherwise);
    if (answering) return { answer: await answering(request), times: 1 };
    if (!next) {
      const body = errorOf(request.protocol, 400, 'The test server has no answer left in its script.');
      return { answer: { status: 400, body }, times: 1 };
    }
    if (--next.times <= 0) this.script.shift();
    return next;
  }
}

type Route = Pick<ServerRequest, 'provider' | 'protocol'>;

class Exchange {
  readonly request: ServerRequest;
  private readonly released = deferred<void>();
  private hasCut = false;

  constructor(
    route: Route,
    { url: path = '', headers }: IncomingMessage,
    body: Record<string, unknown>,
    private readonly response: ServerResponse,
  ) {
    const closed = deferred<void>();
    this.request = {
      ...route,
      ...contentsOf(body),
      model: String(body.model ?? /models\/([^:]+):/.exec(path)?.[1]),
      path,
      headers,
      body,
      receivedAt: performance.now(),
      clientClosed: false,
      clientClosedAt: undefined,
      closed: closed.promise,
      isHeld: false,
      release: this.released.resolve,
    };
    response.on('close', () => {
      if (!response.writableEnded && !this.hasCut) {
        Object.assign(this.request, { clientClosed: true, clientClosedAt: performance.now() });
      }
      closed.resolve();
    });
  }

  async stream(framer: LLMock, reply: Reply, step: Step): Promise<void> {
    const { request, response } = this;
    const whole = passagesOf(reply).join('');
    const stop = offsetOf(
      reply.hold ?? reply.stall ?? reply.cut ?? reply.end ?? (reply.error && true),
      whole,
    );
    const usage = reply.usage ?? {
      inputTokens: Math.ceil(request.text.length / 4),
      outputTokens: Math.ceil(whole.length / 4),
    };
    const frames = await framesOf(framer, request.protocol, { ...reply, usage }, stop);
    // Google's calls come whole with its finish marker, so a place inside them is the place before them.
    const reached = frames.findIndex(({ sent }) => sent >= stop);
    const stopBefore = reached < 0 ? -1 : Math.min(stop === 0 ? 0 : reached + 1, frames.length - 1);

    response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
    for (const [index, { data }] of frames.entries()) {
      if (index === stopBefore && !(await this.interrupt(reply, step))) return;
      if (reply.chunkMs) await delay(reply.chunkMs);
      if (response.destroyed) return;
      response.write(data);
    }
    response.end();
  }

  /** Resolves to whether the reply goes on. */
  private async interrupt(reply: Reply, step: Step): Promise<boolean> {
    const { request, response } = this;
    if (reply.hold !== undefined || reply.stall !== undefined) {
      request.isHeld = true;
      step.onHeld?.(request);
      const releases =
        reply.hold === undefined ? [] : [this.released.promise, step.released ?? request.closed];
      await Promise.race([request.closed, ...releases]);
      request.isHeld = false;
      return true;
    }
    if (reply.cut === undefined) {
      response.end(reply.error && eventText(request.protocol, JSON.stringify(reply.error)));
    } else {
      this.hasCut = true;
      response.socket?.end();
    }
    return false;
  }
}

function routeOf({ url = '', method, headers }: IncomingMessage): Route | undefined {
  const path = url.replace(/\?.*/, '');
  const last = method === 'GET' ? 'models' : 'chat/completions';
  if (path === `/ollama/v1/${last}`) return { provider: 'ollama', protocol: 'chat' };
  if (path.startsWith('/v1beta/models')) return { provider: 'google', protocol: 'google' };
  if (path === '/v1/messages' || (path === '/v1/models' && headers['anthropic-version'])) {
    return { provider: 'anthropic', protocol: 'anthropic' };
  }
  if (path === '/v1/responses') return { provider: 'openai', protocol: 'responses' };
  return path === `/v1/${last}` ? { provider: 'openai', protocol: 'chat' } : undefined;
}

function offsetOf(place: Place | undefined, whole: string): number {
  if (place === undefined) return Infinity;
  if (place === true) return Math.ceil(whole.length / 2);
  if (typeof place === 'number') return Math.min(place, whole.length);
  if (!whole.includes(place)) throw new Error(`The reply does not contain "${place}".`);
  return whole.indexOf(place) + place.length;
}

function sendFailure(response: ServerResponse, protocol: Protocol, { status, headers, body }: Failure): void {
  const content = body ?? errorOf(protocol, status, STATUS_CODES[status] ?? 'Overloaded');
  response.writeHead(status, { 'content-type': 'application/json', ...headers });
  response.end(typeof content === 'string' ? content : JSON.stringify(content));
}

function sendList(
  response: ServerResponse,
  provider: Route['provider'],
  models: ModelServer['models'],
): void {
  const names = models[provider];
  const methods = (name: string) => [name.includes('embedding') ? 'embedContent' : 'generateContent'];
  const list =
    provider === 'google'
      ? {
          models: names.map((name) => ({
            name: `models/${name}`,
            supportedGenerationMethods: methods(name),
          })),
        }
      : { object: 'list', data: names.map((id) => ({ id, object: 'model' })), has_more: false };
  response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(list));
}

function deferred<T>(): { promise: Promise<T>; resolve(value: T): void } {
  let resolve: (value: T) => void = () => undefined;
  const promise = new Promise<T>((settle) => (resolve = settle));
  return { promise, resolve };
}
