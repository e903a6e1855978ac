import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hiddenAsOf } from '../../../src/knowledge/context/as-of';
import { visibleWithout } from '../../../src/knowledge/context/blind';
import { Withholding } from '../../../src/knowledge/context/withholding';
import { Book } from '../../../src/lore/book';
import { readLore } from '../../../src/lore/read-lore';
import { agentStory } from '../../support/agents';
import { runCli } from '../../support/cli';
import { acceptAll, bookOf, entriesOf, source, survey } from '../../lore/story';

const manuscript = [
  source('Book/01 Flats.md', '# Chapter 1\n\nElena crossed the salt flats before the sun was up.\n'),
  source(
    'Book/02 Bells.md',
    '# Chapter 2: The Bell\n\nElena buried her sister under the drowned bell. Ilse wept.\n',
  ),
  source('Book/03 End.md', '# Epilogue\n\n黛玉死在潇湘馆里，宝玉并不知道。\n'),
];

/** What an agent at a chapter, counted from 1, reads of a file. */
function seen(text: string, chapter = 1, file = 'People/Elena.md'): string {
  const own = source(file, text);
  const entries = readLore(file === 'LORE.md' ? { bible: own, notes: [] } : { notes: [own] });
  const book = new Book({ manuscript, lore: [own], entries });
  return visibleWithout(own.index, hiddenAsOf(book, chapter - 1).get(file)).text.trim();
}

describe('a later chapter', () => {
  it.each([
    'She learns it in [[02 Bells]].',
    'She learns it in [[Book/02 Bells#The Bell|the end]].',
    'She learns it [here](../Book/02%20Bells.md).',
    'She learns it in “The Bell”.',
    'She is old in the epilogue.',
    'Fate:: queen (from: [[02 Bells]])',
    '## After [[02 Bells]]\n\nA ghost.',
    '> [!quote] Grief\n> Elena buried her\n> sister',
    'Elena buried her sister\nunder the drowned bell. She had no spade.',
    '黛玉死在潇湘馆里，宝玉并不知道。',
  ])('is withheld, until it comes, in %j', (later) => {
    const note = `Brave.\n\n${later}`;
    expect(seen(note)).toBe('Brave.');
    expect(seen(note, 3)).toBe(note);
  });

  it.each([
    'She starts in [[01 Flats]].',
    'She is afraid of the bell, and lives in the bell tower.',
    '> [!tip]\n> Keep her sentences short.',
    'Ilse wept.',
    'Elena crossed the salt flats before the sun was up.',
  ])('is not read into %j', (note) => {
    expect(seen(note)).toBe(note);
  });

  it('takes only its own sentence from a description', () => {
    const [before, after] = ['Tall, and slow to speak to strangers.', 'She keeps bees, and is fond of tea.'];
    const note = `${before} Elena buried her sister under the drowned bell. ${after}`;
    expect(seen(note).replace(/ +/g, ' ')).toBe(`${before} ${after}`);
  });

  it.each([
    ['Plot/Chapter 2 ideas.md', 'A funeral.', ''],
    ['Plot/ch-02/funeral.md', 'A funeral.', ''],
    ['Plot/Funeral.md', '---\nchapter: 2\n---\nRain.', ''],
    ['Plot/Chapter 1 ideas.md', 'A crossing.', 'A crossing.'],
    ['Plot/Outline.md', '1. A crossing.\n2. A funeral.\n3. Age.', '1. A crossing.'],
  ])('dates %s', (file, note, expected) => {
    expect(seen(note, 1, file)).toBe(expected);
  });

  it('hides the name of a note about it, but not of research', () => {
    const book = new Book({ manuscript, lore: [], entries: [] });
    const withholding = new Withholding(book, { horizon: 0, asked: '', admitted: new Map() });
    const files = ['notes/Chapter 2 she dies.md', 'notes/Chapter 1.md', 'research/Chapter 2.md'];
    expect(files.map((file) => withholding.hides(file))).toEqual([true, false, false]);
  });

  it.each([
    ['### Ilse\n\nLate.\n\n### Odo\n\nA baker.', '### Odo\n\nA baker.'],
    ['She dies in chapter 2, at dawn.\n\nOdo bakes.', 'Odo bakes.'],
  ])('leaves the lines around a later value apart, before %j', (rest, left) => {
    const head = '## Characters\n\n### Elena\n\n- Status: alive';
    expect(seen(`${head}; dead (from: Chapter 2)\n\n${rest}`, 1, 'LORE.md')).toBe(`${head}\n\n${left}`);
  });
});

describe('what the Archivist learns later', () => {
  const draft =
    '# Chapter 1\n\n“Go,” said Mara. Mara was a baker. “No,” said Corvin. “Yes,” said Odo. Mara was the sister of Odo.\n\n' +
    '# Chapter 2\n\n“Stay,” said Ilse. Mara was the daughter of Corvin. Mara had green eyes. Mara was the sister of Ilse.\n';

  it.each([
    ['a new entry', ''],
    ['an update', '## Characters\n\n### Mara\n\n- Voice: low\n'],
  ])('is dated in %s, and not suggested again', async (_, before) => {
    const lore = acceptAll(before, await survey(draft, { entries: entriesOf(before) }));
    expect(entriesOf(lore).find(({ name }) => name === 'Mara').fields).toMatchObject({
      Role: 'baker',
      Eyes: 'green',
      'Daughter of': '[[Corvin]] (from: Chapter 2)',
      'Sister of': '[[Odo]]; [[Ilse]] (from: Chapter 2)',
    });
    const book = bookOf(draft, lore);
    const { text } = visibleWithout(book.lore[0].index, hiddenAsOf(book, 0).get('LORE.md'));
    expect(text).toContain('Sister of: [[Odo]]\n');
    expect(text).not.toMatch(/Daughter|Ilse/);
    expect((await survey(draft, { entries: entriesOf(lore) })).proposals).toEqual([]);
  });
});

it('warns that a merge tells a later entry sooner', async () => {
  const files = {
    'DRAFT.md': '# Chapter 1\n\nThe Stranger met Odo.\n\n# Chapter 2\n\nCorvin spoke.\n',
    'LORE.md': '## Characters\n\n### The Stranger\n\n### Odo\n\n### Corvin\n\n- Role: king\n',
  };
  const s = await agentStory({ files });
  const told = async (merge) =>
    (await s.call('mergeEntries', { keep: 'The Stranger', merge, preview: true })).effects.join();
  expect(await told('Corvin')).toContain(
    'Corvin first appears in Chapter 2, but agents will know this entry from Chapter 1',
  );
  expect(await told('Odo')).not.toContain('first appears');
});

it('takes a place as a shell completes it, or with a column', async () => {
  const s = await agentStory({ files: { 'DRAFT.md': '# Chapter 1\n\nA.\n\n# Chapter 2\n\nB.\n' } });
  const { stdout } = await runCli(['context', s.dir, '--at', `${join(s.dir, 'DRAFT.md')}:3:1`, '--json']);
  expect(JSON.parse(stdout).horizon).toBe('Chapter 1');
});
