// Recall on planted slips, false alarms on clean novels, and speed. LORELOOM_BENCH_DETAIL=1 lists each miss and alarm.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { expect, it } from 'vitest';
import { pace } from '../../src/lore/pace';
import { findSlips } from '../../src/lore/continuity/find-slips';
import { Reader } from '../../src/lore/continuity/reading/paragraphs';
import { toLf } from '../../src/markdown/line-ends';
import { acceptAll, bookOf, survey } from '../lore/story';
import { corpusSuite } from '../support/requirements';
import { replace, storyOf } from '../support/story';
import { NOVELS } from './continuity-novels';
import { plant, withFacts } from './continuity-planting';

const SEED = Number(process.env.LORELOOM_BENCH_SEED ?? 1);

const slipsIn = (draft, lore) =>
  pace(findSlips(bookOf(draft, lore), { notes: [], files: ['DRAFT.md', 'LORE.md'] }, new Reader()));
const percent = ([found, all]) => `${found} of ${all} (${((100 * found) / all).toFixed(1)}%)`;

corpusSuite('continuity', (corpus) => {
  const novels = new Map();
  const clean = (novel) => novels.get(novel) ?? novels.set(novel, scanned(novel)).get(novel);

  async function scanned({ file, facts }) {
    const draft = toLf(readFileSync(join(corpus, 'novels', `${file}.md`), 'utf8'));
    return { draft, lore: withFacts(acceptAll('', await survey(draft)), facts) };
  }

  it.each([
    ['the novels used in writing the rules', false],
    ['the held-out novels', true],
  ])('raises few false alarms on %s', async (_, isHeldOut) => {
    const lines = [];
    let [alarms, words] = [0, 0];
    for (const novel of NOVELS.filter((each) => each.isHeldOut === isHeldOut)) {
      const { draft, lore } = await clean(novel);
      const book = bookOf(draft, lore);
      const chapters = novel.facts.flatMap(([, , value]) => /from: (.*)\)/.exec(value)?.[1] ?? []);
      expect(chapters.filter((chapter) => book.positionOf(chapter) === Infinity)).toEqual([]);
      const slips = await slipsIn(draft, lore);
      alarms += slips.length;
      words += draft.split(/\s+/).length;
      lines.push(`${novel.file}: ${slips.length}`);
      for (const { kind, says, place } of process.env.LORELOOM_BENCH_DETAIL ? slips : [])
        lines.push(
          `  ${kind}: ${says} | ${book
            .source(place.file)
            .index.text.slice(Math.max(0, place.from - 120), place.to + 80)
            .replace(/\s+/g, ' ')}`,
        );
    }
    console.log(
      [...lines, `${alarms} in ${words} words: ${((alarms * 1e5) / words).toFixed(2)} per 100,000`].join(
        '\n',
      ),
    );
    expect((alarms * 1e5) / words).toBeLessThanOrEqual(3);
  });

  it('finds planted slips, and passes over look-alikes', async () => {
    const tally = {};
    const lines = [];
    for (const [at, novel] of NOVELS.entries()) {
      const original = await clean(novel);
      const { draft, lore, planted } = plant(novel, original.draft, original.lore, SEED * 100 + at);
      const slips = await slipsIn(draft, lore);
      for (const { kind, file, from, to, shown } of planted) {
        const isAt = (place) => place?.file === file && place.from >= from && place.from < to;
        const isFound = slips.some(
          (slip) =>
            (kind === 'look-alike' || slip.kind === kind) &&
            (isAt(slip.place) || (kind === 'duplicate-entry' && isAt(slip.other))),
        );
        for (const row of kind === 'look-alike'
          ? [kind]
          : [kind, 'all', novel.isHeldOut ? 'held-out novels' : 'other novels']) {
          const [found, all] = tally[row] ?? [0, 0];
          tally[row] = [found + Number(isFound), all + 1];
        }
        if (process.env.LORELOOM_BENCH_DETAIL && isFound === (kind === 'look-alike'))
          lines.push(`  ${kind}: ${shown}`);
      }
    }
    console.log(
      [
        ...lines.sort(),
        ...Object.keys(tally)
          .sort()
          .map((row) => `${row}: ${percent(tally[row])}`),
      ].join('\n'),
    );
    expect(tally.all[0] / tally.all[1]).toBeGreaterThanOrEqual(0.9);
  });

  it('checks War and Peace without holding up typing', async () => {
    const { draft, lore } = await clean(NOVELS.find(({ file }) => file === 'war-and-peace'));
    const story = await storyOf(draft, { 'LORE.md': lore });
    await story.live();
    const timed = async () => {
      const delays = monitorEventLoopDelay({ resolution: 1 });
      const start = process.cpuUsage();
      delays.enable();
      await story.call('check');
      delays.disable();
      const { user, system } = process.cpuUsage(start);
      return { cpuMs: Math.round((user + system) / 1000), longestStall: Math.round(delays.max / 1e6) };
    };
    const first = await timed();
    const again = [];
    for (let round = 0; round < 5; round++) {
      await story.edit(replace('so Genoa and Lucca', `so Genoa and Lucca ${round}`));
      again.push(await timed());
    }
    const [cpuMs, longestStall] = ['cpuMs', 'longestStall'].map(
      (key) => again.map((each) => each[key]).sort((a, b) => a - b)[2],
    );
    console.log({ first, medianAfterAnEdit: { cpuMs, longestStall } });
    expect(longestStall).toBeLessThan(100);
  });
});
