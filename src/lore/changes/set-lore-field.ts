import { LoreloomError } from '../../errors';
import { withSince } from '../../markdown/fields';
import { privateRanges } from '../../markdown/private-notes';
import { quoted } from '../../markdown/wording';
import type { Book } from '../book';
import { isAliasKey, splitAliases } from '../description';
import type { Entry } from '../entry';
import { datedValues } from '../facts';
import { collapseSpaces } from '../names';
import { restate, state } from './restate';
import { Revision, type FileChange } from './revision';
import { aliasLine, setAliases } from './set-aliases';
import { isSameKey, type Statement } from './statement';
import { statementsOf } from './write-ups';

export interface Expected {
  /** The value that the caller saw: the whole field, or one of its dated values. Empty for a new field. */
  was?: string;
  /** Which file's value to change, when several give one. By default the one that outranks the others. */
  file?: string;
}

/**
 * Plans to give a field another value and change nothing else, or adds the field. One file changes, except that
 * an alias or a dated value is changed in each file that gives it. Throws `stale` if the value is no longer `was`.
 */
export function setLoreField(
  book: Book,
  entry: Entry,
  key: string,
  value: string,
  expected: Expected = {},
): FileChange[] {
  const label = collapseSpaces(key).replace(/\s*[:：]+$/, '');
  if (label === '') throw new LoreloomError('invalid', 'A field needs a name, such as “Eyes”.');
  const fresh = collapseSpaces(value.replace(/\p{Cc}/gu, ' '));
  if (privateRanges(`${fresh} .`).at(-1)?.to === fresh.length + 2) {
    throw new LoreloomError(
      'invalid',
      'This opens a private note that never closes, which would hide what follows. Close it with %% or -->.',
    );
  }
  const revision = new Revision(book);
  const was = expected.was === undefined ? undefined : collapseSpaces(expected.was);
  if (!isAliasKey(label)) return setValue(revision, entry, label, fresh, { ...expected, was }).changes;
  const now = aliasLine(entry.aliases);
  if (was !== undefined && was !== now && was !== entry.aliases.join(', '))
    throw stale(entry, label, now, entry.file);
  return setAliases(revision, entry.name, splitAliases(fresh)).changes;
}

function stale({ name }: Entry, key: string, now: string, file: string): LoreloomError {
  const said = now === '' ? 'is now empty' : `now reads ${quoted(now)}`;
  return new LoreloomError(
    'stale',
    `${quoted(key)} of ${name} ${said} in ${file}, so it was left alone. Look at it, and correct it again if need be.`,
  );
}

/** The statements that make up the value the lore gives: the first that has one, and later ones with a date. */
export function inForce(statements: readonly Statement[]): Statement[] {
  const [first, ...later] = statements.filter(({ value }) => value !== '');
  if (!first) return statements.slice(0, 1);
  return [first, ...later.filter(({ value }) => value !== first.value && /\(from:/i.test(value))];
}

function setValue(
  revision: Revision,
  entry: Entry,
  key: string,
  value: string,
  { was, file }: Expected,
): Revision {
  const statementsIn = (current: Revision): Statement[] => {
    const all = statementsOf(current, current.entry(entry.name)).filter((each) => isSameKey(each.key, key));
    return file === undefined ? inForce(all) : all.filter((each) => each.file === file);
  };
  const statements = statementsIn(revision);
  const values = statements.map((each) => collapseSpaces(each.value));
  const [first] = statements;
  if (!first) {
    if (was) throw stale(entry, key, '', file ?? entry.file);
    return value === '' ? revision : state(revision, entry.name, key, value);
  }
  const change = (statement: Statement, fresh: string) => restate(revision, entry.name, statement, fresh);

  if (statements.length > 1 && file === undefined && (was ?? values.join('; ')) === values.join('; ')) {
    const parts = sharedOut(value, values);
    if (!parts) return change(statements.at(-1) ?? first, dated(value, values.at(-1) ?? '', false));
    return parts.reduceRight(
      (current, part, at) => restate(current, entry.name, statementsIn(current)[at] ?? first, part),
      revision,
    );
  }
  const whole = was === undefined ? first : statements[values.indexOf(was)];
  if (whole) return change(whole, dated(value, whole.value, was !== undefined));
  for (const statement of statements) {
    const replaced = withPartReplaced(statement.value, was ?? '', value);
    if (replaced !== undefined) return change(statement, replaced);
  }
  if (was === '') {
    const message = `${entry.name} has ${quoted(`${first.key}: ${values.join('; ')}`)} already, in ${first.file}. Correct that value instead.`;
    throw new LoreloomError('stale', message);
  }
  throw stale(entry, key, values.join('; '), first.file);
}

/** A whole field as each of the statements that it is made of, if it has as many parts as they have. */
function sharedOut(value: string, values: readonly string[]): string[] | undefined {
  const parts = value.split('; ');
  const counts = values.map((each) => each.split('; ').length);
  if (parts.length !== counts.reduce((sum, count) => sum + count)) return undefined;
  return counts.map((count, at) => dated(parts.splice(0, count).join('; '), values[at] ?? '', false));
}

/** Dates stay, unless someone who has `seen` the old value deleted its date alone or rewrote its several values. */
function dated(value: string, old: string, seen: boolean): string {
  const parts = datedValues(old);
  const last = parts.at(-1);
  if (!last || value === '' || /\(from:/i.test(value)) return value;
  if (parts.length === 1) return seen && value === last.value ? value : withSince(value, old);
  if (value.includes(';') && !seen) return withSince(value, old);
  return seen ? value : (withPartReplaced(old, last.value, value) ?? value);
}

/** "alive; dead (from: Chapter 9)" with one of its values replaced. Undefined if it has no such value. */
function withPartReplaced(field: string, part: string, value: string): string | undefined {
  let at = 0;
  let found: { from: number; since?: string } | undefined;
  for (const each of datedValues(field)) {
    const from = field.indexOf(each.value, at);
    if (from < 0) continue;
    if (each.value === part) found = { from, since: each.since };
    at = from + each.value.length;
  }
  if (!found) return undefined;
  const rest = field.slice(found.from + part.length);
  const hasOwnDate = found.since !== undefined && /\(from:/i.test(value);
  return (
    field.slice(0, found.from) +
    value +
    (hasOwnDate ? rest.replace(/^\s*\((?:[^()]|\([^()]*\))*\)/, '') : rest)
  );
}
