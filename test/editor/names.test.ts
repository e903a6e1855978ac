import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { openStory } from '../../src/index';
import { storyFolder } from '../support/folders';
import { editorSuite } from '../support/requirements';
import { sitDown } from '../support/writer';

// Its line ends are mixed, which VS Code's own save would not keep.
const DRAFT =
  '# Chapter 1\r\n\r\nElena Voss pressed her palm to the stone, and the gate remembered her.\r\n\r\n' +
  'Voss was a name that still opened doors in [[Gullhaven]].\n\n' +
  '“ELENA!” her sister called. Mara Voss had never learnt to whisper.\r\n\r\n' +
  'Brannoch kept the lamp. He had known Elena’s mother.\r\n\r\n' +
  '# Chapter 2\r\n\r\nThe Warden took the night boat to Port Elena. See [[OUTLINE#Ending]].\r\n\r\n';
const HOSTILE = '<img src=x onerror=alert(1)> $(zap) www.example.test <command:x> [a [b]](command:y)';
const LORE = `# Lore

## Characters

### Elena Voss

- Aliases: Elena, Voss, the Warden
- Eyes: green
- Sister of: [[Mara Voss]]

Senses magic through touch. %%She is the heir.%%

> Elena Voss pressed her palm to the stone — Chapter 1

### Mara Voss

- Aliases: Voss
- Motto: ${HOSTILE}
`;

async function writing() {
  const dir = storyFolder({
    'DRAFT.md': DRAFT,
    'LORE.md': LORE,
    'OUTLINE.md': '# Opening\n\nElena comes home.\n\n# Ending\n',
    'lore/places/Gullhaven.md': 'A herring town.\n',
  });
  const owner = await openStory(dir);
  onTestFinished(() => owner.close());
  await owner.call('pauseArchivist');
  const w = await sitDown(dir, {
    settings: {
      'editor.autoClosingBrackets': 'languageDefined',
      'editor.suggestOnTriggerCharacters': true,
      '[markdown]': { 'editor.quickSuggestions': { other: 'on', comments: 'on', strings: 'on' } },
    },
  });
  const { page } = w;
  await w.ready();
  await w.openFile('DRAFT.md');
  const quick = page.locator('.quick-input-widget');
  return {
    ...w,
    dir,
    owner,
    quick,
    keys: page.keyboard,
    row: (text) => quick.locator('.monaco-list-row').filter({ hasText: text }).first(),
    offer: (text) =>
      page.locator('.suggest-widget.visible .monaco-list-row').filter({ hasText: text }).first(),
    toast: (text) => page.locator('.notification-toast').filter({ hasText: text }),
    at: (file, line) =>
      Promise.all([
        page.locator(`.monaco-editor.focused[data-uri$="/${file}"]`).waitFor(),
        page
          .locator('.statusbar-item')
          .filter({ hasText: `Ln ${line},` })
          .waitFor(),
      ]),
    async goTo(line, column) {
      await page.keyboard.press('Control+G');
      await quick.locator('input[type=text]').fill(`:${line}:${column}`);
      await this.row(new RegExp(`line ${line}`, 'i')).waitFor();
      await page.keyboard.press('Enter');
      await quick.waitFor({ state: 'hidden' });
    },
    async hover(text) {
      await page.keyboard.press('Control+K');
      await page.keyboard.press('Control+I');
      const card = page.locator('.monaco-hover:visible').filter({ hasText: text });
      await card.waitFor();
      return card;
    },
  };
}

/** Another program owns the story here, so it cannot see what is typed. */
async function typesAsGuest(w) {
  const { keys } = w;
  const lastLines = async () => (await w.shown('DRAFT.md')).replace(/\s+/g, ' ');
  await keys.press('Control+End');
  await keys.type('Ask [[Mara V');
  await w.offer('Mara Voss').waitFor();
  await keys.press('Enter');
  await keys.type(' of the War', { delay: 60 });
  await w.page.waitForTimeout(500);
  await keys.press('Enter');
  await keys.type('Or Elena V');
  await w.page.waitForTimeout(500);
  await keys.press('Control+Space');
  await w.offer('Elena Voss').waitFor();
  await keys.press('Enter');
  await expect.poll(lastLines).toContain('Ask [[Mara Voss]] of the War Or Elena Voss');

  await (await w.hover('Senses magic')).getByText('Find mentions').click();
  await w.row('Or Elena Voss').click();
  await w.at('DRAFT.md', 16);
  await w.command('Revert File');
}

async function looksUp(w) {
  await w.goTo(3, 8);
  const card = await w.hover('Senses magic');
  expect((await card.innerText()).replace(/\s+/g, ' ').trim()).toBe(
    'Elena Voss · Character Also Elena, Voss, the Warden Eyes: green Sister of: Mara Voss Senses magic through touch. ' +
      '6 mentions, from Chapter 1 to Chapter 2 Go to entry · Lore card · Find mentions',
  );
  expect(decodeURIComponent(await card.getByText('Lore card').getAttribute('data-href'))).toMatch(
    /^command:loreloom\.showLore\?.*Elena( |%20)Voss/,
  );
  await w.screenshot('hover');
  await card.getByText('Go to entry').click();
  await w.at('LORE.md', 5);

  await w.openFile('DRAFT.md');
  await w.goTo(5, 2);
  const shared = await w.hover('Motto');
  expect(await shared.innerText()).toContain(HOSTILE);
  expect(await shared.locator('.rendered-markdown').locator('img, .codicon').count()).toBe(0);
  expect(await shared.locator('.rendered-markdown a').count()).toBe(6);
  expect(await shared.innerText()).toMatch(/^Shared by Elena Voss and Mara Voss/);
  await w.screenshot('shared hover');
  await w.keys.press('Escape');
  await w.keys.press('ArrowUp');
  await w.keys.press('ArrowUp');
  await w.keys.press('F12');
  await w.at('LORE.md', 5);

  await w.openFile('DRAFT.md');
  await w.goTo(13, 56);
  await w.keys.press('F12');
  await w.at('OUTLINE.md', 5);
  await w.openFile('DRAFT.md');
  await w.goTo(13, 6);
  await w.keys.press('Shift+F12');
  await w.page
    .locator('.peekview-title')
    .filter({ hasText: /References \(13\)/ })
    .waitFor();
  await w.keys.press('Escape');
}

async function adds(w) {
  await w.goTo(9, 1);
  await w.keys.press('Control+Shift+ArrowRight');
  await w.command('Add Selection to Lore');
  await w.row('Another name for…').waitFor();
  await w.screenshot('add to lore');
  await w.row(/^Character/).click();
  await expect
    .poll(() => w.disk('LORE.md'))
    .toBe(`${LORE}\n### Brannoch\n\n> Brannoch kept the lamp. — Chapter 1\n`);
  await w.command('Add Selection to Lore');
  await w.toast('“Brannoch” is already in the lore.').waitFor();
  await w.command('Clear All Notifications');
}

async function renames(w) {
  const lore = w.disk('LORE.md');
  await w.goTo(3, 8);
  await w.keys.press('F2');
  const box = w.page.locator('.rename-box input');
  await expect.poll(() => box.inputValue()).toBe('Elena Voss');
  await box.fill('Irina Voss');
  await w.keys.press('Enter');
  await w.row('may be part of a longer name').waitFor();
  await w.screenshot('rename forms');
  await w.keys.press('Enter');
  await w.row('’s mother').click();
  await w.quick.locator('.quick-input-count').filter({ hasText: '6 Selected' }).waitFor();
  await w.screenshot('rename places');
  expect(w.disk('DRAFT.md')).toBe(DRAFT);
  await w.quick.getByRole('button', { name: 'OK' }).click();
  const done = w.toast('6 places in 3 files');
  await done.waitFor();
  expect(w.disk('DRAFT.md')).toBe(DRAFT.replace('Elena Voss', 'Irina Voss').replace('ELENA', 'IRINA'));
  expect(w.disk('LORE.md')).toBe(lore.replaceAll('Elena', 'Irina'));
  await done.getByRole('button', { name: 'Undo' }).click();
  await w.toast('is Elena Voss again').waitFor();
  expect([w.disk('DRAFT.md'), w.disk('LORE.md')]).toEqual([DRAFT, lore]);

  await w.openFile('lore/places/Gullhaven.md');
  await w.command('Rename Entry');
  await w.row('Gullhaven').click();
  await w.quick.getByText('The new name of Gullhaven').waitFor();
  await w.quick.locator('input[type=text]').fill('Ternby');
  await w.keys.press('Enter');
  await w.row('becomes lore/places/Ternby.md').waitFor();
  await w.keys.press('Enter');
  await w.row('Ternby]').waitFor();
  writeFileSync(join(w.dir, 'OUTLINE.md'), 'Gullhaven burns.\n');
  await w.keys.press('Enter');
  await w.toast('nothing was renamed').getByRole('button', { name: 'Preview Again' }).click();
  await w.row('becomes lore/places/Ternby.md').waitFor();
  await w.keys.press('Enter');
  await w.row('burns').waitFor();
  await w.keys.press('Enter');
  await w.toast('Renamed Gullhaven').waitFor();
  expect(w.disk('DRAFT.md')).toBe(DRAFT.replace('Gullhaven', 'Ternby'));
  await expect
    .poll(() =>
      w.page
        .locator('.tab')
        .filter({ hasText: /Gullhaven|Ternby/ })
        .allTextContents(),
    )
    .toEqual([expect.stringContaining('Ternby.md')]);

  // A heading that is no name is still VS Code's to rename.
  await w.openFile('DRAFT.md');
  await w.goTo(1, 5);
  await w.keys.press('F2');
  await expect.poll(() => box.inputValue()).toBe('Chapter 1');
}

editorSuite('lore in the editor', () => {
  it('completes, shows, finds, adds and renames names', async () => {
    const w = await writing();
    await typesAsGuest(w);
    await w.owner.close();
    await looksUp(w);
    await adds(w);
    await renames(w);
  });
});
