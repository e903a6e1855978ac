import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { sampleFolder } from '../support/folders';
import { editorSuite } from '../support/requirements';
import { sitDown } from '../support/writer';

const QUOTE = 'Who builds a road down here?';
const LORE = `# Lore

## Characters

### Odo Brack

- Aliases: Odo, the Pilot
- Eyes: green %%as his mother's%%
- Friend of: [[Nessa Tarrow]]

Asks the questions that nobody else will, and seldom waits for the answer.

> ${QUOTE} — Chapter 3

### Nessa Tarrow

- Aliases: Nessa
- Age: nineteen
- Role: net-mender

Finishes what she starts, even when she should run.

## Places

### Gullhaven

A herring town built on stilts.
`;
const NOTE = '---\ntype: character\nage: twenty\n---\n\nSeen on the quay at low water. %%Same girl?%%\n';
const SHEETS = '[\n  // From the first outline\n  { "name": "Odo Brack", "age": 12 }\n]\n';

editorSuite('lore cards', () => {
  it('correct a value where it lives, and merge and split with a preview and an undo', async () => {
    const dir = sampleFolder();
    mkdirSync(join(dir, 'lore'));
    const files = { 'LORE.md': LORE, 'lore/The Mender.md': NOTE, 'CHARACTERS.json': SHEETS };
    for (const [file, text] of Object.entries(files)) writeFileSync(join(dir, file), text);
    const w = await sitDown(dir);
    const { page } = w;
    const story = await w.guest();
    await story.call('scan');
    await story.call('pauseArchivist');
    await story.call('reject', { all: true });
    await w.command('Toggle Primary Side Bar Visibility');
    const pick = async (asked, label) => {
      await page.locator(`.quick-input-box input[placeholder^="${asked}"]`).waitFor();
      await page
        .locator('.quick-input-list .label-name')
        .filter({ hasText: new RegExp(`^${label}$`) })
        .click();
    };
    const ok = () => page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();

    // The view opens at the entry under the cursor.
    await w.openFile('LORE.md');
    await w
      .pane('LORE.md')
      .getByText(/^Asks.the.questions/)
      .first()
      .click();
    await w.command('Show Lore Cards');
    const view = await w.view('cards');
    const box = (name) => view.getByRole('textbox', { name, exact: true });
    const button = (name) => view.getByRole('button', { name, exact: true });
    await expect.poll(() => box('Search the lore').inputValue()).toBe('Odo Brack');

    // Each value changes in its own file.
    await box('Eyes of Odo Brack').fill('grey');
    await box('Eyes of Odo Brack').press('Enter');
    await expect.poll(() => w.disk('LORE.md')).toBe(LORE.replace('green', 'grey'));
    await box('age of Odo Brack').fill('13');
    await box('age of Odo Brack').press('Tab');
    await expect.poll(() => w.disk('CHARACTERS.json')).toBe(SHEETS.replace('12', '13'));
    await button('Clear the search').click();
    await box('Age of Nessa Tarrow').waitFor();
    await w.screenshot('cards');

    // Unsaved typing reaches the card, and a correction joins it in the buffer.
    await w
      .pane('LORE.md')
      .getByText(/net-mender/)
      .click();
    await page.keyboard.press('End');
    await page.keyboard.type('s');
    await expect.poll(() => box('Role of Nessa Tarrow').inputValue()).toBe('net-menders');
    await box('Role of Nessa Tarrow').fill('diver');
    await box('Role of Nessa Tarrow').press('Enter');
    await expect.poll(() => w.shown('LORE.md')).toContain('Role: diver');
    expect(w.disk('LORE.md')).toContain('Role: net-mender\n');
    await w.pane('LORE.md').getByText(/diver/).click();
    await w.save('LORE.md');
    const corrected = LORE.replace('green', 'grey').replace('net-mender', 'diver');

    await w.command('Merge Entries');
    await pick('Which entry stays', 'Nessa Tarrow');
    await pick('Which entry becomes', 'The Mender');
    await view.getByText('They disagree, so both values stay').waitFor();
    await w.screenshot('cards-merge');
    expect([w.disk('LORE.md'), w.disk('lore/The Mender.md')]).toEqual([corrected, NOTE]);
    await button('Merge').click();
    await expect.poll(() => box('age (The Mender) of Nessa Tarrow').inputValue()).toBe('twenty');
    await expect.poll(() => w.disk('LORE.md')).toContain('low water. %%Same girl?%%');
    await button('Undo Merge The Mender into Nessa Tarrow').click();
    await expect.poll(() => [w.disk('LORE.md'), w.disk('lore/The Mender.md')]).toEqual([corrected, NOTE]);
    // The view follows the files, and a click misses if the cards move under it.
    await box('age (The Mender) of Nessa Tarrow').waitFor({ state: 'detached' });
    await button('Undo Merge The Mender into Nessa Tarrow').waitFor({ state: 'detached' });

    await button('Split… Odo Brack').click();
    await pick('Tick the names', 'the Pilot');
    await ok();
    await page.locator('.quick-input-box input[placeholder="What is the Pilot?"]').waitFor();
    await page.keyboard.press('Enter');
    await pick('Tick any fields', 'Eyes');
    await ok();
    await button('Split').click();
    await expect
      .poll(() => w.disk('LORE.md'))
      .toContain("### the Pilot\n\n- Eyes: grey %%as his mother's%%\n");
    await w.command('Undo Merge or Split');
    await expect.poll(() => w.disk('LORE.md')).toBe(corrected);

    // Evidence leads to its sentence, with the cards still in sight.
    await box('Search the lore').fill('seldom waits');
    await view.getByRole('button', { name: QUOTE }).click();
    await page.locator('.statusbar-item', { hasText: `(${QUOTE.length} selected)` }).waitFor();
    expect(await view.locator('[data-entry] h3').allInnerTexts()).toEqual(['Odo Brack']);
  });
});
