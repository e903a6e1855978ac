// Whole novels out to Word and back: whether every word survives, how long it takes, and the longest stall.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { expect, it } from 'vitest';
import { readImport } from '../../src/exchange/read-import';
import { toLf } from '../../src/markdown/line-ends';
import { outside } from '../exchange/files';
import { wordsOf } from '../exchange/round-trip';
import { corpusSuite } from '../support/requirements';
import { storyOf } from '../support/story';

async function timed(work) {
  const delay = monitorEventLoopDelay();
  const [started, used] = [performance.now(), process.cpuUsage()];
  delay.enable();
  const result = await work();
  delay.disable();
  const { user, system } = process.cpuUsage(used);
  const seconds = (ms) => `${(ms / 1000).toFixed(1)} s`;
  const times = [performance.now() - started, (user + system) / 1000, delay.max / 1e6].map(seconds);
  return [result, `${times[0]} (processor ${times[1]}, longest stall ${times[2]})`];
}

corpusSuite('export and import', (corpus) => {
  it.each(readdirSync(join(corpus, 'novels')))('keep every word of %s', async (novel) => {
    const text = toLf(readFileSync(join(corpus, 'novels', novel), 'utf8'));
    const s = await storyOf(text);
    await s.call('titlePage');
    const path = outside('book.docx');
    const [, docx] = await timed(() => s.call('export', { format: 'docx', path }));
    const [, epub] = await timed(() => s.call('export', { format: 'epub', path: outside('book.epub') }));
    const [{ markdown, chapters }, back] = await timed(() => readImport(path));
    const words = wordsOf(text);
    console.log(
      `${novel}: ${words.length} words, ${chapters} chapters\n  DOCX ${docx}\n  EPUB ${epub}\n  import ${back}`,
    );
    const returned = wordsOf(markdown).slice(-words.length);
    const at = words.findIndex((word, position) => word !== returned[position]);
    expect(at < 0 ? [] : returned.slice(at, at + 10)).toEqual(at < 0 ? [] : words.slice(at, at + 10));
  });
});
