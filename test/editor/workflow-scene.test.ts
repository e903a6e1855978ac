import { expect, it } from 'vitest';
import { proposal } from '../support/agents';
import { storyFolder } from '../support/folders';
import { modelServer } from '../support/model-server';
import { editorSuite } from '../support/requirements';
import { sitDown } from '../support/writer';

const DRAFT =
  '## Chapter 1\n\nThe gate stood open.\n\n## Chapter 2\n\nThe road was long, and it was very long indeed. The bell rang.\n';

const CONTINUITY = 'The gate is open in Chapter 1, and nothing here says otherwise. No conflicts.';
const PACING = 'The road drags: “and it was very long indeed” says it twice.';
const LETTER = 'I cut the repeated line about the road.';

const stepOf = ({ text }) => /Read Chapter 2 for (\w+)/.exec(text)?.[1] ?? 'editor';

/** The readers' first answers wait for the test. On the default model, the pacing reader's is a failure. */
function script(server) {
  let failPacing;
  const failure = new Promise((resolve) => (failPacing = () => resolve({ status: 500 })));
  server.answer((request) => {
    if (stepOf(request) === 'continuity') return { text: CONTINUITY, hold: 'says otherwise.' };
    if (stepOf(request) === 'pace') return request.model === 'gpt-4o' ? failure : { text: PACING };
    if (request.toolResults.length > 0) return { text: LETTER };
    return { toolCalls: [proposal('long, and it was very long indeed.', 'long.', 'It says it twice')] };
  });
  return failPacing;
}

async function builderIn(w) {
  const frame = await w.view('builder');
  const step = (path, status) => frame.locator(`.step[data-path="${path}"][data-status="${status}"]`);
  const pane = frame.locator('.run-pane');
  return { step, pane, button: (name) => pane.getByRole('button', { name, exact: true }) };
}

editorSuite('supervising Revise Chapter', () => {
  it('reruns only the failed reader, and is approved after VS Code was closed at the checkpoint', async () => {
    const server = await modelServer();
    const failPacing = script(server);
    const asked = () => server.requests.map((request) => `${stepOf(request)} ${request.model}`);
    const dir = storyFolder({ 'DRAFT.md': DRAFT });
    const env = { ...server.env, LORELOOM_MODEL: 'openai:gpt-4o', LORELOOM_RETRIES: '0' };

    let w = await sitDown(dir, { env, settings: { 'workbench.colorTheme': 'Default Dark Modern' } });
    const toasts = (text) => w.page.locator('.notification-toast').filter({ hasText: text });
    const choice = (text) =>
      w.page.locator('.quick-input-widget .monaco-list-row.focused').filter({ hasText: text });
    await w.ready();
    await w.openFile('DRAFT.md');
    await w.page.keyboard.press('Control+End');
    await w.command('Revise Chapter');
    await choice(/Chapter 2.*at the cursor/).click();

    // Neither reader has been answered, and both have asked.
    let b = await builderIn(w);
    await expect.poll(() => asked().sort()).toEqual(['continuity gpt-4o', 'pace gpt-4o']);
    for (const reader of ['continuity', 'pacing']) await b.step(reader, 'running').waitFor();
    await b.step('editor', 'pending').waitFor();
    await b.pane.locator('.stream').filter({ hasText: 'says otherwise.' }).waitFor();

    failPacing();
    server.requests.find((request) => stepOf(request) === 'continuity').release();
    await b.step('continuity', 'done').waitFor();
    await b.step('editor', 'blocked').getByText('Blocked').first().waitFor();
    const border = await b.step('pacing', 'failed').evaluate((step) => getComputedStyle(step).borderTopColor);
    const [red, green, blue] = border.match(/[\d.]+/g).map(Number);
    expect(red).toBeGreaterThan(1.5 * Math.max(green, blue));
    await b.step('pacing', 'failed').click();
    await b.pane.getByRole('heading', { name: 'Pacing reader' }).waitFor();
    await w.screenshot('workflow-failed');

    await b.button('Swap Model').click();
    await w.page.getByPlaceholder('Choose a model').fill('anthropic:claude-sonnet-4-5');
    await choice('claude-sonnet-4-5').click();
    await b.step('review', 'waiting').waitFor();
    expect(asked().slice(2)).toEqual(['pace claude-sonnet-4-5', 'editor gpt-4o', 'editor gpt-4o']);
    for (const notes of [CONTINUITY, PACING]) expect(server.requests[3].text).toContain(notes);
    await w.page.getByRole('button', { name: /1 checkpoint waiting for you/ }).waitFor();

    await b.step('review', 'waiting').click();
    await b.button('Review 1 suggestion').click();
    await w.lens('DRAFT.md', /^Accept$/).waitFor();
    // It all happened in sight, and a step's failure is never an agent's.
    expect(await toasts(/could not finish/).count()).toBe(0);

    await w.close();
    w = await sitDown(dir, { env, settings: { 'workbench.colorTheme': 'Default Light Modern' } });
    await w.ready();
    const waiting = toasts('Revise Chapter (Chapter 2) is waiting for you at “Your review”.');
    await waiting.getByRole('button', { name: 'Review' }).click();
    b = await builderIn(w);
    await b.button('Review 1 suggestion').waitFor();
    await w.screenshot('workflow-checkpoint');
    await b.button('Approve').click();
    await b.step('letter', 'done').waitFor();
    await b.button('Whole run').click();
    await b.pane.locator('.result').getByText(LETTER).waitFor();
    await b.pane.getByRole('status').filter({ hasText: 'Done' }).waitFor();
    expect(server.requests).toHaveLength(5);
    expect(w.disk('DRAFT.md')).toBe(DRAFT);

    await w.command('Mission Control');
    const mission = await w.view('mission');
    await mission.locator('.workflow-runs [data-status="done"]').getByText('Revise Chapter').waitFor();
    await mission.getByRole('button', { name: 'Revise Chapter › Editor' }).waitFor();
  });
});
