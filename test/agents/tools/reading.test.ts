import { describe, expect, it } from 'vitest';
import { longBook, MemoryStory } from './memory-story';

const story = new MemoryStory({
  'DRAFT.md': `---
title: Tide %%SECRET%%
---

# One %%SECRET%%

%%
# SECRET
%%

Elena’s boat %%SECRET%% drifted
past the café.

# Two

She cannot row. Ann can.

# Two
`,
  'LORE.md': `## Characters

### Elena Voss <!-- SECRET -->

- Aliases: the Warden, %%SECRET%%
- Eyes: green %%SECRET
- SECRET: yes%%

Senses magic.

%%
### SECRET
%%
`,
  'lore/Mill.md': '---\ntype: place\nowner: Ann %%SECRET\nheir: SECRET\nend: x%%\n---\n\nOld.\n',
  'CHARACTERS.json': String.raw`[
  {"name": "Ann %%SECRET%%", "age": 9, "%%SECRET%%": "x", "kin": {"aunt <!-- SECRET -->": "Elena"}},
  {"name": "Bo", "a": "tall %%SECRET", "b": "SECRET", "c": "SECRET%%", "d": "\u0025\u0025SECRET\u0025\u0025"},
  {"name": "Cy", "a": "<!--"}, {"name": "SECRET", "age": 3, "b": "-->"}
]`,
  'notes/a b.md': 'A boat.',
  'skills/duel/SKILL.md': '---\ndescription: x\n---\nKeep it short. %%SECRET%%',
});
const output = async (name: string, input: unknown, from = story) => (await from.call(name, input)).output;

describe('outline', () => {
  it('gives headings with their real lines, then the other files', async () => {
    expect((await output('outline', '')).split('\n').slice(1)).toEqual([
      '  # One (lines 5–12, 7 words)',
      '  # Two (lines 14–16, 6 words)',
      '  # Two (line 18, 1 word)',
      'LORE.md (lore)',
      'lore/Mill.md (lore)',
      'notes/a b.md (other)',
    ]);
  });

  it('comes in pages', async () => {
    const large = new MemoryStory({ 'DRAFT.md': longBook(365, 1) });
    expect(await output('outline', {}, large)).toMatch(/\[166 more. Call again with "skip": 200.\]$/);
    expect(await output('outline', { skip: '200' }, large)).toMatch(
      /^ {2}# Chapter 200 [^]*Chapter 365 [^[]*$/,
    );
  });
});

describe('read_section', () => {
  it('numbers lines as the real file does', async () => {
    expect(await output('read_section', { file: null, section: 'one', fromLine: 0, toLine: 0 })).toBe(
      'DRAFT.md, section ["One"], lines 5–12:\n\n5│ # One\n\n11│ Elena’s boat drifted\n12│ past the café.',
    );
    expect(await output('read_section', { fromLine: 7, toLine: 11 })).toMatch(
      /\n\n11│ Elena’s boat drifted$/,
    );
  });

  it('says how to reach one of two sections with the same heading', async () => {
    expect(await output('read_section', { section: ['Two'] })).toMatch(/line 14.*line 18.*"fromLine"/);
  });

  it('reads the live text', async () => {
    const live = new MemoryStory({ 'DRAFT.md': '' });
    expect(await output('read_section', {}, live)).toBe('DRAFT.md is empty.');
    live.write('DRAFT.md', 'New.');
    expect(await output('read_section', {}, live)).toContain('1│ New.');
  });

  it.each([
    ['paragraphs', longBook(1, 150).slice(13).replaceAll('0 came', '0 %%x\ny%% came')],
    ['one line', longBook(1, 150).slice(13).replaceAll('\n\n', ' %%x\ny%% ')],
    ['short lines', 'a\n'.repeat(3000)],
    ['no spaces', `a${'🌊'.repeat(20_000)}`],
  ])('pages through a file of %s with no headings, losing nothing', async (_, text) => {
    const large = new MemoryStory({ 'DRAFT.md': text });
    let read = '';
    for (let next: string | undefined = ''; next !== undefined;) {
      const page = await output('read_section', `{${next}}`, large);
      expect(page.length).toBeLessThan(20_000);
      expect(page.isWellFormed()).toBe(true);
      read += [...page.matchAll(/^\d+│ (.*)/gm)].map(([, line]) => line).join('');
      next = /Call again with (.*)\.\]$/.exec(page)?.[1];
    }
    expect(read.replace(/\s/g, '')).toBe(text.replace(/%%x\ny%%|\s/g, ''));
  });
});

describe('search', () => {
  it.each([
    ["ELENA'S boat drifted past", '[DRAFT.md:11] (One) Elena’s boat drifted past the café.'],
    ['cafe\u0301', '[DRAFT.md:12]'],
    ['"boat"', '[notes/a b.md:1] A boat.'],
    ['past boat', 'all of its words: 1'],
    ['annot', 'No matches'],
    ['(.*', 'No matches'],
    ['secret', 'No matches'],
  ])('for %j gives %j', async (query, found) => {
    expect(await output('search', { query })).toContain(found);
  });

  it('counts every match and shows a page of them', async () => {
    const found = await output(
      'search',
      { query: 'tide' },
      new MemoryStory({ 'DRAFT.md': longBook(10, 50) }),
    );
    expect(found).toMatch(/^Paragraphs with a match: 500\n[^]*\[475 more/);
  });

  it('says which files it could not read', async () => {
    const barred = new MemoryStory({ 'DRAFT.md': 'Rain.', 'a.md': 'Rain.' });
    barred.barred.add('a.md');
    expect(await output('search', { query: 'rain' }, barred)).toMatch(/DRAFT.md:1[^]*Not read: a.md/);
  });
});

describe('lookup_lore', () => {
  it.each([
    ['warden', /^Elena Voss \(character\), also the Warden\n- Eyes: green\n/],
    ['Elena', /section \["Characters","Elena Voss"\][^]*9│ Senses magic/],
    ['mill', /- owner: Ann\n[^]*lore\/Mill.md/],
    ['Ann', /- age: 9\n- kin: aunt: Elena\n\nFrom CHARACTERS.json/],
    ['secret', /^No entry/],
    ['', /^Elena Voss.*\nMill \(place\)\nAnn \(character\)\nBo \(character\)\nCy \(character\)$/],
  ])('describes %j', async (name, entry) => {
    expect(await output('lookup_lore', { name })).toMatch(entry);
  });

  it('goes on without a broken CHARACTERS.json', async () => {
    const broken = new MemoryStory({ 'LORE.md': '## Places\n\n### Mill\n', 'CHARACTERS.json': '[{' });
    expect(await output('lookup_lore', {}, broken)).toMatch(
      /^Mill \(place\)\nNot read: CHARACTERS.json, line 1/,
    );
  });
});

it('loads a skill by name, or lists those there are', async () => {
  expect(await output('load_skill', { name: 'Duel' })).toBe('skills/duel/SKILL.md:\n\nKeep it short.');
  expect(await output('load_skill', { name: '../..' })).toContain('The skills are duel.');
});

it('shows no private note through any tool', async () => {
  const files = [...story.files().map(({ file }) => file), 'CHARACTERS.json'];
  const calls = [
    ...files.flatMap((file) => [
      output('outline', { file }),
      output('read_section', { file, section: 'S' }),
      output('propose_edit', { edits: [{ op: 'removeSection', file, section: ['S'] }] }),
      ...['e', 's', '%', 'x'].map((query) => output('search', { query, file })),
      ...Array.from({ length: 16 }, (_, fromLine) => output('read_section', { file, fromLine })),
    ]),
    ...['', 'Elena', 'Mill', 'Ann', 'Bo', 'Cy'].map((name) => output('lookup_lore', { name })),
  ];
  expect((await Promise.all(calls)).join('\n')).not.toMatch(/SECRET|%%|<!--/);
});
