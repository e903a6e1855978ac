// Sentences of the manuscript that stand in a note without quotation marks, as in an old draft or a file of scraps.
import type { Book } from '../../lore/book';
import type { BlockIndex } from '../../markdown/block-index';
import { textOf } from '../../markdown/lines';
import type { Range } from '../../markdown/splices';
import type { Dated } from './dates';

const SENTENCE = /[\p{L}\p{N}][^.!?…。！？]*/gu;
/** In letters. A shorter sentence may be written twice by chance. A Chinese character counts as three. */
const SHORTEST = 30;

interface Sentence extends Range {
  key: string;
}

function sentencesIn(text: string): Sentence[] {
  return [...text.matchAll(SENTENCE)].flatMap(({ 0: words, index }) => {
    const key = words.replace(/[^\p{L}\p{N}]+/gu, '').toLowerCase();
    const shortest = /\p{Script=Han}/u.test(key.charAt(0)) ? SHORTEST / 3 : SHORTEST;
    return key.length < shortest ? [] : { from: index, to: index + words.length, key };
  });
}

const chapters = new WeakMap<Book, Map<string, number>>();
/** By the text of a paragraph, for the latest book, so that only what was typed since is read again. */
let paragraphs = new Map<string, string[]>();

/** The first chapter to hold each sentence. */
function chaptersOfSentences(book: Book): Map<string, number> {
  const known = chapters.get(book);
  if (known) return known;
  const [first, read] = [new Map<string, number>(), new Map<string, string[]>()];
  for (const { passages, position } of book.chapters) {
    for (const { text } of passages) {
      const keys = paragraphs.get(text) ?? sentencesIn(text).map(({ key }) => key);
      read.set(text, keys);
      for (const key of keys) if (!first.has(key)) first.set(key, position);
    }
  }
  paragraphs = read;
  chapters.set(book, first);
  return first;
}

/**
 * Each copied sentence, dated by its chapter. Where half of a paragraph is copied, the rest is taken for an earlier
 * wording of the same passage. `text` is the file's, with its private notes blanked out.
 */
export function copiedIn(book: Book, index: BlockIndex, text: string): Dated[] {
  return index.blocks.flatMap(({ type, from, to }) => {
    if (type !== 'paragraph') return [];
    const copied = sentencesIn(textOf(text, { from, to })).flatMap((sentence) => {
      const position = chaptersOfSentences(book).get(sentence.key);
      return position === undefined ? [] : { from: from + sentence.from, to: from + sentence.to, position };
    });
    const length = copied.reduce((sum, each) => sum + each.to - each.from, 0);
    if (2 * length >= to - from)
      return { from, to, position: Math.max(...copied.map((each) => each.position)) };
    return copied.map((each) => ({
      ...each,
      to: each.to + (/^[.!?…。！？]*/.exec(text.slice(each.to, to))?.[0].length ?? 0),
    }));
  });
}
