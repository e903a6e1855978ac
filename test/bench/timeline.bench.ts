// The timeline on War and Peace: what it adds to the store, to a keystroke, and how soon an old version opens.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { Store } from '../../src/documents/store';
import { Recorder } from '../../src/history/recorder';
import { toLf } from '../../src/markdown/line-ends';
import { corpusSuite } from '../support/requirements';
import { replace, storyOf } from '../support/story';

const EDITS = 1000;
const KEYSTROKES = 2000;

const megabytes = (bytes) => `${(bytes / 1e6).toFixed(2)} MB`;

function sizeOf(dir) {
  const folder = join(dir, '.loreloom');
  return readdirSync(folder, { recursive: true }).reduce(
    (sum, name) => sum + statSync(join(folder, name)).size,
    0,
  );
}

function spread(times) {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share) => sorted[Math.floor(share * (sorted.length - 1))].toPrecision(2);
  return `median ${Number(at(0.5))} ms, p99 ${Number(at(0.99))} ms, most ${Number(at(1))} ms`;
}

async function timed(work, times = []) {
  const started = performance.now();
  await work();
  times.push(performance.now() - started);
  return times;
}

/** Notes how long each call of the recorder's method takes. */
function watch(method) {
  const [times, original] = [[], Recorder.prototype[method]];
  vi.spyOn(Recorder.prototype, method).mockImplementation(function (...input) {
    const started = performance.now();
    const result = original.apply(this, input);
    if (method === 'write' || input[0].type === 'text') times.push(performance.now() - started);
    return result;
  });
  return times;
}

/** Passages that occur once, spread over the book. */
function passagesOf(text) {
  const all = text.match(/(?<= )(?:[a-z]{3,} ){6}[a-z]{3,}(?= )/g);
  const flat = text.toLowerCase().replace(/\s+/g, ' ');
  const once = all.filter((words, at) => at % 2 === 0 && flat.indexOf(words) === flat.lastIndexOf(words));
  return Array.from({ length: EDITS }, (_, at) => once[Math.floor((at * once.length) / EDITS)]);
}

corpusSuite('the timeline of War and Peace', (corpus) => {
  it('stays small and quick', { timeout: 3_600_000 }, async () => {
    const novel = readdirSync(join(corpus, 'novels')).find((name) => /war.and.peace/i.test(name));
    const text = toLf(readFileSync(join(corpus, 'novels', novel), 'utf8'));
    let s = await storyOf(text);
    const first = await timed(() => s.call('history'));
    await s.story.close();
    const before = sizeOf(s.dir);
    s = await s.reopen();
    let most = 0;
    for (const passage of passagesOf(text)) {
      await s.edit(replace(passage, passage.replace(/ \w+/, ' quietly altered')));
      most = Math.max(most, sizeOf(s.dir));
    }
    await s.story.close();
    const after = sizeOf(s.dir);
    const store = await Store.open(join(s.dir, '.loreloom'));
    const [{ bytes: firstBytes }] = store.query(
      'SELECT length(delta) AS bytes FROM versions WHERE id = 1',
      [],
    );
    store.close();

    s = await s.reopen();
    const { versions } = await s.call('history');
    expect(versions).toHaveLength(EDITS + 1);
    const opening = [];
    for (const { id } of versions.filter((_, at) => at % 50 === 0)) {
      await timed(() => s.call('readVersion', { version: id }), opening);
    }
    const reverting = await timed(() => s.call('revert', { version: '2' }));
    const rolling = await timed(() => s.call('rollback', { version: '1' }));
    expect(s.disk() === text).toBe(true);

    const editor = await s.editor();
    const [hearing, writing] = [watch('hear'), watch('write')];
    for (let key = 0; key < KEYSTROKES; key++) {
      editor.type(1_000_000 + Math.floor(key / 40) * 5000 + (key % 40), 'word '[key % 5]);
      if (key % 5 === 4) await s.call('history', { file: 'DRAFT.md', limit: 1 });
    }
    expect(hearing).toHaveLength(KEYSTROKES);

    console.log(
      [
        `Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`,
        `First reading: ${Math.round(first[0])} ms; .loreloom is ${megabytes(before)}, the first version ${megabytes(firstBytes)}`,
        `${EDITS} edits add ${megabytes(after - before)} once closed, and at most ${megabytes(most - before)} while open`,
        `Recording a keystroke: ${spread(hearing)}`,
        `Writing the typed version: ${spread(writing)}`,
        `Opening an old version: ${spread(opening)}`,
        `Reverting the oldest edit: ${Math.round(reverting[0])} ms; rolling back all: ${Math.round(rolling[0])} ms`,
      ].join('\n'),
    );
    expect(most - before).toBeLessThan(10e6);
  });
});
