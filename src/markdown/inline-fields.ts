// Fields that share a line with another, as in `**Eyes:** green | **Age:** 3`.
import type { Range } from './splices';

/** A later field's label, from the start of what separates it from the value before. */
export interface InlineLabel extends Range {
  key: string;
  /** It stands in brackets, as in `[Age:: 3]`, so its value ends at the closing one. */
  closer?: string;
}

const DIVIDER = String.raw`[|·•]|<br ?/?>|(?<=\s)[-–—/](?=\s)`;
const SEPARATOR = String.raw`(?:${DIVIDER}|[,;，；、])\s*`;
const WORD = String.raw`\p{L}[\p{L}\p{M}\p{N}'’_-]{0,29}`;
const WORDS = `${WORD}(?: ${WORD}){0,3}`;
const EMPHASISED = String.raw`(?<mark>\*{1,3}|_{1,3})(?<key>[^*_:：\s][^*:：\n]{0,59}?)(?:(?:::?|：)\k<mark>|\k<mark> ?(?:::?|：))`;
const COLON = String.raw`(?::(?=\s|$)|：)`;

/** The plainer a label is, the more it takes to set it off from the value before. */
const LABELS = [
  String.raw`(?:${SEPARATOR}|(?<!\S))${EMPHASISED}`,
  String.raw`(?:${SEPARATOR})?(?<bracket>[[(])(?<key>${WORDS})::`,
  String.raw`${SEPARATOR}(?<key>${WORDS})::(?=\s|$)`,
  String.raw`(?<!\S)(?<key>${WORD})::(?=\s|$)`,
  String.raw`(?:[|·•]|<br ?/?>)\s*(?<key>${WORDS})${COLON}`,
  String.raw`(?:${SEPARATOR}|(?<=\.) +|(?<=\s\s))(?<key>\p{Lu}[\p{L}\p{M}-]{1,29}(?: \p{Ll}{1,30}){0,2})${COLON}`,
  String.raw`${SEPARATOR}(?<key>${WORD})${COLON}`,
].map((source) => new RegExp(source, 'gu'));

/** A label inside one of these is part of the value: `dead (from: Chapter 9)`. */
const ENCLOSED =
  /\[\[[^\]]{0,300}\]\]|\[[^\]]{0,300}\]|\([^)]{0,300}\)|`[^`]{0,300}`|"[^"]{0,300}"|“[^”]{0,300}”/g;

/** The labels of further fields in all that follows a field's own label, in order. */
export function inlineLabels(value: string): InlineLabel[] {
  if (!/[:：]/.test(value)) return [];
  const open = value.replace(ENCLOSED, (part) =>
    /^[[(][^:[]+::/.test(part) ? part : '\uFFFC'.repeat(part.length),
  );
  const found = LABELS.flatMap((pattern) => [...open.matchAll(pattern)]).sort((a, b) => a.index - b.index);
  const labels: InlineLabel[] = [];
  for (const { 0: label, index: from, groups: { key = '', bracket } = {} } of found) {
    if (from < (labels.at(-1)?.to ?? 0)) continue;
    const keyAt = from + label.lastIndexOf(key);
    labels.push({
      from,
      to: from + label.length,
      key: value.slice(keyAt, keyAt + key.length).trim(),
      ...(bracket && { closer: bracket === '[' ? ']' : ')' }),
    });
  }
  return labels;
}

/** How much of `text`, which follows a label, is its value and not a closing bracket or a divider. */
export function valueLength(text: string, closer?: string): number {
  const closes = closer === undefined ? -1 : text.lastIndexOf(closer);
  const value = (closes < 0 ? text : text.slice(0, closes)).trimEnd();
  return value.replace(/(?<=\s)[|·•]$|<br ?\/?>$/, '').trimEnd().length;
}
