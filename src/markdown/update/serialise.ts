import type { Nodes, Root } from 'mdast';
import { remark } from 'remark';
import remarkFrontmatter from 'remark-frontmatter';
import remarkGfm from 'remark-gfm';
import { LoreloomError, messageOf } from '../../errors';
import { descendants, parseMarkdown } from '../parse';
import { meaningOf } from './meaning';
import { carry, type Origins } from './origins';

/** Where a node is being written. */
export interface Place {
  origins: Origins;
  /** What each of its later lines needs in front. */
  prefix: string;
  /** An offset in the old text close by, where its style is taken from. */
  near: number;
}

const HOLE = 'LoreloomChildren';
const plain = remark().use(remarkGfm).use(remarkFrontmatter).freeze();

/** A node and all in it written anew by remark, with the markers that the writer uses nearby. */
export function serialise(node: Nodes, { origins, near }: Place): string {
  const marker = (type: 'emphasis' | 'strong'): '*' | '_' =>
    origins.nearest(type, near)?.[0] === '_' ? '_' : '*';
  const settings = {
    emphasis: marker('emphasis'),
    strong: marker('strong'),
    fence:
      node.type === 'code' && origins.nearest('code', near)?.[0] === '~' ? ('~' as const) : ('`' as const),
  };
  try {
    return plain()
      .data('settings', settings)
      .stringify({ type: 'root', children: [node] } as Root)
      .replace(/\n$/, '');
  } catch (cause) {
    throw new LoreloomError('invalid', `A “${node.type}” node cannot be written: ${messageOf(cause)}`, {
      cause,
    });
  }
}

/** What is written before and after the children of a new node. */
export function shellOf(node: Nodes, place: Place): [head: string, tail: string] {
  const hollow = { ...node, children: [{ type: 'text', value: HOLE }] } as Nodes;
  const [head = '', ...rest] = serialise(hollow, place).split(HOLE);
  return [head, rest.join(HOLE)];
}

/** Whether `source`, written at `prefix`, reads as the block `node` when taken alone. */
export function readsAs(source: string, prefix: string, node: Nodes): boolean {
  const definitions = descendants(node).map((inner) => {
    if (inner.type === 'footnoteReference') return `[^${inner.identifier}]: x\n\n`;
    return 'referenceType' in inner ? `[${inner.identifier}]: x\n\n` : '';
  });
  // The rule ends the last footnote, and keeps a `---` from being taken for front matter.
  const lead = [...definitions.filter(Boolean), '***\n\n'];
  const parsed = parseMarkdown(lead.join('') + carry(source, prefix, '')).children.slice(lead.length);
  return parsed.length === 1 && parsed.every((only) => meaningOf(only) === meaningOf(node));
}
