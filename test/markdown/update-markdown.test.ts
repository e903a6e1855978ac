import type { ListItem, Nodes, Paragraph, Root, TableRow, Text } from 'mdast';
import { describe, expect, it } from 'vitest';
import { descendants } from '../../src/markdown/parse';
import { updateMarkdown } from '../../src/markdown/update-markdown';
import { failureOf } from './documents';

function nth<Type extends Nodes['type']>(
  tree: Root,
  type: Type,
  position = 0,
): Extract<Nodes, { type: Type }> {
  const found = descendants(tree).filter(
    (node): node is Extract<Nodes, { type: Type }> => node.type === type,
  )[position];
  if (!found) throw new Error(`The example has no ${type} number ${position}.`);
  return found;
}

const text = (value: string): Text => ({ type: 'text', value });
const paragraph = (value: string): Paragraph => ({ type: 'paragraph', children: [text(value)] });
const item = (value: string): ListItem => ({ type: 'listItem', children: [paragraph(value)] });
const row = (...cells: string[]): TableRow => ({
  type: 'tableRow',
  children: cells.map((cell) => ({ type: 'tableCell', children: [text(cell)] })),
});
const reword = (from: string, to: string) => (tree: Root) => {
  for (const node of descendants(tree)) if (node.type === 'text') node.value = node.value.replace(from, to);
};

// prettier-ignore
const EXAMPLES: [name: string, source: string, mutate: (tree: Root) => unknown, expected: string][] = [
  ['one word among escapes', '> \\*a\\* &amp; [[Old_Town]]\n>blue &copy; sky\n', reword('blue', 'red'), '> \\*a\\* &amp; [[Old_Town]]\n>red &copy; sky\n'],
  ['raw text', '\ufeffa\r\n\nb blue\r\n', reword('blue', 'red\nsky'), '\ufeffa\r\n\nb red\r\nsky\r\n'],
  ['new words that look like markup', 'a blue [[b]]\n', reword('blue', '*red*'), 'a \\*red* [[b]]\n'],
  ['a new line that looks like a list', '> a\n> blue\n', reword('blue', '- red'), '> a\n> \\- red\n'],
  ['text beside a bare address', 'blue (www.a.org), "b@c.de" \\_\n', reword('blue', 'red'), 'red (www.a.org), "b@c.de" \\_\n'],
  ['a cell', '|  a  | blue |\n|-|-|\n', reword('blue', 'x|y'), '|  a  | x\\|y |\n|-|-|\n'],
  ['a replaced heading text', '##  Old gate ##\n', (tree) => (nth(tree, 'heading').children = [text('New gate')]), '##  New gate ##\n'],
  ['a heading level', 'A\n===\n\n# B #\n', (tree) => (nth(tree, 'heading').depth = nth(tree, 'heading', 1).depth = 2), 'A\n---\n\n## B ##\n'],
  ['a level with no underline', 'A\n===\n', (tree) => (nth(tree, 'heading').depth = 3), '### A\n'],
  ['a new heading', 'One\n---\n', (tree) => tree.children.push({ type: 'heading', depth: 2, children: [text('Two')] }), 'One\n---\n\nTwo\n---\n'],
  ['new emphasis', '_a_ b\n', (tree) => nth(tree, 'paragraph').children.push(text(' '), { type: 'emphasis', children: [text('c')] }), '_a_ b _c_\n'],
  ['emphasis inside a word', '_a_ b\n', (tree) => nth(tree, 'paragraph').children.push({ type: 'emphasis', children: [text('c')] }), '_a_ b*c*\n'],
  ['a new item', '> +  a\n', (tree) => nth(tree, 'list').children.push(item('b\nc')), '> +  a\n> +  b\n>    c\n'],
  ['a new item in a loose list', '1) a\n\n2) b\n', (tree) => nth(tree, 'list').children.push(item('c')), '1) a\n\n2) b\n\n3) c\n'],
  ['a new nested list', '* a\n* b\n', (tree) => nth(tree, 'listItem').children.push({ type: 'list', children: [item('c')] }), '* a\n  * c\n* b\n'],
  ['reordered numbers', '1. _a_\n2. b\n', (tree) => nth(tree, 'list').children.reverse(), '1. b\n2. _a_\n'],
  ['bullets to numbers', '- a\n  b\n- c\n', (tree) => (nth(tree, 'list').ordered = true), '1. a\n   b\n2. c\n'],
  ['a ticked task', '* [ ] *a*\n* [X] b\n', (tree) => (nth(tree, 'listItem').checked = true), '* [x] *a*\n* [X] b\n'],
  ['a removed item', '- a\n    - b\n    - c\n', (tree) => nth(tree, 'list', 1).children.shift(), '- a\n    - c\n'],
  ['a move out of a quote', '> a\n>\n> __b__\n> c\n', (tree) => tree.children.push(...nth(tree, 'blockquote').children.splice(1)), '> a\n\n__b__\nc\n'],
  ['copies of nodes', '+ a\n\n\n__b__\n', (tree) => (tree.children = [...structuredClone(tree.children), paragraph('c')]), '+ a\n\n\n__b__\n\nc\n'],
  ['a link target', "[_a_](<x> 'T')\n", (tree) => (nth(tree, 'link').url = 'y'), "[_a_](<y> 'T')\n"],
  ['code', '- ~~~~ js\n  a\n  ~~~~\n', (tree) => (nth(tree, 'code').value = 'b\nc'), '- ~~~~ js\n  b\n  c\n  ~~~~\n'],
  ['front matter', '---\na: 1\n---\nb\n', (tree) => (nth(tree, 'yaml').value = 'a: 2'), '---\na: 2\n---\nb\n'],
  ['a new row', '|a|b|\n|:-|-|\n', (tree) => nth(tree, 'table').children.push(row('c', 'd')), '|a|b|\n|:-|-|\n|c|d|\n'],
  ['a new table', '', (tree) => tree.children.push({ type: 'table', children: [row('a'), row('b')] }), '| a |\n| --- |\n| b |\n'],
  ['a new scene break', 'a\n\n* * *\n\nb', (tree) => tree.children.push({ type: 'thematicBreak' }), 'a\n\n* * *\n\nb\n\n* * *'],
  ['a new wiki link', 'a\n', (tree) => tree.children.push(paragraph('[[Old_Town]]')), 'a\n\n[[Old_Town]]\n'],
];

describe('updateMarkdown', () => {
  it.each(EXAMPLES)('rewrites only %s', (_, source, mutate, expected) => {
    expect(updateMarkdown(source, mutate)).toBe(expected);
  });

  it('refuses a tree that would not read back', () => {
    const open = (tree: Root): unknown => tree.children.unshift({ type: 'html', value: '<!-- open' });
    expect(failureOf(() => updateMarkdown('# A\n', open))?.code).toBe('breaks_structure');
  });

  it('refuses an async mutation, even one that fails later', () => {
    const late = (): Promise<void> => Promise.reject(new Error('late'));
    expect(failureOf(() => updateMarkdown('a', late))?.code).toBe('invalid');
  });

  it.each([[null], [{ type: 'text' }], [{ type: 'paragraph' }], [{ type: 'scroll' }]])(
    'refuses the node %j',
    (node) => {
      expect(failureOf(() => updateMarkdown('a', (tree) => tree.children.push(node as Text)))?.code).toBe(
        'invalid',
      );
    },
  );
});
