import type { BlockIndex } from '../markdown/block-index';
import { readFields, type Field } from '../markdown/fields';
import { privateRanges } from '../markdown/private-notes';
import type { Range } from '../markdown/splices';
import type { EntryHome, EntryType } from './entry';
import { collapseSpaces } from './names';
import { blankOut } from './prose';
import { typeNamedBy } from './type-words';

export type Pair = [key: string, value: string];

/** What one heading, note or sheet says of a subject, before it is merged with the others. */
export interface Description {
  name: string;
  type?: EntryType;
  aliases: string[];
  fields: Pair[];
  file: string;
  range: Range;
  home: EntryHome;
}

const ALIAS_KEY =
  /^(?:alias(?:es)?|a\.?k\.?a\.?|also known as|also called|known as|nicknames?|other names|surnoms?|别名|別名|又名)$/i;
const TYPE_KEY = /^(?:type|kind|category)$/i;
/** A list item: anything up to a separator that is outside brackets and quotes. */
const LIST_ITEM = /(?:\[\[[^\]]*\]\]|\([^)]*\)|"[^"]*"|“[^”]*”|[^,;，、；])+/g;

const NO_ALIAS =
  /^(?:(?:[Nn]one|[Uu]nknown|[Nn]othing|[Nn]ot?)(?: \p{Ll}+)*|NONE|[Nn]\/[Aa]|TB[ACD]|tb[acd]|TODO|todo)[.!?…]*$/u;
/** A word that only a sentence has, or a full stop that does not end an abbreviation. */
const PROSE =
  /(?:^|\s)(?:[Ss]?[Hh]e|[Tt]hey|is|was|are|has|calls?|called|goes|only|but|when|by|yet|etc)(?:\s|\.|$)|[!?…。]$|(?<!\b(?:\p{Lu}|Jr|Sr|Esq))\.$/u;

export const isAliasKey = (key: string): boolean => ALIAS_KEY.test(key.trim());

export function withoutPrivateNotes(text: string): string {
  return collapseSpaces(blankOut(text, privateRanges(text), ' '));
}

/** A name without its link, emphasis, quotes, emoji or a remark in brackets. */
export function plainName(markdown: string): string {
  return collapseSpaces(
    markdown
      .replace(/\[\[(?:[^\]|]*\|)?([^\]]*)\]\]/g, '$1')
      .replace(/\[([^\]]*)\]\([^)]*\)/g, '$1')
      .replace(/\p{Extended_Pictographic}|\uFE0F|\u200D/gu, '')
      .replace(/\\(?=\p{P})/gu, ''),
  ).replace(/^[*_"“]+(.*?)[*_"”]+$/, '$1');
}

export function splitAliases(value: string): string[] {
  return (
    value
      .replace(/^\[(?!\[)(.*)\]$/, '$1')
      .replaceAll(' / ', ',')
      .match(LIST_ITEM) ?? []
  )
    .map((item) => plainName(item.replace(/\s\([^)]*\)\s*$/, '')))
    .filter((alias) => /[\p{L}\p{N}]/u.test(alias) && !NO_ALIAS.test(alias));
}

/** Whether another name can follow the value after a comma. It cannot follow "none so far" or a sentence. */
export function isListOfNames(value: string): boolean {
  const isName = (item: string): boolean =>
    /[\p{L}\p{N}]/u.test(item) && !NO_ALIAS.test(item) && !PROSE.test(item) && item.split(' ').length <= 6;
  const bare = value.replace(/\([^)]*\)|\[\[[^\]]*\]\]|"[^"]*"|“[^”]*”/g, (part) =>
    part.startsWith('(') ? '' : 'X',
  );
  return value.trim() === '' || bare.split(/[,;，、；]| \/ /).every((item) => isName(plainName(item)));
}

/** Sorts keys and values into aliases, a stated type and the rest. */
export function sortPairs(pairs: readonly Pair[]): Pick<Description, 'type' | 'aliases' | 'fields'> {
  const stated = pairs.find(([key, value]) => TYPE_KEY.test(key) && typeNamedBy(value));
  // "Type: city" tells the type and is a fact as well. "Type: place" is only the first.
  const isOnlyType = (pair: Pair): boolean =>
    pair === stated &&
    /^(?:character|person|place|location|faction|item|concept|event|other)s?$/i.test(pair[1]);
  return {
    type: stated && typeNamedBy(stated[1]),
    aliases: pairs.flatMap(([key, value]) => (isAliasKey(key) ? splitAliases(value) : [])),
    fields: pairs.filter((pair) => !isAliasKey(pair[0]) && !isOnlyType(pair)),
  };
}

/** The fields in `range`, less those whose value is only a plug-in's code. */
export function fieldsIn(index: BlockIndex, range: Range): Field[] {
  return readFields(index, range).filter(({ value }) => !/`(?:[A-Z]+\[|\$?=)/.test(value));
}

export const pairOf = ({ key, value }: Field): Pair => [key, value];

/** How to add to the section whose own text, up to its first sub-heading, is `own`. */
export function sectionHome(
  index: BlockIndex,
  section: string[],
  own: Range,
  fields: readonly Field[],
): EntryHome {
  const listing = fields.filter(({ key }) => isAliasKey(key));
  const [field] = listing;
  if (!field) return { kind: 'section', section };
  const { key, value, valueRange } = field;
  const asTyped = collapseSpaces(index.text.slice(valueRange.from, valueRange.to));
  const repeated = listing.some((other) => other !== field && other.key.toLowerCase() === key.toLowerCase());
  const aliasesFixed = repeated || asTyped !== value || valueRange.from > own.to || /^\[(?!\[)/.test(value);
  return { kind: 'section', section, aliasField: { key, value }, aliasesFixed };
}
