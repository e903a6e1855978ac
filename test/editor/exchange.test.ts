import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { centred, fileOf, p, run, styled, unzip, wordFile, worldInfo } from '../exchange/files';
import { storyFolder } from '../support/folders';
import { editorSuite } from '../support/requirements';
import { sitDown } from '../support/writer';

const manuscript = () =>
  wordFile(
    [
      styled('Title', 'The Low Tide'),
      centred('Chapter One'),
      centred('What the Sea Left'),
      p('On the morning the sea went out, Nessa Tarrow was mending someone else’s net.'),
      p([run('She noticed the '), `<w:ins>${run('quiet', '<w:i/>')}</w:ins>`, run(' first.')]),
      centred('#'),
      p([run('By noon the whole town had come down to look.'), '<w:r><w:drawing/></w:r>']),
      centred('Chapter Two'),
      p('Nobody could leave without a paper from the Lantern Guild.'),
    ],
    { comments: `<w:comment>${p('Cut?')}</w:comment>`, header: p('The Low Tide') },
  );

editorSuite('bringing a book', () => {
  it('imports a manuscript and a lorebook into an empty folder, and exports what is on screen', async () => {
    const dir = storyFolder({});
    const w = await sitDown(dir);
    const quick = w.page.locator('.quick-input-widget');
    const input = quick.locator('.quick-input-box input');
    const dialog = w.page.locator('.monaco-dialog-box');
    const notice = (text) => w.page.locator('.notification-toast').filter({ hasText: text }).waitFor();
    const asked = (title) => quick.locator('.quick-input-title').filter({ hasText: title }).waitFor();
    const row = (text) => quick.locator('.monaco-list-row').filter({ hasText: text }).first();
    async function choose(title, path) {
      await asked(title);
      await row('..').waitFor();
      // The dialog moves the cursor when its listing arrives, which can spoil a path typed just then.
      const type = async () => {
        await input.fill(path);
        await row(basename(path)).waitFor({ timeout: 3000 });
        expect(await input.inputValue()).toBe(path);
      };
      if (path) await vi.waitFor(type, { timeout: 45_000 });
      await input.press('Enter');
    }
    async function importManuscript(path) {
      await w.command('Import Manuscript');
      await choose('Choose a Word manuscript', path);
      await quick.getByText('In this folder').click();
    }

    await importManuscript(fileOf('scan.docx', await wordFile([p(['<w:r><w:drawing/></w:r>'])])));
    await notice('scan.docx holds only pictures');
    expect(readdirSync(dir)).toEqual([]);
    await w.command('Clear All Notifications');

    await importManuscript(fileOf('tide.docx', await manuscript()));
    await dialog.getByText('in 2 chapters into DRAFT.md').waitFor();
    expect(await dialog.innerText()).toMatch(/1 tracked change.*1 comment.*1 picture.*1 page header/s);
    await w.screenshot('import-manuscript');
    await dialog.getByRole('button', { name: 'OK' }).click();
    await w.ready();
    await w.pane('DRAFT.md').click();
    await w.page.keyboard.press('Control+End');
    await w.page.keyboard.type('\nUnsaved words. %%A secret.%%');

    await w.command('Import Lorebook');
    const nessa = { comment: 'Character: Nessa Tarrow', key: ['Nessa', 'net'], content: 'Mends nets.' };
    await choose('Choose a SillyTavern', fileOf('world.json', worldInfo(nessa)));
    await dialog.getByText('Added 1 entry to LORE.md').waitFor();
    await dialog.getByRole('button', { name: 'OK' }).click();
    await expect.poll(() => w.shown('LORE.md'), { timeout: 30_000 }).toContain('- Trigger words: net');

    for (const ending of ['docx', 'epub']) {
      await w.command(`Export Manuscript as ${ending.toUpperCase()}`);
      await asked('Whose name');
      if (ending === 'docx') await input.fill('Ilse Brack');
      await input.press('Enter');
      await choose('Export as');
      await notice(`to The Low Tide.${ending}`);
      const everything = Object.values(await unzip(join(dir, `The Low Tide.${ending}`))).join();
      expect(everything).toContain('Unsaved words.');
      expect(everything).toContain('Ilse Brack');
      expect(everything).not.toContain('secret');
    }

    await w.command('Export Lorebook for SillyTavern');
    await asked('Export as');
    await row('..').waitFor();
    await expect.poll(() => input.inputValue(), { timeout: 30_000 }).toMatch(/lorebook\.json$/);
    const path = await input.inputValue();
    await input.press('Enter');
    await expect.poll(() => existsSync(path), { timeout: 30_000 }).toBe(true);
    expect(JSON.parse(readFileSync(path, 'utf8')).entries[0].key).toEqual(['Nessa Tarrow', 'Nessa', 'net']);
    expect(w.disk('DRAFT.md')).not.toContain('Unsaved');
  });
});
