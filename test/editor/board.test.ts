import { expect, it } from 'vitest';
import { drag } from '../board/boards';
import { proposal } from '../support/agents';
import { storyFolder } from '../support/folders';
import { modelServer } from '../support/model-server';
import { editorSuite } from '../support/requirements';
import { sitDown } from '../support/writer';

const DRAFT = '# One\n\nRain fell. The door was blue. Nobody came.\n';
const DOOR = '- [ ] Make the opening colder\n  - [ ] Keep the rain\n';
const FERRY = '- [ ] Name the ferry\n';
const OUTLINE = '- [x] Outline part two\n';

/** TASKS.md with these cards in its four columns. */
const tasks = (...cards) =>
  `# The Salt Road\n\n${['To Do', 'In Progress', 'Review', 'Done']
    .map((title, at) => `## ${title}\n${cards[at] && `\n${cards[at]}`}`)
    .join('\n')}`;

editorSuite('the task board', () => {
  it('moves a card by dragging, by typing and as an agent works', async () => {
    const server = await modelServer();
    const first = tasks(DOOR + FERRY, '', '', OUTLINE);
    const w = await sitDown(storyFolder({ 'DRAFT.md': DRAFT, 'TASKS.md': first }), {
      env: { ...server.env, LORELOOM_MODEL: 'openai:gpt-4o' },
      settings: { 'workbench.colorTheme': 'Default Light Modern' },
    });
    const story = await w.guest();
    const onDisk = (...cards) => expect.poll(() => w.disk('TASKS.md')).toBe(tasks(...cards));
    await w.command('Show Task Board');
    let view = await w.view('board');
    const button = (name) => view.getByRole('button', { name, exact: true });
    const inColumn = (name, words) =>
      view.getByRole('group', { name, exact: true }).getByText(words).waitFor();

    await drag(w.page, button('Name the ferry'), button('Outline part two'));
    await onDisk(DOOR, '', '', FERRY.replace('[ ]', '[x]') + OUTLINE);
    await view.getByRole('button', { name: /^Undo Moved/ }).click();
    await onDisk(DOOR + FERRY, '', '', OUTLINE);
    await inColumn('To Do', 'Name the ferry');

    const working = server.reply({ toolCalls: [proposal('blue', 'grey')], hold: true });
    server.reply({ text: 'The door is grey now.' });
    await button('Make the opening colder').hover();
    await button('Hand to an Agent: Make the opening colder').click();
    await w.page
      .locator('.quick-input-widget .label-name')
      .filter({ hasText: /^editor$/ })
      .click();
    expect((await working.held).text).toContain('Keep the rain');
    await inColumn('In Progress', 'Working');
    await onDisk(FERRY, DOOR, '', OUTLINE);
    await w.screenshot('board-working');
    working.release();
    await inColumn('Review', 'Review 1 suggestion');
    await story.call('accept', { ids: (await story.call('runs')).runs[0].suggestions });
    const done = OUTLINE + DOOR.replace('[ ]', '[x]');
    await onDisk(FERRY, '', '', done);
    await inColumn('Done', 'Finished');
    await button('Open conversation').click();
    await (await w.view('chat')).getByText('The door is grey now.').first().waitFor();

    // The line opens beside the board. Moved past the next heading, and not saved, it is in the next column.
    await button('Name the ferry').hover();
    await button('Go to Line: Name the ferry').click();
    await w.page.locator('.statusbar-item', { hasText: 'Ln 5, Col 21' }).waitFor();
    await w.page.locator('.monaco-editor.focused[data-uri$="/TASKS.md"]').waitFor();
    await w.page.keyboard.type('man');
    for (const key of ['Alt+ArrowDown', 'Alt+ArrowDown']) await w.page.keyboard.press(key);
    await inColumn('In Progress', 'Name the ferryman');
    await view.getByRole('checkbox', { name: 'Done: Name the ferryman' }).click();
    await expect.poll(() => w.shown('TASKS.md')).toContain('- [x] Name the ferryman');
    expect(w.disk('TASKS.md')).toBe(tasks(FERRY, '', '', done));

    await w.page.locator('.tab', { hasText: 'Task Board' }).click({ button: 'middle' });
    await w.page.locator('.tab', { hasText: 'Task Board' }).waitFor({ state: 'detached' });
    await w.page.locator('.tab', { hasText: 'TASKS.md' }).click();
    await w.page.locator('.editor-actions').getByRole('button', { name: 'Show Task Board' }).click();
    view = await w.view('board');
    await inColumn('In Progress', 'Name the ferryman');
    await w.screenshot('board-beside');
  });
});
