import type { Credentials, Provider } from './host';
import { ModelError } from './model-error';

/** Where a provider's requests go. `url` has no trailing slash, and is empty for the editor's own models. */
export interface Endpoint {
  provider: Provider;
  url: string;
  key: string | undefined;
}

export const PROVIDER_NAMES: Record<Provider, string> = {
  openai: 'OpenAI',
  anthropic: 'Anthropic',
  google: 'Google',
  'openai-compatible': 'The model server',
  ollama: 'Ollama',
  vscode: 'VS Code',
};

const DEFAULT_URLS: Partial<Record<Provider, string>> = {
  openai: 'https://api.openai.com/v1',
  anthropic: 'https://api.anthropic.com',
  google: 'https://generativelanguage.googleapis.com',
  ollama: '127.0.0.1',
};

const NEEDS_KEY: Provider[] = ['openai', 'anthropic', 'google'];

/** `subject` names what is being used, and `hint` says how to correct a key or an address. */
export function endpointOf(
  provider: Provider,
  credentials: Credentials,
  subject: string,
  hint: string,
): Endpoint {
  if (provider === 'vscode') return { provider, url: '', key: undefined };
  const problem = (kind: 'auth' | 'noModel' | 'connection', cause: string) =>
    new ModelError(kind, `${subject}: ${cause} ${hint}`);

  const address = credentials.baseUrl?.trim() || DEFAULT_URLS[provider];
  if (!address) throw problem('noModel', 'No server address is set (OPENAI_BASE_URL in a terminal).');
  const url = apiUrl(provider, address);
  // The address is not repeated, since a mistyped one may hold a password or be the key itself.
  if (!url) {
    throw problem(
      'connection',
      'The server address cannot be used. It must begin with http:// or https://, and hold no password, "?" or "#".',
    );
  }

  const key = credentials.apiKey?.trim() || undefined;
  if (!key && NEEDS_KEY.includes(provider)) {
    throw problem('auth', `No API key is set for ${PROVIDER_NAMES[provider]}.`);
  }
  if (key && !/^[ -~]+$/.test(key)) {
    throw problem(
      'auth',
      'The API key holds a line break or another character that no key has. Copy it again.',
    );
  }
  return { provider, url, key };
}

function apiUrl(provider: Provider, address: string): string | undefined {
  const full = provider === 'ollama' ? ollamaAddress(address) : address;
  if (!URL.canParse(full)) return undefined;
  const url = new URL(full);
  if (!/^https?:$/.test(url.protocol) || url.username || url.password || url.search || url.hash)
    return undefined;

  const base = url.origin + url.pathname.replace(/\/+$/, '');
  if (provider === 'openai' || provider === 'openai-compatible')
    return base.replace(/\/chat\/completions$/, '');
  if (/\/v1(?:alpha|beta)?$/.test(url.pathname.replace(/\/+$/, ''))) return base;
  return base + (provider === 'google' ? '/v1beta' : '/v1');
}

/** OLLAMA_HOST may leave out the scheme, the host or the port, and often names the address that Ollama listens on. */
function ollamaAddress(address: string): string {
  const full = address.includes('://')
    ? address
    : address.replace(/^[^/]*/, (host) => {
        const named = host.startsWith(':') ? `127.0.0.1${host}` : host;
        return `http://${named}${/:\d+$/.test(named) ? '' : ':11434'}`;
      });
  return full.replace(/\/\/0\.0\.0\.0(?=[:/]|$)/, '//127.0.0.1').replace(/\/api\/?$/, '');
}
