// The commas, spaces and comments between the items of a JSON object or list, when the items change.
import type { Node } from 'jsonc-parser';

export interface Item {
  /** The child that it was, unless it is new. */
  was?: Node;
  print: (indent: string, isInline: boolean) => string;
}

/** What lies between two items, or between an item and a bracket. */
interface Gap {
  text: string;
  hasComma: boolean;
  /** The rest of the line of what comes before it. */
  trail: string[];
  /** What belongs to the thing after it. */
  lead: string[];
}

const NO_GAP: Gap = { text: '', hasComma: false, trail: [], lead: [] };

const isComment = (token: string): boolean => token.startsWith('/');

export function indentAt(text: string, offset: number): string {
  const indent = /[ \t]*/y;
  indent.lastIndex = text.lastIndexOf('\n', offset - 1) + 1;
  return indent.exec(text)?.[0] ?? '';
}

function gapOf(text: string): Gap {
  const all: string[] = text.match(/\/\/[^\n]*|\/\*[^]*?\*\/|,|\n|[^\S\n]+/g) ?? [];
  const tokens = all.filter((token) => token !== ',');
  const lineEnd = Math.max(tokens.indexOf('\n'), 0);
  return { text, hasComma: all.includes(','), trail: tokens.slice(0, lineEnd), lead: tokens.slice(lineEnd) };
}

/** How the list spaces its items, for a place that none of them has had. */
function spacingOf(text: string, node: Node, gaps: Gap[], unit: string) {
  const children = node.children ?? [];
  const outer = indentAt(text, node.offset);
  const lined = children.findLast((_, at) => gaps[at]?.lead.includes('\n'));
  const indent = lined ? indentAt(text, lined.offset) : outer + unit;
  const bare = ({ lead }: Gap = NO_GAP) =>
    lead.some(isComment) ? (lead.includes('\n') ? ['\n', indent] : [' ']) : lead;
  const first = children.length === 0 ? ['\n', indent] : bare(gaps[0]);
  const next = children.length > 1 ? bare(gaps.at(-2)) : first.includes('\n') ? first : [' '];
  const { lead } = gaps.at(-1) ?? NO_GAP;
  const last = children.length === 0 && !lead.includes('\n') ? [...lead, '\n', outer] : lead;
  return { indent, first, next, last };
}

/** The text of an object or list with these items. The comments beside one that is gone stay where they were. */
export function relisted(text: string, node: Node, items: Item[], unit: string): string {
  const children = node.children ?? [];
  const [start, end] = [node.offset + 1, node.offset + node.length - 1];
  const ends = [start, ...children.map(({ offset, length }) => offset + length)];
  const texts = ends.map((from, at) => text.slice(from, children[at]?.offset ?? end));
  const wrapped = (inside: string) => text.charAt(node.offset) + inside + text.charAt(end);
  if (items.length === children.length && items.every(({ was }, at) => was === children[at]))
    return wrapped(texts.map((gap, at) => gap + (items[at]?.print('', true) ?? '')).join(''));

  const gaps = texts.map(gapOf);
  const { indent, first, next, last } = spacingOf(text, node, gaps, unit);
  const places = new Map(children.map((child, at) => [child, at]));
  // Each item's place among the children, between those of the two brackets.
  const order = [-1, ...items.map(({ was }) => was && places.get(was)), children.length];
  const kept = new Set(order);
  const orphansBefore = (place: number): string[] => {
    const found: string[] = [];
    for (let at = place - 1; !kept.has(at); at--)
      found.unshift(...[...(gaps[at]?.lead ?? []), ...(gaps[at + 1]?.trail ?? [])].filter(isComment));
    return found.flatMap((comment) => [...next, comment]);
  };

  const between = (at: number): string => {
    const [before, after] = [order[at], order[at + 1]];
    const own = after === undefined ? NO_GAP : (gaps[after] ?? NO_GAP);
    if (before !== undefined && after === before + 1) return own.text;
    const isLast = at === items.length;
    const isOwnLead = own.lead.some(isComment) || (at > 0 && after !== undefined && after > 0);
    const tokens = [
      ...(at > 0 && (!isLast || own.hasComma) ? [','] : []),
      ...(before === undefined ? [] : (gaps[before + 1]?.trail ?? [])),
      ...(after === undefined ? [] : orphansBefore(after)),
      ...(isLast ? last : isOwnLead ? own.lead : at === 0 ? first : next),
    ];
    const closed = (token: string, place: number) =>
      token.startsWith('//') && tokens[place + 1] !== '\n' ? `${token}\n${indent}` : token;
    return tokens.map(closed).join('');
  };
  const inside = items.map(({ print }, at) => between(at) + print(indent, !next.includes('\n'))).join('');
  const rest = between(items.length);
  return wrapped(inside === '' && rest.trim() === '' ? '' : inside + rest);
}
