import type { List, ListItem, Nodes, Root } from 'mdast';
import { prefixLines } from '../lines';
import { writeInline } from './inline';
import { writeHeading, writeLeaf } from './leaves';
import { sameOwnFields, sameTree } from './meaning';
import { carry, prefixAfter, type Origin, type Origins } from './origins';
import { pairChildren, type Paired } from './pairing';
import { shellOf, type Place } from './serialise';
import { writeTable } from './table';

const MARKER = /^(?:[-+*]|\d+[.)])/;

/** The text of a changed tree, made of the old source wherever a node is as it was. */
export function writeRoot(tree: Root, origins: Origins): string {
  const { root, text } = origins;
  const children = pairChildren(tree, root, origins);
  if (children.length === 0) return '';
  const [first, last] = [root.children[0], root.children.at(-1)];
  const lead = first ? text.slice(0, first.from) : '';
  const opener = children[0];
  const head = opener?.[0].type === 'yaml' ? '' : opener?.[1] === first ? lead : lead.replace(/ +$/, '');
  const body = writeBlocks(tree, root, { origins, prefix: '', near: 0 }, prefixAfter(head, ''));
  return head + body + (last ? text.slice(last.to) : '\n');
}

/** `avoid` is the marker of a list just above, which a list must not share or the two would be one. */
function writeBlock(node: Nodes, origin: Origin | undefined, place: Place, avoid?: string): string {
  const { origins, prefix } = place;
  const source = origin && sameTree(node, origin.node) ? origins.source(origin) : undefined;
  if (origin && source !== undefined && (avoid === undefined || markerOf(source) !== avoid)) {
    return carry(source, origin.prefix, prefix);
  }
  const own = origin?.node.type === node.type ? origin : undefined;
  switch (node.type) {
    case 'paragraph': {
      const last = own?.children.at(-1);
      return (
        writeInline(node, origin, place) + (own && last ? origins.source({ from: last.to, to: own.to }) : '')
      );
    }
    case 'heading':
      return writeHeading(node, origin, place);
    case 'table':
      return writeTable(node, own, place);
    case 'list':
      return writeList(node, own, place, avoid);
    case 'blockquote':
    case 'footnoteDefinition': {
      const kept = own && sameOwnFields(node, own.node) ? headOf(own, place) : undefined;
      return writeContainer(node, own, place, kept ?? shellOf(node, place)[0]);
    }
    default:
      return writeLeaf(node, origin, place);
  }
}

function markerOf(source: string): string | undefined {
  return MARKER.exec(source)?.[0].at(-1);
}

/** A container's source up to its first child. */
function headOf(origin: Origin, { origins, prefix }: Place): string | undefined {
  const [first] = origin.children;
  return first && carry(origins.source({ from: origin.from, to: first.from }), origin.prefix, prefix);
}

function writeContainer(node: Nodes, origin: Origin | undefined, place: Place, head: string): string {
  const inner = prefixAfter(head, place.prefix);
  const body = writeBlocks(node, origin, { ...place, prefix: inner }, inner);
  const last = origin?.children.at(-1);
  const tail = origin && last ? place.origins.source({ from: last.to, to: origin.to }) : '';
  return body === '' ? head.trimEnd() : head + body + carry(tail, origin?.prefix ?? '', place.prefix);
}

/** `place.prefix` is that of the parent's content; the first child may be indented further, to `firstPrefix`. */
function writeBlocks(parent: Nodes, origin: Origin | undefined, place: Place, firstPrefix: string): string {
  const children = pairChildren(parent, origin, place.origins);
  const written: string[] = [];
  let near = place.near;
  let avoid: string | undefined;
  children.forEach((child, position) => {
    const [node, known] = child;
    const previous = children[position - 1];
    const gap = previous ? gapBetween(previous, child, parent, origin, place) : '';
    const prefix = previous ? prefixAfter(gap, '') : firstPrefix;
    const source = writeBlock(node, known, { ...place, prefix, near: known?.from ?? near }, avoid);
    // An unclosed fence ends with the line end that the gap would add.
    written.push(written.at(-1)?.endsWith('\n') && gap.startsWith('\n\n') ? gap.slice(1) : gap, source);
    near = known?.to ?? near + 1;
    avoid = node.type === 'list' ? markerOf(source) : undefined;
  });
  return written.join('');
}

function gapBetween(
  [a, aWas]: Paired,
  [b, bWas]: Paired,
  parent: Nodes,
  origin: Origin | undefined,
  place: Place,
): string {
  const { origins, prefix } = place;
  const old = aWas?.next && origins.source({ from: aWas.to, to: aWas.next.from });
  const spread = 'spread' in parent && parent.spread === true;
  const respaced = origin && 'spread' in origin.node && (origin.node.spread === true) !== spread;
  const wereNeighbours = aWas?.next === bWas && aWas?.node.type === a.type && bWas?.node.type === b.type;
  const stayed = origin && aWas?.parent === origin;
  if (old !== undefined && wereNeighbours && stayed && !respaced) {
    if (parent.type === 'list' || /\n.*\n/.test(old) || sameEdges(a, aWas.node, b, bWas.node)) {
      return carry(old, parent.type === 'root' ? '' : (origin.children[0]?.prefix ?? ''), prefix);
    }
  }
  let lineEnds = parent.type === 'root' ? Math.max(2, (old?.split('\n').length ?? 0) - 1) : 2;
  if (parent.type === 'list')
    lineEnds = (origin && !respaced ? hasRoomyItems(origin, origins) : spread) ? 2 : 1;
  if (parent.type === 'listItem' && !spread && a.type === 'paragraph' && interruptsParagraph(b)) lineEnds = 1;
  return prefixLines('\n'.repeat(lineEnds), prefix);
}

/** Whether two blocks that touched may still touch: nothing changed that decides where the second starts. */
function sameEdges(a: Nodes, aWas: Nodes, b: Nodes, bWas: Nodes | undefined): boolean {
  if (a.type === 'heading' || (b.type === 'heading' && a.type !== 'html')) return true;
  if (b.type === 'list') return interruptsParagraph(b) || (bWas !== undefined && sameTree(b, bWas));
  return b.type !== 'paragraph' || !('children' in a) || sameTree(a, aWas);
}

function interruptsParagraph(node: Nodes): boolean {
  if (node.type !== 'list') return node.type === 'blockquote';
  return (node.children[0]?.children.length ?? 0) > 0 && (!node.ordered || (node.start ?? 1) === 1);
}

function hasRoomyItems(list: Origin, origins: Origins): boolean {
  const [first, second] = list.children;
  return first && second ? /\n.*\n/.test(origins.source({ from: first.to, to: second.from })) : false;
}

function writeList(node: List, origin: Origin | undefined, place: Place, avoid: string | undefined): string {
  const items = pairChildren(node, origin, place.origins);
  const markers = markersFor(node, origin, items, place, avoid);
  const written = items.map((item, position) => {
    const previous = items[position - 1];
    const gap = previous ? gapBetween(previous, item, node, origin, place) : '';
    const here = { ...place, prefix: prefixAfter(gap, place.prefix), near: item[1]?.from ?? place.near };
    return gap + writeItem(item[0] as ListItem, item[1], here, markers[position] ?? '-', origin?.children[0]);
  });
  const last = origin?.children.at(-1);
  const tail = origin && last ? place.origins.source({ from: last.to, to: origin.to }) : '';
  return written.join('') + carry(tail, origin?.prefix ?? '', place.prefix);
}

/** Items keep their numbers, unless the list would then start wrongly or count backwards. */
function markersFor(
  node: List,
  origin: Origin | undefined,
  items: Paired[],
  place: Place,
  avoid?: string,
): string[] {
  const { origins, near } = place;
  const sameKind = (other: Nodes): boolean => other.type === 'list' && !other.ordered === !node.ordered;
  const own = origin && sameKind(origin.node) ? origin : undefined;
  const model = markerOf(own ? origins.source(own) : (origins.nearest('list', near, sameKind) ?? ''));
  const mark =
    [model, ...(node.ordered ? ['.', ')'] : ['-', '*'])].find((one) => one && one !== avoid) ?? '-';
  if (!node.ordered) return items.map(() => mark);

  const start = node.start ?? 1;
  const typed = new Map(own?.children.map((item) => [item, /^\d+/.exec(origins.source(item))?.[0]]));
  const step = typed.size > 1 && new Set(typed.values()).size === 1 ? 0 : 1;
  let last = start - step;
  const numbers = items.map(([, known]) => {
    const number = (known && typed.get(known)) ?? String(last + step);
    last = Number(number);
    return number;
  });
  const untouched = items.every(([, known], position) => known && known === own?.children[position]);
  const rises = numbers.every((number, position) => Number(number) >= Number(numbers[position - 1] ?? 0));
  const keeps = Number(numbers[0]) === start && (rises || untouched);
  return numbers.map((number, position) => `${keeps ? number : start + position * step}${mark}`);
}

function writeItem(
  node: ListItem,
  origin: Origin | undefined,
  place: Place,
  marker: string,
  model?: Origin,
): string {
  const { origins, prefix } = place;
  const own = origin?.node.type === 'listItem' ? origin : undefined;
  if (own && sameTree(node, own.node) && MARKER.exec(origins.source(own))?.[0] === marker) {
    return carry(origins.source(own), own.prefix, prefix);
  }
  const neighbour = model && /^\S+[ \t]{1,4}(?=\S)/.exec(origins.source(model))?.[0];
  const head = ((own && headOf(own, place)) ?? neighbour ?? '- ').replace(MARKER, marker);
  const bare = head.replace(/\[[ xX]\][ \t]+$/, '');
  const sameBox = own?.node.type === 'listItem' && own.node.checked === node.checked && bare !== head;
  const box = typeof node.checked === 'boolean' ? `[${node.checked ? 'x' : ' '}] ` : '';
  return writeContainer(node, own, place, sameBox ? head : bare + box);
}
