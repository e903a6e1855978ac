import { isDeepStrictEqual } from 'node:util';
import type { Nodes } from 'mdast';
import { toLf } from '../line-ends';
import { childrenOf } from './origins';

const NOT_OWN = new Set(['children', 'position', 'data']);
/** Fields that describe how a node is typed, or that follow from its layout. */
const SPELLING = new Set(['spread', 'label', 'referenceType']);
const TRIMMED = new Set(['paragraph', 'heading', 'tableCell']);

/** A node's own fields. One that is null counts as absent. */
export function ownFields(node: Nodes): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(node).filter(([name, value]) => !NOT_OWN.has(name) && value != null),
  );
}

export function sameOwnFields(a: Nodes, b: Nodes): boolean {
  return isDeepStrictEqual(ownFields(a), ownFields(b));
}

export function sameTree(a: Nodes, b: Nodes): boolean {
  const [mine, theirs] = [childrenOf(a), childrenOf(b)];
  if (mine.length !== theirs.length || !sameOwnFields(a, b)) return false;
  return mine.every((child, position) => theirs[position] && sameTree(child, theirs[position]));
}

/** Whether a node would leave no trace in Markdown. */
export function isEmpty(node: Nodes): boolean {
  if (node.type === 'text') return node.value === '';
  return (
    ['paragraph', 'list', 'emphasis', 'strong', 'delete'].includes(node.type) &&
    childrenOf(node).every(isEmpty)
  );
}

/** Equal for two trees that a reader would take for the same, however their text is divided into nodes. */
export function meaningOf(node: Nodes): string {
  return JSON.stringify(essence(node));
}

function essence(node: Nodes): unknown {
  const fields = ownFields(node);
  if (node.type === 'list')
    Object.assign(fields, { ordered: !!node.ordered, start: node.ordered && (node.start ?? 1) });
  if (node.type === 'table')
    fields.align = node.align
      ?.map((side) => side ?? '')
      .join()
      .replace(/,+$/, '');
  if ('identifier' in node) fields.identifier = node.identifier.toLowerCase();
  if ('value' in node) fields.value = toLf(node.value);
  const own = Object.entries(fields).filter(
    ([name, value]) => !SPELLING.has(name) && (value || value === false),
  );

  const children: unknown[] = [];
  for (const child of childrenOf(node).filter((other) => !isEmpty(other))) {
    const words = plainWords(child);
    const last = children.at(-1);
    if (words !== undefined && typeof last === 'string') children[children.length - 1] = last + words;
    else children.push(words ?? essence(child));
  }
  const tidy = children.map((child, position) => {
    if (typeof child !== 'string') return child;
    const words = child.replace(/[ \t]*\n[ \t]*/g, '\n');
    const start = TRIMMED.has(node.type) && position === 0 ? words.trimStart() : words;
    return TRIMMED.has(node.type) && position === children.length - 1 ? start.trimEnd() : start;
  });
  const kept = own.filter(([name, value]) => name !== 'start' || value !== false);
  return [kept.sort(([a], [b]) => (a < b ? -1 : 1)), tidy.filter((child) => child !== '')];
}

/** A web address in text becomes a link when parsed, so the two count as the same. */
function plainWords(node: Nodes): string | undefined {
  if (node.type === 'text') return toLf(node.value);
  if (node.type !== 'link' || node.title || node.children.length !== 1) return undefined;
  const [child] = node.children;
  if (child?.type !== 'text' || !/^(?:https?:\/\/|www\.)|@/i.test(child.value)) return undefined;
  return ['', 'http://', 'mailto:'].some((scheme) => scheme + child.value === node.url)
    ? child.value
    : undefined;
}
