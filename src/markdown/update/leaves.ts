import type { Code, Heading, Nodes } from 'mdast';
import { toLf } from '../line-ends';
import { prefixLines } from '../lines';
import { patchFields, writeInline } from './inline';
import { carry, type Origin } from './origins';
import { readsAs, serialise, type Place } from './serialise';

/** Keeps a heading's own style, or copies the nearest one's: hashes, closing hashes or an underline. */
export function writeHeading(node: Heading, origin: Origin | undefined, place: Place): string {
  const { origins, prefix, near } = place;
  const own = origin?.node.type === 'heading' ? origin : undefined;
  const sameDepth = (other: Nodes): boolean => other.type === 'heading' && other.depth === node.depth;
  const model = own
    ? origins.source(own)
    : (origins.nearest('heading', near, sameDepth) ?? origins.nearest('heading', near) ?? '# x');
  const underline = /\n[ \t>]*([-=]+)[ \t]*$/.exec(model)?.[1];
  const underlined = underline !== undefined && node.depth <= 2 && node.children.length > 0;
  const content = writeInline(node, origin, place, !underlined);

  const [first, last] = [own?.children[0], own?.children.at(-1)];
  const hashes = '#'.repeat(node.depth);
  if (own && first && last && underlined === (underline !== undefined)) {
    const head = origins.source({ from: own.from, to: first.from });
    const tail = carry(origins.source({ from: last.to, to: own.to }), own.prefix, prefix);
    if (sameDepth(own.node)) return head + content + tail;
    if (underlined) return content + tail.replace(/[-=]/g, node.depth === 1 ? '=' : '-');
    return head.replace(/#+/, hashes) + content + tail.replace(/#+/, hashes);
  }
  if (underlined) {
    return `${content}\n${prefix}${(node.depth === 1 ? '=' : '-').repeat(Math.max(3, content.length))}`;
  }
  return [hashes, content, /\s#+\s*$/.test(model) ? hashes : ''].filter(Boolean).join(' ');
}

/** A block with no children: code, HTML, front matter, a definition or a rule. */
export function writeLeaf(node: Nodes, origin: Origin | undefined, place: Place): string {
  const { origins, prefix, near } = place;
  if (node.type === 'thematicBreak') {
    const model = origins.nearest('thematicBreak', near) ?? '***';
    // At the top of a file dashes open front matter, and after a list marker they may merge with it.
    return near === 0 || prefix !== '' ? (/^-/.test(model) ? '___' : model) : model;
  }
  if (origin?.node.type === node.type) {
    const source = carry(origins.source(origin), origin.prefix, '');
    const drafts = [
      patchFields(source, origin.node, node),
      node.type === 'code' ? refill(source, node) : undefined,
    ];
    const kept = drafts.find((draft) =>
      node.type === 'yaml' ? draft !== undefined : draft !== undefined && readsAs(draft, '', node),
    );
    if (kept !== undefined) return prefixLines(kept, prefix);
  }
  return prefixLines(toLf(serialise(node, place)), prefix);
}

/** New code inside the old fence, or at the old indentation. */
function refill(source: string, node: Code): string {
  const fence = /^(?:`{3,}|~{3,})/.exec(source)?.[0];
  if (fence === undefined) return node.value.replace(/^(?=.)/gm, source.startsWith('\t') ? '\t' : '    ');
  const info = [node.lang, node.meta].filter(Boolean).join(' ');
  return [fence + info, ...(node.value === '' ? [] : [node.value]), fence].join('\n');
}
