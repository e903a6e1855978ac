import type { Nodes } from 'mdast';
import { isEmpty } from './meaning';
import { childrenOf, type Origin, type Origins } from './origins';

export type Paired = [node: Nodes, origin: Origin | undefined];

/**
 * A node's children, each with the parsed node whose source it can use. A new node that stands where one of its
 * type was taken out counts as that node, changed.
 */
export function pairChildren(node: Nodes, origin: Origin | undefined, origins: Origins): Paired[] {
  const children = childrenOf(node).filter((child) => !isEmpty(child));
  const taken = new Set(children.map((child) => origins.of(child)));
  let expected = origin?.children[0];
  return children.map((child) => {
    const replaced = expected?.node.type === child.type && !taken.has(expected) ? expected : undefined;
    const known = origins.of(child) ?? replaced;
    if (known) expected = known.next;
    taken.add(known);
    return [child, known];
  });
}
