// How the Builder's page answers on a workflow of 200 steps, in Chromium without a GPU.
import { expect, it } from 'vitest';
import { browserSuite } from '../support/requirements';
import { fileOf, useBuilders } from '../webview/builder-page';

const STEPS = 200;
const earlier = (numbers) => numbers.filter((n) => n >= 0).map((n) => `n${n}`);

const SHAPES = {
  chain: (n) => earlier([n - 1]),
  'twenty rows, each step after two': (n) => earlier([n - 10, n - (n % 10) - 10 + ((n + 1) % 10)]),
  'ten rows, fully joined': (n) => earlier(Array.from({ length: 20 }, (_, at) => n - (n % 20) - 20 + at)),
};

/** Times work by the processor time of the page's main thread, which other programs do not inflate. */
async function timerFor(page) {
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const spent = async () =>
    1000 *
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value;
  return async (times, work) => {
    const taken = [];
    for (let count = 0; count < times; count++) {
      const started = await spent();
      await work(count);
      taken.push((await spent()) - started);
    }
    return Math.round(taken.sort((a, b) => a - b)[times >> 1]);
  };
}

browserSuite('the Builder with 200 steps', () => {
  const open = useBuilders();

  it.each(Object.entries(SHAPES))('draws, types in and drags a %s', async (name, shape) => {
    const prompt = 'Read the chapter and say where it drags. '.repeat(4);
    const nodes = Array.from({ length: STEPS }, (_, n) => ({
      id: `n${n}`,
      agent: 'ask',
      prompt,
      dependsOn: shape(n),
    }));
    const b = await open(fileOf());
    const { keyboard, mouse } = b.page;
    const frame = () => b.page.evaluate('new Promise(requestAnimationFrame)');
    const median = await timerFor(b.page);
    b.host.text = fileOf(...nodes);
    const opening = await median(1, b.echo);

    await b.step('n0').click();
    await b.field('What should it do?').focus();
    const key = await median(11, () => keyboard.press('x').then(frame));
    const { x, y } = await b.step('n0').boundingBox();
    await mouse.move(x + 30, y + 20);
    await mouse.down();
    const move = await median(11, (count) => mouse.move(x + 30, y + 26 + 6 * count).then(frame));
    await mouse.up();

    console.log(
      `${name}: drawn in ${opening} ms; a keystroke ${key} ms; a move of a dragged step ${move} ms`,
    );
    const [first] = await b.nodes();
    expect([first.prompt.length, first.position.length]).toEqual([prompt.length + 11, 2]);
    await b.page.screenshot({ path: `test-results/builder-200-${name.split(' ')[0]}.png` });
  });
});
