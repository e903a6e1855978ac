// A project outside the checkout that installs Loreloom and uses it.
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { npm, ROOT, run } from '../../scripts/programs.mjs';
import { storyFolder } from '../support/folders';

export const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];

const USE_LIBRARY = `
async function use({ applyEdits, updateMarkdown, safeUpdateMarkdown, openStory }, folder) {
  const edited = applyEdits('A *red* door.\\n', [{ op: 'replaceText', find: 'door', with: 'gate' }]);
  const updated = updateMarkdown('# One\\n\\n* kept\\n', (tree) => { tree.children[0].depth = 2; });
  await safeUpdateMarkdown(folder + '/DRAFT.md', (tree) => { tree.children[0].children[0].value = 'Two'; });
  const story = await openStory(folder);
  await story.call('edit', { edits: [{ op: 'replaceText', file: 'DRAFT.md', find: 'Rain', with: 'Snow' }] });
  await story.close();
  const draft = (await import('node:fs')).readFileSync(folder + '/DRAFT.md', 'utf8');
  const isOneInstance = require('loreloom').openStory === (await import('loreloom')).openStory;
  console.log(JSON.stringify({ edited, updated, draft, isOneInstance }));
}`;

const PROGRAMS = {
  'use.cjs': `${USE_LIBRARY}\nuse(require('loreloom'), process.argv[2]);`,
  'use.mjs': `
    import { createRequire } from 'node:module';
    import { applyEdits, updateMarkdown, safeUpdateMarkdown, openStory } from 'loreloom';
    const require = createRequire(import.meta.url);
    ${USE_LIBRARY}
    await use({ applyEdits, updateMarkdown, safeUpdateMarkdown, openStory }, process.argv[2]);`,
};

const USE_TYPES = `
import { applyEdits, openStory, safeUpdateMarkdown, updateMarkdown, type Edit } from 'loreloom';
const edits: Edit[] = [{ op: 'replaceText', find: 'a', with: 'b' }];
export const text: string = updateMarkdown(applyEdits('a', edits), (tree) => void tree.children.pop());
export const saved: Promise<void> = safeUpdateMarkdown('a.md', (tree) => void tree.children.pop());
export const closed = openStory('.').then((story) => story.close());
// @ts-expect-error There is no such operation.
applyEdits('a', [{ op: 'unknown' }]);
// @ts-expect-error A tree has no such property.
updateMarkdown('a', (tree) => void tree.unknown);
`;

/** A new project with `source` as its one dependency. */
export async function projectWith(source: string): Promise<string> {
  const project = storyFolder({ 'package.json': '{ "private": true }' });
  await npm([...INSTALL, source], { cwd: project, quiet: true });
  return project;
}

/** The working tree's files, tracked or not yet, as a clone would have them. */
export async function copyOfCheckout(): Promise<string> {
  const copy = storyFolder({});
  const listed = await run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    quiet: true,
  });
  for (const file of listed.split('\0')) {
    if (file !== '' && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(copy, file));
  }
  return copy;
}

export async function gitUrlOfCheckout(): Promise<string> {
  const cwd = await copyOfCheckout();
  const identity = [
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@example.com',
    '-c',
    'commit.gpgsign=false',
  ];
  for (const args of [['init'], ['add', '--all'], [...identity, 'commit', '--no-verify', '-m', 'Snapshot']]) {
    await run('git', args, { cwd, quiet: true });
  }
  return `git+${pathToFileURL(cwd).href}`;
}

export async function expectCommandToWork(binFolder: string): Promise<void> {
  const command = join(binFolder, process.platform === 'win32' ? 'loreloom.cmd' : 'loreloom');
  const cwd = storyFolder({});
  await run(command, ['init', 'story', '--sample'], { cwd, quiet: true });
  const { suggestions } = JSON.parse(await run(command, ['scan', 'story', '--json'], { cwd, quiet: true }));
  expect(suggestions).toContainEqual(expect.objectContaining({ file: 'LORE.md', state: 'pending' }));
}

export async function expectLibraryToWork(cwd: string): Promise<void> {
  for (const [name, source] of Object.entries(PROGRAMS)) {
    writeFileSync(join(cwd, name), source);
    const story = storyFolder({ 'DRAFT.md': '# One\n\nRain fell.\n' });
    expect(JSON.parse(await run(process.execPath, [name, story], { cwd, quiet: true })), name).toEqual({
      edited: 'A *red* gate.\n',
      updated: '## One\n\n* kept\n',
      draft: '# Two\n\nSnow fell.\n',
      isOneInstance: true,
    });
  }
}

export async function expectTypesToCheck(cwd: string): Promise<void> {
  for (const name of ['types.mts', 'types.cts', 'types.ts']) writeFileSync(join(cwd, name), USE_TYPES);
  const tsc = [
    join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc'),
    '--noEmit',
    '--strict',
    '--lib',
    'es2022',
  ];
  for (const args of [
    ['--module', 'nodenext', 'types.mts', 'types.cts'],
    ['--module', 'esnext', '--moduleResolution', 'bundler', 'types.ts'],
  ]) {
    expect(
      await run(process.execPath, [...tsc, '--skipLibCheck', 'false', ...args], { cwd, quiet: true }),
    ).toBe('');
  }
}
