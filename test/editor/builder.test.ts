import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { storyFolder } from '../support/folders';
import { modelServer } from '../support/model-server';
import { editorSuite } from '../support/requirements';
import { promptOf } from '../support/workflows';
import { sitDown } from '../support/writer';
import { drag } from '../webview/builder-page';

const DRAFT = '## Chapter 1\n\nThe gate stood open. They went in.\n';
const FILE = 'workflows/polish-a-scene.json';

const CHAIN = `{
  "name": "Polish a Scene",
  "nodes": [
    {
      "id": "reader",
      "title": "Reader",
      "agent": "ask",
      "prompt": "Say where Chapter 1 drags."
    },
    {
      "id": "editor",
      "title": "Editor",
      "agent": "editor",
      "prompt": "Tighten it.",
      "dependsOn": ["reader"]
    },
    {
      "id": "letter",
      "title": "Letter",
      "agent": "ask",
      "prompt": "Sum up {{editor}} kindly.",
      "dependsOn": ["editor"]
    }
  ]
}
`;

editorSuite('the Builder', () => {
  it('lets a writer build a chain without seeing JSON, run it and export it', async () => {
    const server = await modelServer();
    const dir = storyFolder({ 'DRAFT.md': DRAFT, 'AGENTS.md': 'Mine.\n' });
    const w = await sitDown(dir, {
      env: { ...server.env, LORELOOM_MODEL: 'openai:gpt-4o' },
      settings: { 'workbench.colorTheme': 'Default Dark Modern' },
    });
    const { page } = w;
    const box = page.locator('.quick-input-widget .quick-input-box input');
    let view;
    const button = (name) => view.getByRole('button', { name, exact: true });
    const field = (label) => view.locator('.inspector').getByLabel(label, { exact: true });
    const step = (path, state = '') => view.locator(`.step[data-path="${path}"]${state}`);
    const prompt = () => field('What should it do?');
    await w.ready();

    await w.command('New Workflow…');
    await page.locator('.quick-input-widget').getByText('What shall it be called?').waitFor();
    await box.fill('Polish a Scene');
    await box.press('Enter');
    view = await w.view('builder');
    await view.getByText('No steps yet').waitFor();

    await button('Add Agent').click();
    await field('Name').fill('Reader');
    await prompt().pressSequentially('Say where Chapter 1 drags.');
    await button('Add Agent').dragTo(view.locator('.canvas'), { targetPosition: { x: 200, y: 620 } });
    await step('agent-step').waitFor();
    await field('Name').fill('Editor');
    await field('Agent').selectOption('editor');
    await step('editor', '[data-faulty]').waitFor();
    await prompt().fill('Tighten it.');
    await step('editor', ':not([data-faulty])').waitFor();
    await drag(page, step('reader').locator('.source'), step('editor'));
    await view.getByText('It is also given the result of “Reader”.').waitFor();
    await button('Tidy the layout').click();

    await button('Add Agent').click();
    await field('Name').fill('Letter');
    await prompt().fill('Sum up');
    await button('Insert an earlier result').click();
    await view.locator('.picker').getByRole('button', { name: 'Editor' }).click();
    await prompt().pressSequentially(' kindly.');
    await drag(page, step('letter').locator('.source'), step('reader'));
    await view.getByText('That would make a circle.').waitFor();

    await button('Delete').click();
    await step('letter').waitFor({ state: 'detached' });
    await view.locator('.canvas').press('Control+z');
    await step('letter').click();
    // Undo and save each take in the keystrokes of the moment before.
    await prompt().fill('A slip');
    await prompt().press('Control+z');
    await expect.poll(() => prompt().inputValue()).toBe('Sum up {{editor}} kindly.');
    await prompt().press('Control+s');
    await expect.poll(() => w.disk(FILE)).toBe(CHAIN);

    server.reply({ text: 'The gate drags.' });
    const second = server.reply({ text: 'I cut a line. It is tighter.', hold: 'I cut a line.' });
    server.reply({ text: 'Well done.' });
    await view.locator('.problem-count').waitFor({ state: 'detached' });
    await button('Run').click();
    expect(promptOf(await second.held)).toMatch(/^Tighten it\.[^]*The gate drags\./);
    await step('editor', '[data-status="running"]').waitFor();
    expect(await view.locator('.step-status').allInnerTexts()).toEqual(['Done', 'Running', 'Not started']);
    await w.screenshot('builder-running');
    second.release();
    await step('letter', '[data-status="done"]').waitFor();
    expect(promptOf(server.requests[2])).toBe('Sum up I cut a line. It is tighter. kindly.');

    writeFileSync(join(dir, FILE), CHAIN.replace('"Letter"', '"Kind letter"'));
    await step('letter').getByText('Kind letter').waitFor();
    await button('Open as text').click();
    await w.pane('polish-a-scene.json').getByText('"Kind letter"').waitFor();
    await w.command('Open Workflow in the Builder');
    view = await w.view('builder');
    await button('Export as AGENTS.md').click();
    await page
      .locator('.tab.active')
      .filter({ hasText: /AGENTS.+md/ })
      .waitFor();
    expect(w.disk('AGENTS.md')).toBe('Mine.\n');
    const exported = await page.locator('.tab.active').getAttribute('data-resource-name');
    expect(w.disk(exported)).toContain('Say where Chapter 1 drags.');
  });
});
