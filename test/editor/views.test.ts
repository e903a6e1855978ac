import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Frame } from 'playwright-core';
import { expect, it } from 'vitest';
import { sampleFolder } from '../support/folders';
import { modelServer, TEST_KEY } from '../support/model-server';
import { editorSuite } from '../support/requirements';
import { sitDown } from '../support/writer';

const REQUEST = 'Who asks about the road?';
const ODO = 'Who builds a road down here?';

const button = (view: Frame, name: string) => view.getByRole('button', { name, exact: true });

editorSuite('the chat and Mission Control', () => {
  it('carry a conversation, its citations and its tools, and show what was sent', async () => {
    const server = await modelServer();
    const dir = sampleFolder();
    const w = await sitDown(dir, {
      env: { ...server.env, LORELOOM_MODEL: 'openai:gpt-4o' },
      settings: { 'loreloom.budget.dailyDollars': 2 },
    });
    const line = w.disk('DRAFT.md').split(ODO)[0].split('\n').length;
    await w.ready();
    await w.panel();
    await w.command('Show Agents');
    const chat = await w.view('chat');
    const box = chat.getByRole('textbox', { name: 'Message' });

    // A search, then an answer whose citation opens the draft.
    server.reply({ toolCalls: [{ name: 'search', input: { query: 'builds a road' } }] });
    server.reply({ text: `**Odo** does, at [DRAFT.md:${line}].` });
    await chat.getByRole('combobox', { name: 'Agent' }).selectOption('ask');
    await box.fill(REQUEST);
    await box.press('Enter');
    await chat.locator('[data-run][data-status="done"]').waitFor();
    await expect.poll(() => box.inputValue()).toBe('');
    expect(await chat.locator('.tool-note').allInnerTexts()).toEqual(['Search: builds a road']);
    await button(chat, `DRAFT.md:${line}`).click();
    await w.page.locator('.statusbar-item', { hasText: `Ln ${line},` }).waitFor();

    // Another agent is given the selected line, asks a question, and writes its edit in plain view.
    await w.pane('DRAFT.md').getByText('Odo asked').click();
    await w.page.keyboard.press('Control+L');
    await chat.locator('.attached', { hasText: ODO }).waitFor();
    const edits = [
      { op: 'replaceText', file: 'DRAFT.md', find: 'Odo asked.', with: 'Odo whispered, too late.' },
    ];
    server.reply({
      toolCalls: [{ name: 'ask_writer', input: { question: 'How afraid?', choices: ['Very'] } }],
    });
    const writing = server.reply({
      toolCalls: [{ name: 'propose_edit', input: { edits, reason: 'More fear' } }],
      hold: 'too late',
    });
    server.reply({ text: 'He whispers now.' });
    await chat.getByRole('combobox', { name: 'Agent' }).selectOption('editor');
    await box.fill('Make him afraid');
    await button(chat, 'Send').click();
    await button(chat, 'Very').click();
    await chat.locator('.live-diff ins', { hasText: 'whispered' }).waitFor();
    expect(server.requests.at(-1)?.toolResults.at(-1)).toContain('Very');
    await w.screenshot('chat');
    writing.release();
    await button(chat, 'Review 1 suggestion').click();
    expect(await chat.locator('.from-writer').allInnerTexts()).toEqual([REQUEST, 'Make him afraid', 'Very']);

    // The reason for a rejection reaches the agent, in a conversation that was deleted and restored.
    const card = await w.card('More fear');
    await card.getByRole('button', { name: /^Say why not/ }).click();
    await card.getByRole('textbox').fill('Odo never whispers');
    await card.getByRole('textbox').press('Enter');
    await card.waitFor({ state: 'detached' });
    await button(chat, 'Conversations').click();
    await button(chat, `Delete ${REQUEST}`).click();
    await button(chat, `Restore ${REQUEST}`).click();
    await chat.getByRole('button', { name: /^Who asks/ }).click();
    await chat.getByText('He whispers now.').waitFor();
    server.reply({ text: 'Understood.' });
    await box.fill('Try again');
    await box.press('Enter');
    await chat.getByText('Understood.').waitFor();
    expect(server.requests.at(-1)?.text).toContain('Odo never whispers');

    // The switch writes the file, and the file moves the switch.
    await button(chat, 'Tools').click();
    await chat.getByRole('switch', { name: 'Search', checked: true }).click();
    await chat.getByRole('switch', { name: 'Search', checked: false }).waitFor();
    await expect.poll(() => JSON.parse(w.disk('TOOLS.json'))).toMatchObject({ search: false });
    writeFileSync(join(dir, 'TOOLS.json'), '{ "outline": false }\n');
    await chat.getByRole('switch', { name: 'Search', checked: true }).waitFor();

    await w.command('Mission Control');
    const mission = await w.view('mission');
    await mission.getByRole('switch', { name: 'See the outline', checked: false }).waitFor();
    const first = mission.locator('[data-run]', { hasText: REQUEST });
    await first.getByRole('button', { name: 'What was sent (2 steps)' }).click();
    await first.getByText('Step 2').click();
    await first.locator('.stretch', { hasText: 'From a tool' }).filter({ hasText: ODO }).waitFor();
    await w.screenshot('mission-control');
    await first.getByText('The exact request, as JSON').click();
    expect(JSON.parse(await first.locator('pre').innerText())).toEqual(server.requests[1].body);
    expect((await mission.content()) + (await chat.content())).not.toContain(TEST_KEY);
  });
});
