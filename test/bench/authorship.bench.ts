// Authorship in the longest novel: what it costs, and whether the counts survive a paste and a branch switch.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { toLf } from '../../src/markdown/line-ends';
import { corpusSuite } from '../support/requirements';
import { storyOf } from '../support/story';

const ACCEPTS = 200;

corpusSuite('authorship', (corpus) => {
  it('keeps its counts in the longest novel', { timeout: 600_000 }, async () => {
    const novels = readdirSync(join(corpus, 'novels')).map((name) => join(corpus, 'novels', name));
    const [longest] = novels.sort((a, b) => statSync(b).size - statSync(a).size);
    const original = toLf(readFileSync(longest, 'utf8'));
    const s = await storyOf(original);
    const rows = [];
    const timed = async (what, work, times = 1) => {
      const used = process.cpuUsage();
      for (let at = 0; at < times; at++) await work(at);
      const { user, system } = process.cpuUsage(used);
      rows.push(`${what}: ${((user + system) / 1000 / times).toFixed(1)} ms of processor time`);
    };
    const total = async () => (await s.call('authorship')).total;
    const { words } = await total();

    const lines = original.split('\n').filter((line) => /^[A-Z][a-z ,]{60}/.test(line));
    const added = (at) => `Sentence ${at} was proposed by a model and then accepted.`;
    const edits = Array.from({ length: ACCEPTS }, (_, at) => ({
      op: 'insertAfter',
      find: lines[Math.floor((at * lines.length) / ACCEPTS)].slice(0, 200),
      markdown: added(at),
    }));
    await s.propose(...edits);
    await s.call('accept', { all: true });
    const counted = { words: words + 10 * ACCEPTS, human: 0, ai: 10 * ACCEPTS, unknown: words };
    await timed('report', async () => expect(await total()).toEqual(counted));
    await timed(
      'one screen',
      (at) => s.call('whoWrote', { file: 'DRAFT.md', from: at * 1e5, to: at * 1e5 + 4000 }),
      20,
    );

    const mine = s.disk();
    s.write(original);
    await timed('switch away', () => s.live());
    s.write(mine);
    await timed('switch back', () => s.live());
    expect(await total()).toEqual(counted);

    const document = await s.document();
    let text = document.text;
    const buffer = { text: () => text, isDirty: () => true, isSaving: () => false };
    const { changed } = document.attach(buffer);
    const [from, end] = [text.indexOf(added(100)), text.length];
    await timed(
      'keystroke',
      (at) => changed([{ from: end + at, to: end + at, insert: at % 5 ? 'a' : ' ' }]),
      1000,
    );
    await timed('cut and paste', () => {
      changed([{ from, to: from + added(100).length, insert: '' }]);
      changed([{ from: end - added(100).length, to: end - added(100).length, insert: `\n${added(100)}` }]);
    });
    text = document.text;
    expect(await total()).toMatchObject({ human: 200, ai: counted.ai });
    console.log([`${longest.split(/[\\/]/).at(-1)}: ${words} words`, ...rows].join('\n'));
  });
});
