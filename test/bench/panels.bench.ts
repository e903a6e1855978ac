// What checking a panel costs the story's owner, at the limits.
import { expect, it } from 'vitest';
import { Catalog } from '../../src/panels/catalog';
import { draw, sketch } from '../../src/panels/drawing';
import { column, drawing, FORM, repeat, surface, text } from '../panels/examples';

const NOTHING = { revision: 0, panels: [] };
const BY = { agent: 'cowriter', run: 'r1' };
const ROUNDS = 21;

function medianMs(work) {
  const times = Array.from({ length: ROUNDS }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return times.sort((a, b) => a - b)[ROUNDS >> 1];
}

it('checks the largest panels within the rest between two updates', async () => {
  const catalog = await Catalog.load();
  const ids = Array.from({ length: 499 }, (_, n) => `t${n}`);
  const widest = drawing(surface([column('root', ...ids), ...ids.map((id) => text(id, 'word '.repeat(16)))]));
  const all = JSON.stringify(Array.from({ length: 1999 }, (_, n) => `Item ${n}`));
  const longest = drawing(surface([repeat('root', 'item', '/all'), text('item', { path: '.' })], { all }));
  const drawn =
    ({ input }) =>
    () =>
      draw(NOTHING, 'draw_panel', input, BY, catalog);
  const unfinished = JSON.stringify(widest.input).slice(0, -200);
  const results = {
    'A form of five fields': medianMs(drawn(drawing(FORM))),
    '500 components': medianMs(drawn(widest)),
    '500 components, still being written': medianMs(() =>
      sketch(NOTHING, 'draw_panel', unfinished, BY, catalog),
    ),
    '2,000 parts from a template': medianMs(drawn(longest)),
  };
  console.log(
    Object.entries(results)
      .map(([name, ms]) => `${name}: ${ms.toFixed(1)} ms`)
      .join('\n'),
  );
  expect(Math.max(...Object.values(results))).toBeLessThan(100);
});
