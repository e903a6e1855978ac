import { blocksIn, type BlockIndex } from '../markdown/block-index';
import { textOf } from '../markdown/lines';
import { notesOf } from '../markdown/private-notes';
import { lastStartingBy, type Range } from '../markdown/splices';

/** `[[target#heading|label]]`, or with `!` before it. */
export interface WikiLink extends Range {
  /** Empty in a link to a heading of the same file. */
  target: string;
  targetRange: Range;
  heading?: string;
  label?: string;
  isEmbed: boolean;
}

const LINK_OR_CODE = /(?<!`)(`{1,3})(?!`)[^\n]{1,1000}?(?<!`)\1(?!`)|(?<!\\)(!?)\[\[([^[\]\n]{1,300})\]\]/g;

/** The links in Markdown that starts at `offset`, such as a field's value. */
export function linksInText(text: string, offset = 0): WikiLink[] {
  return [...text.matchAll(LINK_OR_CODE)].flatMap(({ 0: whole, 2: mark = '', 3: inner, index }) => {
    if (inner === undefined) return [];
    // In a table the bar is escaped.
    const [, name = '', heading, label] = /^(.*?)(?:#(.*?))?(?:\\?\|(.*))?$/.exec(inner) ?? [];
    const target = name.trim();
    const start = offset + index + mark.length + 2 + name.indexOf(target);
    return {
      from: offset + index,
      to: offset + index + whole.length,
      target,
      targetRange: { from: start, to: start + target.length },
      ...(heading !== undefined && { heading: heading.trim() }),
      ...(label !== undefined && { label: label.trim() }),
      isEmbed: mark !== '',
    };
  });
}

/** The links of a file or a range of it, less those in code and private notes. */
export function linksIn(index: BlockIndex, range: Range = { from: 0, to: index.text.length }): WikiLink[] {
  const notes = notesOf(index);
  const isPrivate = ({ from }: Range) => from < (notes[lastStartingBy(notes, from)]?.to ?? 0);
  return blocksIn(index, range)
    .filter(({ type }) => type !== 'code')
    .flatMap((block) => {
      const text = textOf(index.text, block);
      return text.includes('[[') ? linksInText(text, block.from) : [];
    })
    .filter((link) => link.from >= range.from && link.to <= range.to && !isPrivate(link));
}
