import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { AssistantMessage, Message } from '../../src/models/exchange';
import { promptOf } from '../../src/models/prompt';
import { anthropic } from './support/provider-errors';
import {
  ANTHROPIC,
  CHAT,
  COMPATIBLE,
  EVERY_PROTOCOL,
  GOOGLE,
  requestFor,
  RESPONSES,
  setUp,
} from './support/rounds';

const THINKING_CALL = {
  reasoning: 'Find her first.',
  text: 'Looking.',
  toolCalls: [{ name: 'search', input: { query: 'Mara' } }],
};
const SIGNED = /signature|encrypted|Find her first|"(rs|fc|msg)[_-]/i;

/** The conversation after `message`, as it comes back from the store. */
function after(message: AssistantMessage): Message[] {
  const results = message.toolCalls.map(({ id, name }) => ({
    role: 'tool',
    callId: id,
    name,
    output: 'Chapter 3',
    isError: false,
  }));
  return JSON.parse(JSON.stringify([{ role: 'user', text: 'Where is Mara?' }, message, ...results]));
}

test.each(EVERY_PROTOCOL)('every other model carries on from %s, without its signatures', async (writer) => {
  const { server, start } = await setUp();
  server.reply(THINKING_CALL);
  server.answer(() => ({ text: 'In chapter 3.' }));
  const messages = after((await start(writer).reply).message);

  for (const reader of EVERY_PROTOCOL.filter((model) => model !== writer)) {
    await start(reader, { messages }).reply;
    const request = server.requests.at(-1);
    expect(request).toMatchObject({ toolResults: ['Chapter 3'], text: expect.stringContaining('Looking.') });
    expect(JSON.stringify(request?.body).replace('reasoning.encrypted_content', '')).not.toMatch(SIGNED);
  }
});

test.each([
  [ANTHROPIC, /"type":"thinking","thinking":"Find her first.","signature":".+?"\},\{"type":"text"/],
  [GOOGLE, /"thoughtSignature":"thought-signature"/],
  [RESPONSES, /"encrypted_content":"encrypted-reasoning"/],
  [COMPATIBLE, /"reasoning_content":"Find her first."/],
])('%s gets its own reasoning back', async (model, pattern) => {
  const { server, start } = await setUp();
  server.reply({ ...THINKING_CALL, times: 2 });
  await start(model, { messages: after((await start(model).reply).message) }).reply;
  const body = JSON.stringify(server.requests[1]?.body);

  expect(body).toMatch(pattern);
  expect(body).not.toContain('item_reference');
});

test('signatures that the provider no longer accepts are left out, without using a retry', async () => {
  const { server, start } = await setUp();
  server.reply(THINKING_CALL);
  server.fail(
    anthropic(400, 'invalid_request_error', 'messages.1.content.0: Invalid `signature` in `thinking` block'),
  );
  server.reply({ text: 'In chapter 3.' });
  const messages = after((await start(ANTHROPIC).reply).message);

  expect((await start(ANTHROPIC, { messages }).reply).message.text).toBe('In chapter 3.');
  expect(server.requests.map(({ body }) => SIGNED.test(JSON.stringify(body)))).toEqual([false, true, false]);
});

test('a message that was changed after it was signed goes without its signature', async () => {
  const { server, start } = await setUp();
  server.reply({ ...THINKING_CALL, times: 2 });
  const { message } = await start(ANTHROPIC).reply;
  await start(ANTHROPIC, { messages: after({ ...message, text: 'Looking. (Interrupted)' }) }).reply;

  expect(server.requests[1]?.text).toContain('Looking. (Interrupted)');
  expect(JSON.stringify(server.requests[1]?.body)).not.toMatch(SIGNED);
});

test.each(['google:gemini-3-pro-preview', 'openai-compatible:gemini-3-pro-preview'])(
  "%s is told that another model's call has no signature",
  async (model) => {
    const { server, start } = await setUp();
    server.reply({ ...THINKING_CALL, times: 2 });
    await start(model, { messages: after((await start(CHAT).reply).message) }).reply;

    expect(server.requests[1]?.text).toContain('skip_thought_signature_validator');
  },
);

test('a reply does not reuse the id of an earlier call', async () => {
  const { server, start } = await setUp();
  server.answer(() => ({ toolCalls: [{ id: 'call_0', name: 'search', input: {} }] }));
  const first = (await start(COMPATIBLE).reply).message;
  const second = (await start(COMPATIBLE, { messages: after(first) }).reply).message;

  expect([first, second].map(({ toolCalls }) => toolCalls[0]?.id)).toEqual([
    'call_0',
    expect.stringMatching(/^call_\w{16}$/),
  ]);
});

test('Anthropic gets a ragged history in the shape it demands', async () => {
  const { server, start } = await setUp();
  server.reply({ text: 'Yes.' });
  const id = 'functions.search:0';
  const messages: Message[] = [
    { role: 'user', text: 'More tension.' },
    { role: 'assistant', text: ' ', toolCalls: [] },
    { role: 'user', text: 'Keep Mara silent.' },
    { role: 'assistant', text: '', toolCalls: [{ id, name: 'search', input: '{"query": "Ma' }] },
    { role: 'tool', callId: id, name: 'search', output: 'Cut off.', isError: true },
  ];
  await start(ANTHROPIC, { messages }).reply;

  const fit = expect.stringMatching(/^\w+$/);
  expect(server.requests[0]?.body.messages).toEqual([
    { role: 'user', content: [{ type: 'text', text: 'More tension.\n\nKeep Mara silent.' }] },
    {
      role: 'assistant',
      content: [{ type: 'tool_use', id: fit, name: 'search', input: { INVALID_JSON: '{"query": "Ma' } }],
    },
    {
      role: 'user',
      content: [{ type: 'tool_result', tool_use_id: fit, content: 'Cut off.', is_error: true }],
    },
  ]);
});

const anyText = fc.constantFrom('', ' \n', 'Mara waited.', 'half a pair \ud83d');
const anyId = fc.constantFrom('', 'call_0', 'functions.search:0', 'x'.repeat(80), 'abcDEF123');
const anyCall = fc.record({
  id: anyId,
  name: fc.constantFrom('search', 'multi_tool_use.parallel', ''),
  input: fc.constantFrom('', '{}', '[1]', 'null', '{"a": "b'),
});
const anyMessage = fc.oneof(
  fc.record({ role: fc.constant('user' as const), text: anyText }),
  fc.record({
    role: fc.constant('assistant' as const),
    text: anyText,
    toolCalls: fc.array(anyCall, { maxLength: 3 }),
  }),
  fc.record({
    role: fc.constant('tool' as const),
    callId: anyId,
    name: fc.constant('search'),
    output: anyText,
    isError: fc.boolean(),
  }),
);

test.each([
  [ANTHROPIC, /^[\w-]{1,40}$/],
  ['openai-compatible:mistral-large-latest', /^[a-zA-Z0-9]{9}$/],
])('any history becomes a well-formed prompt for %s', (model, idFormat) => {
  fc.assert(
    fc.property(fc.array(anyMessage, { maxLength: 8 }), (messages) => {
      const before = structuredClone(messages);
      const turns = promptOf(requestFor(model, { messages }), { withNotes: true }).filter(
        (turn) => turn.role !== 'system',
      );
      const ids: string[] = [];
      turns.forEach((turn, index) => {
        expect(turn.role).not.toBe(turns[index - 1]?.role);
        expect(turn.content).not.toEqual([]);
        const calls = turn.content.filter((part) => part.type === 'tool-call');
        const results = turns[index + 1]?.content.filter((part) => part.type === 'tool-result') ?? [];
        expect(results.map((part) => part.toolCallId)).toEqual(calls.map((part) => part.toolCallId));
        for (const { toolCallId, toolName, input } of calls) {
          expect([toolCallId, toolName]).toEqual([
            expect.stringMatching(idFormat),
            expect.stringMatching(/^[\w-]+$/),
          ]);
          expect(Object.getPrototypeOf(input)).toBe(Object.prototype);
          ids.push(toolCallId);
        }
      });

      expect(new Set(ids).size).toBe(ids.length);
      expect(turns[0]?.role).toBe('user');
      expect(turns.at(-1)?.role).not.toBe('assistant');
      expect(JSON.stringify(turns)).not.toMatch(/\\ud83d|"(text|value)":"(\s|\\n)*"/);
      expect(messages).toEqual(before);
    }),
  );
});
