import { existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { TELEGRAM } from '../../../src/config/parts/channels';
import { configurationOf } from '../../../src/config/user-file';
import { accept, deliver } from '../../../src/gateway/channels/deliver';
import { conversationIdOf, messageSchema } from '../../../src/gateway/channels/message';
import { splitText } from '../../../src/gateway/channels/split';
import { agentStory, withAgents } from '../../support/agents';

const config = configurationOf({ LORELOOM_SENDERS: 'web:ann, web:bo,sms:cy' });
const destination = (s, peer?) => ({ story: s.story, root: s.dir, config, peer });
const from = (message) => messageSchema.parse({ channel: 'web', from: 'ann', ...message });
const send = (s, message, peer?) =>
  deliver(destination(s, peer), from(message), new AbortController().signal);
const attached = (name, text) => [{ name, data: Buffer.from(text).toString('base64') }];

it('gives conversations ids that no sender can make collide', () => {
  const ids = [{}, { from: 'thread:7' }, { thread: '7' }, { from: 'bo', thread: '7' }].map((address) =>
    conversationIdOf(from({ text: 'x', ...address })),
  );
  expect(ids).toEqual(['web:dm:ann', 'web:dm:thread:7', 'web:thread:7', 'web:thread:7']);
  for (const bad of [
    { channel: 'web:dm' },
    { from: 'ann ' },
    { text: ' ' },
    { files: [{ name: 'a', data: '*' }] },
  ])
    expect(() => from({ text: 'x', ...bad }), JSON.stringify(bad)).toThrow();
});

it('admits a sender only on their own channel, and within the role of the token', async () => {
  const s = await agentStory();
  const guest = (role) => ({ id: 'g1', name: 'Guest', role });
  const refused = [
    [{ channel: 'sms' }],
    [{ channel: 'constructor' }],
    [{}, guest('read')],
    [{ kind: 'note' }, guest('suggest')],
    [{ files: attached('a.txt', 'x') }, guest('suggest')],
  ];
  for (const [message, peer] of refused)
    await expect(send(s, { text: 'Hi', ...message }, peer)).rejects.toMatchObject({ code: 'forbidden' });
  expect(s.server.requests).toEqual([]);
});

it('asks once for two copies of a message, and names its files to the agent', async () => {
  const s = await agentStory();
  s.server.reply({ text: 'A tide table.' });
  const message = {
    id: '1',
    text: 'What is it?',
    images: attached('map.png', 'png'),
    files: attached('tides.txt', 'Neap.'),
  };
  const replies = await Promise.all([send(s, message), send(s, message)]);
  const reply = { status: 'done', text: 'A tide table.', files: ['research/map.png', 'research/tides.txt'] };
  expect(replies).toMatchObject([
    { ...reply, isRepeat: false },
    { ...reply, isRepeat: true },
  ]);
  expect(s.server.requests).toHaveLength(1);
  expect(s.server.requests[0].text).toMatch(/research\/map\.png\. You cannot see it[^]*research\/tides\.txt/);
});

it('saves no attachment of a message that has one of a kind that it refuses', async () => {
  const s = await agentStory();
  const message = { kind: 'note', images: attached('map.png', 'png'), files: attached('a.exe', 'MZ') };
  await expect(send(s, message)).rejects.toThrow(/a\.exe is a kind of file/);
  expect(existsSync(join(s.dir, 'research'))).toBe(false);
});

it('is not held up by a run that was broken off, and says when the writer has paused one', async () => {
  const first = await agentStory();
  const broken = first.server.reply({ text: 'She ran. He hid.', hold: 'She ran.' });
  await accept(destination(first), from({ text: 'Who ran?' }));
  await broken.held;
  const s = withAgents(await first.reopen());
  const slow = first.server.reply({ text: 'He hid. She ran.', hold: 'He hid.' });
  const asking = send(s, { text: 'Who hid?' });
  await slow.held;
  await s.call('pauseAll');
  expect((await asking).status).toBe('paused');
  expect((await send(s, { text: 'Hello?' })).status).toBe('paused');
});

it('with no model, answers with the lore entry and none of its private notes', async () => {
  const lore =
    '# Lore\n\n## Characters\n\n### Elena Voss\n\n- Aliases: the Warden\n- Eyes: **green** %%secret one%%\n%%\n- Father: secret two\n%%\n\n' +
    'Senses magic. <!-- secret three -->\n\n%%\n### Secret Twin\n\nHidden.\n%%\n';
  const s = await agentStory({ files: { 'LORE.md': lore }, env: { LORELOOM_MODEL: '' } });
  for (const text of ['who is the warden?', 'What colour are elena’s eyes?']) {
    expect((await send(s, { text })).text).toBe(
      'Elena Voss (character)\nAlso called: the Warden\nEyes: green\n\nSenses magic.\n\n(From the story bible, since no model is set up.)',
    );
  }
  expect((await send(s, { text: 'Who is Secret Twin?' })).text).toContain('has none of its names');
});

it('splits a reply without losing or halving a character', () => {
  const pieces = fc.array(fc.constantFrom('word', ' ', '\n', '\n\n', '😀', '👩‍👩‍👧', 'é', '雨'), {
    maxLength: 80,
  });
  fc.assert(
    fc.property(pieces, fc.integer({ min: 4, max: 40 }), (list, longest) => {
      const parts = splitText(list.join(''), longest);
      expect(parts.every((part) => part.length <= longest && part.isWellFormed() && part.trim())).toBe(true);
      expect(parts.join('').replace(/\s/g, '')).toBe(list.join('').replace(/\s/g, ''));
    }),
    { seed: 7 },
  );
});

it('will not send the bot token in the clear beyond this computer', () => {
  const reading = () => configurationOf({ LORELOOM_TELEGRAM_API_ROOT: 'http://bots.example' }).of(TELEGRAM);
  expect(reading).toThrow('https://');
});
