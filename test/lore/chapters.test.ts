import { expect, it } from 'vitest';
import { chaptersOf } from '../../src/lore/chapters';
import { source } from './story';

const labels = (text: string, file = 'DRAFT.md') =>
  chaptersOf([source(file, text)]).map(({ label }) => label);

it.each([
  ['Chapter 3: The Crossing', 'Chapter 3'],
  ['CHAPTER III - MY ADVENT', 'CHAPTER III'],
  ['Chapter Twenty-One', 'Chapter Twenty-One'],
  ['4. The Road', 'Chapter 4'],
  ['第一回 桃园', '第一回'],
  ['I Go Home', 'I Go Home'],
  ['*Prologue* %%cut?%%', 'Prologue'],
])('labels %s', (heading, label) => {
  expect(labels(`## ${heading}\n\nText.`)).toEqual([label]);
});

it('counts a scene heading as its chapter', () => {
  expect(labels('## Chapter 1\n\n### Dawn\n\nText.')).toEqual(['Chapter 1']);
});

it('takes a sentence set as a heading for part of its chapter', () => {
  expect(labels('## Chapter 1\n\n## "LET NO ONE PASS HERE"\n\nText.')).toEqual(['Chapter 1']);
});

it('adds the part only where chapter numbers repeat', () => {
  const book = (second: number) =>
    `## Book One: Spring\n## Chapter 1\nText.\n## Book Two\n### Chapter ${second}\nText.`;
  expect(labels(book(1))).toEqual(['Book One, Chapter 1', 'Book Two, Chapter 1']);
  expect(labels(book(2))).toEqual(['Chapter 1', 'Chapter 2']);
});

it('falls back on the name of a chapter file, and on nothing for a draft', () => {
  expect(labels('Text.', 'chapters/03 storm.md')).toEqual(['03 storm']);
  expect(labels('Text.')).toEqual([undefined]);
});
