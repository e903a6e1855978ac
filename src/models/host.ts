import type { LanguageModelV3 } from '@ai-sdk/provider';

export const PROVIDERS = ['openai', 'anthropic', 'google', 'openai-compatible', 'ollama', 'vscode'] as const;

export type Provider = (typeof PROVIDERS)[number];

export interface Credentials {
  apiKey?: string;
  baseUrl?: string;
}

export interface RequestLimits {
  /** Further attempts after a rate limit, an overload or a dropped connection. */
  retries?: number;
  /** How long a request may go without a byte. */
  stallSeconds?: number;
  /** Requests to one provider at a time. */
  concurrency?: number;
  requestsPerMinute?: number;
}

/** Where keys and endpoints come from: the user's settings, secret storage or environment, never a story folder. */
export interface ModelHost {
  /** `PROVIDER:NAME`, if the writer has chosen one. */
  defaultModel(): string | undefined;
  credentials(provider: Provider): Promise<Credentials>;
  limits(): RequestLimits;
  /** The `vscode` provider. Only the editor has it. */
  editorModel?(name: string): Promise<LanguageModelV3>;
  /** The sentence that tells this host's user how to add a model or correct a key. */
  setupHint: string;
}
