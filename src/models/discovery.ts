import { Connection } from './connection';
import { endpointOf, PROVIDER_NAMES, type Endpoint } from './endpoint';
import { explain } from './explain';
import { Fault, faultOf, providerFault } from './fault';
import type { Credentials, ModelHost, Provider } from './host';
import { dig, parseJson } from './json';
import { ModelError } from './model-error';
import { Models } from './models';

const STALL_SECONDS = 15;
const MOST_PAGES = 20;
const SETUP_HINT = 'Check the key and the server address, and try again.';

/** List endpoints say little about what a model does, so its name has to tell. */
const NOT_FOR_CHAT =
  /embed|rerank|moderation|whisper|transcribe|dall-e|minilm|computer-use|deep-research|robotics|(?:^|[-/_])(?:tts|audio|realtime|live|image|imagen|veo|sora|lyria|aqa|bge)(?:$|[-:_])/i;
const OPENAI_CHAT = /^(?:ft:)?(?:gpt-|chatgpt-|codex-|o\d)(?!.*(?:instruct|search))/;

/** The names of the chat models that these credentials can use, without the provider's prefix. */
export async function listModels(
  provider: Provider,
  credentials: Credentials,
  signal: AbortSignal,
): Promise<string[]> {
  const subject = 'Listing models';
  if (provider === 'vscode') {
    throw new ModelError(
      'noModel',
      `${subject}: Only ${PROVIDER_NAMES.vscode} can list its own. Run Set Up Model there.`,
    );
  }
  const endpoint = endpointOf(provider, credentials, subject, SETUP_HINT);
  const connection = new Connection(signal, STALL_SECONDS);
  try {
    const entries = await entriesAt(endpoint, connection);
    return [...new Set(entries.flatMap((entry) => chatName(provider, entry) ?? []))];
  } catch (error) {
    signal.throwIfAborted();
    const fault = faultOf(connection.signal.aborted ? connection.signal.reason : error, connection.phase);
    const aboutList = fault.why === 'unknownModel' ? new Fault('notAnApi', fault.facts) : fault;
    throw explain(aboutList, { subject, endpoint, setupHint: SETUP_HINT, attempts: 1 });
  } finally {
    connection.close();
  }
}

/** Makes one tiny real request, which the provider charges for, and does not retry it. */
export async function testConnection(model: string, host: ModelHost, signal: AbortSignal): Promise<void> {
  const once: ModelHost = {
    defaultModel: () => model,
    credentials: (provider) => host.credentials(provider),
    limits: () => ({ ...host.limits(), retries: 0 }),
    editorModel: host.editorModel?.bind(host),
    setupHint: host.setupHint,
  };
  await new Models().stream(
    {
      model,
      system: '',
      messages: [{ role: 'user', text: 'Reply with OK.' }],
      tools: [],
      maxOutputTokens: 16,
    },
    { host: once, signal, onProgress: () => undefined },
  );
}

async function entriesAt(endpoint: Endpoint, connection: Connection): Promise<unknown[]> {
  const entries: unknown[] = [];
  let query = { anthropic: '?limit=1000', google: '?pageSize=1000' }[endpoint.provider as string] ?? '';
  for (let pages = 0; pages < MOST_PAGES; pages++) {
    const response = await connection.fetch(`${endpoint.url}/models${query}`, {
      headers: keyHeaders(endpoint),
    });
    const text = await response.text();
    const page = parseJson(text);
    if (dig(page, 'error')) throw providerFault(text);
    // Ollama lists `null` when it has no models.
    const listed = dig(page, 'data') === null ? [] : (dig(page, 'data') ?? dig(page, 'models') ?? page);
    if (!Array.isArray(listed)) throw new Fault('notAnApi', { detail: 'It sent no list of models.' });
    entries.push(...(listed as unknown[]));

    const next = nextQuery(page);
    if (!next || next === query) break;
    query = next;
  }
  return entries;
}

function nextQuery(page: unknown): string | undefined {
  const token = dig(page, 'nextPageToken');
  if (typeof token === 'string' && token) return `?pageSize=1000&pageToken=${encodeURIComponent(token)}`;
  const last = dig(page, 'has_more') === true ? dig(page, 'last_id') : undefined;
  return typeof last === 'string' ? `?limit=1000&after_id=${encodeURIComponent(last)}` : undefined;
}

function keyHeaders({ provider, key }: Endpoint): Record<string, string> {
  if (!key) return {};
  if (provider === 'anthropic') return { 'x-api-key': key, 'anthropic-version': '2023-06-01' };
  return provider === 'google' ? { 'x-goog-api-key': key } : { authorization: `Bearer ${key}` };
}

function chatName(provider: Provider, entry: unknown): string | undefined {
  const id = dig(entry, 'id') ?? dig(entry, 'name');
  if (typeof id !== 'string' || NOT_FOR_CHAT.test(id)) return undefined;
  if (provider === 'openai') return OPENAI_CHAT.test(id) ? id : undefined;
  if (provider !== 'google') return id;
  const methods = dig(entry, 'supportedGenerationMethods');
  return Array.isArray(methods) && !methods.includes('generateContent')
    ? undefined
    : id.replace(/^models\//, '');
}
