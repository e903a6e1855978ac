import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished } from 'vitest';
import { environmentModels } from '../../../src/models/environment';
import type { ModelProgress, ModelRequest } from '../../../src/models/exchange';
import type { ModelHost } from '../../../src/models/host';
import { ModelError } from '../../../src/models/model-error';
import { Models } from '../../../src/models/models';
import { modelServer } from '../../support/model-server';

export const CHAT = 'openai:gpt-4o';
/** A model that only the Responses API serves, at any address. */
export const RESPONSES = 'openai:gpt-5-pro';
export const ANTHROPIC = 'anthropic:claude-sonnet-4-5';
export const GOOGLE = 'google:gemini-2.5-flash';
export const COMPATIBLE = 'openai-compatible:house-model';
export const OLLAMA = 'ollama:llama3.2:3b';
export const EVERY_PROTOCOL = [CHAT, RESPONSES, ANTHROPIC, GOOGLE, COMPATIBLE, OLLAMA];

const SEARCH = {
  name: 'search',
  description: 'Searches the story.',
  schema: { type: 'object', properties: { query: { type: 'string' } } },
};

export function requestFor(model: string, changes: Partial<ModelRequest> = {}): ModelRequest {
  const messages = [{ role: 'user' as const, text: 'More tension.' }];
  return { model, system: 'You edit fiction.', messages, tools: [SEARCH], maxOutputTokens: 500, ...changes };
}

export function startRound(models: Models, host: ModelHost, request: ModelRequest) {
  const controller = new AbortController();
  const progress: ModelProgress[] = [];
  const reply = models.stream(request, {
    host,
    signal: controller.signal,
    onProgress: (event) => progress.push(event),
  });
  const events = <T extends ModelProgress['type']>(type: T) =>
    progress.filter((event): event is Extract<ModelProgress, { type: T }> => event.type === type);
  const streamed = (type: 'text' | 'toolInput' = 'text') =>
    events(type)
      .map(({ delta }) => delta)
      .join('');
  return { reply, controller, progress, events, streamed };
}

/** A server, and rounds against it that are not retried unless `env` says so. */
export async function setUp(env: Record<string, string> = {}) {
  const server = await modelServer();
  const host = environmentModels({ ...server.env, LORELOOM_RETRIES: '0', ...env });
  const models = new Models();
  const start = (model: string, changes?: Partial<ModelRequest>) =>
    startRound(models, host, requestFor(model, changes));
  return { server, host, start };
}

export async function failureOf(work: Promise<unknown>): Promise<ModelError> {
  const outcome = await work.catch((error: unknown) => error);
  expect(outcome).toBeInstanceOf(ModelError);
  return outcome as ModelError;
}

/** A loopback server for answers that no provider would give. */
export async function plainServer(listener: RequestListener): Promise<string> {
  const server = createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Variables that point every provider at `url`. */
export function pointedAt(url: string): Record<string, string> {
  return {
    OPENAI_BASE_URL: `${url}/v1`,
    ANTHROPIC_BASE_URL: url,
    GOOGLE_GEMINI_BASE_URL: url,
    OLLAMA_HOST: url,
  };
}
