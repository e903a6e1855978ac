import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runCli } from '../support/cli';
import { SAVED_AS } from '../support/encodings';
import { sampleFolder, storyFolder } from '../support/folders';

const DRAFT = '## Chapter 1\n\n“Wait,” said Ilse. Ilse sailed to Port Ossory. It was blue.\n';
const EDITS = JSON.stringify([{ op: 'replaceText', file: 'draft.md', find: 'blue', with: 'grisâtre' }]);

async function json(...args) {
  const { status, stdout, stderr } = await runCli([...args, '--json']);
  expect(stderr).toBe('');
  expect(status).toBe(0);
  return JSON.parse(stdout);
}

const read = (dir, file) => readFileSync(join(dir, file), 'utf8');

describe('init', () => {
  it('starts a story in a new folder', async () => {
    const dir = join(storyFolder({}), 'Sel et Écume');
    expect(await json('init', dir)).toEqual({ created: ['DRAFT.md', 'LORE.md'] });
    expect(read(dir, 'DRAFT.md')).toBe('# Sel et Écume\n\n## Chapter 1\n\n');
    expect(await json('scan', dir)).toEqual({ suggestions: [] });
  });

  it('never replaces a file', async () => {
    const dir = storyFolder({ 'draft.md': DRAFT });
    expect(await json('init', dir)).toEqual({ created: ['LORE.md'] });
    expect(await runCli(['init', dir, '--sample'])).toMatchObject({ status: 1 });
    expect([readdirSync(dir).sort(), read(dir, 'draft.md')]).toEqual([['LORE.md', 'draft.md'], DRAFT]);
  });

  it('copies the sample', async () => {
    const dir = storyFolder({});
    await json('init', dir, '--sample');
    expect(read(dir, 'DRAFT.md')).toBe(read(sampleFolder(), 'DRAFT.md'));
  });
});

describe('scan, suggestions, accept, reject and lore', () => {
  it('keep the lore from one run to the next', async () => {
    const dir = storyFolder({ 'DRAFT.md': DRAFT });
    const open = { id: expect.any(String), file: 'LORE.md', author: 'Archivist', state: 'pending' };
    const { suggestions } = await json('scan', dir);
    expect(suggestions).toEqual([
      { ...open, reason: 'NEW Ilse, character, Chapter 1' },
      { ...open, reason: 'NEW Port Ossory, place, Chapter 1' },
    ]);
    expect(await json('suggestions', dir)).toEqual({ suggestions });
    await json('reject', dir, suggestions[1].id);
    await json('accept', dir, '--all');
    expect(await json('scan', dir)).toEqual({ suggestions: [] });
    expect(await json('lore', dir)).toEqual({
      entries: [
        {
          name: 'Ilse',
          type: 'character',
          aliases: [],
          fields: { 'First appearance': 'Chapter 1' },
          mentions: 2,
        },
      ],
    });
    expect(read(dir, 'DRAFT.md')).toBe(DRAFT);
  });

  it('honour --min-mentions', async () => {
    const { suggestions } = await json('scan', storyFolder({ 'DRAFT.md': DRAFT }), '--min-mentions', '2');
    expect(suggestions.map(({ reason }) => reason)).toEqual(['NEW Ilse, character, Chapter 1']);
  });
});

describe('edit', () => {
  it.each(['UTF-8', 'UTF-8 with BOM', 'UTF-16LE', 'Windows-1252'])(
    'reads edits saved as %s',
    async (name) => {
      const dir = storyFolder({ 'DRAFT.md': DRAFT, 'edits.json': SAVED_AS[name](EDITS) });
      expect(await json('edit', dir, '--edits', join(dir, 'edits.json'))).toEqual({ files: ['DRAFT.md'] });
      expect(read(dir, 'DRAFT.md')).toBe(DRAFT.replace('blue', 'grisâtre'));
    },
  );

  it('shows a suggested change as a word diff, in colour when asked', async () => {
    const dir = storyFolder({ 'DRAFT.md': DRAFT });
    const { stdout } = await runCli(['edit', dir, '--edits', '-', '--suggest', 'Duller'], { input: EDITS });
    expect(stdout).toContain('DRAFT.md:3');
    expect(stdout).toContain('It was [-blue-]{+grisâtre+}.');
    const coloured = await runCli(['suggestions', dir], { env: { FORCE_COLOR: '1' } });
    expect(coloured.stdout).toContain('\x1b[31m\x1b[9mblue\x1b[29m\x1b[39m\x1b[32mgrisâtre\x1b[39m');
    expect(read(dir, 'DRAFT.md')).toBe(DRAFT);
  });

  it('lets no text steer the terminal', async () => {
    const dir = storyFolder({
      'DRAFT.md': 'It was \x1b[2Jblue.\n',
      'LORE.md': '## Places\n\n### A\x1b]0;x\x07\n',
    });
    const suggested = await runCli(['edit', dir, '--edits', '-', '--suggest', '\x1b[31mRed'], {
      input: EDITS,
    });
    const lore = await runCli(['lore', dir]);
    expect([suggested.status, lore.status]).toEqual([0, 0]);
    expect(suggested.stdout + lore.stdout).not.toContain('\x1b');
  });
});

describe('a failure', () => {
  it.each([
    [['accept', 'nope'], 'not_found', /no open suggestion nope/],
    [['edit', '--edits', 'missing.json'], 'not_found', /missing\.json/],
    [['edit', '--edits', 'cut.json'], 'invalid', /cut\.json is not valid JSON.*line 2/],
    [['edit', '--edits', 'twins.json'], 'ambiguous', /^DRAFT\.md/],
  ])('of %j exits 1 with its code', async ([command, ...rest], code, message) => {
    const twins = EDITS.replace('blue', 'Ilse');
    const dir = storyFolder({ 'DRAFT.md': DRAFT, 'cut.json': '[\n{"op": ', 'twins.json': twins });
    const { status, stdout } = await runCli([command, '.', ...rest, '--json'], { cwd: dir });
    expect([status, JSON.parse(stdout)]).toEqual([
      1,
      { error: { code, message: expect.stringMatching(message) } },
    ]);
    const forPeople = await runCli([command, '.', ...rest], { cwd: dir });
    expect(forPeople).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('Error:') });
    expect(read(dir, 'DRAFT.md')).toBe(DRAFT);
  });

  it.each([
    [[]],
    [['fly']],
    [['scan']],
    [['scan', '.', '--min-mentions', 'x']],
    [['accept', '.']],
    [['edit', '.']],
  ])('of usage, %j, exits 2 and writes nothing', async (args) => {
    const dir = storyFolder({ 'DRAFT.md': DRAFT });
    const { status, stdout } = await runCli([...args, '--json'], { cwd: dir });
    expect([status, JSON.parse(stdout).error.code, readdirSync(dir)]).toEqual([2, 'invalid', ['DRAFT.md']]);
  });
});
