import type { LanguageModelV3, LanguageModelV3CallOptions } from '@ai-sdk/provider';
import type { Endpoint } from './endpoint';
import type { ModelRequest, ToolSpec } from './exchange';
import type { ModelHost } from './host';
import { isRecord } from './json';
import { ModelError } from './model-error';

/** A provider's SDK model, and what its calls need besides the prompt. */
export interface Adapter {
  connect(send: typeof fetch): LanguageModelV3;
  options: Omit<LanguageModelV3CallOptions, 'prompt'>;
}

/** OpenAI models that Chat Completions does not serve. */
const RESPONSES_ONLY = /^(?:gpt-|o\d).*(?:-pro|codex|deep-research)\b|^codex-/;

/** The Responses API refuses a lower limit. */
const LEAST_RESPONSES_OUTPUT = 16;

/** Loads the provider's SDK. It is always given an address and a key, so it never looks in the environment. */
export async function adapterFor(
  endpoint: Endpoint,
  name: string,
  request: ModelRequest,
  host: ModelHost,
): Promise<Adapter> {
  const settings = { baseURL: endpoint.url, apiKey: endpoint.key ?? '' };
  const options = callOptions(request);
  switch (endpoint.provider) {
    case 'openai': {
      const { createOpenAI } = await import('@ai-sdk/openai');
      return usesResponses(endpoint.url, name)
        ? {
            connect: (fetch) => createOpenAI({ ...settings, fetch }).responses(name),
            options: forResponses(request),
          }
        : { connect: (fetch) => createOpenAI({ ...settings, fetch }).chat(name), options };
    }
    case 'anthropic': {
      const { createAnthropic } = await import('@ai-sdk/anthropic');
      return { connect: (fetch) => createAnthropic({ ...settings, fetch })(name), options };
    }
    case 'google': {
      const { createGoogleGenerativeAI } = await import('@ai-sdk/google');
      return {
        connect: (fetch) => createGoogleGenerativeAI({ ...settings, fetch })(name),
        options: forGoogle(request),
      };
    }
    case 'openai-compatible':
    case 'ollama': {
      const { createOpenAICompatible } = await import('@ai-sdk/openai-compatible');
      // Gemini behind a compatible endpoint returns signatures under this name, and reads them from it.
      const compatible = { ...settings, name: 'google', includeUsage: true };
      return {
        connect: (fetch) => createOpenAICompatible({ ...compatible, fetch }).chatModel(name),
        options,
      };
    }
    case 'vscode': {
      if (!host.editorModel) {
        throw new ModelError(
          'noModel',
          `${request.model}: This model works only inside VS Code. ${host.setupHint}`,
        );
      }
      const model = await host.editorModel(name);
      return { connect: () => model, options };
    }
  }
}

/** OpenAI's newer models need Responses to reason and use tools at once; other servers often have only Chat Completions. */
export function usesResponses(url: string, name: string): boolean {
  return /(?:^|\.)api\.openai\.com$/.test(new URL(url).hostname) || RESPONSES_ONLY.test(name);
}

function callOptions({ tools, maxOutputTokens }: ModelRequest, strict?: boolean): Adapter['options'] {
  const functions = tools.map(({ name, description, schema }) => ({
    type: 'function' as const,
    name,
    description,
    inputSchema: schema,
    strict,
  }));
  return {
    maxOutputTokens: Math.max(1, Math.floor(maxOutputTokens)),
    tools: functions.length > 0 ? functions : undefined,
    includeRawChunks: true,
  };
}

/** Unless told otherwise, Responses keeps the conversation and makes every optional argument required. */
function forResponses(request: ModelRequest): Adapter['options'] {
  const maxOutputTokens = Math.max(LEAST_RESPONSES_OUTPUT, request.maxOutputTokens);
  return {
    ...callOptions({ ...request, maxOutputTokens }, false),
    providerOptions: { openai: { store: false } },
  };
}

/** Gemini's schema language has `anyOf` but no `oneOf`, which is what zod writes for a discriminated union. */
function forGoogle(request: ModelRequest): Adapter['options'] {
  const rename = (_name: string, value: unknown) => {
    if (!isRecord(value) || !Array.isArray(value.oneOf)) return value;
    const { oneOf, ...rest } = value;
    return { ...rest, anyOf: oneOf };
  };
  return callOptions({ ...request, tools: JSON.parse(JSON.stringify(request.tools, rename)) as ToolSpec[] });
}
