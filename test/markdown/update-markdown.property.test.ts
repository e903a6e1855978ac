import fc from 'fast-check';
import type { Nodes, Parents, Root } from 'mdast';
import { describe, expect, it } from 'vitest';
import { descendants, parseMarkdown, rangeOf } from '../../src/markdown/parse';
import { updateMarkdown } from '../../src/markdown/update-markdown';
import { corpusSuite } from '../support/requirements';
import { failureOf, hostileDocument, runs, specExamples, writersDocument } from './documents';

const HOLDS_BLOCKS = ['root', 'blockquote', 'list', 'listItem', 'footnoteDefinition'];

const pick = <T>(items: T[], choice: number): T | undefined => items[choice % items.length];
const paragraph = (value: string) => ({
  type: 'paragraph' as const,
  children: [{ type: 'text' as const, value }],
});

function changeAWord(text: string, choice: number, word: string): void {
  const textsOf = (tree: Root) =>
    descendants(tree)
      .filter((node) => node.type === 'text')
      .filter((node) => node.position && / [a-z]+ /.test(node.value) && !/^[^ ]*[[\]]/.test(node.value));
  const target = pick(textsOf(parseMarkdown(text)), choice);
  fc.pre(target !== undefined);
  const updated = updateMarkdown(text, (tree) => {
    const node = pick(textsOf(tree), choice);
    if (node) node.value = node.value.replace(/ [a-z]+ /, () => ` ${word} `);
  });
  const { from, to } = rangeOf(target);
  expect(updated.slice(0, from)).toBe(text.slice(0, from));
  expect(updated.slice(updated.length - (text.length - to))).toBe(text.slice(to));
  expect(updated).not.toBe(text);
}

function rearrange(tree: Root, action: string, choice: number, at: number): void {
  const parent = pick(
    descendants(tree).filter((node): node is Parents => HOLDS_BLOCKS.includes(node.type)),
    choice,
  );
  const children = (parent?.children ?? []) as Nodes[];
  const first =
    children[0]?.type === 'yaml' || (parent?.type === 'listItem' && parent.checked != null) ? 1 : 0;
  const position = first + (at % (children.length - first + 1));
  const fresh =
    parent?.type === 'list'
      ? { type: 'listItem' as const, children: [paragraph('New')] }
      : paragraph('New *');
  if (action === 'insert') children.splice(position, 0, fresh);
  if (action === 'remove' && children.length > 1) children.splice(position, 1);
  if (action === 'reverse') children.push(...children.splice(first).reverse());
  if (action === 'quote' && parent?.type !== 'list') {
    children.push({ type: 'blockquote', children: children.splice(position) } as Nodes);
  }
}

const rearrangement = fc.tuple(fc.constantFrom('insert', 'remove', 'reverse', 'quote'), fc.nat(), fc.nat());

describe('updateMarkdown on generated documents', () => {
  it('returns the same bytes for an empty mutation', () => {
    const property = fc.property(hostileDocument, fc.constantFrom('\n', '\r\n', '\r'), (text, ending) => {
      const source = `\ufeff${text.replaceAll('\n', ending)}`;
      expect(updateMarkdown(source, () => undefined)).toBe(source);
    });
    fc.assert(property, runs(200));
  });

  it('changes no byte outside a text node that changed', () => {
    const word = fc.constantFrom('amber', '*x*', '[y](z)', '`', 'a|b', '&amp;', '\\', '<b>', '😀', '_');
    fc.assert(fc.property(writersDocument, fc.nat(), word, changeAWord), runs(200));
  });

  it('inserts, removes, reorders and wraps blocks at any depth, leaving other top-level blocks as typed', () => {
    const property = fc.property(writersDocument, rearrangement, (text, change) => {
      const before = new Set(parseMarkdown(text).children.map((node) => JSON.stringify(node)));
      let untouched: Nodes[] = [];
      const updated = updateMarkdown(text, (tree) => {
        rearrange(tree, ...change);
        // Lists that come to touch must differ in their markers.
        untouched = tree.children.filter(
          (node, at) => before.has(JSON.stringify(node)) && tree.children[at - 1]?.type !== 'list',
        );
      });
      const sources = untouched.map(rangeOf).map(({ from, to }) => text.slice(from, to));
      expect(sources.filter((source) => !updated.includes(source))).toEqual([]);
    });
    fc.assert(property, runs(300));
  });

  it('fails only by refusing, on any lines', () => {
    const property = fc.property(hostileDocument, rearrangement, (text, change) => {
      const failure = failureOf(() => updateMarkdown(text, (tree) => rearrange(tree, ...change)));
      expect([undefined, 'breaks_structure']).toContain(failure?.code);
    });
    fc.assert(property, runs(200));
  });
});

corpusSuite('updateMarkdown on the spec examples', (corpusDir) => {
  it('returns the same bytes for an empty mutation', () => {
    for (const text of specExamples(corpusDir)) expect(updateMarkdown(text, () => undefined)).toBe(text);
  });

  it('keeps every byte when a paragraph is added at the top', () => {
    for (const text of specExamples(corpusDir).filter(
      (example) => /^\S/.test(example) && !example.startsWith('---'),
    )) {
      expect(updateMarkdown(text, (tree) => void tree.children.unshift(paragraph('New')))).toBe(
        `New\n\n${text}`,
      );
    }
  });
});
