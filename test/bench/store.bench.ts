// How long a story takes to open beside the size of its store, and how long a large store takes to rebuild.
import { randomBytes } from 'node:crypto';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Store } from '../../src/documents/store';
import { openFolder, storyOf } from '../support/story';

async function openingMs(dir) {
  const started = performance.now();
  const s = await openFolder(dir);
  await s.live();
  const taken = performance.now() - started;
  await s.story.close();
  return Math.round(taken);
}

const medianMs = async (dir) =>
  [await openingMs(dir), await openingMs(dir), await openingMs(dir)].sort((a, b) => a - b)[1];

it('opens as quickly with a large store as with a small one', async () => {
  const { dir, story } = await storyOf('It was blue.\n');
  await story.close();
  const small = await medianMs(dir);

  const folder = join(dir, '.loreloom');
  let store = await Store.open(folder);
  store.transaction(() => {
    for (let n = 0; n < 20_000; n++) store.write(`step/old/${n}`, randomBytes(7500).toString('base64'));
  });
  store.close();
  const megabytes = Math.round(statSync(join(folder, 'story.db')).size / 1e6);
  const large = await medianMs(dir);

  store = await Store.open(folder);
  store.damaged('A bad page');
  store.close();
  console.log(
    `Opening: ${small} ms; with a ${megabytes} MB store: ${large} ms; rebuilding that: ${await openingMs(dir)} ms`,
  );
  expect(large).toBeLessThan(small + 200);
});
