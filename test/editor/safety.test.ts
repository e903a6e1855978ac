import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { storyFolder } from '../support/folders';
import { promptsOf } from '../support/prompts';
import { editorSuite } from '../support/requirements';
import { replace } from '../support/story';
import { prepareWorkbench, workbenchReady } from '../support/workbench';
import { sitDown } from '../support/writer';

const DRAFT = '# One\n\nRain fell on the harbour.\n';

async function typeAtEnd(page, text) {
  await page.locator('.editor-instance .view-lines').first().click();
  await page.keyboard.press('Control+End');
  await page.keyboard.type(text);
  await page.locator('.tab.dirty').waitFor();
}

editorSuite('crash safety', () => {
  it('keeps unsaved typing when the store goes and when the owning window is killed', async () => {
    const dir = storyFolder({ 'DRAFT.md': DRAFT, '.loreloom/story.db': 'Not a database.' });
    const w = await sitDown(dir);
    const prompts = promptsOf(w.page);
    await prompts.toast(/was damaged.*Lost: the timeline.*set-aside-/).waitFor();
    await w.ready();
    await w.screenshot('store-rebuilt');
    await prompts.press('was damaged', 'OK');

    // A program that stays, and so may win each election and have to hand over.
    const program = await w.guest();
    const live = async () => (await program.call('read', { file: 'DRAFT.md' })).text;
    const edit = (find, to) => program.call('edit', { edits: [{ file: 'DRAFT.md', ...replace(find, to) }] });
    await typeAtEnd(w.page, 'Hail too.');
    await expect.poll(live).toBe(`${DRAFT}Hail too.`);
    rmSync(join(dir, '.loreloom', 'story.db'));
    await prompts.dismiss('has put it back');
    await expect.poll(live).toBe(`${DRAFT}Hail too.`);
    await edit('Hail', 'Snow');
    await expect.poll(() => w.shown('DRAFT.md')).toContain('Snow too.');
    expect(w.disk('DRAFT.md')).toBe(DRAFT);
    await w.save('DRAFT.md');

    const owner = () => JSON.parse(readFileSync(join(dir, '.loreloom', 'owner.json'), 'utf8')).pid;
    const pid = owner();
    const second = await w.page
      .context()
      .browser()
      .newPage({ extraHTTPHeaders: { 'accept-encoding': 'identity' } });
    await prepareWorkbench(second);
    await second.goto(w.page.url());
    await workbenchReady(second);
    await second
      .locator('.statusbar-item[id$="loreloom.status"]')
      .filter({ hasText: /suggestion/ })
      .waitFor();
    await typeAtEnd(second, ' Then fog.');
    expect(await live()).toBe(`${DRAFT}Snow too.`);

    // The owner is the extension host of the first window.
    expect(owner()).toBe(pid);
    expect(pid).not.toBe(process.pid);
    // A window that is still there would start another, and a host that is still running would close in good order.
    process.kill(pid, 'SIGSTOP');
    await w.page.goto('about:blank').finally(() => process.kill(pid, 'SIGKILL'));
    await expect.poll(live).toBe(`${DRAFT}Snow too. Then fog.`);
    await edit('fog', 'sleet');
    await second
      .locator('.view-line')
      .filter({ hasText: /Snow\stoo\.\sThen\ssleet\./ })
      .waitFor();
    expect(w.disk('DRAFT.md')).toBe(`${DRAFT}Snow too.`);
  });
});
