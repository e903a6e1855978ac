import { expect, it, vi } from 'vitest';
import { storyFolder } from '../support/folders';
import { editorSuite } from '../support/requirements';
import { sitDown } from '../support/writer';

const LORE = `# Lore

## Characters

### Elena Voss

- Aliases: Elena
- Eyes: green
- Hair: black

> Elena pressed her palm to the stone. — Chapter 1

### Marcus Hale

- Aliases: Marcus
- Status: dead (from: Chapter 1)

### Marcus Halle

- Role: ferryman
`;
const DRAFT = `## Chapter 1

Elena pressed her hand to the stone. Behind her, the bridge took Marcus with it.

## Chapter 2

Elena's blue eyes were dry by morning. She remembered how Marcus laughed at bridges.

Elena tied back her red hair and went down to [[The Salt Stair]].

Marcus opened the gate.
`;

editorSuite('continuity in the editor', () => {
  it('lists slips, fixes them, spares the word being typed, and takes a mark back', async () => {
    const files = { 'DRAFT.md': DRAFT.replaceAll('\n', '\r\n'), 'LORE.md': LORE };
    const w = await sitDown(storyFolder(files), { settings: { 'loreloom.archivist.pauseSeconds': 600 } });
    const { page } = w;
    const { keyboard } = page;
    const rows = page.locator('.markers-panel .monaco-list-row');
    const problem = (text) => rows.filter({ hasText: text }).first();
    const gone = (text) => problem(text).waitFor({ state: 'detached' });
    const offered = (title) =>
      page.locator('.action-widget .monaco-list-row').filter({ hasText: title }).first();
    // The menu does not always open just after another fix, so it is asked for again.
    const offer = (text) =>
      vi.waitFor(
        async () => {
          const attempt = { timeout: 4000 };
          if (await offered('Mark as intended').isVisible()) return;
          await problem(text).dblclick({ position: { x: 120, y: 10 }, ...attempt });
          await page.locator('.editor-instance .monaco-editor.focused').waitFor(attempt);
          await keyboard.press('Control+.');
          await offered('Mark as intended').waitFor(attempt);
        },
        { timeout: 45_000 },
      );
    async function choose(title) {
      // A layer over the menu swallows clicks until the pointer has moved.
      await offered(title).hover({ force: true });
      await offered(title).click({ force: true });
      await offered(title).waitFor({ state: 'hidden' });
    }

    await w.ready();
    await w.openFile('DRAFT.md');
    await w.command('Show Continuity Problems');
    await problem('Elena Voss’s eyes are blue here, but green in the lore (LORE.md, line 8).').waitFor();
    await problem(/LORE\.md.*Elena Voss’s eyes are green/).waitFor();
    await problem('no entry or file is called “The Salt Stair”').waitFor();

    await offer('hair is red here');
    await w.screenshot('continuity');
    await choose('from Chapter 2 on');
    await expect.poll(() => w.disk('LORE.md')).toBe(LORE.replace('black', 'black; red (from: Chapter 2)'));
    await gone('hair is red here');

    await offer('eyes are blue here');
    await choose('Change “blue” to “green”');
    await expect.poll(() => w.disk('DRAFT.md')).toBe(files['DRAFT.md'].replace('blue', 'green'));
    await gone('eyes are blue here');

    await offer('Marcus Hale acts here');
    await choose('Mark as intended');
    await gone('Marcus Hale acts here');

    // The first misspelling shows that a check has run. The second is still under the cursor.
    await keyboard.press('Control+End');
    await keyboard.type('\nShe called for Markus, and for Ellena');
    await problem('“Markus” looks like a misspelling').waitFor();
    expect(await problem('“Ellena”').count()).toBe(0);
    await keyboard.type('.');
    await problem('“Ellena” looks like a misspelling').waitFor();

    await w.command('Review Findings Marked as Intended');
    await page
      .locator('.quick-input-list .monaco-list-row')
      .filter({ hasText: 'Marcus Hale acts here' })
      .click();

    await page.locator('.quick-input-widget').getByRole('button', { name: 'OK', exact: true }).click();
    await problem('Marcus Hale acts here').waitFor();

    await rows.first().click();
    await keyboard.press('End');
    await offer('Marcus Halle may be a second entry');
    await choose('Merge Marcus Halle into Marcus Hale…');
    await (await w.view('cards')).getByRole('button', { name: 'Merge', exact: true }).click();
    await gone('may be a second entry');
    expect(w.disk('LORE.md')).toContain('- Aliases: Marcus, Marcus Halle');
  });
});
