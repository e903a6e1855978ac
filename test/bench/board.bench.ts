// The task board with 1,000 cards beside a long novel.
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { viewOf } from '../../src/board/view';
import { read } from '../board/boards';
import { browserSuite, corpusSuite } from '../support/requirements';
import { storyOf } from '../support/story';
import { usePages } from '../webview/panel-page';

const cardsOf = (column: string) =>
  Array.from({ length: 250 }, (_, at) => `- [ ] Mend *scene* ${at} of ${column}\n  - [ ] Check the tide\n`);
const TASKS = ['To Do', 'Doing', 'Review', 'Done']
  .map((name) => `## ${name}\n\n${cardsOf(name).join('')}`)
  .join('\n');

const median = (times: number[]) => Math.round(times.toSorted((a, b) => a - b)[times.length >> 1]);

/** Processor time, which other work inflates less. */
async function cost(work: () => Promise<unknown>): Promise<number> {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

corpusSuite('the task board', (corpus) => {
  it('reads and moves among 1,000 cards', async () => {
    const s = await storyOf(readFileSync(join(corpus, 'novels', 'war-and-peace.md')), { 'TASKS.md': TASKS });
    const index = await cost(async () => (await s.document('TASKS.md')).index);
    const first = await cost(() => s.call('board'));
    const { cards } = (await s.call('board')).columns[0];
    const editor = await s.editor('TASKS.md');
    const [moves, readings] = [[], []];
    for (let turn = 0; turn < 9; turn++) {
      moves.push(
        await cost(() => s.call('editBoard', { action: 'move', card: cards[turn].id, column: 'Done' })),
      );
      editor.typeAfter('100 of Review', 'x');
      await expect.poll(() => s.live('TASKS.md')).toBe(editor.screen);
      readings.push(await cost(() => s.call('board')));
    }
    const figures = {
      index: Math.round(index),
      first: Math.round(first),
      afterTyping: median(readings),
      move: median(moves),
    };
    console.log(`Node ${process.version}, ${cpus()[0]?.model}, ms`, figures);
    expect(figures.afterTyping).toBeLessThan(100);
    expect(figures.move).toBeLessThan(400);
  });
});

browserSuite('the task board’s page', () => {
  const open = usePages('board');
  it('carries a card among 1,000', async () => {
    const { page, post, button } = await open({ width: 1200 });
    const session = await page.context().newCDPSession(page);
    await session.send('Performance.enable', { timeDomain: 'threadTicks' });
    const worked = async () =>
      (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')
        .value * 1000;
    const costOf = async (work) => {
      const start = await worked();
      await work();
      await page.evaluate(() => new Promise(requestAnimationFrame));
      return (await worked()) - start;
    };
    const board = { file: 'TASKS.md', exists: true, ...viewOf(read(TASKS), new Map()) };
    const draw = await costOf(() =>
      post({ type: 'state', state: { phase: 'ready', content: { board, undo: null } } }),
    );
    await button('Mend scene 0 of To Do').hover();
    await page.mouse.down();
    const steps = [];
    for (let step = 1; step <= 15; step++)
      steps.push(await costOf(() => page.mouse.move(60 * step, 100 + 30 * step)));
    expect(await page.locator('[data-over]').getAttribute('data-column')).toBe('Done');
    console.log('ms', { draw: Math.round(draw), dragStep: median(steps) });
    expect(median(steps)).toBeLessThan(100);
  });
});
