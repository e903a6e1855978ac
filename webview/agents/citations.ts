import type { Nodes, PhrasingContent, Text } from 'mdast';

/** `[DRAFT.md:12]` or `[chapters/01 The Road.md:40-42]`. */
const CITATION = /\[([^[\]:\n]{1,250}\.(?:md|markdown|json)):([1-9]\d{0,8})(?:[-–]\d{1,9})?\]/gi;

/** Turns each citation into a `cite` element that carries `data-file` and `data-line`. */
export function markCitations(node: Nodes): void {
  if (!('children' in node) || node.type === 'link') return;
  const children: Nodes[] = node.children;
  children.forEach(markCitations);
  const marked = children.flatMap((child): Nodes[] => (child.type === 'text' ? split(child) : [child]));
  children.splice(0, children.length, ...marked);
}

function split({ value }: Text): PhrasingContent[] {
  const pieces: PhrasingContent[] = [];
  let position = 0;
  for (const { 0: whole, 1: file, 2: line, index } of value.matchAll(CITATION)) {
    pieces.push(
      { type: 'text', value: value.slice(position, index) },
      {
        type: 'emphasis',
        children: [{ type: 'text', value: whole.slice(1, -1) }],
        data: { hName: 'cite', hProperties: { dataFile: file, dataLine: line } },
      },
    );
    position = index + whole.length;
  }
  return [...pieces, { type: 'text', value: value.slice(position) }];
}
