import { expect, it } from 'vitest';
import { storyFolder } from '../support/folders';
import { editorSuite } from '../support/requirements';
import { sitDown } from '../support/writer';

const WORKFLOW = `{
  // Comments are welcome.
  "name": "Blurb",
  "nodes": [
    { "id": "gist", "agent": "ask", "prompt": "Sum up the book." },
    {
      "id": "blurb",
      "agent": "cowriter",
      "prompt": "Write a blurb from {{gist}}.",
${' '.repeat(6)}
    },
  ],
}
`;

editorSuite('a workflow file in the text editor', () => {
  it('shows its problem, and offers the field that puts it right', async () => {
    const files = {
      'DRAFT.md': '# One\n\nRain fell.\n',
      'workflows/blurb.json': WORKFLOW.replaceAll('\n', '\r\n'),
    };
    const settings = { 'workbench.editorAssociations': { '**/workflows/*.json': 'default' } };
    const w = await sitDown(storyFolder(files), { settings });
    const { page } = w;
    const problems = page.locator('.markers-panel .monaco-list-row[aria-level="2"]');
    await w.ready();
    await w.command('Focus on Problems View');
    await w.openFile('workflows/blurb.json');
    await problems.filter({ hasText: /{{gist}} is used before “gist”.*Ln 9, Col 37/ }).waitFor();

    const blank = w
      .pane('blurb.json')
      .locator('.view-line')
      .filter({ hasText: /^\s{6}$/ });
    await blank.click();
    const offer = page.locator('.suggest-widget .monaco-list-row').filter({ hasText: 'dependsOn' });
    const isOffered = async () => (await offer.isVisible()) || page.keyboard.press('Control+Space');
    await expect.poll(isOffered, { interval: 1000 }).toBe(true);
    await w.screenshot('workflow-file');
    await offer.click();
    await expect.poll(() => w.shown('blurb.json')).toContain('"dependsOn": []');
    await page.keyboard.insertText('"gist"');
    await expect.poll(() => problems.count()).toBe(0);
  });
});
