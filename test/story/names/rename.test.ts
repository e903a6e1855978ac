import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { SAVED_AS } from '../../support/encodings';
import { replace } from '../../support/story';
import { filesIn, LORE, renaming } from './renaming';

const DRAFT =
  '# Elena Returns\n\nElena Voss came home. The café was shut.\n\nSo Elena\nVoss knocked, and Elena waited.\n';
const NAMES = ['Elena Voss', 'Irina Voss'];
const irina = (text) => text.replaceAll('Elena', 'Irina');

describe('rename', () => {
  it('covers the manuscript, lore, sheets, outline and notes, and is taken back to the byte', async () => {
    const files = {
      'DRAFT.md': `---\npov: Elena\n---\n\n${DRAFT}`,
      'LORE.md': `${LORE}- Status: gone (from: Elena Returns)\n\n> Elena Voss came home. — Elena Returns\n`,
      'CHARACTERS.json':
        '[\n  // mine\n  {"name":"Elena Voss", "aliases":["Elena"], "bio": "Tall.\\nElena swims."},\n]\n',
      'OUTLINE.md': '- Elena comes home\n',
      'notes/monday.md': '| Who |\n| --- |\n| [[Elena Voss\\|her]] |\n',
    };
    const story = await renaming({ ...files, 'research/real.md': 'Elena of Troy.\n' });
    const before = filesIn(story.dir);
    await story.preview(...NAMES);
    expect(filesIn(story.dir)).toEqual(before);

    expect(await story.rename(...NAMES)).toMatchObject({
      name: 'Irina Voss',
      changed: 16,
      files: Object.keys(files),
    });
    for (const [file, text] of Object.entries(files)) expect(story.disk(file)).toBe(irina(text));
    expect(story.disk('research/real.md')).toBe('Elena of Troy.\n');

    const later = await story.reopen();
    expect(await later.call('undoRename')).toMatchObject({ restored: 16, kept: 0 });
    expect(filesIn(story.dir)).toEqual(before);
    await expect(later.call('undoRename')).rejects.toMatchObject({ code: 'not_found' });
  });

  it.each(Object.entries(SAVED_AS))('keeps every other byte of a file saved as %s', async (_, save) => {
    const story = await renaming({ 'DRAFT.md': save(DRAFT), 'LORE.md': LORE });
    await story.rename('Elena Voss', 'Irina Marsh');
    expect(story.bytes()).toEqual(save(irina(DRAFT).replaceAll('Voss', 'Marsh')));
    await story.call('undoRename');
    expect(story.bytes()).toEqual(save(DRAFT));
  });

  it('leaves a quotation as it is when its sentence is left out, and always takes the entry and links along', async () => {
    const quotes = '\n> Elena Voss came home. — Elena Returns\n\n> So Elena Voss knocked — Elena Returns\n';
    const story = await renaming({ 'DRAFT.md': DRAFT, 'LORE.md': LORE + quotes });
    await story.rename(...NAMES, ({ id }) => id === 'DRAFT.md:5:4');
    expect(story.disk()).toBe(DRAFT.replace('So Elena', 'So Irina'));
    expect(story.disk('LORE.md')).toBe(
      LORE.replaceAll('Elena Voss', 'Irina Voss') + quotes.replace('So Elena', 'So Irina'),
    );
  });

  it('writes quotes and accents as JSON and YAML need them', async () => {
    const story = await renaming({
      'CHARACTERS.json': '[{"name": "Zo\\u00eb Hart"}]',
      'lore/x.md': '---\nfriend: \'Zoë Hart\'\nfoe: "Zoë Hart"\nkin: Zoë Hart\n---\n',
    });
    const name = 'Jo "Red" O\'Neil';
    await story.rename('Zoë Hart', name);
    const { entries } = await story.call('lore');
    expect(entries).toMatchObject([{ fields: { friend: name, foe: name, kin: name } }, { name }]);
  });

  it('renames in an unsaved buffer and leaves it unsaved', async () => {
    const story = await renaming({ 'DRAFT.md': DRAFT, 'LORE.md': LORE });
    const editor = await story.editor();
    editor.type(DRAFT.length, 'Elena slept.');
    await story.rename(...NAMES);
    await expect.poll(() => editor.screen).toBe(irina(`${DRAFT}Elena slept.`));
    expect(story.disk()).toBe(DRAFT);
  });

  it('is taken back around later writing', async () => {
    const story = await renaming({ 'DRAFT.md': DRAFT, 'LORE.md': LORE });
    await story.rename(...NAMES);
    await story.edit(
      replace('The café', 'Another Irina sang. The café'),
      replace('Irina waited', 'she waited'),
    );
    expect(await story.call('undoRename')).toMatchObject({ kept: 1 });
    expect(story.disk()).toBe(
      DRAFT.replace('The café', 'Another Irina sang. The café').replace('Elena waited', 'she waited'),
    );
  });
});

describe('a note that is called after its subject', () => {
  it('moves, and every kind of link follows', async () => {
    const story = await renaming({
      'DRAFT.md':
        '[[Elena Voss]], [[lore/Elena Voss.md#Looks|her]], ![[elena voss]], [her](lore/Elena%20Voss.md).\n',
      'lore/Elena Voss.md': 'Elena Voss is tall.\n\n## Looks\n',
      'research/a.md': 'See [[Elena Voss]] and [her](<../lore/Elena Voss.md>).\n',
    });
    const before = filesIn(story.dir);
    const { moves } = await story.rename(...NAMES);
    expect(moves).toEqual([{ from: 'lore/Elena Voss.md', to: 'lore/Irina Voss.md' }]);
    expect(
      Object.fromEntries(Object.entries(filesIn(story.dir)).map(([file, bytes]) => [file, String(bytes)])),
    ).toEqual({
      'DRAFT.md':
        '[[Irina Voss]], [[lore/Irina Voss.md#Looks|her]], ![[Irina Voss]], [her](lore/Irina%20Voss.md).\n',
      'lore/Irina Voss.md': 'Irina Voss is tall.\n\n## Looks\n',
      'research/a.md': 'See [[Irina Voss]] and [her](<../lore/Irina Voss.md>).\n',
    });
    await story.call('undoRename');
    expect(filesIn(story.dir)).toEqual(before);
  });

  it('keeps the style of its file name, and states a name that the file cannot spell', async () => {
    const story = await renaming({
      'DRAFT.md': '[[elena-voss]] and [[Elena Voss]]\n',
      'lore/elena-voss.md': 'Tall.\n',
    });
    const before = filesIn(story.dir);
    expect((await story.preview('Elena Voss', 'Irina McRae')).warnings).toEqual([
      expect.stringContaining('will gain the line “name: Irina McRae”'),
    ]);
    await story.rename('Elena Voss', 'Irina McRae');
    expect(story.disk()).toBe('[[irina-mcrae]] and [[Irina McRae]]\n');
    expect(story.disk('lore/irina-mcrae.md')).toBe('---\nname: Irina McRae\n---\n\nTall.\n');
    await story.call('undoRename');
    expect(filesIn(story.dir)).toEqual(before);
  });

  it('moves though nothing mentions it', async () => {
    const story = await renaming({ 'lore/Elena Voss.md': 'Tall.\n' });
    await story.rename(...NAMES);
    expect(Object.keys(filesIn(story.dir)).sort()).toEqual(['DRAFT.md', 'lore/Irina Voss.md']);
  });

  it('stays if the writer leaves that name out', async () => {
    const story = await renaming({
      'DRAFT.md': 'And Elena ran.\n',
      'lore/characters/Elena Voss.md': 'Tall.\n',
    });
    expect(await story.rename(...NAMES, ({ isFile }) => !isFile)).toMatchObject({
      name: 'Elena Voss',
      moves: [],
    });
    expect(story.disk()).toBe('And Irina ran.\n');
  });

  it('is followed by the daily notes of a vault, and stays a lore note', async () => {
    const story = await renaming({
      '.obsidian/app.json': '{}',
      'Elena Voss.md': 'Tall.\n',
      'Days/2024-05-01.md': '[[Elena Voss]]\n',
    });
    await expect(story.rename('Elena Voss', 'Themes')).rejects.toThrow(/not read as lore/);
    await story.rename(...NAMES);
    expect([story.disk('Irina Voss.md'), story.disk('Days/2024-05-01.md')]).toEqual([
      'Tall.\n',
      '[[Irina Voss]]\n',
    ]);
  });

  it('brings a warning if its type came from its name', async () => {
    const story = await renaming({ 'lore/Kingdom of Ash.md': 'Dry.\n' });
    expect((await story.preview('Kingdom of Ash', 'Ashmark')).warnings).toEqual([
      expect.stringContaining('Give it the field “Type: place”'),
    ]);
  });

  it('never takes the place of another file, or leaves unsaved text behind', async () => {
    const story = await renaming({
      'lore/Elena Voss.md': 'Tall.\n',
      'lore/irina voss.md': '# Someone Else\n',
    });
    await expect(story.rename(...NAMES)).rejects.toThrow(/that file exists/);
    (await story.editor('lore/Elena Voss.md')).type(0, 'Very ');
    await expect(story.rename('Elena Voss', 'Ada Voss')).rejects.toThrow(/unsaved changes. Save it first/);
  });
});

describe('nothing changes', () => {
  const start = async (more = {}) => {
    const story = await renaming({
      'DRAFT.md': DRAFT,
      'OUTLINE.md': 'Plan.\n',
      'lore/Elena Voss.md': 'Elena Voss.\n',
      ...more,
    });
    const { preview } = await story.preview(...NAMES);
    const refused = async (input, error) => {
      const before = filesIn(story.dir);
      await expect(
        story.call('rename', { name: NAMES[0], to: NAMES[1], preview, ...input }),
      ).rejects.toMatchObject(error);
      expect(filesIn(story.dir)).toEqual(before);
    };
    return { ...story, refused };
  };

  it.each([
    ['DRAFT.md', `${DRAFT}\nMore.\n`],
    ['OUTLINE.md', 'Elena Voss dies.\n'],
  ])('if %s changed under the preview', async (file, text) => {
    const story = await start();
    story.write(text, file);
    await story.refused({}, { code: 'stale' });
  });

  it('for another name than was previewed, a place that was not, or no place', async () => {
    const story = await start();
    await story.refused({ to: 'Ada Voss' }, { code: 'stale' });
    await story.refused({ places: ['DRAFT.md:99:1'] }, { code: 'not_found' });
    await story.refused({ places: [] }, { code: 'invalid' });
  });

  it('if one file is read-only', async () => {
    const story = await start();
    chmodSync(join(story.dir, 'DRAFT.md'), 0o444);
    await story.refused({}, { message: expect.stringMatching(/DRAFT.md is read-only/) });
  });

  it('if one file’s encoding cannot hold the name', async () => {
    const story = await renaming({ 'DRAFT.md': SAVED_AS['Windows-1252'](DRAFT), 'LORE.md': LORE });
    await expect(story.rename('Elena Voss', 'Łucja Voss')).rejects.toThrow(/DRAFT.md/);
    expect(story.disk('LORE.md')).toBe(LORE);
  });
});
