import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openStory } from '../../src/index';
import { layoutOf } from '../../src/story/layout';
import { SAVED_AS } from '../support/encodings';
import { storyFolder } from '../support/folders';
import { openFolder, replace, storyOf } from '../support/story';

const CHAPTERS = [
  '## Chapter 1\n\n“Wait,” said Renée Marchand. Renée had green eyes, and she never waited for anybody.\n',
  '## Chapter 2\n\nThey sailed to Port Ossory. “Late again,” said Oren, and Renée laughed at him.\n',
  '## Chapter 10\n\nOren crossed the Shattered Expanse at dawn. “Home,” said Oren.\n',
];
const DRAFT = CHAPTERS.join('\n');
const LORE = '# Lore\n\n## Characters\n\n### Oren\n\n- Trade: pilot\n';

async function outcome(files, folder = '') {
  const s = await openFolder(join(storyFolder(files), folder));
  const { suggestions } = await s.call('scan');
  await s.call('accept', { all: true });
  const { entries } = await s.call('lore');
  return {
    suggested: suggestions.map(({ reason, evidence }) => [reason, evidence.map(({ quote }) => quote)]),
    entries: entries.toSorted((a, b) => a.name.localeCompare(b.name)),
  };
}

describe('a story as writers have it', () => {
  const clean = () => outcome({ 'DRAFT.md': DRAFT, 'LORE.md': LORE });

  it('has a right result to compare with', async () => {
    expect((await clean()).entries).toMatchObject([
      { name: 'Oren', type: 'character', fields: { Trade: 'pilot' }, mentions: 3 },
      { name: 'Port Ossory', type: 'place', mentions: 1 },
      {
        name: 'Renée Marchand',
        type: 'character',
        aliases: ['Renée'],
        fields: { Eyes: 'green' },
        mentions: 3,
      },
      { name: 'The Shattered Expanse', type: 'place', mentions: 1 },
    ]);
  });

  it.each([
    ...Object.entries(SAVED_AS).map(([name, saved]) => [
      name,
      { 'DRAFT.md': saved(DRAFT), 'LORE.md': saved(LORE) },
    ]),
    ['lower-case names', { 'draft.md': DRAFT, 'Lore.MD': LORE }],
    ['hard wraps', { 'DRAFT.md': DRAFT.replace(/(.{18,}?) /g, '$1\n'), 'LORE.md': LORE }],
    [
      'a chapters folder',
      {
        'Chapters/1 début.md': CHAPTERS[0],
        'Chapters/2.md': CHAPTERS[1],
        'Chapters/10/part one.md': CHAPTERS[2],
        'Chapters/._2.md': Buffer.alloc(40),
        'LORE.md': LORE,
      },
    ],
    ['a folder of notes', { 'DRAFT.md': DRAFT, 'lore/characters/Oren.md': '# Oren\n\n- Trade: pilot\n' }],
    ['character sheets', { 'DRAFT.md': DRAFT, 'CHARACTERS.json': '[{"name": "Oren", "Trade": "pilot"}]' }],
  ])('gives the same result with %s', async (_, files) => {
    expect(await outcome(files)).toEqual(await clean());
  });

  it('gives the same result under a long path with spaces and accents', async () => {
    const folder = `Mon été à l’île/${'très long '.repeat(12)}nom`;
    expect(await outcome({ [`${folder}/DRAFT.md`]: DRAFT, [`${folder}/LORE.md`]: LORE }, folder)).toEqual(
      await clean(),
    );
  });

  it('gives the same names with no headings', async () => {
    const names = ({ entries }) => entries.map(({ name, type, mentions }) => [name, type, mentions]);
    const plain = await outcome({ 'DRAFT.md': DRAFT.replace(/^## .*\n\n/gm, ''), 'LORE.md': LORE });
    expect(names(plain)).toEqual(names(await clean()));
  });

  it('may be empty', async () => {
    expect(await outcome({ 'DRAFT.md': '', 'LORE.md': '' })).toEqual({ suggested: [], entries: [] });
  });

  it('orders chapters as a person counts', () => {
    const names = ['chapters/ch 1.md', 'chapters/ch 1b.md', 'chapters/Ch 2.md', 'chapters/ch 10.md'];
    expect(layoutOf(storyFolder(Object.fromEntries(names.map((name) => [name, ''])))).manuscript).toEqual(
      names,
    );
  });
});

describe('a folder that is not a story', () => {
  it('is refused, and nothing is written in it', async () => {
    const dir = storyFolder({ 'README.md': '# Tool\n' });
    await expect(openStory(dir)).rejects.toMatchObject({ code: 'not_found' });
    expect(readdirSync(dir)).toEqual(['README.md']);
  });
});

describe('the limits of the folder', () => {
  const onUnix = it.skipIf(process.platform === 'win32');

  it.each(['../outside.md', '.git/notes.md', '.loreloom/notes.md', '.VSCode/notes.md', 'run.sh'])(
    'keep an edit away from %s',
    async (file) => {
      const names = [
        'outside.md',
        'story/.git/notes.md',
        'story/.vscode/notes.md',
        'story/run.sh',
        'story/DRAFT.md',
      ];
      const parent = storyFolder(Object.fromEntries(names.map((name) => [name, 'blue\n'])));
      const s = await openFolder(join(parent, 'story'));
      await expect(s.edit(replace('blue', 'red', { file }))).rejects.toMatchObject({ code: 'forbidden' });
      for (const name of names) expect(readFileSync(join(parent, name), 'utf8')).toBe('blue\n');
    },
  );

  it.each(['agents/editor.md', 'Config.md', 'skills/voice/SKILL.md'])(
    'let only the writer change %s',
    async (file) => {
      const s = await storyOf('', { [file]: 'blue\n' });
      await expect(s.propose(replace('blue', 'red', { file }))).rejects.toMatchObject({ code: 'forbidden' });
      await s.edit(replace('blue', 'red', { file }));
      expect(s.disk(file)).toBe('red\n');
    },
  );

  onUnix('let the writer, but no agent, follow a link to a manuscript kept elsewhere', async () => {
    const parent = storyFolder({ 'book.md': 'blue\n' });
    mkdirSync(join(parent, 'story'));
    for (const name of ['DRAFT.md', 'other.md']) symlinkSync('../book.md', join(parent, 'story', name));
    const s = await openFolder(join(parent, 'story'));
    const forbidden = { code: 'forbidden', message: expect.stringContaining('link') };
    await expect(s.call('scan')).rejects.toMatchObject(forbidden);
    await expect(s.propose(replace('blue', 'red'))).rejects.toMatchObject(forbidden);
    await expect(s.edit(replace('blue', 'red', { file: 'other.md' }))).rejects.toMatchObject(forbidden);
    await s.edit(replace('blue', 'red'));
    expect(readFileSync(join(parent, 'book.md'), 'utf8')).toBe('red\n');
  });

  onUnix('refuse a store that is a link', async () => {
    const parent = storyFolder({ 'story/DRAFT.md': '', 'elsewhere/keep.txt': '' });
    symlinkSync('../elsewhere', join(parent, 'story', '.loreloom'));
    await expect(openStory(join(parent, 'story'))).rejects.toMatchObject({ code: 'forbidden' });
    expect(readdirSync(join(parent, 'elsewhere'))).toEqual(['keep.txt']);
  });
});

describe('a command', () => {
  it.each([
    ['shout', {}, /no command "shout"/],
    ['constructor', {}, /no command/],
    ['edit', { edits: [{ op: 'replaceText', file: 'DRAFT.md', find: 'a' }] }, /edits\[0\]\.with/],
    ['edit', { edits: [replace('a', 'b')] }, /needs a "file"/],
    ['accept', {}, /either "ids" or "all"/],
    ['scan', { minMentions: 0 }, /minMentions/],
  ])('%s with %j says what is wrong', async (command, input, message) => {
    const s = await storyOf('a\n');
    await expect(s.call(command, input)).rejects.toMatchObject({
      code: 'invalid',
      message: expect.stringMatching(message),
    });
  });
});
