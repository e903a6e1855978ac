// Lists in Markdown, YAML and JSON. An item that stays is not touched, and neither is any comment.
import { alignTokens } from '../../markdown/align';
import { lineEnd, lineStart, textOf } from '../../markdown/lines';
import type { Range, Splice } from '../../markdown/splices';
import { cut, inOrder, keepingNotes, notesIn, put } from './rewording';

export interface Item extends Range {
  value: string;
  change(value: string): Splice[];
}

/** How the items of one list are set apart. */
export interface Layout {
  /** New items after the one at `position`, which is -1 for the front. */
  insert(position: number, sources: string[]): Splice[];
  remove(positions: number[]): Splice[];
}

const ITEM = /(?:\[\[[^\]]*\]\]|\([^)]*\)|"[^"]*"|“[^”]*”|,(?=\d{3}\b)|[^,])+/g;

/** The items in what the writer typed. One of `known` stays whole though it has a comma. */
export function itemsOf(value: string | string[], known: readonly string[]): string[] {
  if (Array.isArray(value)) return value;
  const items: string[] = [];
  for (let rest = value.trim(); rest !== '';) {
    const [whole] = known
      .filter((item) => item.includes(',') && `${rest},`.startsWith(`${item},`))
      .sort((a, b) => b.length - a.length);
    const item = whole ?? (rest.startsWith(',') ? '' : (rest.match(ITEM)?.[0] ?? rest));
    if (item.trim() !== '') items.push(item.trim());
    rest = rest.slice(item.length + 1).trim();
  }
  return items;
}

export function changeItems(
  text: string,
  items: readonly Item[],
  wanted: string | string[],
  layout: Layout,
  write: (value: string) => string,
): Splice[] {
  const shown = items.filter(({ value }) => value !== '');
  const before = shown.map(({ value }) => value);
  const values = itemsOf(wanted, before);
  const splices: Splice[] = [];
  const gone: number[] = [];
  for (const { from, to, newFrom, newTo } of alignTokens(before, values)) {
    const fresh = values.slice(newFrom, newTo);
    shown.slice(from, to).forEach((item, at) => {
      const value = fresh[at];
      const isQuotedWithNote = /^["']/.test(textOf(text, item)) && notesIn(textOf(text, item)).length > 0;
      if (value !== undefined || isQuotedWithNote) splices.push(...item.change(value ?? ''));
      else gone.push(items.indexOf(item));
    });
    const added = fresh.slice(to - from).map(write);
    const previous = shown[to - 1];
    if (added.length > 0) splices.push(...layout.insert(previous ? items.indexOf(previous) : -1, added));
  }
  return inOrder([...splices, ...layout.remove(gone)]);
}

/** One item a line, under the key's line. A note or comment after a removed item joins the line above. */
export function lineLayout(text: string, items: readonly Range[]): Layout {
  const lineBreakOf = (position: number): number => lineStart(text, items[position]?.from ?? 0) - 1;
  return {
    insert(position, sources) {
      const model = items[Math.max(0, position)] ?? { from: 0, to: 0 };
      const opening = /^[\s>]*\S+\s+/.exec(text.slice(lineStart(text, model.from), model.from))?.[0] ?? '';
      const at = position < 0 ? lineBreakOf(0) : lineEnd(text, model.to);
      return [put(at, sources.map((source) => `\n${opening}${source}`).join(''))];
    },
    remove: (positions) =>
      positions.map((at) => keepingNotes(text, cut({ from: lineBreakOf(at), to: items[at]?.to ?? 0 }))),
  };
}

const COMMA_OR_COMMENT = /\/\/.*|\/\*[^]*?\*\/|#.*|%%[^]*?%%|<!--[^]*?-->|,/g;

/** Items with commas between them, inside the brackets at the ends of `whole`. */
export function commaLayout(text: string, whole: Range, items: readonly Range[]): Layout {
  const gapAfter = (position: number): Range => ({
    from: items[position]?.to ?? whole.from + 1,
    to: items[position + 1]?.from ?? whole.to - 1,
  });
  const commaAfter = (position: number): number | undefined => {
    const gap = gapAfter(position);
    const comma = [...textOf(text, gap).matchAll(COMMA_OR_COMMENT)].find(([found]) => found === ',');
    return comma && gap.from + comma.index;
  };
  const lastGap = textOf(text, gapAfter(items.length - 2));
  const space = /\n[ \t]*$/.exec(lastGap)?.[0] ?? (lastGap === ',' ? '' : ' ');
  return {
    insert(position, sources) {
      const list = sources.join(`,${space}`);
      const gap = gapAfter(position);
      if (position < 0) return [items.length > 0 ? put(gap.to, `${list},${space}`) : put(gap.from, list)];
      const rest = /^.*(?=\n)/.exec(textOf(text, gap))?.[0] ?? '';
      if (!space.startsWith('\n') || !/^[\s,]*(?:\/\/|#|\/\*.*\*\/$)/.test(rest))
        return [put(gap.from, `,${space}${list}`)];
      const hasComma = commaAfter(position) !== undefined;
      const line = put(gap.from + rest.length, `${space}${list}${hasComma ? ',' : ''}`);
      return hasComma ? [line] : [put(gap.from, ','), line];
    },
    remove(positions) {
      const lastKept = items.findLastIndex((_, position) => !positions.includes(position));
      const splices = positions.flatMap((position) => {
        const [before, after, comma] = [gapAfter(position - 1), gapAfter(position), commaAfter(position)];
        const item = { from: before.to, to: after.from };
        if (comma !== undefined && position < lastKept) {
          const blank = /^\s*/.exec(text.slice(comma + 1, after.to))?.[0].length ?? 0;
          return [cut(item), cut({ from: comma, to: comma + 1 + blank })];
        }
        const blank = /^,?(\s*)$/.exec(textOf(text, before))?.[1]?.length ?? 0;
        const own = cut({ from: item.from - blank, to: item.to });
        return comma === undefined ? [own] : [own, cut({ from: comma, to: comma + 1 })];
      });
      const dangling = commaAfter(items.length - 1) === undefined ? commaAfter(lastKept) : undefined;
      return dangling === undefined ? splices : [...splices, cut({ from: dangling, to: dangling + 1 })];
    },
  };
}
