// How fast names are looked up in a very long book, and what a rename does to real novels.
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { nameCompletions } from '../../src/lore/naming/completion';
import { Directory } from '../../src/lore/naming/directory';
import { filesIn, renaming } from '../story/names/renaming';
import { corpusSuite } from '../support/requirements';

const entries = (names) =>
  `## Characters\n\n${names.map(([name, ...aliases]) => `### ${name}\n\n- Aliases: ${aliases.join(', ')}\n`).join('\n')}`;

/** The median processor time, which other programs on the computer hardly affect. */
async function timed(work, times = 1) {
  const spans = [];
  let result;
  for (let run = 0; run < times; run++) {
    const began = process.cpuUsage();
    result = await work(run);
    const { user, system } = process.cpuUsage(began);
    spans.push((user + system) / 1000);
  }
  return { result, ms: Number(spans.sort((a, b) => a - b)[times >> 1].toPrecision(2)) };
}

corpusSuite('names', (corpus) => {
  const novel = (name) => readFileSync(join(corpus, 'novels', `${name}.md`));

  it('answers at once in War and Peace with 2,000 entries', async () => {
    const extras = Array.from({ length: 1999 }, (_, n) => [`Extra${n} Family${n}`, `Extra${n}`]);
    const draft = novel('war-and-peace');
    const story = await renaming({
      'DRAFT.md': draft,
      'LORE.md': entries([['Pierre Bezukhov', 'Pierre'], ...extras]),
    });
    await story.live();
    const lore = await timed(() => story.call('names'));
    const count = await timed(() => story.call('names', { counted: true }));
    const directory = new Directory(lore.result.entries, lore.result.files);
    const text = String(draft);
    const hover = await timed(
      (run) => directory.referencesIn(text.slice(run * 9000, run * 9000 + 800), 'DRAFT.md'),
      301,
    );
    const completion = await timed(() => nameCompletions(directory, 'And then said Pi', 16), 101);
    const mentions = await timed(() => story.call('mentions', { name: 'Pierre' }));
    const input = { name: 'Pierre Bezukhov', to: 'Anton Bezukhov' };
    const preview = await timed(() => story.call('previewRename', input));
    const rename = await timed(() => story.call('rename', { ...input, preview: preview.result.preview }));
    const undo = await timed(() => story.call('undoRename'));
    const isRestored = story.bytes().equals(draft);
    const editor = await story.editor();
    const recount = await timed(async () => {
      editor.type(5000, 'x');
      await expect.poll(story.live, { interval: 5 }).toHaveLength(editor.screen.length);
      return story.call('names', { counted: true });
    }, 5);
    const spans = Object.entries({
      lore,
      count,
      recount,
      hover,
      completion,
      mentions,
      preview,
      rename,
      undo,
    });
    console.log(
      `Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}\n` +
        `${rename.result.changed} places; ${spans.map(([name, { ms }]) => `${name} ${ms} ms`).join(', ')}`,
    );
    expect(isRestored).toBe(true);
    expect(Math.max(hover.ms, completion.ms)).toBeLessThan(50);
  });

  it.each([
    ['pride-and-prejudice', 'Elizabeth Bennet', 'Katrin Bennet', 'Elizabeth', 'Katrin'],
    ['the-wonderful-wizard-of-oz', 'Dorothy', 'Marisol', 'Dorothy', 'Marisol'],
    ['war-and-peace', 'Natasha Rostova', 'Zoya Rostova', 'Natasha', 'Zoya'],
    ['de-die-verwandlung', 'Gregor Samsa', 'Anselm Samsa', 'Gregor', 'Anselm'],
    ['fr-le-secret-de-wilhelm-storitz', 'Myra Roderich', 'Livia Roderich', 'Myra', 'Livia'],
    ['zh-sanguo-yanyi', '孔明', '孔昭', '孔明', '孔昭'],
  ])('renames in %s as a whole-word search would', async (book, name, to, word, successor) => {
    const draft = String(novel(book));
    const story = await renaming({ 'DRAFT.md': draft, 'LORE.md': entries([[name]]) });
    const { places, forms } = await story.preview(name, to);
    const inflected = ({ form }) => forms[form].from === `${word}s`;
    const own = places.filter((place) => place.file === 'DRAFT.md' && !inflected(place));
    const doubtful = own.filter(({ doubt }) => doubt);
    console.log(`${book}: ${own.length} places, ${doubtful.length} of them left out as doubtful`);
    expect(own.length).toBeGreaterThan(100);
    await story.rename(name, to, (place) => !inflected(place));
    const whole = (words) =>
      new RegExp(/\p{Lo}/u.test(words) ? words : `(?<!\\p{L})${words}(?!\\p{L})`, 'gu');
    const expected = draft
      .replace(whole(word), successor)
      .replace(whole(word.toUpperCase()), successor.toUpperCase());
    const lines = expected.split('\n');
    expect(
      story
        .disk()
        .split('\n')
        .filter((line, at) => line !== lines[at]),
    ).toEqual([]);
  });

  it.each(['daggerheart', 'thellade', 'univers'])('breaks no link in the notes of %s', async (vault) => {
    const notes = Object.entries(filesIn(join(corpus, 'notes', vault))).filter(([file]) =>
      file.endsWith('.md'),
    );
    const story = await renaming(Object.fromEntries(notes.map(([file, bytes]) => [`lore/${file}`, bytes])));
    const before = filesIn(story.dir);
    const soundLinks = async () => {
      const { entries, files } = await story.call('names');
      const directory = new Directory(entries, files);
      const links = files.flatMap((file) =>
        directory.referencesIn(story.disk(file), file).filter(({ link }) => link),
      );
      return links.filter((link) => link.file !== undefined || link.entries.length > 0).length;
    };
    const sound = await soundLinks();
    const { entries } = await story.call('names');
    for (const { name } of entries) {
      await story.rename(name, name.replace(/\p{L}+(?=\P{L}*$)/u, 'Quorrel'));
      expect(await soundLinks(), name).toBe(sound);
      await story.call('undoRename');
      expect(filesIn(story.dir), name).toEqual(before);
    }
    console.log(`${vault}: ${entries.length} entries renamed and restored, ${sound} links kept`);
  });
});
