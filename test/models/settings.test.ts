import { build } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { usesResponses } from '../../src/models/adapters';
import { endpointOf } from '../../src/models/endpoint';
import { agentEnvironment } from '../../src/agents/environment';
import { environmentModels } from '../../src/models/environment';
import { modelOrDefault, parseModel } from '../../src/models/model-name';

describe('model names', () => {
  test.each([
    ['ollama:llama3.2:3b', 'ollama', 'llama3.2:3b'],
    [' OpenAI: ft:gpt-4o:me::x ', 'openai', 'ft:gpt-4o:me::x'],
    ['openai-compatible:meta/llama', 'openai-compatible', 'meta/llama'],
    ['google:models/gemini-2.5-pro', 'google', 'models/gemini-2.5-pro'],
  ])('%s', (ref, provider, name) => {
    expect(parseModel(ref)).toEqual({ provider, name });
  });

  test.each(['', 'gpt-4o', 'openai:', 'claude:opus', 'openai:a\nb', 'google:../files', 'google:x?y='])(
    '%j is refused',
    (ref) => {
      const message = expect.stringContaining('openai, anthropic, google, openai-compatible, ollama, vscode');
      expect(() => parseModel(ref)).toThrow(expect.objectContaining({ code: 'invalid', message }));
    },
  );

  test('the default stands in for a missing name, and without one the error says how to add it', () => {
    const host = environmentModels({ LORELOOM_MODEL: 'ollama:llama3.2' });
    expect([undefined, ' ', 'openai:o3'].map((ref) => modelOrDefault(ref, host))).toEqual([
      'ollama:llama3.2',
      'ollama:llama3.2',
      'openai:o3',
    ]);
    expect(() => modelOrDefault(undefined, environmentModels({}))).toThrow(
      expect.objectContaining({ kind: 'noModel', message: expect.stringContaining(host.setupHint) }),
    );
  });
});

describe('the environment', () => {
  test('only variables about models are kept', () => {
    const env = {
      PATH: '/bin',
      GITHUB_TOKEN: 'x',
      GEMINI_API_KEY: ' g\n',
      OPENAI_API_KEY: '',
      LORELOOM_RETRIES: '0',
    };
    expect(agentEnvironment(env)).toEqual({ GEMINI_API_KEY: 'g', LORELOOM_RETRIES: '0' });
  });

  test('each provider gets its own key', async () => {
    const host = environmentModels({ OPENAI_API_KEY: 'o', GOOGLE_API_KEY: 'last', GEMINI_API_KEY: 'g' });
    const providers = ['openai', 'openai-compatible', 'google', 'anthropic', 'ollama'] as const;
    const credentials = await Promise.all(providers.map((provider) => host.credentials(provider)));
    expect(credentials.map(({ apiKey }) => apiKey)).toEqual(['o', 'o', 'g', undefined, undefined]);
  });

  test('limits are read', () => {
    const env = {
      LORELOOM_RETRIES: '0',
      LORELOOM_STALL_SECONDS: '0.5',
      LORELOOM_CONCURRENCY: '2',
      LORELOOM_REQUESTS_PER_MINUTE: '10',
    };
    expect(environmentModels(env).limits()).toEqual({
      retries: 0,
      stallSeconds: 0.5,
      concurrency: 2,
      requestsPerMinute: 10,
    });
  });

  test.each([
    ['LORELOOM_RETRIES', '-1'],
    ['LORELOOM_RETRIES', 'many'],
    ['LORELOOM_STALL_SECONDS', '0'],
    ['LORELOOM_CONCURRENCY', '1.5'],
    ['LORELOOM_REQUESTS_PER_MINUTE', '0'],
  ])('%s=%s is refused', (variable, value) => {
    const host = environmentModels({ [variable]: value });
    expect(() => host.limits()).toThrow(`${variable} is “${value}”. It should be`);
  });
});

describe('addresses, which are only worked out here', () => {
  test.each([
    ['openai', undefined, 'https://api.openai.com/v1'],
    ['openai-compatible', 'https://example.test/api/v1/chat/completions/', 'https://example.test/api/v1'],
    ['anthropic', undefined, 'https://api.anthropic.com/v1'],
    ['anthropic', 'https://example.test/v1/', 'https://example.test/v1'],
    ['anthropic', 'https://example.test/claude', 'https://example.test/claude/v1'],
    ['google', undefined, 'https://generativelanguage.googleapis.com/v1beta'],
    ['google', 'https://example.test/v1', 'https://example.test/v1'],
    ['ollama', undefined, 'http://127.0.0.1:11434/v1'],
    ['ollama', '0.0.0.0', 'http://127.0.0.1:11434/v1'],
    ['ollama', ':8080', 'http://127.0.0.1:8080/v1'],
    ['ollama', '[::1]', 'http://[::1]:11434/v1'],
    ['ollama', 'https://example.test/api', 'https://example.test/v1'],
  ] as const)('%s at %s', (provider, baseUrl, url) => {
    expect(endpointOf(provider, { apiKey: 'k', baseUrl }, 'Model', 'Hint.').url).toBe(url);
  });

  test.each([
    'secret',
    'file:///secret',
    'https://me:secret@example.test',
    'https://example.test?key=secret',
  ])('%s is refused and not repeated', (baseUrl) => {
    expect(() => endpointOf('openai', { apiKey: 'k', baseUrl }, 'Model', 'Hint.')).toThrow(
      expect.objectContaining({ kind: 'connection', message: expect.not.stringContaining('secret') }),
    );
  });

  test('openai-compatible has no default', () => {
    expect(() => endpointOf('openai-compatible', {}, 'Model', 'Hint.')).toThrow('No server address is set');
  });

  test("OpenAI's own address gets the Responses API", () => {
    const urls = ['https://api.openai.com/v1', 'https://eu.api.openai.com/v1', 'https://example.test/v1'];
    expect(urls.map((url) => usesResponses(url, 'gpt-4o'))).toEqual([true, true, false]);
  });
});

test('no provider’s package is loaded before a model is used', async () => {
  const { metafile } = await build({
    entryPoints: ['src/models/*.ts'],
    bundle: true,
    platform: 'node',
    packages: 'external',
    outdir: 'unused',
    write: false,
    metafile: true,
  });
  const packages = Object.values(metafile.outputs)
    .flatMap(({ imports }) => imports)
    .filter(({ path }) => /^(?:ai$|@ai-sdk|@pydantic)/.test(path));

  expect(new Set(packages.map(({ kind }) => kind))).toEqual(new Set(['dynamic-import']));
});
