import { describe, expect, it } from 'vitest';
import { MODELS } from '../support/agents';
import { coWriter, exchange, sharedStory } from '../support/co-writers';
import { modelServer } from '../support/model-server';
import { replace } from '../support/story';
import { storyServer } from '../support/story-server';

const DRAFT = '# One\n\nElena crossed the yard. The gate was shut.\n\nMara waited by the well.\n';
const poll = (read) => expect.poll(read, { timeout: 10_000, interval: 20 });

describe('writing together', () => {
  it('fills an empty folder with the story’s Markdown and JSON, and nothing else', async () => {
    const shared = {
      'DRAFT.md': DRAFT,
      'CHARACTERS.json': '[]\n',
      'attic/old.md': 'Old.\n',
      'notes/new.md': '',
    };
    const others = { 'research/map.pdf': '%PDF', '.secret/plan.md': 'No.', 'package.json': '{}' };
    const { ada, ben } = await sharedStory({ ...shared, ...others });
    expect(ben.files()).toEqual(shared);
    expect(await ben.status()).toMatchObject({
      state: 'connected',
      role: 'write',
      files: 4,
      unsent: [],
      waiting: [],
    });
    expect([...ada.told, ...ben.told]).toEqual([]);
  });

  it('carries typing in one paragraph both ways, with no command', async () => {
    const { ada, ben } = await sharedStory({ 'DRAFT.md': DRAFT });
    const [left, right] = [await ada.editor(), await ben.editor()];
    left.typeAfter('Elena', ' Voss');
    right.typeAfter('The gate', ' 🚪');
    const both = DRAFT.replace('Elena', 'Elena Voss').replace('gate', 'gate 🚪');
    await poll(() => [left.screen, right.screen]).toEqual([both, both]);
    await poll(async () => (await ada.status()).unsent).toEqual([]);
  });

  it('passes on what other programs add, change, rename and delete', async () => {
    const { ada, ben } = await sharedStory({ 'DRAFT.md': DRAFT }, 'write', { watch: true });
    ada.put('attic/ideas.md', 'A storm.\nA wreck.\n');
    await poll(() => ben.files()['attic/ideas.md']).toBe('A storm.\nA wreck.\n');
    ada.put('attic/ideas.md', 'A storm.\nA wreck.\nA raft.\n');
    await poll(() => ben.files()['attic/ideas.md']).toContain('raft');
    ada.rename('attic/ideas.md', 'notes/sea.md');
    await poll(() => Object.keys(ben.files())).toEqual(['DRAFT.md', 'notes/sea.md']);
    ben.remove('notes/sea.md');
    await poll(() => Object.keys(ada.files())).toEqual(['DRAFT.md']);
  });

  it('shows both the same suggestions, also for a LORE.md that does not exist yet', async () => {
    const text = `${DRAFT}\n“Go,” said Elena. Then Elena ran, and Mara followed Elena home.\n`;
    const { ada, ben } = await sharedStory({ 'DRAFT.md': text });
    await ada.propose(replace('shut', 'barred'));
    await ada.call('scan', { minMentions: 2 });
    await exchange(ada, ben);
    const open = await ben.open();
    expect(new Set(open.map(({ file }) => file))).toEqual(new Set(['DRAFT.md', 'LORE.md']));
    expect(open).toEqual(await ada.open());
    expect(Object.keys(ben.files())).toEqual(['DRAFT.md']);

    await ben.call('accept', { all: true });
    await exchange(ben, ada);
    expect(ada.files()).toEqual(ben.files());
    expect(ada.disk('LORE.md')).toContain('Elena');
    expect(await ada.open()).toEqual([]);
  });

  it('shows a co-writer’s selection, which stays by its words', async () => {
    const { ada, ben } = await sharedStory({ 'DRAFT.md': DRAFT });
    const at = DRAFT.indexOf('Mara');
    await ben.call('select', { file: 'DRAFT.md', selections: [{ anchor: at + 4, head: at }] });
    await ada.edit(replace('Elena', 'Elena Voss'));
    await poll(async () => (await ada.call('presence')).peers).toMatchObject([
      { kind: 'writer', name: 'Ben', file: 'DRAFT.md', selections: [{ anchor: at + 9, head: at + 5 }] },
    ]);
    expect((await ben.status()).peers).toEqual(['Ada']);
    await ben.call('leave');
    await poll(async () => (await ada.status()).peers).toEqual([]);
  });

  it('shows a running agent at its passage, until it has finished', async () => {
    const model = await modelServer();
    const env = { ...model.env, LORELOOM_MODEL: MODELS[0] };
    const { ada, ben } = await sharedStory({ 'DRAFT.md': DRAFT }, 'write', { env });
    const reply = model.reply({ text: 'On and on.', hold: true });
    const from = DRAFT.indexOf('Mara');
    const selection = { file: 'DRAFT.md', from, to: from + 11 };
    const { id } = await ada.call('startRun', { agent: 'editor', prompt: 'Colder.', selection });
    await reply.held;
    const agents = async (writer) =>
      (await writer.call('presence')).peers.filter(({ kind }) => kind === 'agent');
    const shown = [
      { name: 'editor, for Ada', file: 'DRAFT.md', selections: [{ anchor: from, head: from + 11 }] },
    ];
    for (const writer of [ben, ada]) await poll(() => agents(writer)).toMatchObject(shown);
    await ada.call('intervene', { run: id, action: 'stop' });
    await poll(() => agents(ben)).toEqual([]);
  });
});

describe('the connection', () => {
  it('lists what is unsent while the server is away, and sends it when it is back', async () => {
    const { server, ada, ben } = await sharedStory({ 'DRAFT.md': DRAFT });
    await server.stop();
    await poll(async () => (await ada.status()).state).toBe('offline');
    await ada.edit(replace('shut', 'barred'));
    await ben.edit(replace('yard', 'wet yard'));
    expect((await ada.status()).unsent).toEqual(['DRAFT.md']);
    await expect(ada.call('sync', { seconds: 0.05 })).rejects.toMatchObject({ code: 'unavailable' });

    await server.start();
    await poll(() => ben.disk()).toBe(DRAFT.replace('shut', 'barred').replace('yard', 'wet yard'));
    expect(await ada.sync()).toMatchObject({ state: 'connected', unsent: [] });
  });

  it('ends for good on a wrong token, with nothing shared', async () => {
    const ada = await coWriter(await storyServer(), 'not-the-token', { 'DRAFT.md': DRAFT });
    await expect(ada.join()).rejects.toMatchObject({ code: 'forbidden' });
    expect(await ada.status()).toMatchObject({
      state: 'refused',
      files: 0,
      problem: /does not know this token/,
    });
  });

  it('ends for good when the invitation is revoked', async () => {
    const { server, ben, invitation } = await sharedStory({ 'DRAFT.md': DRAFT });
    await server.revoke(invitation.id);
    await poll(async () => (await ben.status()).state).toBe('refused');
    await expect(ben.sync()).rejects.toThrow(/withdrawn this invitation/);
    expect(ben.disk()).toBe(DRAFT);
  });
});
