// The Builder's page in Chromium, following real runs of a real story.
import { expect, it, onTestFinished } from 'vitest';
import { proposal } from '../support/agents';
import { browserSuite } from '../support/requirements';
import { chaptersOf, feedOf } from '../support/run-pane';
import { FILE, promptOf, workflowStory } from '../support/workflows';
import { inspect, usePages } from './panel-page';

const CLEAN = { faults: [], overflow: 0 };
const MARKUP = '<img src=x onerror=alert(1)> [Click](command:workbench.action.quit)';

const ask = (id, more = {}) => ({ id, agent: 'ask', prompt: id, ...more });

browserSuite('The run pane', () => {
  const open = usePages('builder');

  async function watch(s, { file = FILE, theme = 'dark' } = {}) {
    const view = await open({ width: 1100, height: 800, theme });
    const { page } = view;
    page.setDefaultTimeout(20_000);
    let posting = Promise.resolve();
    const deliver = (message) =>
      page.evaluate((data) => void dispatchEvent(new MessageEvent('message', { data })), {
        type: 'run',
        message,
      });
    const host = feedOf(s, (message) => (posting = posting.then(() => deliver(message))), file);
    onTestFinished(() => ((host.pane.isShowing = false), (host.pane.post = () => {}), posting));
    /** What only VS Code could carry out. */
    const forEditor = [];
    await page.exposeFunction('toHost', ({ message }) => {
      const isOwn = ['follow', 'watch', 'steer', 'closePlan'].includes(message?.type);
      return isOwn ? host.feed.hear(message) : void forEditor.push(message);
    });
    await page.evaluate('window.sent = { push: (message) => void toHost(message) }');
    const { text } = await s.call('checkWorkflow', { file });
    await view.post({ type: 'text', text, serial: 0, origin: 'own' });
    await host.feed.ready();
    const pane = page.locator('.run-pane');
    return {
      ...view,
      ...host,
      pane,
      forEditor,
      press: (name) => pane.getByRole('button', { name, exact: true }).click(),
      entry: (path) => pane.locator(`.inside [data-node="${path}"]`),
      is: (word) => pane.getByRole('status').filter({ hasText: word }).waitFor(),
    };
  }

  it('streams the Writers’ Room’s members side by side, as text, and steers one alone', async () => {
    const s = await workflowStory([ask('unused')]);
    const file = 'workflows/writers-room.json';
    const words = [`The bell should ring twice. ${MARKUP} And so on.`, 'Mara would never say so. And so on.'];
    s.server.answer((request) => {
      const members = request.tools.filter((name) => name.startsWith('call_')).slice(0, 2);
      if (request.toolResults.length > 0) return { text: 'The room agrees.' };
      if (members.length > 0)
        return { toolCalls: members.map((name, at) => ({ name, input: { task: `Task ${at}` } })) };
      if (request.text.includes('Be kinder')) return { text: 'She might.' };
      return { text: words[/Task (\d)/.exec(request.text)[1]], hold: 'And so' };
    });
    const run = await s.begin({ file, input: 'How should it end?' });
    const p = await watch(s, { file });
    const room = Object.values(run.nodes).find(({ kind }) => kind === 'team');
    await p.entry(room.path).click();
    const streams = [MARKUP, 'Mara would never'].map((text) =>
      p.pane.locator('.inside .stream', { hasText: text }),
    );
    for (const stream of streams) await stream.waitFor();
    const [left, right] = await Promise.all(streams.map((stream) => stream.boundingBox()));
    expect(left.y).toBe(right.y);
    expect(await inspect(p.page, 'run-team')).toEqual(CLEAN);

    await streams[0].click();
    await p.pane.locator('.live-work', { hasText: '<img src=x' }).waitFor();
    expect(await p.pane.locator('img, a').count()).toBe(0);
    await p.press(room.title);
    await streams[1].click();
    await p.press('Pause');
    await p.is('Paused');
    await p.press('Redirect');
    await p.pane.getByRole('textbox').fill('Be kinder');
    await p.page.keyboard.press('Enter');
    await p.pane.locator('.result', { hasText: 'She might.' }).waitFor();
    expect(await p.pane.getByRole('textbox').count()).toBe(0);
    const held = s.server.requests.filter(({ isHeld, clientClosed }) => isHeld && !clientClosed);
    expect(held.map(({ text }) => /Task \d/.exec(text)[0])).toEqual(['Task 0']);
    held[0].release();
    await p.press('Whole run');
    await p.pane.locator('.result', { hasText: 'The room agrees.' }).waitFor();
  });

  it('shows a tree’s steps and log, takes answers, and sends a step back from the checkpoint', async () => {
    const s = await workflowStory([
      { id: 'mood', kind: 'input', question: 'What mood?' },
      {
        id: 'tree',
        title: 'Find a way',
        kind: 'fallback',
        dependsOn: ['mood'],
        steps: [ask('first', { model: 'openai:down' }), ask('second'), ask('third')],
      },
      { id: 'edit', title: 'Editor', agent: 'editor', prompt: 'Edit.', dependsOn: ['tree'] },
      { id: 'gate', title: 'Your say', kind: 'approval', prompt: 'Keep it? {{edit}}', dependsOn: ['edit'] },
    ]);
    s.server.answer('down', () => ({ status: 500 }));
    s.server.reply({ text: 'A way.' });
    s.server.reply({
      toolCalls: [{ name: 'ask_writer', input: { question: 'Which door?', choices: ['Front', 'Back'] } }],
    });
    s.server.reply({ toolCalls: [proposal('blue', 'grey')] });
    s.server.reply({ text: 'It is grey now.' });
    const run = await s.work();
    const p = await watch(s, { theme: 'light' });
    await p.pane.getByRole('textbox', { name: 'Your answer' }).fill('Bleak');
    await p.press('Answer');
    await p.press('Back');
    await p.press('Review 1 suggestion');
    await p.pane.getByText('Keep it? It is grey now.').waitFor();
    expect(s.server.requests.at(-1).toolResults[0]).toContain('Back');
    expect(p.forEditor).toEqual([{ type: 'showSuggestion', id: (await s.open())[0].id }]);
    await p.pane.getByRole('textbox', { name: 'Your note' }).fill('Colder still');
    expect(await inspect(p.page, 'run-checkpoint')).toEqual(CLEAN);
    await p.press('Send Back');
    await p.pane.getByText('Keep it? re: Colder still').waitFor();

    await p.entry('tree').click();
    await p.entry('tree/third').waitFor();
    expect(await p.pane.locator('.inside .standing').allInnerTexts()).toEqual(['Failed', 'Done', 'Skipped']);
    await p.entry('tree/second').click();
    await p.press('Conversation');
    await p.press('Log of this step');
    await p.pane.locator('.asked', { hasText: 'Bleak' }).waitFor();
    await p.pane.locator('.audit-log li', { hasText: /second · done.*A way\./ }).waitFor();
    expect(await p.pane.locator('.audit-log').innerText()).not.toContain('Editor');
    await p.setTheme('high-contrast');
    expect(await inspect(p.page, 'run-records')).toEqual(CLEAN);

    await p.pane.locator('.needs-you button').click();
    await p.pane.getByRole('textbox', { name: 'Your note' }).fill('Good');
    await p.press('Approve');
    await p.is('Done');
    expect(await s.look(run)).toMatchObject({ status: 'done', output: 'Good' });
  });

  it('plans a pass over many chapters, and leads to the one that failed', async () => {
    const nodes = [
      {
        id: 'each',
        title: 'Each chapter',
        kind: 'forEachChapter',
        from: '{{input}}',
        nodes: [ask('read', { title: 'Read', prompt: 'Read {{chapter}}.' })],
      },
    ];
    const s = await workflowStory(nodes, { files: { 'DRAFT.md': chaptersOf(365) } });
    const earlier = await s.work({ input: 'Chapter 365' });
    const p = await watch(s);
    await p.feed.showPlan(await s.call('planWorkflow', { file: FILE, input: 'Chapter 1' }));
    await p.pane.getByText(/^Estimate: \$\d/).waitFor();
    await p.pane.getByRole('button', { name: '365 chapters' }).waitFor();
    expect(await inspect(p.page, 'run-plan')).toEqual(CLEAN);
    await p.press('Run It');
    await expect.poll(() => p.forEditor).toEqual([{ type: 'start' }]);
    expect(s.server.requests).toHaveLength(1);

    s.server.answer((request) => {
      const chapter = Number(/\d+/.exec(promptOf(request))[0]);
      return chapter === 2
        ? { status: 500 }
        : { text: `Chapter ${chapter} is sound.`, hold: chapter > 3 ? 'is' : undefined };
    });
    const run = await s.begin({ input: 'Chapter 1' });
    await p.feed.show(run.id, 'each');
    await p.pane.getByText('2 of 365 done').waitFor();
    await p.pane.locator('.stream', { hasText: 'Chapter 6 is' }).waitFor();
    expect(await p.pane.locator('.inside li').count()).toBe(50);
    await p.page.screenshot({ path: 'test-results/panel-run-chapters.png' });
    await p.pane.locator('.needs-you button', { hasText: 'Each chapter › Chapter 2 › Read' }).click();
    await p.pane.getByRole('alert').waitFor();
    await p.press('Skip');
    await p.is('Skipped');
    await p.press('Whole run');
    await p.press('Stop');
    await p.is('Stopped');
    await p.pane.getByRole('button', { name: /Done.*Chapter 365/ }).click();
    await p.pane.locator('.result', { hasText: 're: Read Chapter 365.' }).waitFor();
    expect(p.feed.followed).toBe(earlier.id);
  });
});
