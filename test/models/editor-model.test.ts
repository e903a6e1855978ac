import type { LanguageModelV3, LanguageModelV3StreamPart } from '@ai-sdk/provider';
import { expect, test } from 'vitest';
import { LoreloomError } from '../../src/errors';
import { environmentModels } from '../../src/models/environment';
import { Models } from '../../src/models/models';
import { failureOf, requestFor, startRound } from './support/rounds';

const MODEL = 'vscode:copilot/gpt-4o';
const TEXT: LanguageModelV3StreamPart = { type: 'text-delta', id: '0', delta: 'She ran.' };
const FINISH: LanguageModelV3StreamPart = {
  type: 'finish',
  finishReason: { unified: 'stop', raw: undefined },
  usage: {
    inputTokens: { total: undefined, noCache: undefined, cacheRead: undefined, cacheWrite: undefined },
    outputTokens: { total: undefined, text: undefined, reasoning: undefined },
  },
};

function roundWith(doStream: LanguageModelV3['doStream'], env: Record<string, string> = {}) {
  const host = { ...environmentModels(env), editorModel: async () => ({ doStream }) as LanguageModelV3 };
  return startRound(new Models(), host, requestFor(MODEL));
}

/** Sends these parts and then stays open, heedless of any abort. */
function sending(...parts: LanguageModelV3StreamPart[]): LanguageModelV3['doStream'] {
  return async () => ({
    stream: new ReadableStream({ start: (stream) => parts.forEach((part) => stream.enqueue(part)) }),
  });
}

test("the editor's model streams like any other, estimated and unpriced", async () => {
  const call = { type: 'tool-call', toolCallId: 'a', toolName: 'search', input: '{}' } as const;
  const round = roundWith(sending(TEXT, call, call, FINISH));
  const { message, ...rest } = await round.reply;

  expect(rest).toMatchObject({ finish: 'toolCalls', usage: { cost: 0, estimated: true, unpriced: true } });
  expect(new Set(message.toolCalls.map(({ id }) => id)).size).toBe(2);
  expect(round.progress.map(({ type }) => type)).toEqual(['sent', 'text', 'toolInput', 'toolInput']);
  expect(JSON.stringify(round.progress[0])).toContain('More tension.');
});

test('its own errors pass through unchanged, thrown or streamed', async () => {
  const error = new LoreloomError('forbidden', 'Allow Loreloom to use Copilot.');

  await expect(roundWith(() => Promise.reject(error)).reply).rejects.toBe(error);
  await expect(roundWith(sending(TEXT, { type: 'error', error })).reply).rejects.toBe(error);
});

test('any other error of its is explained and not retried', async () => {
  const round = roundWith(() => Promise.reject(Object.assign(new Error('Off topic.'), { code: 'Blocked' })));

  expect(await failureOf(round.reply)).toMatchObject({
    kind: 'request',
    message: expect.stringContaining('Off topic.'),
  });
  expect(round.events('sent')).toHaveLength(1);
});

test('an abort or a stall ends the round even if the model ignores it', async () => {
  const round = roundWith(sending(TEXT));
  await expect.poll(() => round.streamed()).toBe('She ran.');
  round.controller.abort('stop');

  await expect(round.reply).rejects.toBe('stop');
  expect(round.events('spent')).toHaveLength(1);
  expect(await failureOf(roundWith(sending(TEXT), { LORELOOM_STALL_SECONDS: '0.05' }).reply)).toMatchObject({
    kind: 'stalled',
  });
});

test('outside the editor it says what to use instead', async () => {
  const { reply } = startRound(new Models(), environmentModels({}), requestFor(MODEL));

  expect(await failureOf(reply)).toMatchObject({
    kind: 'noModel',
    message: expect.stringMatching(/only inside VS Code.*--model/),
  });
});
