import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { storyFolder } from '../support/folders';
import { editorSuite } from '../support/requirements';
import { replace } from '../support/story';
import { sitDown } from '../support/writer';

const ONE = '# One\n\nThe rain fell. The sky was blue.\n\nThe ferry was late. The quay was empty.\n';
const TWO = '# Two\n\nThe bell rang twice.\n\nThe gate was shut.\n';

async function desk() {
  const dir = storyFolder({ 'chapters/1.md': ONE, 'chapters/2.md': TWO });
  const identity = ['-c', 'user.name=A writer', '-c', 'user.email=writer@example.com'];
  const git = (...args) => execFileSync('git', [...identity, ...args], { cwd: dir, stdio: 'pipe' });
  const w = await sitDown(dir, { settings: { 'explorer.confirmDelete': false, 'files.enableTrash': false } });
  const story = await w.guest();
  await story.call('pauseArchivist');
  const propose = async (file, find, to) =>
    (await story.call('propose', { edits: [replace(find, to, { file })], reason: to })).suggestions[0];
  const open = async () =>
    (await story.call('suggestions')).suggestions.map(({ file, state }) => `${file} ${state}`);
  const live = async (file) => (await story.call('read', { file })).text;
  const authors = [];
  story.on((event) => event.type === 'text' && authors.push(event.by));
  return { ...w, dir, git, story, propose, open, live, authors };
}

async function aBranchSwitchIsNobodysTyping(w) {
  await w.openFile('chapters/2.md');
  const { state } = await w.propose('chapters/2.md', 'shut', 'barred');
  const commit = () => (w.git('add', '-A'), w.git('commit', '-m', 'Draft'));
  w.git('init', '-b', 'first');
  commit();
  w.git('switch', '-c', 'second');
  await w.story.call('edit', { edits: [replace('The gate was shut.', 'Snow.', { file: 'chapters/2.md' })] });
  commit();
  await expect.poll(w.open).toEqual(['chapters/2.md stale']);

  w.authors.length = 0;
  w.git('switch', 'first');
  await expect.poll(() => w.shown('2.md')).toContain('The gate was');
  await expect.poll(w.open).toEqual([`chapters/2.md ${state}`]);
  expect([...new Set(w.authors)]).toEqual(['disk']);
}

async function aDeletedChapterTakesItsSuggestionsAndBringsThemBack(w) {
  const before = await w.open();
  await w.command('File: Reveal Active File in Explorer View');
  await w.page.getByRole('treeitem', { name: '2.md' }).press('Delete');
  await expect.poll(() => existsSync(join(w.dir, 'chapters/2.md'))).toBe(false);
  await expect.poll(w.open).toEqual([]);
  w.git('restore', 'chapters/2.md');
  await expect.poll(w.open).toEqual(before);
  await w.story.call('reject', { all: true });
}

async function aRenameKeepsUnsavedTypingAndSuggestions(w) {
  await w.openFile('chapters/1.md');
  await w.page.keyboard.press('Control+End');
  await w.page.keyboard.type('Unsaved words.');
  await expect.poll(() => w.live('chapters/1.md')).toBe(`${ONE}Unsaved words.`);
  const { id } = await w.propose('chapters/1.md', 'Unsaved words', 'Unsaved lines');
  const { state } = await w.propose('chapters/1.md', 'blue', 'grey');

  await w.command('File: Reveal Active File in Explorer View');
  await w.page.getByRole('treeitem', { name: '1.md' }).press('F2');
  const name = w.page.locator('.explorer-folders-view input');
  await name.fill('ferry.md');
  await name.press('Enter');
  await expect.poll(w.open).toEqual(Array(2).fill(`chapters/ferry.md ${state}`));
  await w.story.call('accept', { ids: [id] });
  await expect.poll(() => w.shown('ferry.md')).toContain('Unsaved lines.');
  expect(w.disk('chapters/ferry.md')).toBe(ONE);
}

/** What VS Code has kept for a hot exit, which it writes a second after the last change. */
function backups({ profile }) {
  return readdirSync(join(profile, 'data', 'User', 'Backups'), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => readFileSync(join(entry.parentPath, entry.name), 'utf8'))
    .join('\n');
}

async function aHotExitChangesNothing(w) {
  const text = await w.live('chapters/ferry.md');
  const timeline = async (story) =>
    (await story.call('history', { file: 'chapters/ferry.md' })).versions.map(({ id }) => id);
  const versions = await timeline(w.story);
  await w.story.close();
  await expect.poll(() => backups(w)).toContain('Unsaved lines.');
  await w.reload();
  const story = await w.guest();
  await expect.poll(() => w.shown('ferry.md')).toContain('Unsaved lines.');
  expect((await story.call('read', { file: 'chapters/ferry.md' })).text).toBe(text);
  const { suggestions } = await story.call('suggestions');
  expect(suggestions.map(({ reason }) => reason)).toEqual(['grey']);
  expect(await timeline(story)).toEqual(versions);
  expect([w.disk('chapters/ferry.md'), existsSync(join(w.dir, '.loreloom/unsaved'))]).toEqual([ONE, false]);
}

editorSuite('a story’s files', () => {
  it('come through a branch switch, a deletion, a rename and a hot exit', async () => {
    const w = await desk();
    await aBranchSwitchIsNobodysTyping(w);
    await aDeletedChapterTakesItsSuggestionsAndBringsThemBack(w);
    await aRenameKeepsUnsavedTypingAndSuggestions(w);
    await aHotExitChangesNothing(w);
  });
});
