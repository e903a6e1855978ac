// The graph at 2,000 nodes. Run `node esbuild.mjs webview` first; a headless browser draws without a graphics card.
/// <reference lib="dom" />
import { readFileSync } from 'node:fs';
import { cpus, loadavg } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { browserSuite, corpusSuite } from '../support/requirements';
import { storyOf } from '../support/story';
import { crowdedStory, stateOf } from '../webview/graph-examples';
import { usePages } from '../webview/panel-page';

const round = Math.round;
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Processor time, which other programs on the computer do not inflate. */
async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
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

interface Spell {
  /** The gaps between the page's frames, shortest first. */
  gaps: number[];
  /** The processor time of the page's main thread for each step. */
  each: number;
}

async function spellOf(page, steps: number, step: (turn: number) => Promise<unknown>): Promise<Spell> {
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  await page.evaluate(() => {
    const own = (window['stamps'] = [performance.now()]);
    const tick = () => {
      own.push(performance.now());
      if (window['stamps'] === own) requestAnimationFrame(tick);
    };
    requestAnimationFrame(tick);
  });
  for (let turn = 0; turn < steps; turn++) await step(turn);
  const stamps: number[] = await page.evaluate(async () => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    const own = window['stamps'];
    window['stamps'] = undefined;
    return own;
  });
  const { metrics } = await session.send('Performance.getMetrics');
  await session.detach();
  // Cytoscape redraws in full once the hand has rested.
  await page.waitForTimeout(1500);
  return {
    gaps: stamps
      .slice(1)
      .map((stamp, at) => stamp - stamps[at])
      .sort((a, b) => a - b),
    each: (metrics.find(({ name }) => name === 'TaskDuration').value * 1000) / steps,
  };
}

function summary({ gaps, each }: Spell): string {
  const at = (part: number) => round(gaps[Math.floor((gaps.length - 1) * part)]);
  return `${round(each)} ms of work; frames: median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms, longest ${at(1)} ms`;
}

browserSuite('a graph of 2,000 nodes', () => {
  const open = usePages('graph');

  it('is arranged, panned and zoomed smoothly', async () => {
    const { draft, lore } = crowdedStory(2000);
    const story = await storyOf(draft, { 'LORE.md': lore });
    const graph = await story.call('graph', { sharedScenes: false });
    const reread = await rereading(story);
    const { page, post } = await open({ width: 1400, height: 900 });
    const drawn = () => page.locator('.map[aria-busy="false"]').waitFor({ timeout: 120_000 });
    const layout = await spellOf(page, 1, () => post(stateOf(graph)).then(drawn));
    const lines = await page.evaluate("document.querySelector('.map-whole')._cyreg.cy.edges().length");
    await page.screenshot({ path: 'test-results/graph-2000.png' });
    await page.mouse.move(20, 120);
    await page.mouse.down();
    const pan = await spellOf(page, 60, (turn) => page.mouse.move(20 + 8 * Math.min(turn, 59 - turn), 120));
    await page.mouse.up();
    await page.mouse.move(560, 450);
    const zoom = await spellOf(page, 60, (turn) => page.mouse.wheel(0, turn < 45 ? -100 : 100));
    await page.screenshot({ path: 'test-results/graph-2000-near.png' });
    await page.getByRole('application').press('0');
    await page.getByRole('listbox').focus();
    const select = await spellOf(page, 10, () => page.keyboard.press('ArrowDown').then(drawn));
    await page.keyboard.press('Escape');
    await page.getByRole('slider').focus();
    const slide = await spellOf(page, 10, () => page.keyboard.press('ArrowLeft').then(drawn));

    const spells = {
      'First picture': layout,
      'Pan, a step': pan,
      'Zoom, a step': zoom,
      Select: select,
      'Slider, a chapter': slide,
    };
    console.log(
      [
        `Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}, load ${loadavg()[0].toFixed(1)}`,
        `${graph.nodes.length} nodes, ${graph.edges.length} stated edges, ${lines} lines drawn`,
        `Reading it again after an edit: ${reread} ms of work`,
        ...Object.entries(spells).map(([name, spell]) => `${name}: ${summary(spell)}`),
      ].join('\n'),
    );
    expect(graph.nodes).toHaveLength(2000);
    expect(pan.each).toBeLessThan(33);
    expect(zoom.each).toBeLessThan(33);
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
