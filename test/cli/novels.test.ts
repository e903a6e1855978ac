import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runCli } from '../support/cli';
import { storyFolder } from '../support/folders';
import { corpusSuite } from '../support/requirements';
import { sized } from '../support/size';

async function json(...args) {
  const { status, stdout } = await runCli([...args, '--json']);
  expect(status, stdout).toBe(0);
  return JSON.parse(stdout);
}

corpusSuite('whole novels through the command', (corpus) => {
  const chosen = sized(/war-and-peace|^zh-|^fr-/, /./);
  const novels = readdirSync(join(corpus, 'novels')).filter((novel) => chosen.test(novel));
  const folderOf = (novel) => storyFolder({ 'DRAFT.md': readFileSync(join(corpus, 'novels', novel)) });

  it.each(novels)('%s scans, accepts and has nothing new, with the draft untouched', async (novel) => {
    const dir = folderOf(novel);
    const { suggestions } = await json('scan', dir);
    expect(suggestions.length).toBeLessThanOrEqual(100);
    expect(await json('accept', dir, '--all')).toMatchObject({ skipped: [] });
    expect((await json('lore', dir)).entries).toHaveLength(suggestions.length);
    expect(await json('scan', dir)).toEqual({ suggestions: [] });
    expect(readFileSync(join(dir, 'DRAFT.md')).equals(readFileSync(join(corpus, 'novels', novel)))).toBe(
      true,
    );
  });

  // The expected names are model-labelled.
  it('gives A Princess of Mars the lore its readers know', async () => {
    const dir = folderOf('a-princess-of-mars.md');
    await json('scan', dir);
    await json('accept', dir, '--all');
    const { entries } = await json('lore', dir);
    const named = (type) => entries.filter((entry) => entry.type === type).map(({ name }) => name);
    expect(named('character')[0]).toBe('Dejah Thoris');
    expect(named('character')).toEqual(
      expect.arrayContaining([
        'John Carter',
        'Tars Tarkas',
        'Sola',
        'Kantos Kan',
        'Sarkoja',
        'Woola',
        'Tal Hajus',
      ]),
    );
    expect(named('place')).toEqual(expect.arrayContaining(['Helium', 'Barsoom', 'Zodanga', 'Mars']));
  });
});
