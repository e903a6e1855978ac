import type * as vscode from 'vscode';
import { z } from 'zod';
import { ENDPOINTS } from '../../config/parts/editor';
import { environmentModels } from '../../models/environment';
import { PROVIDERS, type Credentials, type Provider } from '../../models/host';
import { config, setUserSetting } from '../settings';

export interface Connection {
  credentials: Credentials;
  /** Where the key, or failing that the address, was found. */
  source: 'secret storage' | 'your settings' | 'the environment';
}

const savedKey = z.object({ apiKey: z.string(), baseUrl: z.string().optional() });

/** Each provider's key and address. A key goes only to the address that it was given with. */
export class Connections {
  constructor(private readonly secrets: vscode.SecretStorage) {}

  async find(provider: Provider): Promise<Connection> {
    if (provider === 'vscode') return { credentials: {}, source: 'your settings' };
    const baseUrl = config.of(ENDPOINTS)[addressName(provider)];
    const secret = await this.secrets.get(secretName(provider));
    const saved = secret === undefined ? undefined : savedKey.parse(JSON.parse(secret));
    if (saved && saved.baseUrl === baseUrl) return { credentials: saved, source: 'secret storage' };

    const inherited = await environmentModels(process.env).credentials(provider);
    return baseUrl === undefined || baseUrl === inherited.baseUrl
      ? { credentials: inherited, source: 'the environment' }
      : { credentials: { baseUrl }, source: 'your settings' };
  }

  async save(provider: Provider, { apiKey, baseUrl }: Credentials): Promise<void> {
    await setUserSetting(`endpoints.${addressName(provider)}`, baseUrl);
    if (apiKey === undefined) await this.secrets.delete(secretName(provider));
    else await this.secrets.store(secretName(provider), JSON.stringify({ apiKey, baseUrl }));
  }

  /** The providers that have a key in secret storage. */
  async withSavedKeys(): Promise<Provider[]> {
    const secrets = await Promise.all(PROVIDERS.map(async (each) => this.secrets.get(secretName(each))));
    return PROVIDERS.filter((_, at) => secrets[at] !== undefined);
  }

  async forgetKey(provider: Provider): Promise<void> {
    await this.secrets.delete(secretName(provider));
  }
}

/** The providers with a service of their own need a key, and the others an address. */
export function needsKey(provider: Provider): boolean {
  return provider === 'openai' || provider === 'anthropic' || provider === 'google';
}

export function isSetUp(provider: Provider, { apiKey, baseUrl }: Credentials): boolean {
  return (needsKey(provider) ? apiKey : baseUrl) !== undefined;
}

function addressName<Name extends Provider>(provider: Name) {
  return provider === 'openai-compatible'
    ? 'openaiCompatible'
    : (provider as Exclude<Name, 'openai-compatible'>);
}

function secretName(provider: Provider): string {
  return `key.${provider}`;
}
