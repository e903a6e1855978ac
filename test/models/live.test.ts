// The one test that reaches a real model, and is paid for. See docs/models.md.
import { describe, expect, test } from 'vitest';
import { listModels, testConnection } from '../../src/models/discovery';
import { environmentModels } from '../../src/models/environment';
import type { Message } from '../../src/models/exchange';
import { parseModel } from '../../src/models/model-name';
import { Models } from '../../src/models/models';
import { requestFor, startRound } from './support/rounds';

const model = process.env.LORELOOM_LIVE_MODEL ?? '';

describe.runIf(model)('a live model, named by LORELOOM_LIVE_MODEL', () => {
  const host = environmentModels(process.env);
  const { signal } = new AbortController();
  const ask = (messages: Message[]) =>
    startRound(new Models(), host, requestFor(model, { messages, maxOutputTokens: 2000 }));

  test('connects, and its provider lists models', async () => {
    const { provider } = parseModel(model);
    await testConnection(model, host, signal);

    expect(await listModels(provider, await host.credentials(provider), signal)).not.toEqual([]);
  });

  test('calls a tool and streams an answer from its result', async () => {
    const question: Message = {
      role: 'user',
      text: "Search the story once for the name of Mara's boat, then tell me it.",
    };
    const { message, finish, usage } = await ask([question]).reply;
    expect(finish).toBe('toolCalls');
    expect(usage.outputTokens).toBeGreaterThan(0);

    const results = message.toolCalls.map(({ id, name }): Message => {
      return { role: 'tool', callId: id, name, output: "Mara's boat is the Petrel.", isError: false };
    });
    const second = ask([question, message, ...results]);
    expect((await second.reply).message.text).toContain('Petrel');
    expect(second.streamed()).toContain('Petrel');
  });
});
