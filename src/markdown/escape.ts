import { toLf } from './line-ends';
import { MAX_NESTING } from './nesting';
import { descendants, parseMarkdown, rangeOf } from './parse';

/** Where each mark that could start a block stands, at the start of a line. */
const BLOCK_MARK =
  /^(?:(?=#{1,6}(?:[ \t]|$)|>|[-+*](?:[ \t]|$)|=+[ \t]*$|[-|: \t]*-[-|: \t]*$|([*_])(?:[ \t]*\1){2,}[ \t]*$|```|~~~|<[a-zA-Z/!?]|\[[^\]]*\]:)|\d{1,9}(?=[.)](?:[ \t]|$)))/;
/** Escapes do not work inside a bare web address, so one that needs them must not be read as an address. */
const ADDRESS_WITH_ESCAPES = /(www(?=\.)|https?(?=:))(?=\S{0,2000}(?:[\\*~`<[\]]|[ \t]\n|\s$))/gi;
const INLINE_MARK = /[*_~`<[]/g;

/**
 * Markdown that reads back as exactly `text`. Marks that the parser would leave alone anyway, as in `snake_case`,
 * `2 * 3` or `[[a wiki link]]`, get no backslash.
 */
export function escapeInline(text: string): string {
  const lines = escapeEscapes(toLf(text))
    .split('\n')
    .map((line) => escapeLineStart(line).replace(/^[ \t]|[ \t]$/g, asReference));
  return escapeMarkup(lines.join('\n').replace(/^\n|\n$|(?<=\n)\n/g, asReference));
}

/** Escapes what would be markup in the middle of a line. */
export function escapeMarks(text: string): string {
  return escapeMarkup(escapeEscapes(text));
}

/** Backslashes and ampersands that would themselves be read as escapes. */
function escapeEscapes(text: string): string {
  return text
    .replace(/\\(?=[!-/:-@[-`{-~\n]|[ \t](?:\n|$)|$)|&(?=#?\w{1,32};)/g, '\\$&')
    .replace(ADDRESS_WITH_ESCAPES, '$1\\');
}

/** Asks the parser which marks it would read as markup, unless there are too many to ask about one by one. */
function escapeMarkup(literal: string): string {
  const marks = literal.match(INLINE_MARK)?.length ?? 0;
  if (marks === 0) return literal;
  if (literal.replace(/[^*_~`<[\]]/g, '').length > MAX_NESTING) {
    return literal.replace(/\\[^]|[*_~`<[\]]/g, (found) => (found.length > 1 ? found : `\\${found}`));
  }
  let escaped = literal;
  for (let round = 0; round < marks; round++) {
    const at = firstMarkup(escaped);
    if (at === undefined) break;
    const run = /^(?:\*+|_+|~+|`+|[^])/.exec(escaped.slice(at))?.[0] ?? '';
    escaped = escaped.slice(0, at) + run.replace(/[^]/g, '\\$&') + escaped.slice(at + run.length);
  }
  return escaped;
}

/** Stops a line from being read as a heading, quote, list item, rule or other block. */
export function escapeLineStart(line: string): string {
  const at = BLOCK_MARK.exec(line)?.[0].length;
  if (at === undefined || /^[ \t]/.test(line)) return line;
  const run = /^(?:`+|~+|[^])/.exec(line.slice(at))?.[0] ?? '';
  return line.slice(0, at) + run.replace(/[^]/g, '\\$&') + line.slice(at + run.length);
}

/** A bare web address still reads as its own text, so it does not count. */
function firstMarkup(inline: string): number | undefined {
  const lead = 'x ';
  const source = lead + inline.replaceAll('\n', ' ');
  for (const node of descendants(parseMarkdown(source)).slice(2)) {
    const { from } = rangeOf(node);
    if (node.type === 'text' || (node.type === 'link' && !/[<[]/.test(source.charAt(from)))) continue;
    return from - lead.length + (node.type === 'image' ? 1 : 0);
  }
  return undefined;
}

function asReference(character: string): string {
  return `&#${character.charCodeAt(0)};`;
}
