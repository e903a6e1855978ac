import { expect, it } from 'vitest';
import { countedStarts } from '../../src/lore/chapter-order';
import { bookOf, source } from './story';

const under = (...headings: string[]) => headings.map((heading) => `${heading}\n\nWords.\n\n`).join('');

it.each([
  ['a title page', under('# Salt', '## Flats', '## Bells')],
  ['a prologue and an epilogue', under('# Prologue: Before', '# Flats', '# Bells', '# Epilogue')],
  ['scene headings', under('## Flats', '### Dawn', '### Dusk', '## Bells')],
  ['parts', under('# Part One', '## Flats', '# Part Two', '## Bells')],
])('counts titled chapters past %s', (_, draft) => {
  expect(countedStarts([source('DRAFT.md', draft)]).map(({ title }) => title)).toEqual(['Flats', 'Bells']);
});

it('counts a chapter a file', () => {
  const files = ['00 Prologue', '01 Flats', '02 Bells'].map((name) => `chapters/${name}.md`);
  const starts = countedStarts(files.map((file) => source(file, under('## Dawn', '## Dusk'))));
  expect(starts.map(({ file }) => file)).toEqual(files.slice(1));
});

it('takes "Chapter 2" for the second after a title page and a prologue', () => {
  const book = bookOf(under('# Salt', '## Prologue', '## Flats', '## Bells'));
  expect(book.chapters[book.positionOf('Chapter 2')].title).toBe('Bells');
});
