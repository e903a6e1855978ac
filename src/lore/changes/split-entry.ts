import { LoreloomError } from '../../errors';
import { listed, quoted } from '../../markdown/wording';
import type { Book } from '../book';
import { isAliasKey } from '../description';
import type { Entry, EntryType } from '../entry';
import { nameKey } from '../names';
import { GROUP_TITLES } from '../type-words';
import { addSection, addText } from './add-text';
import { withoutName } from './labels';
import { restate, state } from './restate';
import { Revision, unreadable, type EntryPlan } from './revision';
import { remarksOn, setAliases } from './set-aliases';
import { isSameKey, type Statement } from './statement';
import { statementsOf } from './write-ups';

export interface Split {
  /** The first names the new entry, and the others are its aliases. */
  aliases: readonly string[];
  fields?: readonly string[];
  type?: EntryType;
}

/** Plans to make some of an entry's aliases, and any of its fields, a new entry of LORE.md. */
export function splitEntry(book: Book, entry: Entry, split: Split): EntryPlan {
  const chosen = [...new Set(split.aliases.map((alias) => aliasCalled(entry, alias)))];
  const [name, ...aliases] = chosen;
  if (name === undefined)
    throw new LoreloomError('invalid', 'Choose the alias that is to name the new entry.');
  const start = new Revision(book);
  const namesake = start.find(name);
  if (namesake) {
    throw new LoreloomError(
      'invalid',
      `${quoted(name)} cannot name a new entry, since ${namesake.file} has ${quoted(namesake.name)} already. Choose another alias to name it.`,
    );
  }
  const keys = (split.fields ?? []).map((key) => fieldCalled(entry, key));
  const type = split.type ?? entry.type;

  const kept = entry.aliases.filter((alias) => !chosen.includes(alias));
  const taken = takeFields(setAliases(start, entry.name, kept), entry.name, keys);
  let revision = setAliases(addSection(taken.revision, name, type), name, aliases);
  for (const statement of taken.statements) revision = give(revision, name, statement);
  revision = addText(revision, name, remarksOn(statementsOf(book, entry), chosen).join('\n\n'));
  revision.checkHarmless(start, entry.name, name);
  if (revision.entry(name).type !== type || revision.entry(entry.name).type !== entry.type) {
    throw unreadable(revision.changes, 'an entry would end up with the wrong type');
  }
  const effects = [
    `${name} becomes an entry of its own, under ${GROUP_TITLES[type]} in ${revision.bible.file}.`,
    `${entry.name} is no longer called ${listed(chosen, quoted)}.`,
    ...(keys.length > 0 ? [`${name} takes ${listed(keys, quoted)}.`] : []),
    `The description and the quotations stay with ${entry.name}.`,
  ];
  return { name, changes: revision.changes, effects };
}

function aliasCalled({ name, aliases }: Entry, given: string): string {
  const alias =
    aliases.find((each) => each === given) ?? aliases.find((each) => nameKey(each) === nameKey(given));
  if (alias !== undefined) return alias;
  const known = aliases.length > 0 ? `Choose from ${listed(aliases, quoted)}.` : 'It has none to split off.';
  throw new LoreloomError('not_found', `${quoted(given)} is not an alias of ${name}. ${known}`);
}

function fieldCalled({ name, fields }: Entry, given: string): string {
  const keys = Object.keys(fields);
  const key = keys.find((each) => isSameKey(each, given));
  if (key !== undefined) return key;
  const known = keys.length > 0 ? `Choose from ${listed(keys, quoted)}.` : 'It has no fields.';
  throw new LoreloomError('not_found', `${name} has no field ${quoted(given)}. ${known}`);
}

/** A list of aliases that is now empty goes too. */
function takeFields(start: Revision, name: string, keys: readonly string[]) {
  const chosenIn = (current: Revision): Statement[] =>
    statementsOf(current, current.entry(name)).filter(({ key, value, notes }) =>
      isAliasKey(key) ? value === '' && notes.length === 0 : keys.some((other) => isSameKey(key, other)),
    );
  const statements = chosenIn(start);
  const revision = statements.reduceRight((current, { file }, position) => {
    return current.with(file, chosenIn(current)[position]?.removal() ?? []);
  }, start);
  return { revision, statements: statements.filter(({ key }) => !isAliasKey(key)) };
}

/** A field that a merge labelled with the name gets its plain key back. Values of one key are joined. */
function give(revision: Revision, name: string, { key, value, notes }: Statement): Revision {
  const label = withoutName(key, name);
  const long = notes.filter((note) => note.includes('\n'));
  const next = addText(revision, name, long.join('\n\n'));
  const present = statementsOf(next, next.entry(name)).find((each) => isSameKey(each.key, label));
  const values = [...new Set([present?.value ?? '', value].filter(Boolean))].join('; ');
  const written = [values, ...notes.filter((note) => !long.includes(note))].join(' ').trim();
  return present ? restate(next, name, present, written) : state(next, name, label, written);
}
