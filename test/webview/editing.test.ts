import { expect, it } from 'vitest';
import { browserSuite } from '../support/requirements';
import { entry, rewrite, story } from './examples';
import { usePanels } from './panel-page';

const FORD = entry('Ford');
const MINE = '### Ford\n\n- First appears: Chapter 3 (mine)';

browserSuite('editing a suggestion in the side panel', () => {
  const open = usePanels();

  async function typeIntoFord() {
    const panel = await open(story([FORD]));
    await panel.button('Edit Ford').click();
    await panel.page.keyboard.type(' (mine)');
    return { ...panel, box: panel.page.getByRole('textbox') };
  }

  it('accepts the writer’s wording and type, then closes', async () => {
    const { page, box, button, post, setState, takeSent } = await typeIntoFord();
    const type = page.getByRole('combobox', { name: 'Type' });
    await expect.poll(() => type.getAttribute('current-value')).toBe('place');
    await type.click();
    await page.getByRole('option', { name: 'Faction' }).click();
    await button('Accept your wording').click();
    expect(await takeSent()).toEqual([
      { type: 'accept', ids: ['Ford'], hunk: 1, text: MINE, group: 'faction' },
    ]);
    await setState(story([FORD]));
    await setState(story([]));
    await post({ type: 'accepted', id: 'Ford', hunk: 1, text: MINE });
    expect(await box.count()).toBe(0);
  });

  it('keeps the wording and type while the view is hidden', async () => {
    const { page, box, setState, takeSent } = await typeIntoFord();
    await page.getByRole('combobox').press('ArrowDown');
    await page.reload();
    await setState(story([FORD]));
    await expect.poll(() => page.getByRole('combobox').getAttribute('current-value')).toBe('faction');
    await box.press('Control+Enter');
    expect((await takeSent()).at(-1)).toEqual({
      type: 'accept',
      ids: ['Ford'],
      hunk: 1,
      text: MINE,
      group: 'faction',
    });
  });

  it('loses no keystroke as the suggestion changes, moves, goes stale and vanishes', async () => {
    const { page, box, button, setState } = await typeIntoFord();
    await page.keyboard.press('ArrowLeft');
    const lists = [
      [entry('Ford', { mentions: 9 })],
      [entry('Ford', { fresh: true })],
      [{ ...FORD, state: 'stale' as const }],
      [],
    ];
    for (const list of lists) {
      await setState(story(list));
      await page.keyboard.type('!');
    }
    expect(await box.inputValue()).toBe(MINE.replace(')', '!!!!)'));
    expect(await button('Accept your wording').count()).toBe(0);
    await button('Dismiss your wording').click();
    expect(await box.count()).toBe(0);
  });

  it('keeps the wording after an accept that failed, even once the suggestion is gone', async () => {
    const { box, button, setState } = await typeIntoFord();
    await button('Accept your wording').click();
    for (const state of [story([FORD]), { phase: 'loading' as const }, story([], { undo: 'Accept Oren' })]) {
      await setState(state);
      expect(await box.inputValue()).toBe(MINE);
    }
  });

  it('does not discard typed words on Escape, but does on Cancel', async () => {
    const { box, button, takeSent } = await typeIntoFord();
    await box.press('Escape');
    expect(await box.inputValue()).toBe(MINE);
    await button('Cancel your wording').click();
    expect([await box.count(), await takeSent()]).toEqual([0, []]);
  });

  it('edits the hunk that the host names, even before the first state', async () => {
    const { page, post, setState, takeSent } = await open();
    await post({ type: 'show', id: 'rewrite', edit: { hunk: 2 } });
    await setState(story([rewrite()]));
    await page.keyboard.type('ly cold');
    await page.keyboard.press('Control+Enter');
    expect(await takeSent()).toEqual([{ type: 'accept', ids: ['rewrite'], hunk: 2, text: 'bitterly cold' }]);
    expect(await page.getByRole('combobox').count()).toBe(0);
  });

  it('rejects a model’s suggestion with a reason, which outlasts hiding the view', async () => {
    const { page, button, setState, takeSent } = await open(story([FORD, rewrite()]));
    await page.getByRole('button', { name: /^Say why not/ }).click();
    await page.getByRole('textbox').fill('Mara never trudges');
    await page.reload();
    await setState(story([FORD, rewrite()]));
    await button('Reject with This Reason').click();
    expect(await takeSent()).toEqual([
      { type: 'ready' },
      { type: 'reject', ids: ['rewrite'], why: 'Mara never trudges' },
    ]);
  });
});
