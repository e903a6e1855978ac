import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { isStory, layoutOf, otherFilesOf, roleOf } from '../../src/story/layout';
import { scanOnPause } from '../../src/story/scan-on-pause';
import { SAVED_AS } from '../support/encodings';
import { storyFolder } from '../support/folders';
import { openFolder } from '../support/story';

const vault = (files) => storyFolder({ '.obsidian/app.json': '{}', ...files });
const empty = (...names) => Object.fromEntries(names.map((name) => [name, 'Words.\n']));

describe('an Obsidian vault', () => {
  it('opens as it is, with its notes as lore and new entries in LORE.md', async () => {
    const files = {
      'Manuscript/10 End.md': '"Now," said Tobin. Ilse left.\n',
      'Manuscript/2 Start.md': '[[Ilse Varn|Ilse]] came to Greywater.\n',
      'People/Ilse Varn.md': '---\naliases: [Ilse]\n---\n\nEyes:: green\n',
      'World/Places/Greywater.md': 'A port.\n',
    };
    const dir = vault(files);
    expect(layoutOf(dir).manuscript).toEqual(['Manuscript/2 Start.md', 'Manuscript/10 End.md']);
    const { story } = await openFolder(dir);
    expect((await story.call('lore')).entries).toEqual([
      { name: 'Ilse Varn', type: 'character', aliases: ['Ilse'], fields: { Eyes: 'green' }, mentions: 2 },
      { name: 'Greywater', type: 'place', aliases: [], fields: {}, mentions: 1 },
    ]);
    await story.call('scan');
    expect(readdirSync(dir).sort()).toEqual(['.loreloom', '.obsidian', 'Manuscript', 'People', 'World']);
    await story.call('accept', { all: true });
    expect(readFileSync(join(dir, 'LORE.md'), 'utf8')).toContain('### Tobin');
    for (const file of Object.keys(files).slice(0, 2))
      expect(readFileSync(join(dir, file), 'utf8')).toBe(files[file]);
  });

  it.each(['Archive/Chapters/1.md', '00 Templates/Scenes/Scene.md', 'Ideas/Scenes/Duel.md'])(
    'does not take %s for the book beside its Manuscript folder',
    (other) => {
      expect(layoutOf(vault(empty(other, 'Manuscript/1.md'))).manuscript).toEqual(['Manuscript/1.md']);
    },
  );

  it('is not a file that was named in place of a folder', () => {
    expect(isStory(join(storyFolder({ 'book.docx': '' }), 'book.docx'))).toBe(false);
  });

  it('is no story until it has a manuscript or has been opened', async () => {
    const dir = vault(empty('Ilse.md'));
    expect(isStory(dir)).toBe(false);
    const { story } = await openFolder(dir);
    expect((await story.call('lore')).entries).toMatchObject([{ name: 'Ilse' }]);
    expect(isStory(dir)).toBe(true);
  });

  it('is scanned again when CONFIG.md names a manuscript', async () => {
    const dir = vault({ 'CONFIG.md': '', 'Salt/1.md': '"Now," said Tobin.\n' });
    const { story } = await openFolder(dir);
    const states = [];
    story.on((event) => event.type === 'archivist' && states.push(event.status.state));
    onTestFinished(scanOnPause(story, dir, () => 10));
    await expect.poll(() => states).toContain('idle');
    const edit = { op: 'setFrontMatter', file: 'CONFIG.md', key: 'manuscript', value: 'Salt' };
    await story.call('edit', { edits: [edit] });
    await expect
      .poll(async () => (await story.call('suggestions')).suggestions)
      .toMatchObject([{ subject: { name: 'Tobin' } }]);
  });

  it('leaves out templates, daily notes, excluded files and links that lead outside', () => {
    const dir = vault({
      '.obsidian/app.json': '{"userIgnoreFilters": ["Diary/", "Secret.md", "notes/mine"]}',
      '.obsidian/templates.json': '{"folder": "Meta/Blanks"}',
      '.obsidian/daily-notes.json': 'not JSON',
      ...empty(
        'DRAFT.md',
        'Ilse.md',
        'Diary/May.md',
        'Secret.md',
        'Meta/Blanks/Person.md',
        '_templates/a.md',
      ),
      ...empty(
        'Log/2024-05-01.md',
        'OUTLINE.md',
        'notes/idea.md',
        'notes/mine/a.md',
        'agents/poet.md',
        '.trash/Old.md',
      ),
    });
    symlinkSync(storyFolder(empty('Far.md')), join(dir, 'Elsewhere'), 'junction');
    expect(layoutOf(dir).notes).toEqual(['Ilse.md']);
    expect(otherFilesOf(dir)).toEqual(['OUTLINE.md', 'agents/poet.md', 'notes/idea.md']);
    expect(['New/Tobin.md', 'Diary/June.md'].map((file) => roleOf(dir, file))).toEqual(['lore', undefined]);
  });

  it('follows the order of a Longform project', () => {
    const index =
      '---\nlongform:\n  format: scenes\n  sceneFolder: /\n  scenes:\n    - Storm\n    - - 1984\n    - Calm\n---\n';
    const dir = vault({
      'Salt/Index.md': index,
      ...empty('Salt/Calm.md', 'Salt/1984.md', 'Salt/Storm.md', 'Ilse.md'),
    });
    expect(layoutOf(dir)).toMatchObject({
      manuscript: ['Salt/Storm.md', 'Salt/1984.md', 'Salt/Calm.md'],
      notes: ['Ilse.md'],
    });
  });

  it.each(Object.entries(SAVED_AS))('takes its manuscript from a CONFIG.md saved as %s', (_, saved) => {
    const config = saved('---\nmanuscript:\n  - "[[Prélude]]"\n  - salt/\n---\n');
    const dir = vault({ 'CONFIG.md': config, ...empty('Salt/1.md', 'Prélude.md', 'Scenes/Ball.md') });
    expect(layoutOf(dir)).toMatchObject({
      manuscript: ['Prélude.md', 'Salt/1.md'],
      notes: ['Scenes/Ball.md'],
    });
  });

  it.each([
    ['manuscript: Slat', 'the manuscript is "Slat"'],
    ['manuscript: ../..', 'no such note or folder'],
    ['manuscript: [Salt', 'front matter of CONFIG.md'],
  ])('says what is wrong with "%s"', (line, problem) => {
    const dir = vault(empty('Salt/1.md'));
    writeFileSync(join(dir, 'CONFIG.md'), `---\n${line}\n---\n`);
    expect(() => layoutOf(dir)).toThrow(problem);
  });
});
