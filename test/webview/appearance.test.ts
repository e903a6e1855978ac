import { expect, it } from 'vitest';
import type { PanelState } from '../../src/extension/panel/messages';
import { browserSuite } from '../support/requirements';
import { entry, firstScan, rewrite, story } from './examples';
import { inspect, usePanels } from './panel-page';
import { THEMES } from './themes';

const EVERY_KIND = story(
  [
    entry('The Shattered Expanse', { fresh: true }),
    rewrite(),
    entry('Mara Voss', { type: 'character', change: 'update' }),
    { ...entry('Llanfairpwllgwyngyllgogerychwyrndrobwllllantysiliogogogoch'), state: 'stale' },
  ],
  { undo: 'Accept Elena', archivist: { state: 'scanning', progress: 0.4 } },
);

const STATES: Record<string, PanelState> = {
  loading: { phase: 'loading' },
  failed: { phase: 'failed', message: 'DRAFT.md is not a text file. Save it as plain text.' },
  empty: story([], { archivist: { state: 'paused', problem: 'DRAFT.md could not be read.' } }),
  long: story([entry('Saltmarsh', { fresh: true }), { ...entry('Oren'), state: 'stale' }, ...firstScan(12)]),
};

browserSuite('the look of the side panel', () => {
  const open = usePanels();

  it.each(THEMES.flatMap((theme) => [220, 500].map((width) => ({ theme, width }))))(
    'fits and passes axe in $theme at $width px',
    async (look) => {
      const { page, post } = await open(EVERY_KIND, look);
      await post({ type: 'show', id: 'The Shattered Expanse', edit: { hunk: 1 } });
      expect(await inspect(page, `${look.theme}-${look.width}`)).toEqual({ faults: [], overflow: 0 });
    },
  );

  it.each(Object.keys(STATES))('fits and passes axe when %s', async (name) => {
    const { page } = await open(STATES[name], { width: 300 });
    expect(await inspect(page, name)).toEqual({ faults: [], overflow: 0 });
  });

  it('marks changes by more than colour, and loads its icons', async () => {
    const { page } = await open(story([rewrite()]));
    const line = (tag: string) =>
      page.evaluate(`getComputedStyle(document.querySelector('${tag}')).textDecorationLine`);
    expect([await line('del'), await line('ins')]).toEqual(['line-through', 'underline']);
    await expect
      .poll(() => page.evaluate('[...document.fonts].map((font) => font.status)'))
      .toEqual(['loaded']);
  });
});
