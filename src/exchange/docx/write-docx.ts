import type * as Docx from 'docx';
import { pace, type Work } from '../../lore/pace';
import { isEndMark, pageOpeners } from '../divisions';
import {
  oneLine,
  type Block,
  type Heading,
  type Item,
  type Span,
  type TitledManuscript,
} from '../manuscript';
import {
  END_STYLE,
  INCH,
  manuscriptStyles,
  PAGE,
  roundedCount,
  runningHead,
  TEXT_WIDTH,
} from './standard-format';

type Library = typeof Docx;

class BodyWriter {
  /** One for each list, so that each starts at its own number. */
  readonly lists: Docx.INumberingOptions['config'][number][] = [];
  private open: { reference: string; number?: number }[] = [];
  private readonly openers: Set<Heading>;

  constructor(
    private readonly docx: Library,
    private readonly blocks: readonly Block[],
  ) {
    this.openers = pageOpeners(blocks);
  }

  *write(): Work<Docx.FileChild[]> {
    const last = this.blocks.at(-1);
    const ownEnd = last?.kind === 'paragraph' && isEndMark(oneLine(last.spans)) ? last : undefined;
    const children: Docx.FileChild[] = [];
    for (const [at, block] of this.blocks.entries()) {
      if (block.kind !== 'item') this.open = [];
      children.push(
        block === ownEnd
          ? this.paragraph(block.spans, { style: 'BodyText', alignment: 'center', indent: { firstLine: 0 } })
          : this.block(block, at),
      );
      // Word would join two tables that touch.
      if (block.kind === 'table') children.push(this.paragraph([], { style: 'TableText' }));
      yield;
    }
    if (!ownEnd) children.push(this.paragraph([{ text: 'END' }], { style: END_STYLE.replaceAll(' ', '') }));
    return children;
  }

  paragraph(spans: readonly Span[], options: Docx.IParagraphOptions): Docx.Paragraph {
    return new this.docx.Paragraph({ ...options, children: spans.flatMap((span) => this.runs(span)) });
  }

  private block(block: Block, at: number): Docx.FileChild {
    switch (block.kind) {
      case 'heading': {
        const opensPage = this.openers.has(block);
        return this.paragraph(block.spans, {
          style: `Heading${block.level}`,
          // The first page of the text is a new one already.
          ...(opensPage && { pageBreakBefore: at > 0, spacing: { before: 2 * INCH, after: INCH / 3 } }),
        });
      }
      case 'paragraph':
        return this.paragraph(block.spans, {
          style: block.spans.some(({ text }) => text.includes('\n')) ? 'Verse' : 'BodyText',
        });
      case 'quotation':
        return this.paragraph(block.spans, { style: 'Quote' });
      case 'sceneBreak':
        return this.paragraph([{ text: '#' }], { style: 'SceneBreak' });
      case 'item':
        return this.paragraph(block.spans, { numbering: this.numberingOf(block) });
      case 'table':
        return this.table(block.rows);
    }
  }

  private runs({ text, italic, bold, struck, link, footnote }: Span): Docx.ParagraphChild[] {
    const { ExternalHyperlink, FootnoteReferenceRun, TextRun } = this.docx;
    if (footnote !== undefined) return [new FootnoteReferenceRun(footnote + 1)];
    const look = { ...(italic && { italics: true }), ...(bold && { bold }), ...(struck && { strike: true }) };
    const children = text
      .split('\n')
      .map((line, at) => new TextRun({ ...look, text: line, break: Math.min(at, 1) }));
    return link === undefined ? children : [new ExternalHyperlink({ link, children })];
  }

  private numberingOf({ level: depth, number }: Item): { reference: string; level: number } {
    const level = Math.min(depth, 8);
    const before = this.open[level];
    const carriesOn =
      before && (before.number === undefined ? number === undefined : number === before.number + 1);
    const reference = carriesOn ? before.reference : `list${this.lists.length}`;
    this.open.length = level;
    this.open[level] = { reference, number };
    if (carriesOn) return { reference, level };
    const levels = Array.from({ length: level + 1 }, (_, at): Docx.ILevelsOptions => ({
      level: at,
      format: number === undefined ? 'bullet' : 'decimal',
      text: number === undefined ? '•' : `%${at + 1}.`,
      start: number,
      style: { paragraph: { indent: { left: ((at + 2) * INCH) / 2, hanging: INCH / 2 } } },
    }));
    this.lists.push({ reference, levels });
    return { reference, level };
  }

  private table(rows: Span[][][]): Docx.Table {
    const { Table, TableCell, TableRow } = this.docx;
    const columns = rows.reduce((most, row) => Math.max(most, row.length), 1);
    const columnWidths = Array.from({ length: columns }, () => Math.floor(TEXT_WIDTH / columns));
    const cell = (spans: Span[] = []) =>
      new TableCell({ children: [this.paragraph(spans, { style: 'TableText' })] });
    return new Table({
      width: { size: TEXT_WIDTH, type: 'dxa' },
      columnWidths,
      margins: { top: 60, bottom: 60, left: 100, right: 100 },
      rows: rows.map((row) => new TableRow({ children: columnWidths.map((_, at) => cell(row[at])) })),
    });
  }
}

function titlePage(
  docx: Library,
  { title, author, contact }: TitledManuscript,
  words: number,
): Docx.Paragraph[] {
  const { Paragraph, Tab, TextRun } = docx;
  const [name = '', ...address] =
    author === undefined || contact.includes(author) ? contact : [author, ...contact];
  const lineHeight = 276;
  return [
    new Paragraph({
      style: 'Contact',
      tabStops: [{ type: 'right', position: TEXT_WIDTH }],
      children: [new TextRun({ children: [name, new Tab(), roundedCount(words)] })],
    }),
    ...address.map((text) => new Paragraph({ style: 'Contact', text })),
    new Paragraph({
      style: 'Title',
      text: title,
      spacing: { before: Math.max(INCH, 3.75 * INCH - address.length * lineHeight) },
    }),
    ...(author === undefined ? [] : [new Paragraph({ style: 'Byline', text: `by ${author}` })]),
  ];
}

/** A Word file in standard manuscript format. */
export async function writeDocx(manuscript: TitledManuscript, words: number): Promise<Buffer> {
  const docx = await import('docx');
  const { title, author = '', language, blocks } = manuscript;
  const body = new BodyWriter(docx, blocks);
  const children = await pace(body.write());
  const head = new docx.TextRun({
    children: [runningHead(title, manuscript.author), docx.PageNumber.CURRENT],
  });
  const footnotes = manuscript.footnotes.map((paragraphs, at) => {
    const [first = [], ...rest] = paragraphs;
    const lines = [[{ text: ' ' }, ...first], ...rest];
    return [
      at + 1,
      { children: lines.map((spans) => body.paragraph(spans, { style: 'FootnoteText' })) },
    ] as const;
  });
  const document = new docx.Document({
    title,
    creator: author,
    lastModifiedBy: author,
    styles: manuscriptStyles(language),
    numbering: { config: body.lists },
    footnotes: Object.fromEntries(footnotes),
    sections: [
      { properties: { page: PAGE }, children: titlePage(docx, manuscript, words) },
      {
        properties: { type: 'nextPage', page: { ...PAGE, pageNumbers: { start: 1 } } },
        headers: {
          default: new docx.Header({ children: [new docx.Paragraph({ style: 'Header', children: [head] })] }),
        },
        children,
      },
    ],
  });
  return docx.Packer.toBuffer(document);
}
