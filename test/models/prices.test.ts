import { findProvider } from '@pydantic/genai-prices';
import { expect, test, vi } from 'vitest';
import { priceOf, tariffOf } from '../../src/models/prices';
import { addUsage, estimateInput, estimateTokens, NO_USAGE } from '../../src/models/usage';
import { CHAT, requestFor } from './support/rounds';

test.each([
  ['openai:gpt-4o', 2.5, 10],
  ['anthropic:claude-sonnet-4-5-20250929', 3, 15],
  ['google:models/gemini-2.5-pro', 1.25, 10],
  ['openai-compatible:gpt-4o', 2.5, 10],
  ['ollama:gpt-oss:20b', 0, 0],
])('%s costs $%d and $%d a million tokens', async (model, input, output) => {
  expect(await priceOf(model)).toEqual({
    input: expect.closeTo(input / 1e6, 12),
    output: expect.closeTo(output / 1e6, 12),
  });
});

test.each(['vscode:gpt-4o', 'openai-compatible:house-model', 'openai:not-yet-made'])(
  '%s has no price',
  async (model) => {
    expect(await priceOf(model)).toBeUndefined();
  },
);

test('a long request pays the higher tier, and a cache write its surcharge', async () => {
  const tariff = await tariffOf('anthropic:claude-sonnet-4-5');

  expect(tariff?.({ input: 300_000, output: 0 })).toBeCloseTo(1.8);
  expect(tariff?.({ input: 100_000, output: 0, cacheWrite: 100_000 })).toBeCloseTo(0.375);
});

test('every bundled model is priced without a warning, even from counts that do not add up', async () => {
  const warn = vi.spyOn(console, 'warn');
  const models = ['openai', 'anthropic', 'google'].flatMap((providerId) =>
    (findProvider({ providerId })?.models ?? []).map(({ id }) => `${providerId}:${id}`),
  );
  const tariffs = await Promise.all(models.map((model) => tariffOf(model)));
  const costs = tariffs.flatMap(
    (tariff) => tariff?.({ input: 10, output: 5, cacheRead: 20, cacheWrite: 20 }) ?? [],
  );

  expect(costs.length).toBeGreaterThan(100);
  expect(costs.filter((cost) => !(cost >= 0))).toEqual([]);
  expect(warn).not.toHaveBeenCalled();
});

test('a sum is estimated or unpriced if any part is', () => {
  const a = { inputTokens: 1, outputTokens: 2, cost: 0.5, estimated: true, unpriced: false };
  const b = { ...a, estimated: false, unpriced: true };

  expect(addUsage(NO_USAGE, a)).toEqual(a);
  expect(addUsage(a, b)).toEqual({
    inputTokens: 2,
    outputTokens: 4,
    cost: 1,
    estimated: true,
    unpriced: true,
  });
});

test.each([
  ['', 0],
  ['She ran home', 3],
  ['Онаушла', 4],
  ['彼女は走った', 6],
  ['그녀는', 3],
])('%j is about %i tokens', (text, tokens) => {
  expect(estimateTokens(text)).toBe(tokens);
});

test('an estimate of the input counts instructions, calls, results and tools', () => {
  const long = 'x'.repeat(4000);
  const request = requestFor(CHAT, {
    system: long,
    messages: [
      { role: 'assistant', text: long, toolCalls: [{ id: 'a', name: 'search', input: long }] },
      { role: 'tool', callId: 'a', name: 'search', output: long, isError: false },
    ],
    tools: [{ name: 'search', description: long, schema: {} }],
  });

  expect(estimateInput(request)).toBeCloseTo(5000, -2);
});
