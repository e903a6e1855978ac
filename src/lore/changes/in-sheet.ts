// Fields in CHARACTERS.json.
import { parseTree, type Node } from 'jsonc-parser';
import { LoreloomError } from '../../errors';
import type { BlockIndex } from '../../markdown/block-index';
import { textOf } from '../../markdown/lines';
import type { Range, Splice } from '../../markdown/splices';
import { listed, quoted } from '../../markdown/wording';
import { withoutPrivateNotes } from '../description';
import type { SourceFile } from '../entry';
import { changeItems, commaLayout, type Layout } from './lists';
import { inOrder, notesIn, reworded } from './rewording';
import { isSameKey, joined, type Statement, type WriteUp } from './statement';

export interface Property extends Range {
  key: string;
  keyRange: Range;
  node: Node;
}

const trees = new WeakMap<BlockIndex, Node | undefined>();

export const spanOf = ({ offset, length }: Node): Range => ({ from: offset, to: offset + length });

/** The list of all sheets. */
export function rootOf(index: BlockIndex): Node | undefined {
  if (!trees.has(index)) trees.set(index, parseTree(index.text, [], { allowTrailingComma: true }));
  return trees.get(index);
}

export function sheetAt(index: BlockIndex, { from }: Range): Node | undefined {
  return rootOf(index)?.children?.find(({ offset }) => offset === from);
}

export function propertiesIn(object: Node | undefined): Property[] {
  return (object?.children ?? []).flatMap((property) => {
    const [key, node] = property.children ?? [];
    if (!key || !node) return [];
    return { from: key.offset, to: spanOf(node).to, key: String(key.value), keyRange: spanOf(key), node };
  });
}

export function layoutOf(text: string, node: Node): Layout {
  const children = node.type === 'object' ? propertiesIn(node) : (node.children ?? []).map(spanOf);
  return commaLayout(text, spanOf(node), children);
}

function shown(node: Node): string {
  if (node.type === 'array') return (node.children ?? []).map(shown).filter(Boolean).join(', ');
  if (node.type !== 'object') return node.type === 'null' ? '' : withoutPrivateNotes(String(node.value));
  return propertiesIn(node)
    .map(({ key, node: value }) => `${key}: ${shown(value)}`)
    .join('; ');
}

/** A number or a switch stays one as long as the new value can be one. */
function literal(value: string, like: Node | undefined): string {
  const isNumber =
    like?.type === 'number' && Number.isFinite(Number(value)) && String(Number(value)) === value;
  const isSwitch = like?.type === 'boolean' && /^(?:true|false)$/.test(value);
  return isNumber || isSwitch ? value : JSON.stringify(value);
}

function change(source: SourceFile, node: Node, value: string | string[]): Splice[] {
  const { text } = source.index;
  if (shown(node) === joined(value)) return [];
  if (node.type === 'object') return changeParts(source, node, joined(value));
  if (node.type === 'array') {
    const children = node.children ?? [];
    const items = children.map((child) => ({
      ...spanOf(child),
      value: shown(child),
      change: (fresh: string) => change(source, child, fresh),
    }));
    return changeItems(text, items, value, layoutOf(text, node), (item) => literal(item, children[0]));
  }
  const fresh = node.type === 'string' ? reworded(String(node.value), joined(value)) : joined(value);
  return [{ ...spanOf(node), insert: literal(fresh, node) }];
}

/** A value made of named parts is shown as "eyes: green; hair: red", and is corrected in that form. */
function changeParts(source: SourceFile, node: Node, value: string): Splice[] {
  const parts = propertiesIn(node);
  if (parts.length === 0) return [{ ...spanOf(node), insert: JSON.stringify(value) }];
  const labels = parts.map(({ key }) => `${key.replace(/[^\p{L}\p{N}\s]/gu, '.')}: ?(.*?)`);
  const found = new RegExp(`^${labels.join('; ')}$`, 'u').exec(value);
  if (found) return parts.flatMap((part, at) => change(source, part.node, found[at + 1] ?? ''));
  throw new LoreloomError(
    'invalid',
    `${source.file} keeps this value in parts: ${listed(parts, ({ key }) => quoted(key))}. Change only the words after each, or add and remove parts in the file.`,
  );
}

export function sheetWriteUp(source: SourceFile, range: Range): WriteUp | undefined {
  const { file, index } = source;
  const sheet = sheetAt(index, range);
  const properties = propertiesIn(sheet);
  const named = properties.find(({ key, node }) => isSameKey(key, 'name') && node.type === 'string');
  if (!sheet || !named) return undefined;
  const layout = layoutOf(index.text, sheet);
  const statements = properties.flatMap((property, position): Statement[] => {
    const { from, to, key, node } = property;
    if (property === named) return [];
    const items = node.type === 'array' ? (node.children ?? []).map(shown).filter(Boolean) : undefined;
    return [
      {
        ...{
          file,
          from,
          to,
          key: withoutPrivateNotes(key) || key,
          value: shown(node),
          items,
          notes: notesInNode(node),
        },
        spellings: (value) => [change(source, node, value)],
        removal: () => inOrder(layout.remove([position])),
      },
    ];
  });
  const colon = textOf(index.text, { from: named.keyRange.to, to: named.node.offset }) === ':' ? ':' : ': ';
  const additions = (key: string, value: string | string[]) => {
    if (isSameKey(key, 'name')) return [];
    const like = (rootOf(index)?.children ?? [])
      .flatMap(propertiesIn)
      .find((other) => other.key === key)?.node;
    const written = Array.isArray(value)
      ? `[${value.map((item) => JSON.stringify(item)).join(', ')}]`
      : literal(value, like);
    return [layout.insert(properties.length - 1, [JSON.stringify(key) + colon + written])];
  };
  return { file, ...range, kind: 'sheet', title: spanOf(named.node), statements, additions };
}

export function notesInNode(node: Node | undefined): string[] {
  return node?.type === 'string' ? notesIn(String(node.value)) : (node?.children ?? []).flatMap(notesInNode);
}
