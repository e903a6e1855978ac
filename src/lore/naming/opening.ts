import { blocksIn } from '../../markdown/block-index';
import { readFields } from '../../markdown/fields';
import { textOf } from '../../markdown/lines';
import { notesOf } from '../../markdown/private-notes';
import type { Range } from '../../markdown/splices';
import type { Book } from '../book';
import { isSheets } from '../lore-files';
import type { Entry } from '../entry';
import { collapseSpaces } from '../names';
import { blankOut } from '../prose';

const LONGEST = 280;

/** Markdown as it reads: without emphasis, tags, images or the targets of links. */
export function plainWords(markdown: string): string {
  return collapseSpaces(
    markdown
      .replace(/!\[\[[^\]]*\]\]|!\[[^\]]*\]\([^)]*\)/g, '')
      .replace(/\[\[(?:[^\]|]*\|)?([^\]]*)\]\]|\[([^\]]*)\]\([^)]*\)/g, '$1$2')
      .replace(/(?<![\\\p{L}\p{N}])(\*{1,3}|_{1,3})(?=\S)([^*_]+)(?<=\S)\1/gu, '$2')
      .replace(/\\(?=\p{P})/gu, ''),
  );
}

export function shortened(words: string, longest = LONGEST): string {
  if (words.length <= longest) return words;
  return `${words.slice(0, longest).replace(/[\s,;:]+\S{0,30}$|[\ud800-\udbff]$/, '')}…`;
}

const afterName = (item: string, name: string): string =>
  item.slice(item.includes(name) ? item.indexOf(name) + name.length : 0).replace(/^[\s:：,*–—-]+/, '');

/** The start of the first paragraph that describes an entry, without its fields and private notes. */
export function openingOf({ name, places }: Entry, book: Book, longest = LONGEST): string {
  for (const place of places) {
    const index = isSheets(place.file) ? undefined : book.source(place.file)?.index;
    if (!index) continue;
    const blocks = blocksIn(index, place);
    // A bullet is part of a larger block. A table's row has fields alone.
    const isItem = blocks.length === 1 && blocks[0]?.type === 'list' && place.from > 0;
    const ranges: Range[] = isItem ? [place] : blocks.filter(({ type }) => type === 'paragraph');
    for (const range of ranges) {
      const fields = readFields(index, range).map(({ line }) => line);
      const hidden = [...notesOf(index), ...fields.filter(({ from }) => !isItem || from > range.from)]
        .filter(({ from, to }) => from < range.to && to > range.from)
        .map(({ from, to }) => ({ from: Math.max(0, from - range.from), to: to - range.from }));
      const visible = hidden.reduce((text, each) => blankOut(text, [each], ' '), textOf(index.text, range));
      const words = isItem ? afterName(plainWords(visible), name) : plainWords(visible);
      if (/\p{L}/u.test(words) && !/^(?:#\S+ ?)+$|^`[^]*`$/.test(words)) return shortened(words, longest);
    }
  }
  return '';
}
