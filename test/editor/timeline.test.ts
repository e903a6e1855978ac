import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { proposal } from '../support/agents';
import { storyFolder } from '../support/folders';
import { modelServer } from '../support/model-server';
import { promptsOf } from '../support/prompts';
import { editorSuite } from '../support/requirements';
import { replace } from '../support/story';
import { sitDown } from '../support/writer';

const DRAFT =
  '## Chapter 1\n\nRain fell on the harbour. The door was blue, and nobody came.\n\nThe lamps went out.';
const PLAN = '# Plan\n\nThe ferry leaves in spring.\n';

editorSuite('the timeline', () => {
  it('lists, shows, names, compares, reverts and rolls back versions', async () => {
    const server = await modelServer();
    const dir = storyFolder({ 'DRAFT.md': DRAFT, 'notes/plan.md': PLAN });
    const env = { ...server.env, LORELOOM_MODEL: 'openai:gpt-4o', LORELOOM_NAME: 'Writer' };
    const w = await sitDown(dir, { env, settings: { 'workbench.colorTheme': 'Default Dark Modern' } });
    const { page } = w;
    const prompts = promptsOf(page);
    const timeline = page.locator('.sidebar');
    const row = (text) => timeline.locator('.monaco-list-row').filter({ hasText: text }).first();
    const story = await w.guest();
    const live = async () => (await story.call('read', { file: 'DRAFT.md' })).text;
    async function choose(text, action) {
      await row(text).click({ button: 'right' });
      // A menu ignores the mouse for its first moments.
      await page.getByRole('menuitem', { name: action }).hover();
      await page.keyboard.press('Enter');
    }

    await w.command('Show Timeline');
    await row('As first seen').waitFor();
    await timeline.getByRole('heading', { name: 'DRAFT.md' }).waitFor();
    await w.command('Name Checkpoint…');
    await prompts.row('The whole story').click();
    await prompts.answer('Such as', 'First draft');
    await row('First draft').waitFor();

    server.reply({ toolCalls: [proposal('blue', 'white with rime', 'A colder night')] });
    server.reply({ toolCalls: [proposal('went out', 'froze', 'Colder lamps')] });
    server.reply({ text: 'Done.' });
    await story.call('run', { agent: 'editor', prompt: 'Colder.', model: 'openai:gpt-4o' });
    const { suggestions } = await story.call('suggestions');
    await story.call('accept', {
      ids: suggestions.filter(({ reason }) => /colder/i.test(reason)).map(({ id }) => id),
    });
    await w.openFile('DRAFT.md');
    await page.keyboard.press('Control+End');
    await page.keyboard.type(' She waited.');
    await row(/Typing.*\+2 words · Writer/).waitFor();
    await story.call('edit', { edits: [replace('rime', 'frost', { file: 'DRAFT.md' })] });
    await row('1 word changed').waitFor();

    await row('A colder night').click();
    const diff = page.locator('.monaco-diff-editor');
    await diff.locator('.editor.modified .view-line').filter({ hasText: 'rime' }).first().waitFor();
    await diff.locator('.char-insert').first().waitFor();
    await page.mouse.move(0, 0);
    await w.screenshot('timeline');

    await choose('A colder night', 'Revert This Run');
    const dialog = page.locator('.monaco-dialog-box');
    await dialog.getByText(/DRAFT\.md, line 3: .*white with frost/).waitFor();
    await dialog.getByRole('button', { name: 'Revert the Rest' }).click();
    await prompts.dismiss('except 1 passage changed since');
    expect(await live()).toBe(`${DRAFT.replace('blue', 'white with frost')} She waited.`);
    await choose('1 word changed', 'Revert This Edit');
    // If the list was redrawn under the menu, VS Code passes no row, and the command asks which one.
    const asked = prompts.row(/1 word changed/);
    await asked.or(prompts.toast('Reverted the edit')).first().waitFor();
    if (await asked.isVisible()) await asked.click();
    await prompts.dismiss('Reverted the edit');
    await w.command('Show Agents');
    await (await w.view('chat')).getByRole('button', { name: 'Revert this run' }).click();
    await prompts.dismiss('Reverted the run');
    expect(await live()).toBe(`${DRAFT} She waited.`);
    await w.command('Show Timeline');
    await w.command('Revert This Run');
    await prompts.row(/colder/i).click();
    await prompts.dismiss('taken back already');

    await choose('First draft', 'Compare Version with…');
    await prompts.row('The text as it is now').click();
    await page.locator('.tab').filter({ hasText: 'First draft ↔ now' }).waitFor();
    await choose('First draft', 'Roll Back to Version');
    await expect.poll(live).toBe(DRAFT);
    await prompts.press('Rolled DRAFT.md back to “First draft”', 'Undo');
    await expect.poll(live).toBe(`${DRAFT} She waited.`);

    for (let edit = 0; edit < 50; edit++) {
      await story.call('edit', {
        edits: [{ op: 'setFrontMatter', file: 'notes/plan.md', key: 'draft', value: edit }],
      });
    }
    rmSync(join(dir, 'notes/plan.md'));
    await w.command('Bring Back a Deleted File…');
    await prompts.row('notes/plan.md').click();
    await row('brought back').click();
    expect(existsSync(join(dir, 'notes/plan.md')) && w.disk('notes/plan.md')).toContain(PLAN);
    const scrolledTo = async (text) => {
      await timeline.locator('.monaco-list').press('End');
      return row(text).count();
    };
    await expect.poll(() => scrolledTo('Show older versions')).toBe(1);
    await row('Show older versions').click();
    await expect.poll(() => scrolledTo('First draft')).toBe(1);
  });
});
