import { describe, expect, it } from 'vitest';
import { cpSync } from 'node:fs';
import { coWriter, exchange, sharedStory } from '../support/co-writers';
import { storyFolder } from '../support/folders';
import { replace } from '../support/story';

const ONE = '# One\n\nElena crossed the yard. The gate was shut. Rain fell.\n';
const TWO = '# Two\n\nMara waited by the well. Nobody came. Night fell over the hills.\n';
const STORY = { 'chapters/1.md': ONE, 'chapters/2.md': TWO };

/** Both change their folders while Loreloom is not running. Ada is the first to come back. */
async function apart(adas, bens, files = STORY) {
  const before = await sharedStory(files);
  const ada = await before.ada.restart(() => adas(before.ada));
  const ben = await before.ben.restart(() => bens(before.ben));
  await ada.join();
  await ben.join();
  await exchange(ada, ben);
  expect(ben.files()).toEqual(ada.files());
  return { ada, ben, server: before.server };
}

describe('changes made apart', () => {
  it('merges edits, and keeps an edit to a file that the other renamed', async () => {
    const { ada } = await apart(
      (ada) => {
        ada.rename('chapters/2.md', 'chapters/3.md');
        ada.put('chapters/1.md', ONE.replace('shut', 'barred'));
      },
      (ben) => {
        ben.put('chapters/2.md', `${TWO}She left.\n`);
        ben.put('chapters/1.md', ONE.replace('yard', 'wet yard'));
      },
    );
    expect(ada.files()).toEqual({
      'chapters/1.md': ONE.replace('shut', 'barred').replace('yard', 'wet yard'),
      'chapters/3.md': `${TWO}She left.\n`,
    });
  });

  it('keeps an edit with its chapter when the other renumbered them', async () => {
    const { ada } = await apart(
      (ada) => {
        ada.rename('chapters/2.md', 'chapters/3.md');
        ada.rename('chapters/1.md', 'chapters/2.md');
        ada.put('chapters/1.md', '# Prologue\n');
      },
      (ben) => ben.put('chapters/1.md', ONE.replace('yard', 'wet yard')),
    );
    expect(ada.files()).toEqual({
      'chapters/1.md': '# Prologue\n',
      'chapters/2.md': ONE.replace('yard', 'wet yard'),
      'chapters/3.md': TWO,
    });
  });

  const remove = (writer) => writer.remove('chapters/2.md');
  const edit = (writer) => writer.put('chapters/2.md', `${TWO}She left.\n`);
  it.each([
    ['deleter', remove, edit],
    ['editor', edit, remove],
  ])(
    'keeps a file that one deleted and the other edited, when the %s is back first',
    async (_, adas, bens) => {
      const { ada, ben } = await apart(adas, bens);
      expect(ada.disk('chapters/2.md')).toBe(`${TWO}She left.\n`);
      expect(ben.told.join()).toContain('chapters/2.md');
    },
  );

  it('deletes a file that its deleter edited first, and can bring it back', async () => {
    const { ada, ben, server } = await sharedStory(STORY);
    await server.stop();
    await ada.edit(replace('Nobody', 'No one', { file: 'chapters/2.md' }));
    ada.remove('chapters/2.md');
    await server.start();
    await exchange(ada, ben);
    expect(Object.keys(ben.files())).toEqual(['chapters/1.md']);

    const [kept] = (await ben.status()).waiting;
    expect(kept).toMatchObject({ kind: 'deleted', file: 'chapters/2.md' });
    expect(ben.disk(kept.copy)).toBe(TWO.replace('Nobody', 'No one'));
    await ben.call('decideShared', { id: kept.id, use: 'mine' });
    await exchange(ben, ada);
    expect(ada.files()).toEqual({ ...STORY, 'chapters/2.md': TWO.replace('Nobody', 'No one') });
  });

  it.each([
    ['notes/map.md', 'notes/map.md'],
    ['notes/Map.md', 'notes/map.md'],
    ['notes/caf\u00e9.md', 'notes/cafe\u0301.md'],
    ['LORE.md', 'LORE.md'],
  ])('keeps both of two new files, %s and %s', async (first, second) => {
    const { ada, ben } = await apart(
      (ada) => ada.put(first, 'North is the sea.\n'),
      (ben) => ben.put(second, 'South are the hills.\n'),
    );
    const numbered = second.replace('.md', ' (2).md');
    expect(ada.files()).toEqual({
      ...STORY,
      [first]: 'North is the sea.\n',
      [numbered]: 'South are the hills.\n',
    });
    expect(ben.told.join()).toContain(numbered);
  });

  it('keeps both of two files that were renamed to one name', async () => {
    const { ada } = await apart(
      (ada) => ada.rename('chapters/1.md', 'chapters/9.md'),
      (ben) => ben.rename('chapters/2.md', 'chapters/9.md'),
    );
    expect(ada.files()).toEqual({ 'chapters/9.md': ONE, 'chapters/9 (2).md': TWO });
  });

  it('follows two files that swapped names while this writer was away', async () => {
    const { ada, ben: before } = await sharedStory(STORY);
    const ben = await before.restart(async () => {
      for (const [from, to] of ['13', '21', '32']) {
        ada.rename(`chapters/${from}.md`, `chapters/${to}.md`);
        await ada.sync();
      }
    });
    await ben.join();
    expect(ben.files()).toEqual({ 'chapters/1.md': TWO, 'chapters/2.md': ONE });
    expect(ben.told).toEqual([]);
  });

  it('does not double what both took from git', async () => {
    const pull = (writer) => {
      writer.put('chapters/1.md', `${ONE}\nThe dog barked.\n`);
      writer.put('chapters/3.md', '# Three\n');
    };
    const { ada, ben } = await apart(pull, pull);
    expect(ada.files()).toEqual({
      ...STORY,
      'chapters/1.md': `${ONE}\nThe dog barked.\n`,
      'chapters/3.md': '# Three\n',
    });
    expect((await ben.status()).waiting).toEqual([]);
  });

  it('does not double it in a file that each has also changed', async () => {
    const pulled = `${ONE.replace('Rain', 'Heavy rain')}\nThe dog barked.\n`;
    const { ada } = await apart(
      (ada) => ada.put('chapters/1.md', `${pulled.replace('yard', 'wet yard')}\nAda wrote on.\n`),
      (ben) => ben.put('chapters/1.md', `${pulled.replace('shut', 'barred')}\nBen went further.\n`),
    );
    expect(ada.disk('chapters/1.md')).toBe(
      `${pulled.replace('yard', 'wet yard').replace('shut', 'barred')}\nAda wrote on.\n\nBen went further.\n`,
    );
  });
});

describe('a server that is not what it was', () => {
  it('is refused when it has been emptied, and can be filled again with nothing doubled', async () => {
    const { ada, ben, server } = await sharedStory(STORY);
    await server.stop();
    await server.start({ folder: storyFolder({}) });
    await expect(ada.sync()).rejects.toThrow(/different story/);
    expect(ada.files()).toEqual(STORY);

    const { token } = await server.invite('write', 'Ben');
    for (const writer of [ada, ben]) await writer.call('leave');
    await ada.join();
    await ben.join({ token });
    await exchange(ada, ben);
    expect([ada.files(), ben.files()]).toEqual([STORY, STORY]);
  });

  it('is brought up to date when it was restored from a backup', async () => {
    const { ada, ben, server } = await sharedStory(STORY);
    const backup = storyFolder({});
    await server.stop();
    cpSync(server.folder, backup, { recursive: true });
    await server.start();
    ada.put('chapters/3.md', '# Three\n');
    ada.put('chapters/1.md', `${ONE}Later.\n`);
    await exchange(ada, ben);
    const latest = ada.files();

    await server.stop();
    cpSync(backup, server.folder, { recursive: true });
    await server.start();
    await exchange(ada, ben);
    const newcomer = await coWriter(server, server.token);
    await newcomer.join();
    expect([ada.files(), ben.files(), newcomer.files()]).toEqual([latest, latest, latest]);
  });
});
