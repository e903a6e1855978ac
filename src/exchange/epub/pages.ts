// The book's text as XHTML, one page a chapter.
import type { Work } from '../../lore/pace';
import { pageOpeners } from '../divisions';
import { oneLine, type Block, type Item, type Span, type TitledManuscript } from '../manuscript';

export interface Page {
  file: string;
  title: string;
  /** Its heading's level, for the table of contents. */
  level: number;
  body: string;
}

export const escapeXml = (text: string): string =>
  text.replace(/[&<>"]/g, (mark) => `&${{ '&': 'amp', '<': 'lt', '>': 'gt' }[mark] ?? 'quot'};`);

/** Percent-encodes what browsers forgive in an address and the EPUB checker does not. */
function hrefOf(link: string): string {
  const [address = '', ...fragment] = new URL(link).href.split('#');
  return escapeXml(
    [address, ...(fragment.length > 0 ? [fragment.join('%23')] : [])]
      .join('#')
      .replace(/%(?![\da-f]{2})|[ "<>[\\\]^`{|}]/gi, encodeURIComponent),
  );
}

class PageWriter {
  private readonly cited: number[] = [];

  constructor(private readonly footnotes: readonly Span[][][]) {}

  *write(blocks: readonly Block[]): Work<string> {
    const parts: string[] = [];
    const lists: string[] = [];
    for (const [at, block] of blocks.entries()) {
      const isQuoted = (step: number) => blocks[at + step]?.kind === 'quotation';
      if (block.kind === 'item') parts.push(this.item(block, lists));
      else if (block.kind === 'quotation') {
        const html = this.block(block);
        parts.push(`${isQuoted(-1) ? '' : '<blockquote>'}${html}${isQuoted(1) ? '' : '</blockquote>'}`);
      } else parts.push(this.block(block));
      if (blocks[at + 1]?.kind !== 'item' && lists.length > 0) parts.push(closeLists(lists, 0));
      yield;
    }
    return [...parts, ...this.cited.map((at) => this.footnote(at))].join('\n');
  }

  private block(block: Exclude<Block, Item>): string {
    if (block.kind === 'sceneBreak') return '<hr/>';
    if (block.kind === 'table') {
      const row = (cells: Span[][], tag: string) =>
        `<tr>${cells.map((cell) => `<${tag}>${this.inline(cell)}</${tag}>`).join('')}</tr>`;
      return `<table>${block.rows.map((cells, at) => row(cells, at === 0 ? 'th' : 'td')).join('\n')}</table>`;
    }
    const html = this.inline(block.spans);
    if (block.kind === 'heading') return `<h${block.level}>${html}</h${block.level}>`;
    return `<p${html.includes('<br/>') ? ' class="verse"' : ''}>${html}</p>`;
  }

  /** `lists` holds the tag of each open list, whose last item is open too. */
  private item({ level, number, spans }: Item, lists: string[]): string {
    const tag = number === undefined ? 'ul' : 'ol';
    const carriesOn = lists[level] === tag;
    const closed = closeLists(lists, level + Number(carriesOn));
    if (!carriesOn) lists.push(tag);
    const opening = carriesOn ? '</li>' : `<${tag}${number === undefined ? '' : ` start="${number}"`}>`;
    return `${closed}${opening}<li>${this.inline(spans)}`;
  }

  private footnote(at: number): string {
    const [first = '', ...rest] = this.footnotes[at]?.map((spans) => this.inline(spans)) ?? [];
    const lines = [`<a href="#mark${at + 1}" role="doc-backlink">${at + 1}.</a> ${first}`, ...rest];
    const text = lines.map((line) => `<p>${line}</p>`).join('');
    return `<aside id="note${at + 1}" epub:type="footnote" role="doc-footnote">${text}</aside>`;
  }

  private inline(spans: readonly Span[]): string {
    return spans.map((span) => this.span(span)).join('');
  }

  private span({ text, italic, bold, struck, link, footnote }: Span): string {
    if (footnote !== undefined) {
      this.cited.push(footnote);
      const n = footnote + 1;
      return `<sup><a id="mark${n}" href="#note${n}" epub:type="noteref" role="doc-noteref">${n}</a></sup>`;
    }
    let html = escapeXml(text).replaceAll('\n', '<br/>');
    if (italic) html = `<em>${html}</em>`;
    if (bold) html = `<strong>${html}</strong>`;
    if (struck) html = `<s>${html}</s>`;
    return link === undefined ? html : `<a href="${hrefOf(link)}">${html}</a>`;
  }
}

function closeLists(lists: string[], kept: number): string {
  return lists.splice(kept).reduceRight((html, tag) => `${html}</li></${tag}>`, '');
}

export function* pagesOf({ title, blocks, footnotes }: TitledManuscript): Work<Page[]> {
  const openers = pageOpeners(blocks);
  const starts = blocks.flatMap((block, at) =>
    at === 0 || (block.kind === 'heading' && openers.has(block)) ? at : [],
  );
  const pages: Page[] = [];
  for (const [position, start] of starts.entries()) {
    const first = blocks[start];
    const heading = first?.kind === 'heading' ? first : undefined;
    pages.push({
      file: `part-${String(position + 1).padStart(3, '0')}.xhtml`,
      title: oneLine(heading?.spans ?? []) || title,
      level: heading?.level ?? Infinity,
      body: yield* new PageWriter(footnotes).write(blocks.slice(start, starts[position + 1])),
    });
  }
  return pages;
}
