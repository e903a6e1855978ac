import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { MIGRATIONS } from '../../src/documents/storage/format';
import { Store } from '../../src/documents/store';
import { storyFolder } from '../support/folders';

const NOW = MIGRATIONS.length;
const appending = (letter: string) => (database) =>
  database.exec(`UPDATE records SET json = json_quote((json ->> '$') || '${letter}') WHERE key = 'steps'`);
const LATER = [...MIGRATIONS, appending('a'), appending('b')];

async function olderStore() {
  const folder = storyFolder({});
  const store = await Store.open(folder);
  store.write('steps', '');
  store.close();
  return folder;
}

/** The store's format and the steps that it has been through, once a release with `migrations` has opened it. */
async function opened(folder, migrations) {
  const notices = [];
  const store = await Store.open(folder, (notice) => notices.push(notice), migrations);
  const found = [store.query('PRAGMA user_version', [])[0].user_version, store.read('steps'), ...notices];
  store.close();
  return found;
}

describe('a store of an earlier format', () => {
  it('takes each step once and in order, and the earlier release then refuses it', async () => {
    const folder = await olderStore();
    expect(await opened(folder, LATER)).toEqual([NOW + 2, 'ab']);
    expect(await opened(folder, LATER)).toEqual([NOW + 2, 'ab']);
    await expect(opened(folder, MIGRATIONS)).rejects.toThrow('newer Loreloom');
  });

  it('is copied first, and the earlier release can open the copy', async () => {
    const folder = await olderStore();
    await opened(folder, LATER);
    const restored = storyFolder({});
    cpSync(join(folder, `story-format-${NOW}.db`), join(restored, 'story.db'));
    expect(await opened(restored, MIGRATIONS)).toEqual([NOW, '']);
  });

  it('keeps none of a step that fails', async () => {
    const folder = await olderStore();
    const failing = (database) => {
      appending('x')(database);
      throw new Error('A fault in the step');
    };
    await expect(opened(folder, [...LATER.slice(0, -1), failing])).rejects.toThrow('A fault in the step');
    expect(await opened(folder, LATER)).toEqual([NOW + 2, 'ab']);
  });

  it('carries on from the files as a kill in the middle of a large step leaves them', async () => {
    const [folder, killed] = [await olderStore(), storyFolder({})];
    const large = (database) => {
      appending('x')(database);
      database.exec('CREATE TABLE big AS SELECT randomblob(5000000) AS data');
      cpSync(folder, killed, { recursive: true });
    };
    await opened(folder, [...LATER.slice(0, -1), large]);
    expect(await opened(killed, LATER)).toEqual([NOW + 2, 'ab']);
  });

  it('is salvaged in its own format if it is damaged, and then migrated', async () => {
    const folder = await olderStore();
    const store = await Store.open(folder);
    store.damaged('A bad page');
    store.close();
    expect(await opened(folder, LATER)).toEqual([NOW + 2, 'ab', expect.stringContaining('was damaged')]);
  });
});

it('a new store is made in the latest format, with no copy', async () => {
  const folder = storyFolder({});
  expect(await opened(folder, LATER)).toEqual([NOW + 2, undefined]);
  expect(existsSync(join(folder, `story-format-${NOW}.db`))).toBe(false);
});
