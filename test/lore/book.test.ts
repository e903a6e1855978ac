import { describe, expect, it } from 'vitest';
import { Book } from '../../src/lore/book';
import { datedValues } from '../../src/lore/facts';
import { linksIn } from '../../src/lore/links';
import { quotationsIn } from '../../src/lore/quotations';
import { bookOf, source } from './story';

describe('a book', () => {
  const draft =
    '# Salt\n\n## Chapter I: Ebb\n\nElena came.\n\n***\n\nMara left.\n\n### Later\n\nElena slept.\n\n## Chapter Twenty-Two\n\n## Chapter 23\n';
  const book = bookOf(draft, '## Characters\n\n### Elena Voss\n\n- Aliases: Elena\n\n### Mara\n');
  const words = ({ from, to }) => draft.slice(from, to);

  it('is covered by its chapters, unwritten ones too, and they by their scenes', () => {
    expect(book.chapters.map(({ label }) => label)).toEqual([
      'Chapter I',
      'Chapter Twenty-Two',
      'Chapter 23',
    ]);
    expect(book.chapters.map(words).join('')).toBe(draft);
    expect(book.scenes.map(({ chapter }) => chapter)).toEqual([0, 0, 0, 1, 2]);
    expect(book.scenes.map(words).join('')).toBe(draft);
    expect(book.chapterAt('DRAFT.md', draft.indexOf('Twenty'))?.position).toBe(1);
  });

  it.each([
    ['Chapter 1', 0],
    ['ch. one', 0],
    ['Ebb', 0],
    ['CHAPTER XXII', 1],
    ['第二十三回', 2],
    ['23', 2],
    ['Chapter 40', Infinity],
  ])('finds the chapter called %s', (reference, position) => {
    expect(book.positionOf(reference)).toBe(position);
  });

  it('counts chapters that have no numbers, and reads a number in a file name', () => {
    expect(bookOf('# Ebb\n\nA.\n\n# Flow\n\nB.\n').positionOf('Chapter 2')).toBe(1);
    const manuscript = [source('chapters/00 Prologue.md', 'A.'), source('chapters/01 Ebb.md', 'B.')];
    expect(new Book({ manuscript, lore: [], entries: [] }).positionOf('Chapter 1')).toBe(1);
  });

  it('reads aliases under a Chinese key', () => {
    expect(bookOf('', '## 人物\n\n### 林黛玉\n\n- 别名：黛玉、颦儿\n').entries[0].aliases).toEqual([
      '黛玉',
      '颦儿',
    ]);
  });

  it('knows who is mentioned where', () => {
    expect(book.mentionsIn('DRAFT.md').map(words)).toEqual(['Elena', 'Mara', 'Elena']);
    expect(book.mentionsIn('DRAFT.md', book.scenes[1]).map(words)).toEqual(['Mara']);
    expect(book.entriesNamed('elena').map(({ name }) => name)).toEqual(['Elena Voss']);
  });
});

describe('the parts of an entry', () => {
  it('dates each value of a field', () => {
    expect(datedValues('alive; dead (from: Chapter 9), a ghost (from: Chapter 12)')).toEqual([
      { value: 'alive' },
      { value: 'dead', since: 'Chapter 9' },
      { value: 'a ghost', since: 'Chapter 12' },
    ]);
  });

  it('finds links outside code and private notes', () => {
    const { index } = source('LORE.md', '[[ Mara #Youth|her]] `[[no]]` %%[[secret]]%% ![[map.png]]\n');
    expect(linksIn(index)).toMatchObject([
      { target: 'Mara', heading: 'Youth', label: 'her', targetRange: { from: 3, to: 7 } },
      { target: 'map.png', isEmbed: true },
    ]);
  });

  it('tells a quotation from its citation', () => {
    const { index } = source('LORE.md', '> She ran — far\n> away. — Chapter 3\n\n> [!note] Aside\n');
    expect(quotationsIn(index, { from: 0, to: index.text.length })).toMatchObject([
      { quote: 'She ran — far away.', citation: 'Chapter 3' },
    ]);
  });
});
