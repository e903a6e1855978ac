import { expect, it } from 'vitest';
import { proposal } from '../support/agents';
import { exchange, sharedStory } from '../support/co-writers';
import { modelServer } from '../support/model-server';

const DRAFT = '# One\n\nElena crossed the yard. The gate was shut.\n\nMara waited by the well.\n';
const poll = (read) => expect.poll(read, { timeout: 10_000, interval: 5 });

/** All but the first version. */
async function told(writer) {
  const { versions } = await writer.call('history', { file: 'DRAFT.md' });
  return versions.slice(0, -1).map(({ kind, reason, summary }) => `${kind}: ${reason} (${summary})`);
}

it('gives two people who type at once one version each, backspaces included', async () => {
  const { ada, ben } = await sharedStory({ 'DRAFT.md': DRAFT });
  const [left, right] = [await ada.editor(), await ben.editor()];
  const meet = () => poll(() => left.screen === right.screen).toBe(true);
  for (const [at, key] of [...' at dusk'].entries()) {
    left.type(left.screen.indexOf('. The gate'), key);
    right.type(right.screen.indexOf('.\n\nMara'), ' fastxxx'[at]);
    await meet();
  }
  for (let slips = 0; slips < 3; slips++) {
    right.overtype('x', '');
    await meet();
  }
  expect(left.screen).toContain('yard at dusk. The gate was shut fast.');
  expect(await told(ada)).toEqual(['peer: Typing (+1 word)', 'writer: Typing (+2 words)']);
  expect(await told(ben)).toEqual(['peer: Typing (+2 words)', 'writer: Typing (+1 word)']);
  expect((await ada.call('history', { limit: 1 })).versions[0].author).toBe(
    (await ben.call('history')).versions[1].author,
  );
});

it('tells a co-writer’s agent from the co-writer, so that its run can be reverted here', async () => {
  const server = await modelServer();
  const env = { ...server.env, LORELOOM_MODEL: 'openai:gpt-4o' };
  const { ada, ben } = await sharedStory({ 'DRAFT.md': DRAFT }, 'write', { env });
  server.reply({ toolCalls: [proposal('shut', 'frozen shut')] });
  server.reply({ text: 'Done.' });
  const run = await ben.call('run', { agent: 'editor', prompt: 'Colder.' });
  await ben.call('accept', { all: true });
  await ben.edit({ op: 'replaceText', find: 'well', with: 'dry well' });
  await exchange(ben, ada);
  expect((await told(ada)).sort()).toEqual(['agent: Colder (+1 word)', 'peer: Typing (+1 word)']);
  await ada.call('revert', { run: run.id });
  await exchange(ada, ben);
  expect(ben.disk()).toBe(DRAFT.replace('well', 'dry well'));
});

it('lets no one who may only suggest roll back or revert', async () => {
  const { ben } = await sharedStory({ 'DRAFT.md': DRAFT }, 'suggest');
  for (const command of ['rollback', 'revert']) {
    await expect(ben.call(command, { version: '1' })).rejects.toMatchObject({ code: 'forbidden' });
  }
});
