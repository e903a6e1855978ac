import type { BlockIndex } from '../markdown/block-index';
import { notesOf } from '../markdown/private-notes';
import { sectionsOf } from '../markdown/sections';
import type { Range } from '../markdown/splices';

/** Stands for each character that a reader of the story would not see. No name or quotation crosses it. */
export const HIDDEN = '\uFFFC';

/** Stands for the `>` that continues a block quote. It is white space, so a name may cross it. */
export const QUOTE_MARK = '\v';

/** A block of the story's own words. Offsets in `text` are offsets in the file, less `from`. */
export interface Passage {
  from: number;
  text: string;
  /** Set for a heading. */
  depth?: number;
}

const NOT_PROSE = new Set(['yaml', 'frontMatter', 'code', 'definition', 'thematicBreak']);
const MAY_HOLD_MARKUP = /[`<\]|%&]|:\/\/|www\.|\S@\S/;

// Each part is bounded, so that an opener which never closes costs little.
const INLINE_MARKUP = new RegExp(
  [
    /(?<!`)(`{1,3})(?!`)[^]{1,1000}?(?<!`)\1(?!`)/,
    /!\[\[[^\]\n]{0,300}\]\]|!\[[^\]]{0,300}\]/,
    /\[\[[^\]|\n]{0,300}\|/,
    /\[[!^][^\]\s]{1,60}\]/,
    /(?<=\])(?:\([^)]{0,1000}\)|\[[^\]\n]{0,100}\])/,
    /<\/?[A-Za-z][^<>]{0,1000}>/,
    /\b(?:[a-z]{2,10}:\/\/|www\.)[^\s<>]*[^\s<>.,;:!?)"'”’]/,
    /\b[\w.+-]{1,64}@[\w-]{1,64}\.[a-z]{2,10}/,
    /&#?\w{2,8};|%%|<!--|\|/,
  ]
    .map((part) => part.source)
    .join('|'),
  'g',
);
const LINE_PREFIX = /^(?:[ \t]*(?:>|(?:[-*+]|\d{1,9}[.)])(?=[ \t])))*[ \t]*/;

const hide = (text: string): string => HIDDEN.repeat(text.length);

/** Hides the markers of a list or quote, and any code or heading nested in it. */
function maskContainer(text: string): string {
  let fence: string | undefined;
  const maskLine = (line: string): string => {
    const prefix = LINE_PREFIX.exec(line)?.[0] ?? '';
    const rest = line.slice(prefix.length);
    const marks = /^(?:`{3,}(?!.*`)|~{3,})/.exec(rest)?.[0];
    if (fence !== undefined) {
      if (marks?.startsWith(fence)) fence = undefined;
      return hide(line);
    }
    fence = marks;
    if (marks !== undefined || rest === '' || /^#{1,6}\s/.test(rest)) return hide(line);
    return prefix.replaceAll('>', QUOTE_MARK).replace(/\S/g, HIDDEN) + rest;
  };
  return text.split('\n').map(maskLine).join('\n');
}

/** `text` with the same length, and `filler` in place of everything in `ranges` but line ends. */
export function blankOut(text: string, ranges: readonly Range[], filler: string): string {
  let result = '';
  let at = 0;
  for (const { from, to } of ranges) {
    result += text.slice(at, from) + text.slice(from, to).replace(/[^\n]/g, filler);
    at = to;
  }
  return result + text.slice(at);
}

const passagesByIndex = new WeakMap<BlockIndex, Passage[]>();

/** The prose and headings of a file, without private notes, front matter, code, tags or addresses. */
export function passagesOf(index: BlockIndex): Passage[] {
  const cached = passagesByIndex.get(index);
  if (cached) return cached;
  const visible = blankOut(index.text, notesOf(index), HIDDEN);
  const depths = new Map(sectionsOf(index).map(({ from, depth }) => [from, depth]));
  const passages: Passage[] = [];
  for (const { type, from, to, heading } of index.blocks) {
    if (NOT_PROSE.has(type)) continue;
    let text = visible.slice(from, to);
    if (type === 'list' || type === 'blockquote') text = maskContainer(text);
    if (MAY_HOLD_MARKUP.test(text)) text = text.replace(INLINE_MARKUP, hide);
    if (!heading) passages.push({ from, text });
    else if (depths.has(from)) passages.push({ from, text, depth: heading.depth });
  }
  passagesByIndex.set(index, passages);
  return passages;
}
