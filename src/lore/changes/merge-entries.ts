import { LoreloomError } from '../../errors';
import { listed, quoted } from '../../markdown/wording';
import type { Book } from '../book';
import type { Entry } from '../entry';
import { addText, fileForText } from './add-text';
import { belongingsOf } from './belongings';
import { keepHeadingLinks } from './keep-links';
import { fatesOf, isSameValue, type Fate } from './labels';
import { moveSheet } from './merge-sheets';
import { restate, state } from './restate';
import { Revision, unreadable, type EntryPlan } from './revision';
import { inOrder } from './rewording';
import { setAliases } from './set-aliases';
import { inForce } from './set-lore-field';
import { isSameKey, type Statement, type WriteUp } from './statement';
import { statementsOf, writeUpsOf } from './write-ups';

type Fates = ReadonlyMap<Statement, Fate>;

/**
 * Plans to make one entry of two, and loses no word of either. The name and aliases of `merge` become aliases of
 * `keep`, and all else moves over. Throws `breaks_structure` if another entry or a private note would be affected.
 */
export function mergeEntries(book: Book, keep: Entry, merge: Entry): EntryPlan {
  if (keep === merge) {
    throw new LoreloomError(
      'invalid',
      `Both names stand for ${quoted(keep.name)}, so there is nothing to merge.`,
    );
  }
  const start = new Revision(book);
  let revision = setAliases(start, keep.name, [...keep.aliases, merge.name, ...merge.aliases]);
  const writeUps = writeUpsOf(revision, revision.entry(merge.name));
  const moving = writeUps.flatMap(({ statements }) => statements);
  const fates = fatesOf(statementsOf(book, keep), moving, merge.name, keep.type);

  const markdown = takeMarkdown(revision, writeUps, keep, merge, fates);
  const sheets = takeSheets(markdown.revision, writeUps, keep, merge, fates);
  // A note beside a new field stays beside it. Others become paragraphs.
  const travelsWith = (statement: Statement): boolean =>
    markdown.lifted.includes(statement) &&
    fates.get(statement)?.is !== 'same' &&
    !statement.notes.join().includes('\n');
  const notes = markdown.lifted.filter((each) => !travelsWith(each)).flatMap((each) => each.notes);
  revision = sheets.revision;
  for (const text of [...markdown.texts, [...notes, ...sheets.notes].join('\n\n')]) {
    revision = addText(revision, keep.name, text);
  }
  for (const [statement, fate] of fates) {
    revision = carry(revision, keep.name, statement, fate, travelsWith(statement) ? statement.notes : []);
  }

  if (revision.find(merge.name))
    throw unreadable(revision.changes, `${quoted(merge.name)} would remain an entry`);
  revision.checkHarmless(start, keep.name, merge.name);
  revision = keepHeadingLinks(revision, merge, keep.name);
  return {
    name: keep.name,
    changes: revision.changes,
    effects: effectsOf(revision, keep, merge, writeUps, fates),
  };
}

function takeMarkdown(
  revision: Revision,
  writeUps: readonly WriteUp[],
  keep: Entry,
  merge: Entry,
  fates: Fates,
) {
  const move = {
    name: merge.name,
    into: keep.name,
    destination: fileForText(revision, revision.entry(keep.name)),
    labelOf: (statement: Statement) => fates.get(statement)?.label ?? statement.key,
  };
  const all = writeUps
    .filter(({ kind }) => kind !== 'sheet')
    .map((writeUp) => ({
      file: writeUp.file,
      ...belongingsOf(revision.source(writeUp.file), writeUp, move),
    }));
  const removalsIn = (file: string) =>
    inOrder(all.flatMap((each) => (each.file === file ? each.removal : [])));
  const files = [...new Set(all.map(({ file }) => file))];
  return {
    revision: files.reduce((current, file) => current.with(file, removalsIn(file)), revision),
    texts: all.map(({ text }) => text),
    lifted: all.flatMap(({ lifted }) => lifted),
  };
}

function takeSheets(start: Revision, writeUps: readonly WriteUp[], keep: Entry, merge: Entry, fates: Fates) {
  let revision = start;
  const notes: string[] = [];
  const sheetOf = (name: string) =>
    writeUpsOf(revision, revision.entry(name)).find(({ kind }) => kind === 'sheet');
  for (const { statements } of writeUps.filter(({ kind }) => kind === 'sheet')) {
    // Moving one sheet shifts the next, so each is found again.
    const sheet = sheetOf(merge.name);
    if (!sheet) break;
    const fateOf = (statement: Statement) => {
      const original = statements[sheet.statements.indexOf(statement)];
      return original && fates.get(original);
    };
    const moved = moveSheet(revision, sheet, {
      into: keep.name,
      kept: sheetOf(keep.name),
      labelOf: (statement) => fateOf(statement)?.label ?? statement.key,
      isNew: (statement) => /new|conflict/.test(fateOf(statement)?.is ?? ''),
    });
    revision = moved.revision;
    notes.push(...moved.notes);
  }
  return { revision, notes };
}

/** Makes sure that the entry gives the statement's value, which it may have gained with the text or a sheet. */
function carry(
  revision: Revision,
  name: string,
  statement: Statement,
  { label, is }: Fate,
  notes: string[],
): Revision {
  if (is === 'same') return revision;
  const present = inForce(
    statementsOf(revision, revision.entry(name)).filter(({ key }) => isSameKey(key, label)),
  );
  if (notes.length === 0 && present.some(({ value }) => isSameValue(value, statement.value))) return revision;
  const value = [statement.value, ...notes].join(' ').trim();
  const [first] = present;
  if (first) return restate(revision, name, first, [first.value, value].filter(Boolean).join('; '));
  return value === '' ? revision : state(revision, name, label, value);
}

function effectsOf(
  revision: Revision,
  keep: Entry,
  merge: Entry,
  writeUps: readonly WriteUp[],
  fates: Fates,
): string[] {
  const { aliases, fields } = revision.entry(keep.name);
  const gained = aliases.filter((alias) => !keep.aliases.includes(alias));
  const keptField = (key: string) =>
    Object.entries(fields)
      .find(([other]) => isSameKey(other, key))
      ?.join(': ') ?? key;
  const conflicts = [...fates].filter(([, { is }]) => is === 'conflict');
  return [
    `Everything written about ${merge.name} moves to ${keep.name}.`,
    ...(gained.length > 0 ? [`${keep.name} is also called ${listed(gained, quoted)}.`] : []),
    ...conflicts.map(
      ([{ key, value }, { label }]) =>
        `They disagree, so both values stay: ${quoted(keptField(key))} and ${quoted(`${label}: ${value}`)}.`,
    ),
    ...writeUps
      .filter(({ kind }) => kind === 'note')
      .map(({ file }) => `${file} stays as a signpost to ${keep.name}, so that links to it still work.`),
  ];
}
