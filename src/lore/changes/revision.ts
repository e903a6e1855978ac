import { inFile, LoreloomError } from '../../errors';
import type { BlockIndex } from '../../markdown/block-index';
import { composeSplices, type Splice } from '../../markdown/splices';
import { listed, quoted } from '../../markdown/wording';
import type { Book } from '../book';
import type { Entry, SourceFile } from '../entry';
import { collapseSpaces, nameKey } from '../names';
import { readLore } from '../read-lore';
import { notesInNode, rootOf } from './in-sheet';
import { notesIn } from './rewording';
import { isBible, isSheets } from '../lore-files';

/** What a change to the lore does to one file. */
export interface FileChange {
  file: string;
  /** In the coordinates of the book's text. */
  splices: Splice[];
  /** The text after the splices. */
  index: BlockIndex;
}

export interface EntryPlan {
  /** The entry that is kept, or the new one. */
  name: string;
  changes: FileChange[];
  /** What the changes amount to, in sentences for the writer. */
  effects: string[];
}

/** A book with changes that are planned and not yet made. Immutable, so a step can be tried and dropped. */
export class Revision {
  private read: readonly Entry[] | undefined;

  constructor(
    readonly book: Book,
    private readonly changed: ReadonlyMap<string, FileChange> = new Map(),
  ) {}

  get changes(): FileChange[] {
    return [...this.changed.values()].filter(
      ({ file, index }) => index.text !== this.book.source(file)?.index.text,
    );
  }

  source(file: string): SourceFile {
    const source = this.changed.get(file) ?? this.book.source(file);
    if (!source) throw new LoreloomError('not_found', `There is no file ${file} in this story.`);
    return source;
  }

  /** LORE.md, which a book has even when the file does not exist. */
  get bible(): SourceFile {
    return this.source(this.book.lore.find(({ file }) => isBible(file))?.file ?? 'LORE.md');
  }

  get entries(): readonly Entry[] {
    if (this.changed.size === 0) return this.book.entries;
    const lore = this.book.lore.map(({ file }) => this.source(file));
    const sheets = lore.find(({ file }) => isSheets(file));
    return (this.read ??= readLore({
      bible: this.bible,
      notes: lore.filter(({ file }) => !isBible(file) && !isSheets(file)),
      sheets: sheets && { file: sheets.file, text: sheets.index.text },
    }));
  }

  find(name: string): Entry | undefined {
    const key = nameKey(name);
    return this.entries.find((entry) => nameKey(entry.name) === key);
  }

  /** An entry that the steps so far were not meant to remove. */
  entry(name: string): Entry {
    const entry = this.find(name);
    if (entry) return entry;
    throw unreadable(this.changes, `${quoted(name)} would no longer be read as an entry`);
  }

  with(file: string, splices: readonly Splice[]): Revision {
    if (splices.length === 0) return this;
    const index = inFile(file, () => this.source(file).index.apply(splices));
    const all = composeSplices(this.changed.get(file)?.splices ?? [], splices);
    return new Revision(this.book, new Map(this.changed).set(file, { file, splices: all, index }));
  }

  /** The first entry, apart from those named, that would be added, lost or read differently than in `earlier`. */
  bystander(earlier: Revision, ...names: string[]): string | undefined {
    const keys = names.map(nameKey);
    const summaries = ({ entries }: Revision) =>
      new Map(
        entries.map(({ name, type, aliases, fields }) => [name, JSON.stringify([type, aliases, fields])]),
      );
    const [before, after] = [summaries(earlier), summaries(this)];
    return [...before.keys(), ...after.keys()].find(
      (name) => before.get(name) !== after.get(name) && !keys.includes(nameKey(name)),
    );
  }

  /** Throws if, since `earlier`, an entry other than those named has changed, or what is private has. */
  checkHarmless(earlier: Revision, ...names: string[]): void {
    const { changes } = this;
    const other = this.bystander(earlier, ...names);
    if (other !== undefined)
      throw unreadable(changes, `${quoted(other)} would be read differently afterwards`);
    const notesOf = (revision: Revision) =>
      new Set(changes.flatMap(({ file }) => privateNotesOf(revision.source(file))).map(collapseSpaces));
    const [before, after] = [notesOf(earlier), notesOf(this)];
    if (before.size !== after.size || [...before].some((note) => !after.has(note)))
      throw unreadable(changes, 'a private note would not stay as it is');
  }
}

function privateNotesOf({ file, index }: SourceFile): string[] {
  return isSheets(file) ? notesInNode(rootOf(index)) : notesIn(index.text);
}

export function unreadable(changes: readonly { file: string }[], effect: string): LoreloomError {
  const files = listed(changes, ({ file }) => file);
  return new LoreloomError(
    'breaks_structure',
    `Nothing was changed, because ${effect}. Make this change by hand in ${files}.`,
  );
}

/** The one entry that a name or alias stands for. */
export function entryCalled(book: Book, name: string): Entry {
  const [entry, ...others] = book.entriesNamed(name);
  if (!entry)
    throw new LoreloomError('not_found', `The lore has no entry called ${quoted(name)}. Check the spelling.`);
  if (others.length === 0) return entry;
  const names = listed([entry, ...others], (each) => quoted(each.name));
  throw new LoreloomError('ambiguous', `${quoted(name)} could be ${names}. Use the full name.`);
}
