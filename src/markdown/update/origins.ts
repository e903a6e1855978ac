import type { Nodes, Root } from 'mdast';
import { continuationOf, lineStart, textOf } from '../lines';
import { rangeOf } from '../parse';
import { lastStartingBy, type Range } from '../splices';

/** A node as it was parsed, and where its source is. */
export interface Origin extends Range {
  node: Nodes;
  /** What stands before its second and later lines: the quote marks and indentation of its place. */
  prefix: string;
  /** Empty if the source of any child is unknown. */
  children: Origin[];
  parent?: Origin;
  next?: Origin;
}

const HOLDS_BLOCKS = new Set(['root', 'blockquote', 'list', 'listItem', 'footnoteDefinition', 'table']);

export function childrenOf(node: Nodes): Nodes[] {
  return 'children' in node ? node.children : [];
}

/** Ties a copy of a parsed tree, which the caller may change freely, to the source it came from. */
export class Origins {
  readonly tree: Root;
  readonly root: Origin;
  private readonly byNode = new Map<Nodes, Origin>();
  private readonly byPlace = new Map<string, Origin>();
  private readonly byType = new Map<string, Origin[]>();

  constructor(
    readonly text: string,
    parsed: Root,
  ) {
    this.tree = structuredClone(parsed);
    this.root = this.record(parsed, this.tree, { from: 0, to: text.length }, '');
  }

  /** A copy such as `{ ...node }` is known by its position. */
  of(node: Nodes): Origin | undefined {
    return this.byNode.get(node) ?? (node.position && this.byPlace.get(placeOf(node)));
  }

  source(range: Range): string {
    return textOf(this.text, range);
  }

  /** The source of the node of a type that is closest to an offset, as a model for a new one. */
  nearest(
    type: Nodes['type'],
    offset: number,
    fits: (node: Nodes) => boolean = () => true,
  ): string | undefined {
    const all = this.byType.get(type)?.filter(({ node }) => fits(node)) ?? [];
    const position = lastStartingBy(all, offset);
    const [before, after] = [all[position], all[position + 1]];
    const closest = before && (!after || offset - before.to <= after.from - offset) ? before : after;
    return closest && this.source(closest);
  }

  private record(node: Nodes, copy: Nodes, { from, to }: Range, prefix: string): Origin {
    const origin: Origin = { node, from, to, prefix, children: [] };
    this.byNode.set(copy, origin);
    if (node.position) this.byPlace.set(placeOf(node), origin);
    const sameType = this.byType.get(node.type) ?? [];
    this.byType.set(node.type, sameType);
    sameType.push(origin);

    const ranges = this.childRanges(origin);
    childrenOf(node).forEach((child, position) => {
      const [range, childCopy] = [ranges[position], childrenOf(copy)[position]];
      if (!range || !childCopy) return;
      const inner = HOLDS_BLOCKS.has(node.type)
        ? prefixAfter(this.text.slice(lineStart(this.text, range.from), range.from), '')
        : prefix;
      const recorded = this.record(child, childCopy, range, inner);
      const previous = origin.children.at(-1);
      if (previous) previous.next = recorded;
      recorded.parent = origin;
      origin.children.push(recorded);
    });
    return origin;
  }

  private childRanges(parent: Origin): Range[] {
    const ranges: Range[] = [];
    const inline = !HOLDS_BLOCKS.has(parent.node.type);
    for (const child of childrenOf(parent.node)) {
      const previous = ranges.at(-1);
      const range = child.position
        ? rangeOf(child)
        : this.locate(child, previous?.to ?? parent.from, parent.to);
      if (!range) return [];
      // The parser starts a task's paragraph at the checkbox when markup follows the box.
      const isTask = parent.node.type === 'listItem' && typeof parent.node.checked === 'boolean';
      if (isTask && !previous && child.type === 'paragraph' && child.children[0]?.position) {
        range.from = rangeOf(child.children[0]).from;
      }
      // The quote marks after a line end belong to no node, so the node before takes them.
      if (previous && (inline || previous.to > range.from)) previous.to = range.from;
      ranges.push(range);
    }
    return ranges;
  }

  /** Text around some bare web addresses is parsed without a position. */
  private locate(node: Nodes, from: number, to: number): Range | undefined {
    const leaf = childrenOf(node)[0] ?? node;
    const at = 'value' in leaf ? this.text.slice(from, to).indexOf(leaf.value) : -1;
    return at < 0 || !('value' in leaf) ? undefined : { from: from + at, to: from + at + leaf.value.length };
  }
}

function placeOf(node: Nodes): string {
  const { from, to } = rangeOf(node);
  return `${node.type} ${from} ${to}`;
}

/** The prefix for a block that follows `lead`, which itself is placed at `prefix`. */
export function prefixAfter(lead: string, prefix: string): string {
  const line = lead.includes('\n') ? lead.slice(lead.lastIndexOf('\n') + 1) : prefix + lead;
  return continuationOf(line.replace(/\[[ xX]\][ \t]+$/, '').replace(/\[\^[^\]]*\]:[ \t]*/g, '    '));
}

/** Source moved from one nesting to another. Unchanged if the nesting is the same. */
export function carry(source: string, oldPrefix: string, newPrefix: string): string {
  if (oldPrefix === newPrefix) return source;
  const lines = source.split('\n');
  const moved = lines.map((line, position) => {
    if (position === 0) return line;
    const rest = line.slice(prefixLength(line, oldPrefix));
    return rest === '' && position < lines.length - 1 ? newPrefix.trimEnd() : newPrefix + rest;
  });
  return moved.join('\n');
}

/** How much of a line is `prefix`, allowing for lines that space their quote marks differently or omit them. */
function prefixLength(line: string, prefix: string): number {
  let at = 0;
  for (const mark of prefix) {
    if (mark === '>') at += /^[ \t]*>/.exec(line.slice(at, at + 8))?.[0].length ?? 0;
    else if (line[at] === ' ' || line[at] === '\t') at++;
  }
  return at;
}
