// A document's paragraphs and tables in order, each with what its layout says about it.
import type { Work } from '../../lore/pace';
import { isBlank, joinSpans, runTogether, type Span } from '../manuscript';
import { trimLines } from '../markdown/read-inline';
import type { Numbered, Numbering } from './numbering';
import { RunReader, type RunContext } from './runs';
import { isOn, nearest, type Style } from './styles';
import { alternativeIn, child, valueOf, within, type Element } from './xml';

export interface Paragraph {
  spans: Span[];
  /** Its style's name and those that the style is based on, in lower case. */
  styles: string[];
  /** From 1, if it is styled as a heading. */
  outline?: number;
  numbered?: Numbered;
  isCentred?: boolean;
  isQuoted?: boolean;
  startsPage?: boolean;
  /** A rule or an ornament, with no words. */
  isRule?: boolean;
  /** Set for a table, which has no spans. */
  rows?: Span[][][];
}

const QUOTE_STYLE = /quot(?:e|ation)|block ?text|epigraph|extract/;
const CONTENTS_STYLE = /^(?:toc ?(?:\d|heading)|contents (?:\d|heading))$/;

export class ParagraphReader {
  private readonly paragraphs: Paragraph[] = [];
  private isPageTurned = false;
  /** The start of a paragraph whose end was deleted as a tracked change. */
  private carried: Span[] = [];

  constructor(
    private readonly context: RunContext,
    private readonly numbering: Numbering,
  ) {}

  *read(container: Element): Work<Paragraph[]> {
    yield* this.walk(container);
    if (!isBlank(this.carried)) this.add({ spans: trimLines(this.carried), styles: [] });
    return this.paragraphs;
  }

  /** A cell's or a footnote's paragraphs, with no structure. */
  linesOf(container: Element): Span[][] {
    const work = new ParagraphReader(this.context, this.numbering).read(container);
    let step = work.next();
    while (!step.done) step = work.next();
    return step.value
      .flatMap(({ spans, numbered, rows }) => {
        if (rows) this.context.losses.add('cell', rows.flat().length);
        const label = numbered && { text: numbered.number === undefined ? '• ' : `${numbered.label} ` };
        return rows?.map((row) => runTogether(row, ' ')) ?? [label ? [label, ...spans] : spans];
      })
      .filter((spans) => !isBlank(spans));
  }

  private *walk(container: Element): Work<void> {
    const { losses } = this.context;
    for (const element of container.children) {
      const { name } = element;
      if (name === 'p') this.paragraph(element);
      else if (name === 'tbl') this.table(element);
      else if (name === 'altChunk') losses.add('embedded');
      else if (name === 'del' || name === 'moveFrom') losses.add('tracked');
      else if (name === 'AlternateContent') yield* this.walk(alternativeIn(element));
      else yield* this.walk(element);
      yield;
    }
  }

  private paragraph(element: Element): void {
    const { styles, losses } = this.context;
    const own = child(element, 'pPr');
    const style = styles.get(valueOf(own, 'pStyle'));
    const runs = new RunReader(this.context, style);
    runs.read(element);
    const isEmpty = runs.pages.every(isBlank);
    if (!isEmpty) losses.add('symbol', runs.symbols);
    if (child(own, 'pPrChange')) losses.add('tracked');
    runs.pages[0]?.unshift(...this.carried.splice(0));

    const mark = child(own, 'rPr');
    // A drop capital is a paragraph of its own to Word.
    const isDropCap = /^(?:drop|margin)$/.test(child(own, 'framePr')?.attributes.dropCap ?? '');
    if (isDropCap || (child(mark, 'del') ?? child(mark, 'moveFrom'))) {
      if (!isDropCap && within(element, 'del').length === 1) losses.add('tracked');
      this.carried = runTogether(runs.pages, ' ');
    } else if (CONTENTS_STYLE.test(style.names[0] ?? '')) {
      losses.add('contents', Number(!isEmpty));
      this.isPageTurned ||= runs.pages.length > 1;
    } else this.addPages(runs, own, style);

    for (const box of runs.textBoxes) {
      const lines = this.linesOf(box);
      losses.add('textBox', Number(lines.length > 0));
      for (const spans of lines) this.paragraphs.push({ spans, styles: [], isQuoted: true });
    }
    const section = child(own, 'sectPr');
    this.isPageTurned ||= section !== undefined && valueOf(section, 'type') !== 'continuous';
  }

  private addPages({ pages, hasOrnament }: RunReader, own: Element | undefined, style: Style): void {
    const layers = [own, ...style.paragraph];
    const layout = {
      styles: style.names,
      outline: outlineOf(layers, style),
      isCentred: valueOf(nearest(layers, 'jc'), 'jc') === 'center',
      isQuoted: style.names.some((name) => QUOTE_STYLE.test(name)) || isInset(layers),
    };
    const numbering = layers.map((layer) => child(layer, 'numPr'));
    const list = valueOf(nearest(numbering, 'numId'), 'numId');
    const numbered =
      list === undefined ? undefined : this.numbering.next(list, valueOf(nearest(numbering, 'ilvl'), 'ilvl'));
    const first = Math.max(
      0,
      pages.findIndex((spans) => !isBlank(spans)),
    );
    this.isPageTurned ||= isOn(layers, 'pageBreakBefore');
    pages.forEach((page, at) => {
      this.isPageTurned ||= at > 0;
      if (isBlank(page) && pages.length > 1) return;
      const spans = trimLines(joinSpans(page));
      this.add({
        ...layout,
        spans,
        numbered: at === first ? numbered : undefined,
        isRule: hasOrnament && isBlank(spans),
      });
    });
    // Word turns a typed *** or --- into a border under the paragraph above.
    const borders = child(own, 'pBdr')?.children.filter(
      ({ attributes }) => !/^(?:nil|none)$/.test(attributes.val ?? ''),
    );
    const isRuledOff = borders?.length === 1 && borders[0]?.name === 'bottom';
    if (isRuledOff || style.names[0] === 'horizontal line') this.add({ spans: [], styles: [], isRule: true });
  }

  private table(element: Element): void {
    const { losses } = this.context;
    const rows = within(element, 'tr').flatMap((row) => {
      if (child(child(row, 'trPr'), 'del')) {
        losses.add('tracked');
        return [];
      }
      const cells = within(row, 'tc').flatMap((cell) => {
        const properties = child(cell, 'tcPr');
        const width = Math.min(Number(valueOf(properties, 'gridSpan')) || 1, 63);
        losses.add('cell', Number(width > 1 || valueOf(properties, 'vMerge') === 'restart'));
        return [runTogether(this.linesOf(cell), '\n'), ...Array.from({ length: width - 1 }, () => [])];
      });
      return cells.length > 0 ? [cells] : [];
    });
    if (!rows.flat().every(isBlank)) this.add({ spans: [], styles: [], rows });
  }

  private add(paragraph: Paragraph): void {
    this.paragraphs.push({ ...paragraph, startsPage: this.isPageTurned });
    // Empty lines often push a chapter's heading down its page.
    if (paragraph.rows ?? paragraph.numbered ?? !isBlank(paragraph.spans)) this.isPageTurned = false;
  }
}

function outlineOf(layers: readonly (Element | undefined)[], { names }: Style): number | undefined {
  const stated = valueOf(nearest(layers, 'outlineLvl'), 'outlineLvl');
  if (stated !== undefined) return /^[0-8]$/.test(stated) ? Number(stated) + 1 : undefined;
  const level = names.map((name) => /^heading ?([1-9])$/.exec(name)?.[1]).find(Boolean);
  return level === undefined ? undefined : Number(level);
}

/** Set in from both margins, as a letter or an extract is. */
function isInset(layers: readonly (Element | undefined)[]): boolean {
  const { left, start, right, end } = child(nearest(layers, 'ind'), 'ind')?.attributes ?? {};
  return Number(left ?? start) >= 360 && Number(right ?? end) >= 360;
}
