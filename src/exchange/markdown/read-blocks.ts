// The blocks of one Markdown file that has no private notes left in it.
import type { Definition, FootnoteDefinition, List, PhrasingContent, RootContent } from 'mdast';
import type { Work } from '../../lore/pace';
import type { BlockIndex, Block as SourceBlock } from '../../markdown/block-index';
import { escapeLineStart } from '../../markdown/escape';
import { lineStart } from '../../markdown/lines';
import { parseMarkdown } from '../../markdown/parse';
import { isBlank, oneLine, printable, runTogether, type Block, type Span } from '../manuscript';
import type { Tally } from '../tally';
import { withLinksAsWords } from './link-words';
import { readInline, trimLines, unwrapped, type Surroundings } from './read-inline';

export type MarkdownTally = Tally<'picture' | 'strayFootnote'>;

const MAY_HOLD_MARKUP = /[*_~`<[\\&]| {2}\n/;
const labelKey = (label: string): string => label.trim().replace(/\s+/g, ' ').toLowerCase().toUpperCase();

/** Parses a block at a time, since a whole novel takes the parser seconds. */
export class BlockReader implements Surroundings {
  private readonly addresses = new Map<string, Definition>();
  private readonly notes = new Map<string, SourceBlock>();
  private readonly cited = new Set<string>();
  private isInFootnote = false;

  constructor(
    private readonly index: BlockIndex,
    private readonly footnotes: Span[][][],
    private readonly tally: MarkdownTally,
  ) {}

  *read(): Work<Block[]> {
    const body: SourceBlock[] = [];
    for (const block of this.index.blocks) {
      if (block.type === 'definition' || block.type === 'footnoteDefinition') this.define(block);
      else if (block.type !== 'yaml') body.push(block);
      yield;
    }
    const blocks: Block[] = [];
    for (const block of body) {
      const source = this.index.text.slice(block.from, block.to);
      if (block.type === 'paragraph' && !MAY_HOLD_MARKUP.test(source)) {
        blocks.push(...paragraph([{ text: unwrapped(source).trim() }]));
      } else for (const each of this.parse(block).flatMap((node) => this.blocksOf(node))) blocks.push(each);
      yield;
    }
    this.tally.add('strayFootnote', this.notes.size - this.cited.size);
    return blocks;
  }

  footnote(label: string): number | undefined {
    const block = this.notes.get(labelKey(label));
    if (!block || this.isInFootnote) return undefined;
    this.cited.add(labelKey(label));
    this.isInFootnote = true;
    const inner = this.parse(block).flatMap((node) => this.blocksOf(node));
    this.isInFootnote = false;
    return this.footnotes.push(inner.map(asLine).filter((spans) => !isBlank(spans))) - 1;
  }

  address(label: string): string | undefined {
    return this.addresses.get(labelKey(label))?.url;
  }

  picture(): void {
    this.tally.add('picture');
  }

  private define(block: SourceBlock): void {
    const [node] = parseMarkdown(this.index.text.slice(block.from, block.to)).children as (
      Definition | FootnoteDefinition
    )[];
    if (!node) return;
    const key = labelKey(node.identifier);
    if (node.type === 'definition') this.addresses.set(key, this.addresses.get(key) ?? node);
    else if (this.notes.has(key)) this.tally.add('strayFootnote');
    else this.notes.set(key, block);
  }

  /** A reference is one only if its label is defined, so stand-ins for the definitions go first. */
  private parse({ type, from, to }: SourceBlock): RootContent[] {
    const { text } = this.index;
    const typed = text.slice(lineStart(text, from), to);
    if (type === 'code' && /^ {0,3}(?:```|~~~)/.test(typed)) return parseMarkdown(typed).children;
    const prose = type === 'code' ? asProse(typed) : typed;
    const source = withLinksAsWords(prose, () => this.picture()).replace(/^(\s*>\s*)\[!\w+\][+-]?/, '$1');
    const standIns = [...source.matchAll(/\[(\^?)([^[\]]{1,200})\]/g)]
      .filter(([, caret, label = '']) => (caret ? this.notes : this.addresses).has(labelKey(label)))
      .map(([reference]) => `${reference}: x\n\n`);
    return parseMarkdown(`\n${standIns.join('')}***\n\n${source}`).children.slice(standIns.length + 1);
  }

  private inline(nodes: readonly PhrasingContent[]): Span[] {
    return readInline(nodes, this);
  }

  private blocksOf(node: RootContent): Block[] {
    switch (node.type) {
      case 'heading': {
        const spans = this.inline(node.children);
        return [isBlank(spans) ? { kind: 'sceneBreak' } : { kind: 'heading', level: node.depth, spans }];
      }
      case 'thematicBreak':
        return [{ kind: 'sceneBreak' }];
      case 'paragraph':
        return paragraph(this.inline(node.children));
      case 'html':
        return paragraph(this.inline([node]));
      case 'code':
        return stanzas(node.value);
      case 'list':
        return this.list(node, 0);
      case 'table':
        return [
          {
            kind: 'table',
            rows: node.children.map((row) => row.children.map((cell) => this.inline(cell.children))),
          },
        ];
      case 'footnoteDefinition':
        return node.children.flatMap((child) => this.blocksOf(child));
      case 'blockquote':
        return node.children
          .flatMap((child) => this.blocksOf(child))
          .map((block) =>
            block.kind === 'paragraph' || block.kind === 'heading'
              ? { kind: 'quotation', spans: block.spans }
              : block,
          );
      default:
        return [];
    }
  }

  private list({ children, ordered, start }: List, level: number): Block[] {
    return children.flatMap((item, at) => {
      const own: Span[][] = [];
      const after: Block[] = [];
      for (const child of item.children) {
        if (child.type === 'list') after.push(...this.list(child, level + 1));
        else if (after.length > 0) after.push(...this.blocksOf(child));
        else own.push(...this.blocksOf(child).map(asLine));
      }
      const number = ordered ? (start ?? 1) + at : undefined;
      const spans = trimLines(runTogether(own, '\n'));
      return isBlank(spans) ? after : [{ kind: 'item', level, number, spans }, ...after];
    });
  }
}

function paragraph(spans: Span[]): Block[] {
  if (isBlank(spans)) return [];
  return [
    /^(?:#|⁂|\* ?\* ?\*)$/.test(oneLine(spans)) ? { kind: 'sceneBreak' } : { kind: 'paragraph', spans },
  ];
}

/** In a novel, what Markdown takes for indented code is prose with indented first lines, or verse. */
function asProse(indented: string): string {
  return indented
    .split('\n')
    .map((line) => escapeLineStart(line.trim()))
    .join('\n')
    .replace(/(?<=[^\n\\])\n(?=[^\n])/g, '\\\n');
}

function stanzas(code: string): Block[] {
  return code.split(/\n\s*\n/).flatMap((text) => paragraph(trimLines([{ text: printable(text) }])));
}

function asLine(block: Block): Span[] {
  if (block.kind === 'sceneBreak') return [];
  if (block.kind === 'table')
    return runTogether(
      block.rows.map((row) => runTogether(row, ' ')),
      '\n',
    );
  if (block.kind !== 'item') return block.spans;
  return [{ text: block.number === undefined ? '• ' : `${block.number}. ` }, ...block.spans];
}
