import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runApiSuite } from '../support/api-suite';
import { sampleFolder, storyFolder } from '../support/folders';
import { editorSuite } from '../support/requirements';
import { sitDown } from '../support/writer';

async function welcomed(files, options) {
  const dir = storyFolder(files);
  const w = await sitDown(dir, options);
  await w.page.getByRole('tab', { name: /^Loreloom/ }).click();
  await w.page.getByRole('button', { name: 'Open Sample Story' }).waitFor();
  return { ...w, dir };
}

editorSuite('getting started', () => {
  it('stays out of the way in a folder that is not a story, until New Story', async () => {
    const w = await welcomed({ 'README.md': '# Tool\n' });
    await w.openFile('README.md');
    await w.page.keyboard.type('Ilse said so. ');
    await w.save('README.md');
    await w.screenshot('welcome');
    expect([readdirSync(w.dir), await w.status.count()]).toEqual([['README.md'], 0]);

    await w.page.getByRole('button', { name: 'New Story' }).click();
    await w.page.locator('.quick-input-widget').getByText('In this folder').click();
    await w.pane('DRAFT.md').click();
    await w.page.keyboard.press('Control+End');
    await w.page.keyboard.type('"Wait," said Ilse.');
    await (await w.card('NEW Ilse, character, Chapter 1')).waitFor();
  });

  it('opens a copy of the sample story', async () => {
    const home = storyFolder({});
    const w = await welcomed({ 'README.md': '' }, { env: { HOME: home } });
    await Promise.all([
      w.page.waitForEvent('load'),
      w.page.getByRole('button', { name: 'Open Sample Story' }).click(),
    ]);
    await w.pane('DRAFT.md').waitFor();
    await (await w.card('NEW Odo Brack')).waitFor();
    const draftIn = (dir) => readFileSync(join(dir, 'DRAFT.md'), 'utf8');
    expect(draftIn(join(home, 'Loreloom Sample'))).toBe(draftIn(sampleFolder()));
  });

  it('opens an Obsidian vault when asked, and names a chapter that cannot be read', async () => {
    const w = await welcomed({
      '.obsidian/app.json': '{}',
      'People/Ilse Varn.md': '---\naliases: [Ilse]\n---\n\nKeeps the ferry.\n',
      'Salt/01.md': '"Wait," said Ilse. "Now," said Tobin.\n',
    });
    expect(readdirSync(w.dir).sort()).toEqual(['.obsidian', 'People', 'Salt']);
    await w.page.getByRole('button', { name: 'Open Obsidian Vault' }).click();
    await w.page.locator('.quick-input-widget').getByRole('option', { name: /Salt$/ }).click();
    await (await w.card('NEW Tobin')).waitFor();
    expect(await (await w.card('NEW Ilse')).count()).toBe(0);
    expect(w.disk('CONFIG.md')).toContain('manuscript: Salt');
    await w.screenshot('vault');

    writeFileSync(join(w.dir, 'Salt', '02.md'), Buffer.alloc(100));
    await (await w.panel()).getByText('Salt/02.md is a binary file').waitFor();
    expect(w.bytes('Salt/02.md')).toEqual(Buffer.alloc(100));
  });

  it('passes the API-level suite', async () => {
    await expect(runApiSuite()).resolves.toBeUndefined();
  });
});
