import { WRITER } from '../../documents/shared-text';
import { LoreloomError } from '../../errors';
import type { Book } from '../../lore/book';
import { entryCalled, Revision, unreadable } from '../../lore/changes/revision';
import { setAliases } from '../../lore/changes/set-aliases';
import type { EntryType } from '../../lore/entry';
import { nameKey } from '../../lore/names';
import { asQuotation, evidenceFor, type Quoted } from '../../lore/naming/evidence';
import { checkedName } from '../../lore/naming/new-name';
import { placeEntry } from '../../lore/place-entry';
import { quoted } from '../../markdown/wording';
import type { StoryParts } from '../command-table';
import type { NameCommands } from './api';
import { firstLineOf } from './known-names';

type Command = NameCommands['addToLore'];

function withEntry(book: Book, name: string, type: EntryType, evidence: Quoted | undefined): Revision {
  const earlier = new Revision(book);
  const { file, index } = earlier.bible;
  const markdown = [`### ${name}`, ...(evidence ? [asQuotation(evidence)] : [])].join('\n\n');
  const splice = placeEntry(index, { group: type, markdown });
  const revision = earlier.with(file, splice ? [splice] : []);
  if (!revision.find(name))
    throw unreadable([{ file }], `${quoted(name)} would be read as the title of a group`);
  const bystander = revision.bystander(earlier, name);
  if (bystander !== undefined) throw unreadable([{ file }], `${quoted(bystander)} would be read differently`);
  return revision;
}

export async function addToLore(
  parts: StoryParts,
  { type, aliasOf, near, ...input }: Command['input'],
): Promise<Command['result']> {
  if ((type === undefined) === (aliasOf === undefined))
    throw new LoreloomError('invalid', 'Give either "type" or "aliasOf".');
  const name = checkedName(input.name);
  const book = await parts.books.read();
  const owner = aliasOf === undefined ? undefined : entryCalled(book, aliasOf);
  // An alias may be shared, but an entry's own name may not.
  const known = book
    .entriesNamed(name)
    .find((entry) => !owner || entry === owner || nameKey(entry.name) === nameKey(name));
  if (known) {
    const as = nameKey(known.name) === nameKey(name) ? '' : `, as a name of ${known.name}`;
    throw new LoreloomError('invalid', `${quoted(name)} is already in ${known.file}${as}.`);
  }
  const evidence = type && evidenceFor(book, name, near);
  const revision = owner
    ? setAliases(new Revision(book), owner.name, [...owner.aliases, name])
    : withEntry(book, name, type ?? 'other', evidence);

  const changes = new Map(revision.changes.map((change) => [change.file, change]));
  const origin = { ...WRITER, reason: `Added ${name} to the lore` };
  await parts.documents.change([...changes.keys()], origin, ({ file, text }) => {
    const change = changes.get(file);
    if (change && text === book.source(file)?.index.text) return change;
    throw new LoreloomError('stale', `${file} changed just then, so nothing was added. Try again.`);
  });
  const entry = revision.entry(owner?.name ?? name);
  const [home = { file: entry.file, from: 0, to: 0 }] = entry.places;
  const { file, from, to } = firstLineOf(revision.source(home.file), entry, home);
  return { name: entry.name, place: { file, from, to }, ...(evidence && { quote: evidence.quote }) };
}
