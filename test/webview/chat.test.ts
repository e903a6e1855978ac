import { expect, it } from 'vitest';
import type { Chat } from '../../src/views/agent-messages';
import { browserSuite } from '../support/requirements';
import { answer, ASKING, chat, chatWith, FAILED, LIVE, run, useAgentPages } from './agent-examples';
import { inspect } from './panel-page';
import { THEMES } from './themes';

const PASSAGE = { key: 'one', file: 'DRAFT.md', opening: 'Mara walked slowly up the salt road.', words: 214 };
const SOUND = { faults: [], overflow: 0 };

browserSuite('the chat', () => {
  const openPage = useAgentPages<Chat>('chat', { width: 300, height: 400 });

  async function open(...args: Parameters<typeof openPage>) {
    const view = await openPage(...args);
    return {
      ...view,
      box: view.page.getByRole('textbox', { name: 'Message', exact: true }),
      heard: (text: string, problem?: string) => view.post({ type: 'heard', box: 'message', text, problem }),
    };
  }

  it('sends a request once, and keeps its words until they have arrived', async () => {
    const { page, box, button, heard, show, change, takeSent } = await open(chat({ passage: PASSAGE }));
    await page.getByRole('combobox', { name: 'Agent' }).selectOption('editor');
    await box.press('Enter');
    await box.fill('More');
    await box.press('Shift+Enter');
    await box.pressSequentially('tension');
    await box.dispatchEvent('keydown', { key: 'Enter', isComposing: true });
    expect(await takeSent()).toEqual([]);

    await box.press('Enter');
    await box.press('Enter');
    const to = { as: 'request', agent: 'editor', withSelection: true };
    const request = { type: 'say', box: 'message', text: 'More\ntension', to };
    expect(await takeSent()).toEqual([request]);
    await heard(request.text, 'Save DRAFT.md first.');
    expect(await page.getByRole('alert').innerText()).toBe('Save DRAFT.md first.');

    await page.reload();
    await show(chat({ passage: PASSAGE }));
    await button('Leave out the selected passage').click();
    await button('Send').click();
    expect(await takeSent()).toEqual([
      { type: 'ready' },
      { ...request, to: { ...to, withSelection: false } },
    ]);
    await box.fill('More\ntension and');
    await heard(request.text);
    expect(await box.inputValue()).toBe(' and');
    await change({ passage: { ...PASSAGE, key: 'two' } });
    expect(await page.locator('.attached').innerText()).toContain('214 words');
  });

  it('steers a run through pause, context, redirection, failure and a question', async () => {
    const { page, box, button, heard, change, takeSent } = await open(chatWith(run({ live: LIVE })));
    const controls = () => page.locator('[data-run="r1"] vscode-button').allTextContents();
    const control = (action: string) => ({ type: 'control', run: 'r1', action });
    const said = (text: string, to: object) => ({ type: 'say', box: 'message', text, to });
    expect(await page.locator('.live-diff ins').allInnerTexts()).toEqual(['crept', 'a blade at her neck']);
    expect(await page.locator('.from-writer, .tool-note').allInnerTexts()).toEqual([
      'Give this scene more tension',
      'Read a section: Chapter 3',
      'Did not work · Search the story',
    ]);
    expect(await controls()).toEqual(['Pause', 'Stop', 'Redirect', 'Add Context', 'Swap Model']);

    await button('Pause').press('Enter');
    await change({ runs: [run({ status: 'paused', live: LIVE })] });
    await page.keyboard.press('Enter');
    await box.fill('keep Mara silent');
    await box.press('Enter');
    await heard('keep Mara silent');
    await button('Redirect').click();
    await page.keyboard.type('Start at the door\n');
    await heard('Start at the door');
    await box.fill('It is night');
    await button('Add Context').click();
    await heard('It is night');
    await button('Stop').click();
    expect(await takeSent()).toEqual([
      control('pause'),
      control('resume'),
      said('keep Mara silent', { as: 'message', session: 'c1' }),
      said('Start at the door', { as: 'redirect', run: 'r1' }),
      said('It is night', { as: 'inject', run: 'r1' }),
      control('stop'),
    ]);

    await change({ runs: [FAILED] });
    expect(await controls()).toEqual(['Retry', 'Swap Model']);
    expect(await page.locator('[data-status="failed"] [role="alert"]').innerText()).toBe(
      FAILED.error?.message,
    );
    await button('Retry').click();
    await button('Swap Model').click();
    await change({ runs: [ASKING] });
    await button('Not yet').click();
    await change({ runs: [run({ status: 'done', suggestions: ['s1', 's2'] })] });
    expect(await controls()).toEqual([]);
    await button('Review 1 suggestion').click();
    expect(await takeSent()).toEqual([
      control('retry'),
      control('swapModel'),
      said('Not yet', { as: 'message', session: 'c1' }),
      { type: 'showSuggestion', id: 's2' },
    ]);
  });

  it('follows a stream without taking the cursor, the writer’s place or the controls away', async () => {
    const { page, box, button, change } = await open(chatWith(run()));
    const transcript = page.getByRole('region', { name: 'Conversation' });
    const stream = (lines: number) =>
      change({ runs: [run({ live: { text: 'The tide turned.\n\n'.repeat(lines), edits: [] } })] });
    await box.focus();
    for (const [position, letter] of [...'salt'].entries()) {
      await stream(20 + position);
      await page.keyboard.type(letter);
    }
    expect(await box.inputValue()).toBe('salt');
    const left = await transcript.evaluate((it) => it.scrollHeight - it.scrollTop - it.clientHeight);
    expect(left).toBeLessThan(2);

    const unreached = { kind: 'same', text: 'The sea lay still. '.repeat(300) } as const;
    const edits = [{ file: 'DRAFT.md', parts: [...LIVE.edits[0].parts, unreached] }];
    await change({ runs: [run({ live: { text: 'The tide turned.\n\n'.repeat(23), edits } })] });
    expect((await page.locator('.live-diff ins').last().boundingBox())?.y).toBeGreaterThan(0);
    expect(await page.locator('.live-diff').innerText()).toContain('her neck The sea');

    await transcript.evaluate((it) => it.scrollTo(0, 0));
    await stream(23);
    await stream(40);
    expect(await transcript.evaluate((it) => it.scrollTop)).toBe(0);
    expect((await button('Pause').boundingBox())?.y).toBeLessThan((await box.boundingBox())?.y ?? 0);

    // The least height that VS Code gives a view.
    await page.setViewportSize({ width: 300, height: 120 });
    expect(await page.evaluate('document.documentElement.scrollHeight')).toBe(120);
  });

  it('shows a model’s links, images and HTML as words, and opens only its citations', async () => {
    const text = [
      '# Findings',
      'See [DRAFT.md:12] and *[chapters/01 The Road.md:40-42]*, not `[DRAFT.md:1]` or [DRAFT.md:0].',
      '[Click](command:loreloom.acceptAll) ![map](http://localhost/map.png) <http://localhost/a> www.localhost',
      '[DRAFT.md:9](command:loreloom.rejectAll) <img src="http://localhost/b.png"> <cite>x</cite>',
      '<script>document.title = "changed"</script>',
      '[LORE.md:3]: Mara',
      '- [x] a task[^1]\n\n[^1]: a footnote',
    ].join('\n\n');
    const { page, takeSent } = await open(chat({ session: 'c1', turns: answer(text) }));
    const words = page.locator('.model-text');
    expect(await words.locator('a, img, script, input, cite, h1, [href], [src]').count()).toBe(0);
    const shown = await words.innerText();
    for (const kept of ['Click (command:loreloom.acceptAll)', 'map (http://localhost/map.png)', '<script>']) {
      expect(shown).toContain(kept);
    }
    for (const citation of await words.getByRole('button').all()) await citation.click();
    expect(await takeSent()).toEqual([
      { type: 'openCitation', file: 'DRAFT.md', line: 12 },
      { type: 'openCitation', file: 'chapters/01 The Road.md', line: 40 },
      { type: 'openCitation', file: 'LORE.md', line: 3 },
    ]);
  });

  it('lists conversations and tools, and turns to what the host shows', async () => {
    const { page, button, post, takeSent } = await open(chat());
    await button('Conversations').click();
    expect(await inspect(page, 'chat-conversations')).toEqual(SOUND);
    await button('Restore Who rang the bell?').click();
    await button('Delete Give this scene more tension').click();
    await page.getByRole('button', { name: /^Give this scene/ }).click();
    await button('New Conversation').click();
    await button('Tools').click();
    expect(await inspect(page, 'chat-tools')).toEqual(SOUND);
    await page.getByRole('switch', { name: 'Suggest changes', checked: false }).press('Space');
    expect(await takeSent()).toEqual([
      { type: 'restoreConversation', session: 'c0' },
      { type: 'deleteConversation', session: 'c1' },
      { type: 'openConversation', session: 'c1' },
      { type: 'openConversation' },
      { type: 'setTool', name: 'propose_edit', enabled: true },
    ]);

    await post({ type: 'showChat', session: null, agent: 'ask', focus: true });
    await page.keyboard.type('Why?\n');
    expect(await takeSent()).toMatchObject([{ text: 'Why?', to: { agent: 'ask' } }]);
  });

  it('says why agents cannot work, and what to do', async () => {
    const { page, button, post, show, takeSent } = await open();
    expect(await page.getByRole('status').innerText()).toBe('Opening your story…');
    await post({ type: 'state', state: { phase: 'untrusted' } });
    expect(await inspect(page, 'chat-untrusted')).toEqual(SOUND);
    await button('Manage Trust').click();
    await post({ type: 'state', state: { phase: 'failed', message: 'The store is locked.' } });
    await button('Try Again').click();
    await show(chat({ model: null }));
    expect(await inspect(page, 'chat-no-model')).toEqual(SOUND);
    await button('Set Up Model').click();
    expect(await takeSent()).toEqual([{ type: 'manageTrust' }, { type: 'reload' }, { type: 'setUpModel' }]);
    await show(chat({ passage: PASSAGE }));
    await page.getByRole('combobox').selectOption('poet');
    expect(await page.getByRole('alert').innerText()).toContain('agents/poet.md');
  });

  it('fits and passes axe in every theme', async () => {
    const paused = run({ status: 'paused', live: LIVE, queued: ['keep Mara silent'] });
    const warned = run({
      live: LIVE,
      detail: 'Writing a suggestion',
      warnings: ['80% of today’s budget is used.'],
    });
    const states = [chatWith(warned), chatWith(paused), chatWith(ASKING), chatWith(FAILED)];
    const { page, show, setTheme } = await open();
    for (const [position, theme] of THEMES.entries()) {
      await setTheme(theme);
      await page.setViewportSize({ width: position % 2 === 0 ? 300 : 220, height: 400 });
      await show(states[position]);
      expect(await inspect(page, `chat-${theme}`)).toEqual(SOUND);
    }
    await setTheme('dark');
    await page.setViewportSize({ width: 500, height: 400 });
    const done = run({ status: 'done', suggestions: ['s2'] });
    await show({ ...chatWith(done), passage: PASSAGE });
    expect(await inspect(page, 'chat-wide')).toEqual(SOUND);
  });
});
