import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { storyFolder } from '../support/folders';
import { editorSuite } from '../support/requirements';
import { sitDown } from '../support/writer';
import { canvasOf, DRAFT, LORE } from '../webview/graph-examples';

const lineOf = (text: string, words: string) => text.split(words)[0].split('\n').length;

editorSuite('the knowledge graph', () => {
  it('follows the story, leads to the text, is exported, and comes back as it was', async () => {
    const dir = storyFolder({ 'DRAFT.md': DRAFT, 'LORE.md': LORE, 'attachments/tides.pdf': 'pages' });
    const w = await sitDown(dir);
    const story = await w.guest();
    await story.call('pauseArchivist');
    const cursorAt = (line: number) =>
      w.page.locator('.statusbar-item', { hasText: `Ln ${line},` }).waitFor();
    async function saveAs(file: string, offered = file) {
      const input = w.page.locator('.quick-input-box input');
      await expect.poll(() => input.inputValue()).toBe(join(dir, offered));
      if (file !== offered) await input.fill(join(dir, file));
      await w.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
      await w.page.locator('.notification-list-item', { hasText: `Saved the graph as ${file}` }).waitFor();
    }
    await w.command('Show Knowledge Graph');
    let view = await w.view('graph');
    const button = (name: string) => view.getByRole('button', { name, exact: true });
    await canvasOf(view);

    // The slider, the search box and a filter narrow the list.
    const listed = (name: RegExp) => view.getByRole('option', { name }).count();
    await view.getByRole('slider').press('Home');
    await expect.poll(() => listed(/^Zoë/)).toBe(0);
    await view.getByRole('slider').press('End');
    await expect.poll(() => listed(/^Zoë/)).toBe(1);
    await button('Places').click();
    await expect.poll(() => listed(/^Saltmarsh/)).toBe(0);
    await button('Places').click();
    await view.getByRole('searchbox').fill('saltm');
    await expect.poll(async () => [await listed(/^Zoë/), await listed(/^Saltmarsh/)]).toEqual([0, 1]);
    await view.getByRole('searchbox').fill('');

    await button('Zoom out').click();
    const [x, y] = (await canvasOf(view)).places['entry:oren'];
    await view.locator('body').click({ position: { x, y } });
    await view.getByRole('region', { name: 'About Oren' }).waitFor();
    const before = await canvasOf(view);

    // A note made by another program and a suggestion arrive, and nothing that was there moves.
    mkdirSync(join(dir, 'notes'));
    writeFileSync(join(dir, 'notes', 'ferry.md'), '[[Oren]] reads [[tides.pdf]].\n');
    await view.getByRole('option', { name: 'tides.pdf File' }).waitFor();
    const markdown = '### Wren\n\n- Ward of: [[Oren]]';
    const edits = [{ op: 'appendToSection', file: 'LORE.md', section: ['Characters'], markdown }];
    await story.call('propose', { edits, reason: 'A ward' });
    await view.getByRole('option', { name: 'Wren Character, suggested' }).waitFor();
    const grown = await canvasOf(view);
    expect(grown).toMatchObject({ zoom: before.zoom, places: before.places });
    expect(grown.dashed).toContain('entry:wren');
    await w.screenshot('graph-live');

    // Exports from the view and, with the view hidden, from the palette.
    await button('Export JSON').click();
    await saveAs('graph.json');
    expect(JSON.parse(w.disk('graph.json')).nodes.map(({ name }) => name)).toContain('Oren');
    expect(w.disk('graph.json')).not.toMatch(/private/i);
    await w.openFile('DRAFT.md');
    await w.command('Export Graph as JSON');
    await saveAs('again.json', 'graph.json');
    expect(w.disk('again.json')).toBe(w.disk('graph.json'));
    await w.command('Export Graph as PNG');
    await saveAs('graph.png');
    expect(w.bytes('graph.png').subarray(1, 4).toString()).toBe('PNG');
    expect(w.bytes('graph.png').length).toBeGreaterThan(20_000);
    view = await w.view('graph');
    expect((await canvasOf(view)).places).toEqual(grown.places);

    await w.reload();
    view = await w.view('graph');
    await view.getByRole('region', { name: 'About Oren' }).waitFor();
    expect((await canvasOf(view)).places).toEqual(grown.places);

    // The text opens beside the graph, and typing there reaches it unsaved.
    await button('2 scenes with Elena Voss').click();
    await button('Chapter 3').click();
    await cursorAt(lineOf(DRAFT, 'Oren drowned'));
    await w.page.keyboard.press('End');
    await w.page.keyboard.type(' Poor Oren.');
    await view.getByText('Character · 3 mentions').waitFor();
    await w.screenshot('graph-beside');
    await button('Open entry').click();
    await cursorAt(lineOf(LORE, '### Oren'));
    await button('Show card').click();
    await (await w.view('cards')).getByRole('heading', { name: 'Oren' }).waitFor();

    await w.command('Show Characters by Chapter');
    view = await w.view('graph');
    await view
      .getByRole('row')
      .filter({ hasText: 'Mara' })
      .getByRole('gridcell', { name: /^Chapter 2/ })
      .click();
    await cursorAt(lineOf(DRAFT, 'Mara waited'));
  });
});
