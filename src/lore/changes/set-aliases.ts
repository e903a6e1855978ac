import { isAliasKey, plainName, splitAliases } from '../description';
import { restate, state } from './restate';
import type { Revision } from './revision';
import type { Statement } from './statement';
import { statementsOf } from './write-ups';
import { isSheets } from '../lore-files';

const PART = /(?:\[\[[^\]]*\]\]|\([^)]*\)|"[^"]*"|“[^”]*”|(?! \/ )[^,;，、；])+|[,;，、；]| \/ /g;
const SEPARATOR = /^(?:[,;，、；]| \/ )$/;

/** Aliases on one line, in the form that `splitAliases` reads back. */
export function aliasLine(aliases: readonly string[]): string {
  return aliases.map((alias) => (splitAliases(alias).join('\n') === alias ? alias : `“${alias}”`)).join(', ');
}

/** In Markdown, a list's item may have a remark, which is no part of the alias. */
const readingsOf = (item: string): string[] => [
  plainName(item),
  ...splitAliases(item).slice(0, item.endsWith(')') ? 1 : 0),
];

function namesIn({ items, value }: Statement): string[] {
  return items?.flatMap(readingsOf) ?? splitAliases(value);
}

/** What is written beside any of `aliases`, with the alias: "Lizzy (to her father)". */
export function remarksOn(statements: readonly Statement[], aliases: readonly string[]): string[] {
  return statements
    .filter(({ key }) => isAliasKey(key))
    .flatMap(({ items, value }) => items ?? value.match(PART) ?? [])
    .map((part) => part.trim())
    .filter(
      (part) =>
        part.endsWith(')') && !aliases.includes(part) && aliases.includes(splitAliases(part)[0] ?? ''),
    );
}

/** A line of aliases with some taken out and others added. Remarks and separators among the rest stay. */
function changedLine(line: string, gone: readonly string[], added: readonly string[]): string {
  const bracketed = /^\[(?!\[)(.*)\]$/.exec(line)?.[1];
  if (bracketed !== undefined) return `[${changedLine(bracketed, gone, added)}]`;
  const parts = line.match(PART) ?? [];
  const kept: string[] = [];
  parts.forEach((part, at) => {
    if (SEPARATOR.test(part) || splitAliases(part.trim()).some((alias) => gone.includes(alias))) return;
    kept.push(kept.length > 0 ? (parts[at - 1] ?? '') + part : part);
  });
  const rest = splitAliases(line).length > 0 || added.length === 0 ? kept.join('').trim() : '';
  return [rest, aliasLine(added)].filter(Boolean).join(', ');
}

function changed(statement: Statement, gone: readonly string[], added: readonly string[]): string | string[] {
  const { items, value } = statement;
  if (items)
    return [...items.filter((item) => !readingsOf(item).some((alias) => gone.includes(alias))), ...added];
  return value === '' && added.length > 0 && aliasLine(added) === added.join(', ')
    ? [...added]
    : changedLine(value, gone, added);
}

/** Makes `aliases` the entry's aliases. One that goes is removed from every file that lists it. */
export function setAliases(revision: Revision, name: string, aliases: readonly string[]): Revision {
  const entry = revision.entry(name);
  const gone = entry.aliases.filter((alias) => !aliases.includes(alias));
  const added = [...new Set(aliases)].filter(
    (alias) => alias !== entry.name && !entry.aliases.includes(alias),
  );
  const listsIn = (current: Revision) =>
    statementsOf(current, current.entry(name)).filter(({ key }) => isAliasKey(key));

  const lists = listsIn(revision);
  if (lists.length === 0) {
    if (added.length === 0) return revision;
    const isData = isSheets(entry.file) || entry.home.kind === 'frontMatter';
    const isPlain = aliasLine(added) === added.join(', ');
    return state(
      revision,
      name,
      isData ? 'aliases' : 'Aliases',
      isData || isPlain ? added : aliasLine(added),
    );
  }
  // The last goes first, so that the earlier ones keep their positions.
  return lists.reduceRight((current, list, position) => {
    const own = position === 0 ? added : [];
    if (own.length === 0 && !namesIn(list).some((alias) => gone.includes(alias))) return current;
    return restate(current, name, listsIn(current)[position] ?? list, changed(list, gone, own));
  }, revision);
}
