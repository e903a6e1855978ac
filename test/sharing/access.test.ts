import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { coWriter, exchange, sharedStory } from '../support/co-writers';
import { storyFolder } from '../support/folders';
import { replace } from '../support/story';

const DRAFT = '# One\n\nElena crossed the yard. The gate was shut.\n\nMara waited by the well.\n';
const AGENT = '---\nname: critic\n---\nBe kind.\nBe brief.\nBe exact.\n';
const poll = (read) => expect.poll(read, { timeout: 10_000, interval: 20 });

describe('files that govern agents', () => {
  const decide = async (writer, use) => {
    const [held] = (await writer.status()).waiting;
    expect(held.kind).toBe('held');
    await writer.call('decideShared', { id: held.id, use });
    return held;
  };

  it('holds an addition, a change, a rename and a deletion until they are approved', async () => {
    const { ada, ben } = await sharedStory({ 'DRAFT.md': DRAFT, 'agents/critic.md': AGENT });
    const steps = [
      [/added/, () => {}],
      [/changed/, () => ada.put('agents/critic.md', `${AGENT}Be harsh.\n`)],
      [/renamed/, () => ada.rename('agents/critic.md', 'notes/critic.md')],
      [/renamed/, () => ada.rename('notes/critic.md', 'Skills/critic.md')],
      [/deleted/, () => ada.remove('Skills/critic.md')],
    ];
    expect(Object.keys(ben.files())).toEqual(['DRAFT.md']);
    for (const [message, step] of steps) {
      const before = ben.files();
      step();
      await exchange(ada, ben);
      expect(ben.files()).toEqual(before);
      expect((await decide(ben, 'theirs')).message).toMatch(message);
      expect(ben.files()).toEqual(ada.files());
    }
    expect(ben.told).toEqual([]);
  });

  it('does not ask again after a decline, and never applies more than the writer saw', async () => {
    const { ada, ben } = await sharedStory({ 'DRAFT.md': DRAFT, 'TOOLS.json': '{}\n' });
    const declined = await decide(ben, 'mine');
    expect((await ben.sync()).waiting).toEqual([]);
    ada.put('TOOLS.json', '{"search": true}\n');
    await exchange(ada, ben);
    await expect(ben.call('decideShared', { id: declined.id, use: 'theirs' })).rejects.toThrow(
      /changed again/,
    );
    const [{ id }] = (await ben.status()).waiting;
    expect(await ben.call('compareShared', { id })).toMatchObject({ mine: '', theirs: '{"search": true}\n' });
    expect(Object.keys(ben.files())).toEqual(['DRAFT.md']);
  });

  it('holds the owner’s change on the owner’s other computer too', async () => {
    const files = { 'DRAFT.md': DRAFT, 'agents/critic.md': AGENT };
    const { server, ada } = await sharedStory(files);
    const laptop = await coWriter(server, server.token, files);
    expect((await laptop.join()).waiting).toEqual([]);
    laptop.put('agents/critic.md', `${AGENT}Be harsh.\n`);
    await exchange(laptop, ada);
    expect(ada.files()).toEqual(files);
    await decide(ada, 'theirs');
    expect(ada.files()).toEqual(laptop.files());
  });

  it('keeps a guest’s own changes on their computer, and says so', async () => {
    const { ada, ben } = await sharedStory({ 'DRAFT.md': DRAFT, 'agents/critic.md': AGENT });
    await decide(ben, 'theirs');
    ben.put('agents/critic.md', `${AGENT}Be harsh.\n`);
    ben.put('TOOLS.json', '{}\n');
    await exchange(ben, ada);
    expect(ada.files()).toEqual({ 'DRAFT.md': DRAFT, 'agents/critic.md': AGENT });
    expect(await ben.status()).toMatchObject({ unsent: ['TOOLS.json', 'agents/critic.md'], waiting: [] });
    expect(ben.told).toEqual(Array(2).fill(expect.stringContaining('only the owner')));
  });
});

describe('what a co-writer’s file may not do', () => {
  it('is not written through a link, whether out of the story or to its agents', async () => {
    const { ada, ben } = await sharedStory({ 'DRAFT.md': DRAFT });
    const outside = storyFolder({});
    mkdirSync(join(ben.dir, 'agents'));
    symlinkSync(outside, join(ben.dir, 'lore'), 'junction');
    symlinkSync(join(ben.dir, 'agents'), join(ben.dir, 'notes'), 'junction');
    ada.put('Lore/elena.md', 'Out.\n');
    ada.put('notes/critic.md', AGENT);
    await ada.edit(replace('shut', 'barred'));
    await exchange(ada, ben);
    expect([readdirSync(outside), readdirSync(join(ben.dir, 'agents'))]).toEqual([[], []]);
    expect(ben.told).toEqual(Array(2).fill(expect.stringContaining('through a link')));
    expect(ben.disk()).toContain('barred');
  });

  it('is not turned into question marks by an old encoding', async () => {
    const text = `${DRAFT}A café.\n`;
    const { server, ada } = await sharedStory({ 'DRAFT.md': text });
    const old = await coWriter(server, server.token, { 'DRAFT.md': iconv.encode(text, 'windows1252') });
    await old.join();
    await ada.edit(replace('Mara', 'Māra'));
    await exchange(ada, old);
    expect(old.bytes()).toEqual(iconv.encode(text, 'windows1252'));
    expect(old.told).toEqual([expect.stringMatching(/cannot hold “ā”.*UTF-8/)]);

    old.put('DRAFT.md', text);
    await exchange(old, ada);
    expect([old.disk(), ada.disk()]).toEqual(Array(2).fill(text.replace('Mara', 'Māra')));
  });
});

describe('a suggester', () => {
  it('has saved typing made into a suggestion, while co-writers’ words keep arriving', async () => {
    const { ada, ben } = await sharedStory({ 'DRAFT.md': DRAFT }, 'suggest');
    const editor = await ben.editor();
    editor.overtype('shut', 'barred');
    await ada.edit(replace('well', 'dry well'));
    const shared = ada.disk();
    await poll(() => editor.screen).toBe(shared.replace('shut', 'barred'));
    await exchange(ben, ada);
    expect([ada.disk(), await ada.open()]).toEqual([shared, []]);
    expect((await ben.status()).unsent).toEqual(['DRAFT.md']);

    editor.save();
    await poll(() => ada.open()).toMatchObject([
      { author: 'Ben', hunks: [{ before: 'shut', after: 'barred' }] },
    ]);
    expect(ben.disk()).toBe(shared);
    expect(await ben.sync()).toMatchObject({ unsent: [], waiting: [] });
    expect(ben.told).toEqual([
      expect.stringContaining('when you save'),
      expect.stringContaining('now a suggestion'),
    ]);

    await ada.call('accept', { all: true });
    await exchange(ada, ben);
    expect([await ben.live(), await ben.open()]).toEqual([shared.replace('shut', 'barred'), []]);
  });

  it('can withdraw their own suggestion, and gets a copy of a change that was rejected before', async () => {
    const { ada, ben } = await sharedStory({ 'DRAFT.md': DRAFT }, 'suggest');
    const suggest = async () => {
      ben.put('DRAFT.md', `${DRAFT}\nShe left.\n`);
      await exchange(ben, ada);
      return (await ada.open()).length;
    };
    expect(await suggest()).toBe(1);
    await ben.call('reject', { all: true });
    await exchange(ben, ada);
    expect(await ada.open()).toEqual([]);

    expect(await suggest()).toBe(1);
    await ada.call('reject', { all: true });
    await exchange(ada, ben);
    expect(await suggest()).toBe(0);
    expect(ben.disk((await ben.status()).waiting[0].copy)).toContain('She left.');
  });
});

describe('a reader', () => {
  it('has their changes kept as a copy, their renames and deletions undone, and stays in step', async () => {
    const files = { 'DRAFT.md': DRAFT, 'notes/a.md': 'A storm.\n', 'notes/b.md': 'The wreck.\n' };
    const { ada, ben } = await sharedStory(files, 'read');
    ben.put('DRAFT.md', `${DRAFT}Mine.\n`);
    ben.rename('notes/a.md', 'notes/c.md');
    ben.remove('notes/b.md');
    ben.put('notes/own.md', 'Private.\n');
    await exchange(ben, ada);
    expect([ada.files(), ben.files()]).toEqual([files, { ...files, 'notes/own.md': 'Private.\n' }]);
    const { waiting, unsent } = await ben.status();
    expect([waiting.map(({ copy }) => ben.disk(copy)), unsent]).toEqual([
      [`${DRAFT}Mine.\n`],
      ['notes/own.md'],
    ]);
    expect(ben.told).toHaveLength(3);

    await ada.edit(replace('shut', 'barred'));
    await poll(() => ben.disk()).toBe(ada.disk());
  });
});
