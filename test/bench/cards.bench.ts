// Lore cards with 2,000 entries beside a long novel. It counts processor time, which other work inflates less.
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { corpusSuite } from '../support/requirements';
import { storyOf } from '../support/story';

const SYLLABLES = 'ka lo mi ren tas vo qui zan bel dor fen gar hul'.split(' ');
const nameOf = (at: number) =>
  `X${[1, 13, 169].map((unit) => SYLLABLES[Math.floor(at / unit) % 13]).join('')}`;

/** No quotation is in the draft, which is the slowest case. */
const entry = (at: number) =>
  `### ${nameOf(at)}\n\n- Aliases: ${nameOf(at)}kin\n- Eyes: shade ${at}\n- Age: ${at % 90}\n- Friend of: [[${nameOf(at + 1)}]]\n\n` +
  `Keeps the ferry at the ninth bend. %%A note.%%\n\n> A sentence that is not in the draft, number ${at}. — Chapter 3\n`;

async function median(
  work: (turn: number) => Promise<unknown>,
  before = async (_: number) => _,
): Promise<number> {
  const times: number[] = [];
  for (let turn = 0; turn < 5; turn++) {
    await before(turn);
    const start = process.cpuUsage();
    await work(turn);
    const { user, system } = process.cpuUsage(start);
    times.push(Math.round((user + system) / 1000));
  }
  return times.toSorted((a, b) => a - b)[2];
}

corpusSuite('lore cards', (corpus) => {
  it('keep up with 2,000 entries and War and Peace', async () => {
    const lore = `# Lore\n\n## Characters\n\n${Array.from({ length: 2000 }, (_, at) => entry(at)).join('\n')}`;
    const s = await storyOf(readFileSync(join(corpus, 'novels', 'war-and-peace.md')), { 'LORE.md': lore });
    const cards = (input = {}) => s.call('loreCards', { limit: 40, ...input });
    expect((await cards()).counts.character).toBe(2000);
    const type = (turn) => s.edit({ op: 'appendToSection', section: [], markdown: `Word ${turn}.` });
    const figures = {
      search: await median((turn) => cards({ query: `shade ${turn + 1}` })),
      afterTyping: await median(() => cards(), type),
      correction: await median((turn) =>
        s.call('setLoreField', { name: nameOf(turn), key: 'Eyes', value: 'grey' }),
      ),
      merge: await median((turn) =>
        s.call('mergeEntries', { keep: nameOf(turn + 10), merge: nameOf(turn + 20) }),
      ),
    };
    console.log(`Node ${process.version}, ${cpus()[0]?.model}, ms`, figures);
    expect(figures.search).toBeLessThan(400);
    expect(figures.correction).toBeLessThan(1000);
  });
});
