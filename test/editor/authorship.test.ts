import { expect, it } from 'vitest';
import { storyFolder } from '../support/folders';
import { editorSuite } from '../support/requirements';
import { sitDown } from '../support/writer';

const DRAFT = `## Chapter 1

The ferry was late, and the town had gone to bed without it.

## Chapter 2

By morning the tide had taken the steps.
`;
const BY_AI = 'Gulls wheeled over the harbour wall, crying at nothing.';
const TYPED = ' She counted them anyway.';

editorSuite('authorship in the editor', () => {
  it('tints by author, keeps credit through cut, paste and Undo, and reports the shares', async () => {
    const settings = { 'loreloom.name': 'Ann', 'loreloom.archivist.pauseSeconds': 600 };
    const w = await sitDown(storyFolder({ 'DRAFT.md': DRAFT.replaceAll('\n', '\r\n') }), { settings });
    const { page } = w;
    const { keyboard } = page;
    const story = await w.guest();
    const total = async () => (await story.call('authorship')).total;
    const text = async () => (await story.call('read', { file: 'DRAFT.md' })).text;
    const legend = page.locator('.statusbar-item[id*="authorship."]');
    const tints = w.pane('DRAFT.md').locator('.view-overlays .cdr[class*="TextEditorDecorationType"]');
    const colours = () =>
      tints.evaluateAll((all) => new Set(all.map((each) => getComputedStyle(each).backgroundColor)).size);

    await w.openFile('DRAFT.md');
    const edits = [{ op: 'insertAfter', file: 'DRAFT.md', find: 'without it.', markdown: BY_AI }];
    await story.call('propose', { edits, reason: 'Set the scene', author: 'cowriter' });
    await story.call('accept', { all: true });
    await w.pane('DRAFT.md').getByText('By morning').click();
    await keyboard.press('End');
    await keyboard.type(TYPED);
    const shares = { words: 34, human: 4, ai: 9, unknown: 21 };
    await expect.poll(total).toEqual(shares);

    await w.command('Show or Hide Authorship');
    await expect
      .poll(async () => (await legend.allInnerTexts()).map((label) => label.trim()).filter(Boolean))
      .toEqual(['Ann', 'cowriter (AI)', 'Unknown origin']);
    await expect.poll(colours).toBe(3);
    await w.pane('DRAFT.md').getByText('Gulls wheeled').hover();
    await page
      .locator('.monaco-hover')
      .getByText(/Written.by.cowriter.\(AI\)/)
      .waitFor();
    await w.screenshot('authorship');

    const before = await text();
    await w.pane('DRAFT.md').getByText('Gulls wheeled').click();
    for (const key of ['Home', 'Shift+End', 'Control+X']) await keyboard.press(key);
    await expect.poll(async () => (await total()).ai).toBe(0);
    for (const key of ['Control+End', 'Enter', 'Control+V']) await keyboard.press(key);
    await expect.poll(total).toEqual(shares);
    await expect
      .poll(async () => (await text()) === before || void (await keyboard.press('Control+Z')), {
        interval: 400,
      })
      .toBe(true);
    expect(await total()).toEqual(shares);

    await w.command('Show or Hide Authorship');
    await expect.poll(() => tints.count()).toBe(0);
    await legend.first().waitFor({ state: 'hidden' });

    await w.command('Authorship Report');
    await page
      .locator('.view-line')
      .filter({ hasText: /34.words:.11.8%.human/ })
      .waitFor();
    await w.screenshot('authorship-report');
  });
});
