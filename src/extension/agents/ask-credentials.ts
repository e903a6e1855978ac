import * as vscode from 'vscode';
import { PROVIDER_NAMES } from '../../models/endpoint';
import type { Credentials, Provider } from '../../models/host';
import { needsKey } from './connections';

export const SET_UP = { title: 'Set Up Model', ignoreFocusOut: true };

const OLLAMA_ADDRESS = 'http://127.0.0.1:11434';

/** Asks for what the provider needs. Any address but its own is shown before a key is typed for it. */
export async function askCredentials(
  provider: Provider,
  known: string | undefined,
): Promise<Credentials | undefined> {
  const address = needsKey(provider) && known === undefined ? '' : await askAddress(provider, known);
  if (address === undefined) return undefined;
  const key = provider === 'ollama' ? '' : await askKey(provider);
  return key === undefined
    ? undefined
    : { baseUrl: address.trim() || undefined, apiKey: key.trim() || undefined };
}

function askAddress(provider: Provider, known: string | undefined): Thenable<string | undefined> {
  const name = PROVIDER_NAMES[provider];
  const isOllama = provider === 'ollama';
  const prompt = isOllama
    ? 'Start Ollama, then confirm its address.'
    : 'The service’s address, usually ending in /v1.';
  return vscode.window.showInputBox({
    ...SET_UP,
    prompt: needsKey(provider)
      ? `The address to send the key to. Leave it empty for ${name} itself.`
      : prompt,
    placeHolder: 'Address',
    // OLLAMA_HOST may have no scheme.
    value: isOllama ? (known ?? OLLAMA_ADDRESS).replace(/^(?!\w+:\/\/)([^:/]*)(:\d+)?/, ollamaOrigin) : known,
    validateInput: (text) =>
      needsKey(provider) && text.trim() === '' ? undefined : addressProblem(text.trim()),
  });
}

function ollamaOrigin(_: string, host: string, port = ':11434'): string {
  return `http://${host || '127.0.0.1'}${port}`;
}

function addressProblem(address: string): string | undefined {
  if (!/^https?:\/\//.test(address) || !URL.canParse(address))
    return 'An address begins with http:// or https://.';
  const { username, password, search, hash } = new URL(address);
  // The address is kept in settings, which is no place for a secret.
  return username || password || search || hash
    ? 'Leave out any password, and all from “?” or “#” on.'
    : undefined;
}

function askKey(provider: Provider): Thenable<string | undefined> {
  const what = needsKey(provider)
    ? `Paste your ${PROVIDER_NAMES[provider]} API key.`
    : 'Paste the API key, or leave this empty if the service needs none.';
  return vscode.window.showInputBox({
    ...SET_UP,
    prompt: `${what} It is kept in VS Code’s secret storage.`,
    placeHolder: 'API key',
    password: true,
    validateInput: (text) =>
      needsKey(provider) && text.trim() === '' ? 'Paste a key, or press Escape.' : undefined,
  });
}
