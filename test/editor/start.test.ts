import { readdirSync, readFileSync } from 'node:fs';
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

  it('names a manuscript that cannot be read', async () => {
    const w = await sitDown(storyFolder({ 'DRAFT.md': Buffer.alloc(100) }));
    await w.ready();
    await w.command('Show Suggestions');
    await (await w.panel()).getByText('DRAFT.md is a binary file').waitFor();
    expect(w.bytes('DRAFT.md')).toEqual(Buffer.alloc(100));
  });

  it('passes the API-level suite', async () => {
    await expect(runApiSuite()).resolves.toBeUndefined();
  });
});
