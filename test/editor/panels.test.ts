import { expect, it } from 'vitest';
import { drawing, FORM, OPENINGS, showing, TABLE } from '../panels/examples';
import { storyFolder } from '../support/folders';
import { lentModel } from '../support/lent-model';
import { modelServer } from '../support/model-server';
import { editorSuite } from '../support/requirements';
import { sitDown } from '../support/writer';

editorSuite('panels that agents draw', () => {
  it('takes a form there and back, then offers three openings and a table', async () => {
    // VS Code's own chat opens only when it has a model.
    const [server, { options }] = [await modelServer(), await lentModel()];
    const w = await sitDown(storyFolder({ 'DRAFT.md': '## Chapter 1\n\nThe harbour was quiet.\n' }), {
      ...options,
      env: { ...server.env, LORELOOM_MODEL: 'openai:gpt-4o' },
      settings: { ...options.settings, 'workbench.colorTheme': 'Default Dark Modern' },
    });
    await w.ready();
    await w.command('Show Agents');
    let chat = await w.view('chat');
    const box = (name) => chat.getByRole('textbox', { name, exact: true });
    const button = (name) => chat.getByRole('button', { name, exact: true });

    const form = server.reply({
      text: 'Tell me about her.',
      toolCalls: [drawing(FORM, true)],
      hold: 'Survives',
    });
    await box('Message').fill('Help me invent a character');
    await button('Send').click();
    await chat.getByText('Being drawn by the cowriter agent').waitFor();
    await box('Name').fill('Mara Voss');
    expect(await button('Add her').count()).toBe(0);
    form.release();
    await chat.locator('[data-panel="form"][data-asking="true"]').waitFor();
    await box('Her past').fill('A harbour pilot. %%She is the heir.%%');
    await chat.getByRole('radio', { name: 'Rival' }).check();

    // VS Code throws the page away while it is hidden.
    await w.command('View: Show Explorer');
    await expect.poll(() => chat.isDetached()).toBe(true);
    await w.command('Show Agents');
    chat = await w.view('chat');
    await expect.poll(() => box('Name').inputValue()).toBe('Mara Voss');
    await w.screenshot('panel-form');

    server.reply({ text: 'Three ways to bring her in.', toolCalls: [showing(OPENINGS)] });
    await button('Add her').dblclick();
    await chat.locator('[data-panel="openings"][data-asking="true"]').waitFor();
    expect(JSON.parse(server.requests[1].toolResults[0]).userAction).toMatchObject({
      name: 'save',
      surfaceId: 'form',
      context: { name: 'Mara Voss', past: 'A harbour pilot. ', role: ['rival'], age: 30, alive: false },
    });
    await w.screenshot('panel-openings');

    server.reply({ toolCalls: [showing({ op: 'append', blocks: [TABLE] })] });
    server.reply({ text: 'The bell it is.' });
    await button('Use this: The bell').press('Enter');
    await chat.getByRole('cell', { name: 'The harbour master' }).waitFor();
    await chat.locator('[data-status="done"]').waitFor({ state: 'attached' });
    expect(JSON.parse(server.requests[2].toolResults[1]).userAction.context.card).toBe('The bell');
    expect(server.requests).toHaveLength(4);
    expect(server.requests[3].text).not.toContain('She is the heir');
    await w.screenshot('panel-table');

    // A panel in a conversation that is out of sight.
    server.reply({ toolCalls: [showing({ op: 'append', text: 'Drawn elsewhere' })] });
    server.reply({ text: 'There.' });
    await (await w.guest()).call('run', { agent: 'editor', prompt: 'Show me.' });
    await w.command('Notifications: Show Notifications');
    await w.page.locator('.notifications-center').getByRole('button', { name: 'Show Panel' }).click();
    await chat.getByText('Drawn elsewhere').waitFor();

    server.reply({ toolCalls: [showing({ op: 'append', blocks: [TABLE] }), showing(OPENINGS)] });
    await w.command('Open Chat');
    const participant = w.page.locator('.interactive-session');
    await participant.getByText('Quill').waitFor();
    await participant.locator('.interactive-input-editor').click();
    await w.page.keyboard.insertText('@loreloom How might it begin? ');
    await w.page.keyboard.press('Enter');
    await participant.getByRole('cell', { name: 'The harbour master' }).waitFor();
    await participant.getByText('It rang anyway.').first().waitFor();
    await w.screenshot('panel-as-text');
  });
});
