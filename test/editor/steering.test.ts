import { expect, it } from 'vitest';
import { storyFolder } from '../support/folders';
import { modelServer } from '../support/model-server';
import { editorSuite } from '../support/requirements';
import { sitDown } from '../support/writer';

const SCENE = 'The gate stood open. Mara said it was late. They went in.';
const DRAFT = `## Chapter 1\n\n${SCENE}\n\n## Chapter 2\n\nNotes:`;

const rewrite = (text) => ({
  name: 'propose_edit',
  input: {
    edits: [{ op: 'replaceText', file: 'DRAFT.md', find: SCENE, with: text }],
    reason: 'More tension',
  },
});

editorSuite('steering an agent in mid-sentence', () => {
  it('streams, pauses, takes a note, swaps models after a rate limit, and is accepted in part', async () => {
    const server = await modelServer();
    const env = { ...server.env, LORELOOM_MODEL: 'openai:gpt-4o', LORELOOM_RETRIES: '2' };
    const w = await sitDown(storyFolder({ 'DRAFT.md': DRAFT }), {
      env,
      settings: { 'workbench.colorTheme': 'Default Dark Modern' },
    });
    const { keyboard } = w.page;
    const widget = w.page.locator('.quick-input-widget');
    await w.ready();
    await (await w.card('NEW Mara')).waitFor();
    await w.openFile('DRAFT.md');

    const first = server.reply({
      toolCalls: [rewrite('The gate hung broken. Mara screamed at them to run. They went in.')],
      hold: 'Mara screamed at',
    });
    for (const key of ['Control+Home', 'ArrowDown', 'ArrowDown', 'Shift+End']) await keyboard.press(key);
    await w.page
      .locator('.statusbar-item')
      .filter({ hasText: `${SCENE.length} selected` })
      .waitFor();
    await w.command('Rewrite Selection…');
    await widget.getByText(/Enter/).first().waitFor();
    await keyboard.type('More tension\n');
    const held = await first.held;
    expect(held.text).toContain(SCENE);

    const chat = await w.view('chat');
    const button = (name) => chat.getByRole('button', { name, exact: true }).last();
    await chat.locator('.live-diff ins').filter({ hasText: 'screamed' }).waitFor();
    // The keyboard is still the draft's.
    await keyboard.press('Control+End');
    await keyboard.type(' the key is under the stone.');
    await w.screenshot('streaming');

    await button('Pause').click();
    await held.closed;
    expect(held.clientClosed).toBe(true);
    await chat.getByRole('textbox', { name: 'Message' }).fill('keep Mara silent');
    await button('Send').click();
    await chat.getByText('keep Mara silent').first().waitFor();
    server.fail({ status: 429, headers: { 'retry-after': '0' }, times: 3 });
    await button('Resume').click();
    await chat.locator('[data-status="failed"]').waitFor({ state: 'attached' });
    await w.screenshot('rate-limited');

    server.reply({ toolCalls: [rewrite('The gate hung broken. Mara said nothing. They crept in.')] });
    server.reply({ text: 'Three small changes.' });
    await button('Swap Model').click();
    await widget.getByPlaceholder('Choose a model').fill('anthropic:claude-sonnet-4-5');
    await widget.locator('.monaco-list-row.focused').filter({ hasText: 'claude-sonnet-4-5' }).waitFor();
    await keyboard.press('Enter');
    await chat.getByText('Three small changes.').waitFor();
    expect(server.requests.map(({ provider }) => provider)).toEqual([
      ...Array(4).fill('openai'),
      'anthropic',
      'anthropic',
    ]);
    expect(server.requests[4].text).toMatch(/More tension.*keep Mara silent/s);
    expect(server.requests[4].text).toContain(SCENE);

    const card = await w.card('More tension');
    const verdicts = (verb) =>
      card.locator('[data-hunk]').getByRole('button', { name: new RegExp(`^${verb}`) });
    await expect.poll(() => verdicts('Accept').count()).toBe(3);
    await w.screenshot('three-hunks');
    await verdicts('Reject').last().click();
    await expect.poll(() => verdicts('Accept').count()).toBe(2);
    await verdicts('Accept').first().click();
    await w.lens('DRAFT.md', 'Accept all').waitFor({ state: 'detached' });
    await w.lens('DRAFT.md', /^Accept$/).click();
    await card.waitFor({ state: 'detached' });

    await w.pane('DRAFT.md').click();
    await w.save('DRAFT.md');
    const accepted = 'The gate hung broken. Mara said nothing. They went in.';
    expect(w.disk('DRAFT.md')).toBe(`${DRAFT.replace(SCENE, accepted)} the key is under the stone.`);

    // The other controls, and then a restart in mid-sentence.
    const box = chat.getByRole('textbox', { name: 'Message' });
    const slowly = () => server.reply({ text: 'One moment, please.', hold: true });
    const [sent, redirected, retried] = [slowly(), slowly(), slowly()];
    await box.fill('Anything else?');
    await button('Send').click();
    await sent.held;
    await box.fill('Look at the ending instead');
    await button('Redirect').click();
    expect((await redirected.held).text).toContain('Look at the ending instead');
    await button('Stop').click();
    await button('Retry').click();
    await retried.held;
    server.reply({ text: 'The ending holds.' });
    await w.reload();
    await expect.poll(() => server.requests.length).toBe(10);
    await w.command('Show Agents');
    await (await w.view('chat')).getByText('The ending holds.').waitFor();
  });
});
