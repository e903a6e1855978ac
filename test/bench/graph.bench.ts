// The graph at 2,000 nodes. Run `node esbuild.mjs webview` first; a headless browser draws without a graphics card.
/// <reference lib="dom" />
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { browserSuite, corpusSuite } from '../support/requirements';
import { storyOf } from '../support/story';
import { crowdedStory, stateOf } from '../webview/graph-examples';
import { usePages } from '../webview/panel-page';

const round = Math.round;
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median time to read the graph again after a word is added to the draft. */
async function rereading(story): Promise<number> {
  const times: number[] = [];
  for (let turn = 0; turn < 5; turn++) {
    await story.edit({ op: 'appendToSection', section: [], markdown: `Word ${turn}.` });
    times.push(await timed(() => story.call('graph', { sharedScenes: false })));
  }
  return round(median(times));
}

/** The gaps between the page's frames while `work` goes on, in milliseconds. */
async function framesDuring(page, work: () => Promise<unknown>): Promise<number[]> {
  await page.evaluate(() => {
    const own = ((window as never as { stamps: number[] }).stamps = [performance.now()]);
    const tick = () => {
      own.push(performance.now());
      if (window['stamps'] === own) requestAnimationFrame(tick);
    };
    requestAnimationFrame(tick);
  });
  await work();
  const stamps: number[] = await page.evaluate(async () => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    const own = window['stamps'];
    window['stamps'] = undefined;
    return own;
  });
  return stamps.slice(1).map((stamp, at) => stamp - stamps[at]);
}

function summary(gaps: number[]): string {
  const sorted = gaps.toSorted((a, b) => a - b);
  const at = (part: number) => round(sorted[Math.floor((sorted.length - 1) * part)]);
  return `median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms, longest ${at(1)} ms`;
}

browserSuite('a graph of 2,000 nodes', () => {
  const open = usePages('graph');

  it('is arranged, panned and zoomed smoothly', async () => {
    const { draft, lore } = crowdedStory(2000);
    const story = await storyOf(draft, { 'LORE.md': lore });
    const graph = await story.call('graph', { sharedScenes: false });
    const reread = await rereading(story);
    const { page, post } = await open({ width: 1400, height: 900 });
    const layout = await framesDuring(page, async () => {
      await post(stateOf(graph));
      await page.locator('.map[aria-busy="false"]').waitFor();
    });
    await page.waitForTimeout(1000);
    await page.screenshot({ path: 'test-results/graph-2000.png' });
    const pan = await framesDuring(page, async () => {
      await page.mouse.move(20, 120);
      await page.mouse.down();
      await page.mouse.move(320, 220, { steps: 45 });
      await page.mouse.move(20, 120, { steps: 45 });
      await page.mouse.up();
    });
    await page.mouse.move(560, 450);
    await page.waitForTimeout(1000);
    const zoom = await framesDuring(page, async () => {
      for (let step = 0; step < 60; step++) await page.mouse.wheel(0, step < 40 ? -100 : 100);
    });
    await page.waitForTimeout(1000);
    await page.screenshot({ path: 'test-results/graph-2000-near.png' });
    const select = await framesDuring(page, () => page.getByRole('listbox').press('ArrowDown'));
    await page.getByRole('listbox').press('Escape');
    await page.waitForTimeout(1000);
    const slide = await framesDuring(page, async () => {
      for (let step = 0; step < 20; step++) await page.getByRole('slider').press('ArrowLeft');
    });
    const lines = await page.evaluate<number>(
      "document.querySelector('.map-shapes')._cyreg.cy.edges().length",
    );

    console.log(
      [
        `Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`,
        `${graph.nodes.length} nodes, ${graph.edges.length} stated edges, ${lines} lines drawn`,
        `Reading it again after an edit: ${reread} ms`,
        `First picture: ${round(layout.reduce((sum, gap) => sum + gap))} ms; frames: ${summary(layout)}`,
        ...Object.entries({ Pan: pan, Zoom: zoom, Select: select, Slider: slide }).map(
          ([name, gaps]) => `${name}: ${summary(gaps)}`,
        ),
      ].join('\n'),
    );
    expect(graph.nodes).toHaveLength(2000);
    expect(median(pan)).toBeLessThan(34);
    expect(median(zoom)).toBeLessThan(34);
    expect(Math.max(...layout)).toBeLessThan(1000);
  });
});

corpusSuite('the graph of War and Peace', (corpus) => {
  it('is read again quickly after an edit', async () => {
    const story = await storyOf(readFileSync(join(corpus, 'novels', 'war-and-peace.md'), 'utf8'));
    await story.call('scan');
    const suggested = await rereading(story);
    await story.call('accept', { all: true });
    const accepted = await rereading(story);
    console.log(
      `War and Peace, read again: ${suggested} ms with the first scan open, ${accepted} ms accepted`,
    );
    expect(Math.max(suggested, accepted)).toBeLessThan(300);
  });
});
