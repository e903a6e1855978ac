import { LoreloomError } from '../../errors';
import { escapeLineStart } from '../../markdown/escape';
import { parseMarkdown } from '../../markdown/parse';
import { joinSpans, plainText, type Span } from '../manuscript';
import { readInline, trimLines } from './read-inline';

type Emphasis = 'bold' | 'italic' | 'struck';

const MARKS: Record<Emphasis, string> = { bold: '**', italic: '*', struck: '~~' };
const TAGS: Record<Emphasis, string> = { bold: 'strong', italic: 'em', struck: 'del' };
const EMPHASES = ['bold', 'italic', 'struck'] as const;

const ALWAYS_ESCAPED = /[\\*`~<|]|&(?=#?\w{1,32};)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;
/** Brackets such as those of "[sic]" are text already. These could be a link, a footnote, a task or a callout. */
const LINK_LIKE = /\[[[^!]|\][([:]|^\[[ x]\]/im;
const ADDRESS = /www(?=\.)|https?(?=:)|[\w.+-](?=@)/gi;

/** The marks of a private note count wherever they stand, so a backslash before one is not enough. */
export const withoutNoteMarks = (markdown: string): string =>
  markdown.replace(/%(?=%)/g, '%\\').replaceAll('<!--', '<\\!--');

/**
 * Markdown that reads back as these words in this look. Where asterisks would not, as in `*“Go”*said`, it uses HTML
 * tags. With `lineBreak`, the result is one line.
 */
export function writeInline(given: readonly Span[], lineBreak = '\\\n'): string {
  const spans = trimLines(joinSpans(given));
  const plain = compose(spans, false);
  const markdown = /[*~\\<[&]/.test(plain) && !readsAs(plain, spans) ? compose(spans, true) : plain;
  return markdown.split('\n').map(asOwnLine).join(lineBreak);
}

/** A tag or a bracket that is still bare here is markup of our own. */
const asOwnLine = (line: string): string => (/^[<[]/.test(line) ? line : escapeLineStart(line));

function compose(spans: readonly Span[], withTags: boolean): string {
  const hasBrackets =
    withTags ||
    LINK_LIKE.test(plainText(spans)) ||
    spans.some((span) => (span.link ?? span.footnote) !== undefined);
  const escape = (text: string): string => {
    const escaped = text.replace(ALWAYS_ESCAPED, '\\$&');
    const bracketed = hasBrackets ? escaped.replace(/[[\]]|!$|^[(:]/g, '\\$&') : escaped;
    return withTags ? bracketed.replace(ADDRESS, '$&\\') : bracketed;
  };

  const nest = (inner: readonly Span[], [emphasis, ...rest]: readonly Emphasis[]): string => {
    if (!emphasis) {
      return inner
        .map(({ text, footnote }) => (footnote === undefined ? escape(text) : `[^${footnote + 1}]`))
        .join('');
    }
    const [open, close] = withTags
      ? [`<${TAGS[emphasis]}>`, `</${TAGS[emphasis]}>`]
      : [MARKS[emphasis], MARKS[emphasis]];
    return runsOf(inner, (span) => Boolean(span[emphasis]))
      .map((run) => (run[0]?.[emphasis] ? wrap(nest(run, rest), open, close) : nest(run, rest)))
      .join('');
  };

  // The emphasis that covers most goes outside.
  const extent = (emphasis: Emphasis) => plainText(spans.filter((span) => span[emphasis])).length;
  const order = EMPHASES.toSorted((a, b) => extent(b) - extent(a));
  const linked = runsOf(spans, ({ link }) => link).map((run) => {
    const link = run[0]?.link;
    return link === undefined ? nest(run, order) : wrap(nest(run, order), '[', `](${destination(link)})`);
  });
  return withoutNoteMarks(linked.join(''));
}

function destination(link: string): string {
  return link.replace(/[\s()<>\\|]/g, (mark) =>
    Buffer.from(mark).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
}

/** White space stays outside the marks. */
function wrap(markdown: string, open: string, close: string): string {
  const inner = markdown.trim();
  if (inner === '') return markdown;
  const start = markdown.length - markdown.trimStart().length;
  return markdown.slice(0, start) + open + inner + close + markdown.slice(start + inner.length);
}

function runsOf(spans: readonly Span[], keyOf: (span: Span) => unknown): Span[][] {
  const runs: Span[][] = [];
  spans.forEach((span, at) => {
    const before = spans[at - 1];
    if (before && keyOf(before) === keyOf(span)) runs.at(-1)?.push(span);
    else runs.push([span]);
  });
  return runs;
}

function readsAs(markdown: string, spans: readonly Span[]): boolean {
  const footnotes = spans.flatMap(({ footnote }) =>
    footnote === undefined ? [] : `\n\n[^${footnote + 1}]: x`,
  );
  const source = markdown.split('\n').map(asOwnLine).join('\\\n') + footnotes.join('');
  try {
    const [paragraph] = parseMarkdown(source).children;
    if (paragraph?.type !== 'paragraph') return false;
    const read = readInline(paragraph.children, {
      footnote: (label) => Number(label) - 1,
      address: () => undefined,
      picture: () => undefined,
    });
    return signature(read) === signature(spans);
  } catch (error) {
    if (error instanceof LoreloomError) return false;
    throw error;
  }
}

/** Each character with its emphasis, which white space does not show. */
function signature(spans: readonly Span[]): string {
  return spans
    .map((span) => {
      const look = EMPHASES.map((emphasis) => Number(Boolean(span[emphasis]))).join('');
      return span.footnote === undefined ? span.text.replace(/\S/gu, `$&${look}`) : `[${span.footnote}]`;
    })
    .join('');
}
