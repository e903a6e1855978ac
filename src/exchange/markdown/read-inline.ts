import { Parser } from 'htmlparser2';
import type { PhrasingContent } from 'mdast';
import { isWebLink, joinSpans, printable, type Look, type Span } from '../manuscript';

/** What a paragraph may point to outside itself. */
export interface Surroundings {
  footnote(label: string): number | undefined;
  address(label: string): string | undefined;
  picture(): void;
}

const LOOK_OF_TAG = new Map<string, 'italic' | 'bold' | 'struck'>([
  ...['i', 'em', 'u', 'cite'].map((tag) => [tag, 'italic'] as const),
  ...['b', 'strong'].map((tag) => [tag, 'bold'] as const),
  ...['s', 'del', 'strike'].map((tag) => [tag, 'struck'] as const),
]);
const LINE_TAG =
  /^(?:br|hr|p|div|center|h[1-6]|li|ul|ol|table|tr|blockquote|section|details|summary|pre|figure)$/;
const SILENT_TAG =
  /^(?:a|span|font|small|big|su[bp]|mark|ins|code|kbd|abbr|q|ruby|r[tp]|t[dh]|thead|tbody|figcaption)$/;
/** An attribute must have a value, so that `<I can hear you>` stays a line of telepathy. */
const TAG = /(<\/?[a-z][a-z\d]*(?:\s+[\w:-]+\s*=\s*(?:"[^"]*"|'[^']*'|[^\s>]+))*\s*\/?>)/i;
const NOT_TEXT = /<!--[^]*?(?:-->|$)|<(script|style)\b[^]*?(?:<\/\1>|$)/gi;
const WRAP_IN_UNSPACED =
  /(?<=[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}、。，])\n(?=[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])/gu;

/** A wrapped line is not a line break. */
export const unwrapped = (text: string): string =>
  printable(text.replace(WRAP_IN_UNSPACED, '').replace(/[ \t]*\n[ \t]*/g, ' '));

class InlineReader {
  readonly spans: Span[] = [];
  private readonly byTags: Look = {};

  constructor(private readonly around: Surroundings) {}

  read(nodes: readonly PhrasingContent[], look: Look): void {
    for (const node of nodes) {
      if (node.type === 'text' || node.type === 'inlineCode') this.add(unwrapped(node.value), look);
      else if (node.type === 'break') this.add('\n', look);
      else if (node.type === 'emphasis') this.read(node.children, { ...look, italic: !look.italic });
      else if (node.type === 'strong') this.read(node.children, { ...look, bold: true });
      else if (node.type === 'delete') this.read(node.children, { ...look, struck: true });
      else if (node.type === 'html') this.html(node.value, look);
      else if (node.type === 'image' || node.type === 'imageReference') this.around.picture();
      else if (node.type === 'footnoteReference') {
        this.spans.push({ text: '', footnote: this.around.footnote(node.identifier) });
      } else {
        const link = node.type === 'link' ? node.url : this.around.address(node.identifier);
        this.read(node.children, link !== undefined && isWebLink(link) ? { ...look, link } : look);
      }
    }
  }

  private html(source: string, look: Look): void {
    source
      .replace(NOT_TEXT, '')
      .split(TAG)
      .forEach((part, at) => {
        const name = at % 2 === 1 ? (/\w+/.exec(part)?.[0].toLowerCase() ?? '') : '';
        const changed = LOOK_OF_TAG.get(name);
        if (changed) this.byTags[changed] = !part.startsWith('</');
        else if (name === 'img') this.around.picture();
        else if (LINE_TAG.test(name)) this.add('\n', look);
        else if (SILENT_TAG.test(name)) this.add(/^t[dh]$/.test(name) ? ' ' : '', look);
        else this.add(unwrapped(withoutEntities(part)), look);
      });
  }

  private add(text: string, look: Look): void {
    const opened = Object.entries(this.byTags).filter(([, isOpen]) => isOpen);
    this.spans.push({ ...look, ...Object.fromEntries(opened), text });
  }
}

function withoutEntities(source: string): string {
  let text = '';
  new Parser({ ontext: (part) => (text += part) }).end(source.replaceAll('<', '&lt;'));
  return text;
}

export function readInline(nodes: readonly PhrasingContent[], around: Surroundings): Span[] {
  const reader = new InlineReader(around);
  reader.read(nodes, {});
  return trimLines(joinSpans(reader.spans));
}

/** Without white space at the ends of lines, or empty lines at either end. */
export function trimLines(spans: readonly Span[]): Span[] {
  const trimmed = spans.map((span) => ({ ...span, text: span.text.replace(/[^\S\n]*\n[^\S\n]*/g, '\n') }));
  const sweep = (order: readonly Span[], atEdge: RegExp, atLine: RegExp, breaks: RegExp) => {
    let pattern: RegExp | undefined = atEdge;
    for (const span of order) {
      if (pattern) span.text = span.text.replace(pattern, '');
      if (span.text !== '' || span.footnote !== undefined)
        pattern = breaks.test(span.text) ? atLine : undefined;
    }
  };
  sweep(trimmed, /^\s+/, /^[^\S\n]+/, /\n$/);
  sweep(trimmed.toReversed(), /(?<!\s)\s+$/, /(?<![^\S\n])[^\S\n]+$/, /^\n/);
  return joinSpans(trimmed);
}
