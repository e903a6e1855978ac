import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { arrange } from '../../webview/graph/layout';
import { sightOf } from '../../webview/graph/sight';
import { browserSuite, corpusSuite } from '../support/requirements';
import { storyOf } from '../support/story';
import { canvasOf, DRAFT, LORE, stateOf } from './graph-examples';
import { inspect, usePages } from './panel-page';
import { THEMES } from './themes';

const [ELENA, MARA, OREN] = ['entry:elena voss', 'entry:mara', 'entry:oren'];
const distancesBetween = (spots) =>
  spots.flatMap((a, at) => spots.slice(0, at).map((b) => Math.hypot(a.x - b.x, a.y - b.y)));
const addEntry = (markdown) => ({
  op: 'appendToSection',
  file: 'LORE.md',
  section: ['Characters'],
  markdown,
});

browserSuite('the graph view', () => {
  const openPage = usePages('graph');

  async function open(look = {}) {
    const story = await storyOf(DRAFT, {
      'LORE.md': LORE,
      'notes/ferry.md': '[[Oren]], [[tides.pdf]]',
      'research/tides.pdf': '',
    });
    const view = await openPage({ width: 1000, height: 700, ...look });
    const update = async () => view.post(stateOf(await story.call('graph', { sharedScenes: false })));
    await update();
    const { page } = view;
    const canvas = (layer?) => canvasOf(page, layer);
    const listed = () => page.getByRole('listbox').locator('.one-line').allInnerTexts();
    const lastSent = async () => (await view.takeSent()).at(-1);
    await canvas();
    return { ...view, story, update, canvas, listed, lastSent };
  }

  it('moves nothing for an update, the slider or a reload', async () => {
    // At this width the legend gains a row with the first suggestion.
    const { page, story, update, canvas, button } = await open({ width: 740 });
    const map = page.getByRole('application');
    const mara = (await canvas()).places[MARA];
    await page.mouse.click(mara[0], mara[1]);
    for (const key of ['-', 'ArrowLeft', 'Shift+ArrowDown']) await map.press(key);
    const before = await canvas();

    await story.propose(addEntry('### Wren\n\n- Ward of: [[Zoë]]'));
    await update();
    const grown = await canvas();
    const wren = 'entry:wren';
    expect(grown).toMatchObject({
      zoom: before.zoom,
      places: before.places,
      dashed: [wren, `${wren}\nentry:zoë`],
    });
    const [[x, y], [zoeX, zoeY]] = [grown.places[wren], grown.places['entry:zoë']];
    expect(Math.hypot(x - zoeX, y - zoeY) / grown.zoom).toSatisfy(
      (distance) => distance > 30 && distance < 220,
    );
    await button('Suggested').click();
    expect((await canvas()).places).toEqual(before.places);

    await story.edit({ op: 'renameHeading', file: 'LORE.md', section: ['The Far Shore'], to: 'Yonder' });
    await update();
    const renamed = await canvas();
    expect(renamed.places['entry:yonder']).toEqual(before.places['entry:far shore']);

    await page.getByRole('slider').press('Home');
    await expect
      .poll(async () => Object.keys((await canvas()).places).sort())
      .toEqual([ELENA, MARA, 'entry:saltmarsh']);
    expect(before.places).toMatchObject((await canvas()).places);
    await page.getByRole('slider').press('End');
    await page.reload();
    await update();
    expect((await canvas()).places).toEqual(renamed.places);
    await page.getByRole('region', { name: 'About Mara' }).waitFor();
  });

  it('is searched, filtered, focused and followed to the text by keyboard', async () => {
    const { page, canvas, listed, button, lastSent } = await open();
    const press = (name) => button(name).press('Enter');
    await page.getByRole('searchbox').fill('zoe');
    await expect.poll(listed).toEqual(['Zoë']);
    expect(Object.keys((await canvas('lit')).places)).toEqual(['entry:zoë']);
    await page.getByRole('searchbox').fill('dead');
    await page.keyboard.press('Enter');
    await page.keyboard.press('Enter');
    expect(await lastSent()).toEqual({ type: 'open', node: OREN });
    await press('First mention');
    expect(await lastSent()).toEqual({ type: 'open', node: OREN, scene: 1 });
    await press('2 scenes with Elena Voss');
    await press('Chapter 2, scene 1');
    expect(await lastSent()).toEqual({ type: 'open', node: OREN, scene: 1, with: ELENA });

    await page.getByRole('slider').press('ArrowLeft');
    await page.getByRole('slider').press('ArrowLeft');
    await page.getByRole('region').getByText('Status: alive').waitFor();
    await press('Export JSON');
    expect(await lastSent()).toEqual({ type: 'exportJson', chapter: 1 });
    await page.getByRole('slider').press('End');

    await press('Shared scenes');
    await page.getByRole('region').getByRole('button', { name: 'Tide Guild' }).press('Enter');
    const whole = await canvas();
    expect(whole.lines).toHaveLength(6);
    await press('Focus on neighbours');
    await expect.poll(listed).toEqual(['Oren', 'Tide Guild']);
    await press('Show everyone');
    expect((await canvas()).places).toEqual(whole.places);
    await press('Characters');
    expect(await listed()).toEqual(expect.not.arrayContaining(['Oren']));
    expect((await canvas()).lines).toEqual(['file:notes/ferry.md\nfile:research/tides.pdf']);
  });

  it('shows the characters by chapter, and opens one by key or click', async () => {
    const { page, post, lastSent } = await open();
    await post({ type: 'showTab', tab: 'heatMap' });
    const grid = page.getByRole('grid', { name: 'Characters by chapter' });
    expect(await grid.getByRole('row').allInnerTexts()).toEqual([
      'Elena Voss\n5\n2\n1\n2',
      'Mara\n3\n1\n1\n1',
      'Oren\n2\n1\n1',
      'Zoë\n1\n1',
    ]);
    for (const key of ['PageDown', 'Control+ArrowRight', 'ArrowUp', 'ArrowUp', 'ArrowLeft', 'Enter'])
      await grid.press(key);
    expect(await lastSent()).toEqual({ type: 'open', node: MARA, scene: 2 });
    await page.getByText('Mara · Chapter 2 · 1 mention').waitFor();
    await grid.getByRole('gridcell', { name: 'Chapter 3 · 2 mentions' }).click();
    expect(await lastSent()).toEqual({ type: 'open', node: ELENA, scene: 3 });
  });

  it('fits and passes axe in every theme, and keeps the map through a failure', async () => {
    const { page, post, story, update, setTheme, canvas } = await open();
    await story.propose(addEntry('### Wren\n\n- Ward of: [[Elena]]'));
    await update();
    await page.getByRole('listbox').press('ArrowDown');
    await post({
      type: 'state',
      state: { phase: 'failed', message: 'CHARACTERS.json, line 2: this is not valid JSON.' },
    });
    expect(await page.getByRole('alert').innerText()).toContain('line 2');
    for (const [at, theme] of THEMES.entries()) {
      await setTheme(theme);
      await page.setViewportSize({ width: at % 2 === 0 ? 1000 : 460, height: 700 });
      for (const tab of ['heatMap', 'graph']) {
        await post({ type: 'showTab', tab });
        if (tab === 'graph') await canvas();
        expect(await inspect(page, `${tab}-${theme}`)).toEqual({ faults: [], overflow: 0 });
      }
    }
  });

  it('offers a scan when there is no lore, and then has no picture', async () => {
    const { post, button, takeSent } = await openPage();
    await post({ type: 'takePicture' });
    await post(stateOf(await (await storyOf(DRAFT)).call('graph')));
    await button('Scan Draft').click();
    expect(await takeSent()).toEqual([{ type: 'picture' }, { type: 'scan' }]);
  });
});

it('gives every node of any small graph a spot of its own', async () => {
  const edge = fc.tuple(fc.nat(7), fc.nat(7)).filter(([a, b]) => a !== b);
  const property = fc.asyncProperty(
    fc.integer({ min: 1, max: 8 }),
    fc.array(edge, { maxLength: 8 }),
    async (count, pairs) => {
      const nodes = Array.from({ length: count }, (_, at) => ({
        id: `${at}`,
        name: 'Ann',
        type: 'character',
        mentions: 0,
        appearances: [],
      }));
      const edges = pairs.map(([a, b]) => ({ source: `${a}`, target: `${b}`, kind: 'link' }));
      const spots = Object.values(await arrange({ nodes, edges, scenes: [], chapters: [] }, {}, 1.5));
      expect(spots).toHaveLength(count);
      expect(distancesBetween(spots).every((distance) => distance > 35 && distance < 1000)).toBe(true);
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 25 });
});

corpusSuite('the graph of Pride and Prejudice', (corpus) => {
  it('has few lines, which join everyone, and room around each node', async () => {
    const { call } = await storyOf(readFileSync(join(corpus, 'novels', 'pride-and-prejudice.md'), 'utf8'));
    await call('scan');
    const graph = await call('graph', { sharedScenes: false });
    const { nodes, lines } = sightOf(graph, { hidden: [], ties: 2 });
    expect(nodes.length).toBeGreaterThan(40);
    expect(lines.length).toBeLessThan(2.5 * nodes.length);
    expect(new Set(lines.flatMap(({ source, target }) => [source, target])).size).toBe(nodes.length);
    const spots = Object.values(await arrange(graph, {}, 1.5));
    const distances = distancesBetween(spots);
    expect(Math.min(...distances)).toBeGreaterThan(35);
    expect(Math.max(...distances)).toBeLessThan(2200);
  });
});
