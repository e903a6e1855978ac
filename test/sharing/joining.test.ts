import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { prepareToJoin } from '../../src/story/sharing/joining-folder';
import { coWriter, exchange, sharedStory } from '../support/co-writers';
import { storyFolder } from '../support/folders';
import { replace } from '../support/story';
import { storyServer } from '../support/story-server';

const DRAFT =
  '# One\n\nElena crossed the yard to the café, and the gate was shut behind her.\n\n' +
  'Mara waited by the well until the evening bell had rung.\n';

async function served(files = { 'DRAFT.md': DRAFT }) {
  const server = await storyServer();
  const ada = await coWriter(server, server.token, files);
  await ada.join();
  const { token } = await server.invite('write', 'Ben');
  return { server, ada, own: (filesOrDir) => coWriter(server, token, filesOrDir) };
}

describe('joining with one’s own copy', () => {
  it.each([
    ['the same bytes', (text) => Buffer.from(text)],
    ['CRLF and a BOM', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', (text) => iconv.encode(text, 'utf16le', { addBOM: true })],
    ['Windows-1252', (text) => iconv.encode(text, 'windows1252')],
  ])('keeps the text once and the file’s own form: %s', async (_, saved) => {
    const { ada, own } = await served();
    const ben = await own({ 'DRAFT.md': saved(DRAFT) });
    expect((await ben.join()).waiting).toEqual([]);
    await ada.edit(replace('rung.', 'rung.\n\nThen it rained.'));
    await exchange(ada, ben);
    expect(ada.disk()).toBe(`${DRAFT}\nThen it rained.\n`);
    expect(ben.bytes()).toEqual(saved(ada.disk()));
  });

  it('keeps a differing copy aside, shows the difference, and can make it the shared text', async () => {
    const { ada, own } = await served();
    const mine = DRAFT.replace('shut', 'open');
    const ben = await own({ 'draft.md': mine });
    const [{ id, kind, copy }] = (await ben.join()).waiting;
    await exchange(ben, ada);
    expect([ada.files(), ben.files()]).toEqual([{ 'DRAFT.md': DRAFT }, { 'DRAFT.md': DRAFT }]);
    expect([kind, ben.disk(copy), existsSync(join(ada.dir, copy))]).toEqual(['copy', mine, false]);
    expect(await ben.call('compareShared', { id })).toEqual({ file: 'DRAFT.md', mine, theirs: DRAFT });

    expect((await ben.call('decideShared', { id, use: 'mine' })).waiting).toEqual([]);
    await exchange(ben, ada);
    expect(ada.disk()).toBe(mine);
  });

  it('merges a folder that was copied with its store and edited since', async () => {
    const { ada: before, own } = await served();
    const dir = storyFolder({});
    const ada = await before.restart(() => cpSync(before.dir, dir, { recursive: true }));
    const ben = await own(dir);
    await ada.edit(replace('yard', 'wet yard'));
    await ben.edit(replace('well', 'dry well'));
    await ada.join();
    await ben.join();
    await exchange(ada, ben);
    const both = DRAFT.replace('yard', 'wet yard').replace('well', 'dry well');
    expect([ada.disk(), ben.disk()]).toEqual([both, both]);
  });

  it('carries the joiner’s suggestions and files over, and names a suggestion that does not fit', async () => {
    const { ada, own } = await served();
    const ben = await own({ 'DRAFT.md': `A prologue.\n\n${DRAFT}`, 'notes/ben.md': 'Mine.\n' });
    const fits = await ben.propose(replace('evening', 'morning'));
    await ben.propose(replace('prologue', 'preface'));
    await ben.join();
    await exchange(ben, ada);
    expect(await ada.open()).toMatchObject([{ id: fits.id, state: 'pending' }]);
    expect(ada.disk('notes/ben.md')).toBe('Mine.\n');
    expect(ben.told).toEqual([expect.stringContaining('“Tighter”'), expect.stringContaining('notes/ben.md')]);
    await ada.call('accept', { all: true });
    expect(ada.disk()).toBe(DRAFT.replace('evening', 'morning'));
  });

  it('does not share a text that the story has under other names', async () => {
    const [first, second] = ['a', 'b'].map((tag) => `${tag}: ${DRAFT.replace(/\.\n/g, ` ${tag}.\n`)}`);
    const third = 'A third chapter, which has nothing at all to do with the others.\n';
    const shared = { 'chapters/1.md': first, 'chapters/2.md': second, 'chapters/3.md': third };
    const { ada, own } = await served(shared);
    const ben = await own({
      'DRAFT.md': `${first}\n${second}\nAn end.\nOr two.\n`,
      'chapters/three.md': third,
    });
    const { waiting } = await ben.join();
    await exchange(ben, ada);
    expect([ada.files(), ben.files()]).toEqual([shared, shared]);
    expect(ben.disk(waiting[0].copy)).toContain('An end.');
  });

  it.each([
    ['the same text', DRAFT, 0],
    ['unrelated texts', '# Another book\n', 1],
  ])('leaves one manuscript when two publish %s at once', async (_, other, copies) => {
    const server = await storyServer();
    const ada = await coWriter(server, server.token, { 'DRAFT.md': DRAFT });
    const ben = await coWriter(server, server.token, { 'DRAFT.md': other });
    await Promise.all([ada.join(), ben.join()]);
    await exchange(ada, ben);
    expect(Object.keys(ada.files())).toEqual(['DRAFT.md']);
    expect(ben.files()).toEqual(ada.files());
    const kept = [];
    for (const writer of [ada, ben])
      kept.push(...(await writer.status()).waiting.map(({ copy }) => writer.disk(copy)));
    expect(kept).toHaveLength(copies);
    expect(new Set([ada.disk(), ...kept])).toEqual(new Set([DRAFT, other]));
  });

  it('refuses a folder that holds other things', () => {
    expect(() => prepareToJoin(storyFolder({ 'diary.md': 'Private.' }))).toThrow(/not a story/);
  });
});

describe('leaving and joining again', () => {
  it('sends what was written meanwhile, once', async () => {
    const { ada, ben } = await sharedStory({ 'DRAFT.md': DRAFT });
    expect(await ben.call('leave')).toEqual({ state: 'alone', files: 0, unsent: [], peers: [], waiting: [] });
    await ben.edit(replace('well', 'dry well'));
    await ada.sync();
    expect(ada.disk()).toBe(DRAFT);
    expect((await ben.join()).waiting).toEqual([]);
    await ada.sync();
    expect(ada.disk()).toBe(DRAFT.replace('well', 'dry well'));
  });

  it('keeps a copy if both wrote meanwhile, and does not bring back a deleted file', async () => {
    const { ada, ben } = await sharedStory({ 'DRAFT.md': DRAFT, 'notes/old.md': 'Old.\n' });
    await ben.call('leave');
    ada.put('DRAFT.md', `${DRAFT}Both have this.\n`);
    ben.put('DRAFT.md', `Only Ben.\n${DRAFT}Both have this.\n`);
    ada.remove('notes/old.md');
    await ada.sync();
    const { waiting } = await ben.join();
    await exchange(ben, ada);
    expect(waiting.map(({ kind }) => kind)).toEqual(['copy', 'deleted']);
    for (const writer of [ada, ben])
      expect(writer.files()).toEqual({ 'DRAFT.md': `${DRAFT}Both have this.\n` });
  });
});
