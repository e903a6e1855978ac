import { isMap, isScalar, isSeq, parseDocument } from 'yaml';
import { HIDDEN } from '../../lore/prose';
import { frontMatterEnd } from '../../markdown/parse';
import type { Metadata, Scalar, SearchField } from '../search-api';
import { fieldName } from './filter';

/** What Loreloom works out for itself. Neither front matter nor the writer can set these. */
export const OWN_FIELDS = ['kind', 'file', 'format', 'page', 'modified', 'added'];

/** These can be filtered by even while nothing has them. */
export const STANDARD_FIELDS = [...OWN_FIELDS, 'title', 'chapter', 'type', 'tags', 'date'];

const LONGEST_VALUE = 300;
const LONGEST_FRONT_MATTER = 50_000;
const MOST_VALUES_LISTED = 30;
const INLINE_TAG = /(?<=^|\s)#([\p{L}_][\p{L}\p{M}\p{N}_/-]{0,100})/gu;

function scalarsOf(node: unknown): Scalar[] {
  if (isSeq(node)) return node.items.flatMap(scalarsOf);
  const text = isScalar(node) && typeof node.value === 'string' ? node.value.trim() : '';
  return text === '' || text === 'null' || text.length > LONGEST_VALUE ? [] : [typed(text)];
}

/** A number or a switch, if it would be written back the same. So "007" stays as it is. */
export function typed(text: string): Scalar {
  if (text === 'true' || text === 'false') return text === 'true';
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}

function frontMatterOf(masked: string): [string, Scalar | Scalar[]][] {
  const end = frontMatterEnd(masked) ?? Infinity;
  if (end > LONGEST_FRONT_MATTER) return [];
  const yaml = masked.slice(masked.indexOf('\n') + 1, masked.lastIndexOf('\n', end - 1) + 1);
  const { contents } = parseDocument(yaml.replaceAll(HIDDEN, ''), { schema: 'failsafe', uniqueKeys: false });
  return (isMap(contents) ? contents.items : []).flatMap(({ key, value }) => {
    const [name] = scalarsOf(key);
    const values = scalarsOf(value);
    if (name === undefined || values[0] === undefined) return [];
    return [[fieldName(String(name)), isSeq(value) ? values : values[0]]];
  });
}

export function tagsOf(...lists: (Scalar | Scalar[] | undefined)[]): { tags?: string[] } {
  const names = lists.flatMap((list) => list ?? []).flatMap((tag) => String(tag).split(/\s*,\s*|\s+(?=#)/));
  const tags = [...new Set(names.map((tag) => tag.replace(/^#/, '')).filter(Boolean))];
  return tags.length > 0 ? { tags } : {};
}

export function inlineTagsOf(masked: string): string[] {
  return masked.includes('#') ? [...masked.matchAll(INLINE_TAG)].map(([, tag = '']) => tag) : [];
}

/** What the front matter of a masked Markdown file says. One with a mistake gives what can still be read. */
export function statedIn(masked: string): Metadata {
  const pairs = frontMatterOf(masked).filter(([name]) => !OWN_FIELDS.includes(name));
  const isTags = (name: string) => name === 'tag' || name === 'tags';
  return {
    ...Object.fromEntries(pairs.filter(([name]) => !isTags(name))),
    ...tagsOf(...pairs.flatMap(([name, value]) => (isTags(name) ? value : []))),
  };
}

/** Each field that any of these has, with its commonest values. */
export function fieldsOf(all: Iterable<Metadata>): SearchField[] {
  const counts = new Map<string, Map<Scalar, number>>();
  for (const metadata of all) {
    for (const [name, values] of Object.entries(metadata)) {
      const own = counts.get(name) ?? new Map<Scalar, number>();
      counts.set(name, own);
      for (const value of [values].flat()) own.set(value, (own.get(value) ?? 0) + 1);
    }
  }
  const rank = (name: string) =>
    STANDARD_FIELDS.includes(name) ? STANDARD_FIELDS.indexOf(name) : STANDARD_FIELDS.length;
  return [...counts]
    .sort(([a], [b]) => rank(a) - rank(b) || a.localeCompare(b))
    .map(([name, own]) => {
      const commonest = [...own].sort(([, a], [, b]) => b - a).slice(0, MOST_VALUES_LISTED);
      const kept = new Set(commonest.map(([value]) => value));
      const values = [...own.keys()];
      return { name, values: values.filter((value) => kept.has(value)), count: own.size, ...rangeOf(values) };
    });
}

function rangeOf(values: Scalar[]): Pick<SearchField, 'range'> {
  const ordered = values.every((value) => typeof value === 'number')
    ? values.toSorted((a, b) => a - b)
    : values.every((value) => /^\d{4}-\d\d-\d\d/.test(String(value)))
      ? values.toSorted()
      : [];
  const [least, greatest] = [ordered[0], ordered.at(-1)];
  return least === undefined || greatest === undefined ? {} : { range: [least, greatest] };
}
