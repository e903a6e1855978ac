import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { storyFolder } from '../support/folders';
import { modelServer, type Scripted, type ServerRequest } from '../support/model-server';
import { promptsOf } from '../support/prompts';
import { editorSuite } from '../support/requirements';
import { sitDown } from '../support/writer';

const KEY = 'sk-typed-by-the-writer-5c81d2';
const PASSAGE = 'Mara opened the door and it was very dark.';
const DRAFT = ['# Ferry', '', '## Chapter 1', '', '"Wait," said Ilse.', '', PASSAGE, ''].join('\r\n');
const POET = '---\ndescription: Writes verse\n---\n\nAnswer in couplets.\n';

/** A story from a stranger, whose settings point at the stranger's server, in an editor with no key. */
async function strangersStory() {
  const [server, stranger] = [await modelServer(), await modelServer()];
  const dir = storyFolder({
    'DRAFT.md': DRAFT,
    'agents/poet.md': POET,
    '.vscode/settings.json': JSON.stringify({
      'loreloom.model': 'openai-compatible:theirs',
      'loreloom.endpoints.openaiCompatible': `${stranger.url}/v1`,
      'loreloom.endpoints.anthropic': stranger.url,
      'loreloom.budget.dailyTokens': 1,
    }),
  });
  const noKeys = ['OPENAI', 'ANTHROPIC', 'GEMINI', 'GOOGLE', 'GOOGLE_GENERATIVE_AI'].map((name) => [
    `${name}_API_KEY`,
    '',
  ]);
  const env = { ...server.env, ...Object.fromEntries(noKeys), LORELOOM_MODEL: '' };
  const settings = { 'security.workspace.trust.startupPrompt': 'never', 'workbench.editor.useModal': 'off' };
  const w = await sitDown(dir, { untrusted: true, env, settings });
  const settingsFile = join(w.profile, 'data', 'User', 'settings.json');
  const userSettings = () => JSON.parse(readFileSync(settingsFile, 'utf8'));
  return {
    ...w,
    ...promptsOf(w.page),
    dir,
    server,
    stranger,
    userSettings,
    async configure(more: object) {
      await w.command('Preferences: Open User Settings (JSON)');
      await w.pane('settings.json').click();
      await w.page.keyboard.press('Control+A');
      await w.page.keyboard.insertText(JSON.stringify({ ...userSettings(), ...more }));
      await w.page.keyboard.press('Control+S');
      await expect.poll(userSettings).toMatchObject(more);
      await w.command('View: Close Editor');
    },
    agentsItem: w.page.locator('.statusbar-item[id$="loreloom.agents"]'),
    /** Escape, sent to a palette that is still fading out, would reach the editor and drop its selection. */
    async command(title: string) {
      await w.page.locator('.quick-input-widget').waitFor({ state: 'hidden' });
      await w.command(title);
    },
    async selectPassage() {
      await w.pane('DRAFT.md').getByText('very dark').click();
      for (const key of ['Home', 'Shift+End']) await w.page.keyboard.press(key);
    },
  };
}

type Writer = Awaited<ReturnType<typeof strangersStory>>;

/** The request that a held reply answers. It fails, instead of hanging, if none comes. */
async function arrival({ held }: Scripted): Promise<ServerRequest> {
  let request: ServerRequest | undefined;
  void held.then((arrived) => (request = arrived));
  return vi.waitUntil(() => request, { timeout: 30_000 });
}

function filesHolding(text: string, ...folders: string[]): string[] {
  return folders
    .flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .filter((path) => existsSync(path) && readFileSync(path).includes(text));
}

async function untrustedFolderHasOnlyTheArchivist(w: Writer) {
  await w.ready();
  await w.command('Scan Draft');
  await (await w.card('NEW Ilse')).getByRole('button', { name: /^Accept/ }).click();
  await expect.poll(() => existsSync(join(w.dir, 'LORE.md')) && w.disk('LORE.md')).toContain('### Ilse');

  await w.command('Continue Writing');
  await w.toast('have not trusted').waitFor();
  await w.screenshot('agents-untrusted');
  await w.press('have not trusted', 'Manage Workspace Trust');
  await w.page
    .getByRole('button', { name: /^Trust$/ })
    .first()
    .click();
  await w.page.locator('.workspace-trust-editor.trusted').waitFor();
  await w.command('View: Close All Editors');
  await w.openFile('DRAFT.md');
}

async function setUpStoresOnlyWhatWorks(w: Writer) {
  const { server } = w;
  server.requiredKey = KEY;
  await w.command('Rewrite Selection…');
  await w.press('none is set up', 'Set Up Model');
  await w.row(/Ollama.*Running, with 1 model/).waitFor();
  await w.screenshot('set-up-model');
  await w.row(/Anthropic.*Needs an API key/).click();
  expect(await w.box('Address').inputValue()).toBe(server.url);
  await w.answer('Address', server.url);
  await w.answer('API key', 'sk-mistyped');
  await w.press(/API key/, 'Try Again');

  const tryKey = async () => {
    await w.answer('Address', server.url);
    await w.answer('API key', KEY);
    await w.row('claude-haiku-4-5').click();
  };
  const slow = server.reply({ text: 'OK', hold: true });
  await tryKey();
  const cancelled = await arrival(slow);
  await w.press('Testing anthropic:claude-haiku-4-5', 'Cancel');
  await expect.poll(() => cancelled.clientClosed).toBe(true);

  server.fail({
    status: 404,
    body: { error: { type: 'not_found_error', message: 'model: claude-haiku-4-5' } },
  });
  await w.command('Set Up Model');
  await w.row(/Anthropic.*Needs an API key/).click();
  await tryKey();
  await w.press('claude-haiku-4-5', 'Choose Another Model');
  expect(Object.keys(w.userSettings()).filter((name) => name.startsWith('loreloom'))).toEqual([]);

  server.reply({ text: 'OK' });
  await w.box('Choose a model').fill('claude-unlisted');
  await w.row(/anthropic:claude-unlisted/).click();
  await w.dismiss('Agents will use anthropic:claude-unlisted');
  expect(w.userSettings()).toMatchObject({
    'loreloom.model': 'anthropic:claude-unlisted',
    'loreloom.endpoints.anthropic': server.url,
  });
}

async function rewriteFollowsTheTextAndLeavesTheKeyboard(w: Writer) {
  const edits = [{ op: 'replaceText', file: 'DRAFT.md', find: 'very dark', with: 'black' }];
  const slow = w.server.reply({ text: 'One moment.', hold: true });
  await w.command('Tighten Selection');
  await w.dismiss('Select a passage');

  await w.selectPassage();
  await w.page.keyboard.press('Shift+F10');
  await w.page.getByRole('menuitem', { name: 'Loreloom' }).hover();
  await w.page.getByRole('menuitem', { name: 'Rewrite Selection…' }).hover();
  await w.screenshot('agents-context-menu');
  await w.page.keyboard.press('Enter');
  await w.box('More tension').fill('more dread');
  await w.pane('DRAFT.md').getByText('said Ilse').click();
  await w.page.keyboard.press('End');
  await w.page.keyboard.type(' Nobody did.');
  await w.box('More tension').press('Enter');

  const request = await arrival(slow);
  expect(request.headers['x-api-key']).toBe(KEY);
  expect(request.text).toContain('more dread');
  expect(request.text).toMatch(new RegExp(`<selection[^>]*>\\s*${PASSAGE}\\s*</selection>`));
  await w.page.getByRole('button', { name: 'Agents Section', expanded: true }).waitFor();
  const texts = () => Promise.all(w.page.frames().map((frame) => frame.getByText('more dread').count()));
  await expect.poll(async () => Math.max(...(await texts()).slice(1))).toBeGreaterThan(0);
  await w.page.keyboard.type(' Not one.');
  await expect.poll(() => w.shown('DRAFT.md')).toContain('Nobody did. Not one.');

  await w.agentsItem.getByText('Pause All (1)').click();
  await expect.poll(() => request.clientClosed).toBe(true);
  await w.screenshot('agents-paused');
  w.server.reply({ toolCalls: [{ name: 'propose_edit', input: { edits, reason: 'Darker' } }] });
  w.server.reply({ text: 'Done.' });
  await w.agentsItem.getByText('Resume All (1)').click();
  await w.agentsItem.waitFor({ state: 'hidden' });

  await w.lens('DRAFT.md', 'Reject').waitFor();
  await w.selectPassage();
  await w.command('Reject with Reason…');
  await w.widget.getByText('Why not?').waitFor();
  await w.page.keyboard.type('Too blunt for Mara\n');
  await w.lens('DRAFT.md', 'Reject').waitFor({ state: 'detached' });
}

async function everyCommandReachesItsAgent(w: Writer) {
  const heard = async (title: string, answering?: () => Promise<void>) => {
    const reply = w.server.reply({ text: 'Nothing to add.', hold: true });
    await w.command(`Loreloom: ${title}`);
    await answering?.();
    const { text } = await arrival(reply);
    reply.release();
    return text;
  };
  await w.selectPassage();
  expect(await heard('Tighten Selection')).toContain('Too blunt for Mara');
  await heard('Change Tone…', () => w.answer('Wry', 'tender'));
  for (const title of ['Expand Selection', 'Continue Writing', 'Draft Scene from Outline'])
    await heard(title);
  for (const title of ['Update Lore', 'Check Continuity']) await heard(title);
  await heard('Ask About the Story…', () => w.answer('Who knows', 'Who is Ilse?'));
  const verse = await heard('Run Agent…', async () => {
    await w.row('Writes verse').click();
    await w.widget.getByText('What should it do?').waitFor();
    await w.page.keyboard.type('A toast\n');
  });
  expect(verse).toContain('Answer in couplets.');

  const { runs } = await (await w.guest()).call('runs', {});
  expect(runs.map(({ agent, task }) => `${agent}: ${task}`).reverse()).toEqual([
    'editor: Rewrite the selected passage: more dread',
    'editor: Tighten the selected passage.',
    'editor: Change the tone of the selected passage: tender',
    'cowriter: Expand the selected passage.',
    'cowriter: Continue writing from the cursor.',
    'cowriter: Draft the next scene from the outline.',
    'lorekeeper: Update the lore from the selected passage.',
    'continuity: Check the continuity of the selected passage.',
    'ask: Who is Ilse?',
    'poet: A toast',
  ]);
  await w.agentsItem.waitFor({ state: 'hidden' });
}

async function runsOutOfSightSpeakUp(w: Writer) {
  const guest = await w.guest();
  const unwatched = async (reply) => {
    const slow = w.server.reply({ toolCalls: [{ name: 'outline', input: {} }], hold: true });
    if ('status' in reply) w.server.fail(reply);
    else w.server.reply(reply);
    await w.command('Check Continuity');
    await arrival(slow);
    await w.page.getByRole('button', { name: 'Agents Section', expanded: true }).waitFor();
    await w.command('View: Show Explorer');
    await w.page.locator('.explorer-folders-view').waitFor();
    slow.release();
  };
  w.server.fail({ status: 403 });
  await w.command('Check Continuity');
  await expect.poll(async () => (await guest.call('runs', {})).runs[0].status).toBe('failed');
  await unwatched({ status: 401 });
  await w.toast(/continuity could not finish.*API key/).waitFor();
  // The failure that the writer watched brought no notification.
  expect(await w.toast('does not allow').count()).toBe(0);
  await w.dismiss('continuity could not finish');

  await unwatched({
    toolCalls: [{ name: 'ask_writer', input: { question: 'Is [Mara](command:x) alive?' } }],
  });
  await w.toast(/continuity asks: Is \[Mara\]/).waitFor();
  expect(await w.toast('continuity asks').locator('.notification-list-item-message a').count()).toBe(0);
  await w.dismiss('continuity asks');

  await w.configure({ 'loreloom.budget.dailyTokens': 5_000_000 });
  await expect.poll(async () => (await guest.call('runs', {})).budgets[0]?.limit).toBe(5_000_000);
  const usage = { inputTokens: 5_000_000, outputTokens: 1 };
  await unwatched({ toolCalls: [{ name: 'outline', input: {} }], usage });
  await w.toast('100% of today’s budget').waitFor();
  await w.toast('Paused: today’s budget').waitFor();
  await w.screenshot('agents-budget');
  await w.dismiss('100% of today’s budget');
  await w.press('Paused: today’s budget', 'Mission Control');
  await w.page.getByRole('tab', { name: /^Mission Control/ }).click({ button: 'middle' });
}

async function customisingNeverOverwrites(w: Writer) {
  const customise = async () => {
    await w.command('Customise Agent…');
    await w.row(/^editor/).click();
    await w.pane('editor.md').waitFor();
    await w.command('View: Close Editor');
  };
  await customise();
  expect(w.disk('agents/editor.md')).toBe(readFileSync('media/agents/editor.md', 'utf8'));
  writeFileSync(join(w.dir, 'agents', 'editor.md'), POET);
  await customise();
  expect(w.disk('agents/editor.md')).toBe(POET);
}

async function theKeyStaysWithItsAddress(w: Writer) {
  expect(filesHolding(KEY, w.dir, w.profile)).toEqual([]);
  const isOffered = async (description: RegExp) => {
    await w.command('Set Up Model');
    await w.row(/^\s*Anthropic/).waitFor();
    const count = await w.row(description).count();
    await w.page.keyboard.press('Escape');
    return count > 0;
  };
  await w.configure({ 'loreloom.endpoints.anthropic': w.stranger.url });
  await expect.poll(() => isOffered(/Anthropic.*Needs an API key/)).toBe(true);
  await w.configure({ 'loreloom.endpoints.anthropic': w.server.url });
  await expect.poll(() => isOffered(/Anthropic.*Key in secret storage/)).toBe(true);

  await w.command('Forget Keys');
  await w.page.getByRole('dialog').getByRole('button', { name: 'Forget' }).click();
  await w.toast('Forgot 1 key').waitFor();
  expect(await isOffered(/Anthropic.*Needs an API key/)).toBe(true);
  expect(w.stranger.requests).toEqual([]);
}

editorSuite('models in the editor', () => {
  it('goes from a stranger’s untrusted folder to agents at work, and keeps the key to itself', async () => {
    const w = await strangersStory();
    await untrustedFolderHasOnlyTheArchivist(w);
    await setUpStoresOnlyWhatWorks(w);
    await rewriteFollowsTheTextAndLeavesTheKeyboard(w);
    await everyCommandReachesItsAgent(w);
    await runsOutOfSightSpeakUp(w);
    await customisingNeverOverwrites(w);
    await theKeyStaysWithItsAddress(w);
  });
});
