import { expect, it } from 'vitest';
import { sampleFolder } from '../support/folders';
import { editorSuite } from '../support/requirements';
import { sitDown } from '../support/writer';

const SENTENCE = 'Beyond the ridge lay the Shattered Expanse, a plain of broken glass.';
const TITLE = 'NEW The Shattered Expanse, place, Chapter 3';
const ENTRY = `\n### The Shattered Expanse\n\n- First appearance: Chapter 3\n\n> ${SENTENCE} — Chapter 3\n`;

editorSuite('writing while the Archivist keeps the lore', () => {
  it('offers a new place after a pause, and adds just its entry on Accept', async () => {
    const w = await sitDown(sampleFolder());
    const { keyboard } = w.page;
    const [draft, lore] = [w.disk('DRAFT.md'), w.disk('LORE.md')];

    // A first visit opens the draft and the panel.
    await (await w.card('Odo Brack')).first().waitFor();
    await w.pane('DRAFT.md').click();
    await keyboard.press('Control+End');
    await keyboard.type(`\n${SENTENCE}`, { delay: 15 });

    const card = await w.card(TITLE);
    await card.waitFor();
    expect(await card.getByRole('button', { name: SENTENCE }).count()).toBeGreaterThan(0);
    expect(await card.locator('ins').allInnerTexts()).toContainEqual(
      expect.stringContaining('### The Shattered Expanse'),
    );
    // Nothing took the keyboard.
    await keyboard.type(' Nothing moved on it.', { delay: 15 });
    expect(w.disk('LORE.md')).toBe(lore);

    await card.getByText('The Shattered Expanse', { exact: true }).first().click();
    const box = w.pane('LORE.md').locator('.review-widget').filter({ hasText: TITLE });
    await box.waitFor();
    expect(await box.innerText()).toContain(SENTENCE);
    await w
      .lens('LORE.md', /^Reject$/)
      .last()
      .waitFor();
    await w.screenshot('scene');

    await w
      .lens('LORE.md', /^Accept$/)
      .last()
      .click();
    await w.pane('DRAFT.md').click();
    await keyboard.press('Control+End');
    await keyboard.type(' She went on.', { delay: 15 });
    await expect.poll(() => w.disk('LORE.md')).toBe(lore + ENTRY);
    await card.waitFor({ state: 'detached' });

    expect(w.disk('DRAFT.md')).toBe(draft);
    await w.save('DRAFT.md');
    expect(w.disk('DRAFT.md')).toBe(`${draft}\n${SENTENCE} Nothing moved on it. She went on.`);
  });

  it('is steered from the panel, and remembers through a restart', async () => {
    const w = await sitDown(sampleFolder());
    const panel = await w.panel();
    const button = (scope, name) => scope.getByRole('button', { name }).first();
    const lore = w.disk('LORE.md');

    await w.pane('DRAFT.md').click();
    await w.page.keyboard.press('Control+End');
    await button(await w.card('NEW Saltmere'), /^Reject/).click();
    await (await w.card('NEW Saltmere')).waitFor({ state: 'detached' });
    // A click on a verdict leaves the keyboard with the draft.
    await w.page.locator('.monaco-editor.focused').waitFor();
    await w.page.keyboard.type('\nShe went on.\n');
    await expect.poll(() => w.shown('DRAFT.md')).toContain('She went on.');
    const odo = await w.card('NEW Odo Brack');
    await button(odo, /^Details/).click();
    await button(odo, /^Edit/).click();
    await odo.getByRole('textbox').fill('### Odo Brack\n\nBakes, and worries.');
    await button(odo, /^Accept/).click();
    await expect
      .poll(() => w.disk('LORE.md'))
      .toBe(lore.replace('## Places', '### Odo Brack\n\nBakes, and worries.\n\n## Places'));
    // The panel follows the file, and a click misses if the cards move under it.
    await odo.waitFor({ state: 'detached' });
    await button(panel, /^Undo/).click();
    await expect.poll(() => w.disk('LORE.md')).toBe(lore);
    await odo.waitFor();

    await button(await w.card('NEW Harrow Point'), /^Details/).click();
    await button(await w.card('NEW Harrow Point'), /lived alone at Harrow Point/).click();
    await w.page
      .locator('.statusbar-item')
      .filter({ hasText: /\d+ selected/ })
      .waitFor();

    await button(panel, /^Pause/).click();
    await button(panel, /^Resume/).waitFor();
    await w.pane('DRAFT.md').click();
    await w.page.keyboard.press('Control+End');
    await w.page.keyboard.type(`\n${SENTENCE}`);
    await w.save('DRAFT.md');

    await w.reload();
    await (await w.card('NEW Odo Brack')).waitFor();
    expect(await (await w.card(TITLE)).count()).toBe(0);
    await button(await w.panel(), /^Resume/).click();
    await (await w.card(TITLE)).waitFor();
    expect(await (await w.card('NEW Saltmere')).count()).toBe(0);

    await w.command('Accept All Suggestions');
    await w.status.filter({ hasText: 'No suggestions' }).waitFor();
    expect(w.disk('LORE.md').match(/^## .*/gm)).toEqual([...new Set(w.disk('LORE.md').match(/^## .*/gm))]);
    expect(w.disk('LORE.md')).toContain(ENTRY);
    expect(w.disk('LORE.md')).not.toContain('### Saltmere');
  });
});
