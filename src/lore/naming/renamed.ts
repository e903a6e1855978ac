// The files as a rename would leave them, read again to make sure that only the name has changed.
import { parseDocument, visit } from 'yaml';
import { LoreloomError } from '../../errors';
import type { BlockIndex } from '../../markdown/block-index';
import { diffText } from '../../markdown/diff';
import { planEdits } from '../../markdown/plan-edits';
import { composeSplices, shiftSplices, type Splice } from '../../markdown/splices';
import { quoted } from '../../markdown/wording';
import type { Book } from '../book';
import { entryCalled } from '../changes/revision';
import { isBible, isSheets } from '../lore-files';
import type { Entry, SourceFile } from '../entry';
import { nameKey } from '../names';
import { readLore } from '../read-lore';
import { readNote } from '../read-note';
import type { NoteMove, RenamePlace, RenamePlan } from './api';
import { isNote } from './moves';
import { frontMatterOf } from './page';
import type { Shelf } from './plan-rename';

export interface RenamedFile {
  file: string;
  /** Its name once the note has moved. */
  movedTo: string;
  before: BlockIndex;
  index: BlockIndex;
  /** Each covers a whole place. */
  splices: Splice[];
}

export interface Renamed {
  /** The entry's name afterwards. */
  name: string;
  files: RenamedFile[];
  moves: NoteMove[];
  /** What follows from the rename besides its places. */
  warnings: string[];
}

/** The same change with the words and line ends that stay left out of it. */
export function wordByWord(text: string, splices: readonly Splice[]): Splice[] {
  return splices.flatMap(({ from, to, insert }) =>
    shiftSplices(diffText(text.slice(from, to), insert), from),
  );
}

/** `chosen` has its tied places with it. */
export function renamed({ book, pages }: Shelf, plan: RenamePlan, chosen: readonly RenamePlace[]): Renamed {
  const entry = entryCalled(book, plan.entry);
  const moves = chosen.flatMap(({ isFile, file, with: to }) =>
    isFile && to !== file ? { from: file, to } : [],
  );
  const isChosen = (form: number): boolean => chosen.some((place) => place.form === form);
  const name = plan.forms.find(({ from }, form) => from === entry.name && isChosen(form))?.to ?? entry.name;
  const warnings: string[] = [];
  const files = pages.flatMap(({ file, index: before }): RenamedFile | [] => {
    let splices = chosen
      .filter((place) => place.file === file && !place.isFile)
      .map(({ from, to, with: insert }) => ({ from, to, insert }));
    let index = before.apply(wordByWord(before.text, splices));
    if (!isSheets(file)) checkShape(file, before, index, plan);
    const movedTo = moves.find(({ from }) => from === file)?.to ?? file;
    if (isNote(file, entry) && isMisread({ file: movedTo, index }, { file, index: before }, name, entry)) {
      const stated = planEdits(index, [{ op: 'setFrontMatter', key: 'name', value: name }]);
      [splices, index] = [composeSplices(splices, stated.splices), stated.index];
      warnings.push(
        `${movedTo} will gain the line ${quoted(`name: ${name}`)}, which its file name cannot spell.`,
      );
    }
    return splices.length > 0 || movedTo !== file ? { file, movedTo, before, index, splices } : [];
  });
  const { type } = readAgain(book, entry, name, files, plan);
  if (type !== entry.type) {
    warnings.push(
      `The type of ${entry.name} comes from its name, and would become ${quoted(type)}. Give it the field “Type: ${entry.type}” to keep it.`,
    );
  }
  return { name, files, moves, warnings };
}

/** A file's name cannot spell every name, such as "McAllister" in lower case. The note must then state it. */
function isMisread(now: SourceFile, before: SourceFile, name: string, entry: Entry): boolean {
  const read = readNote(now).name;
  return name === entry.name ? read !== readNote(before).name : read !== name && read !== name.toUpperCase();
}

function shapeOf(index: BlockIndex): string {
  const kinds: string[] = index.blocks.map(({ type }) => type);
  const matter = parseDocument(frontMatterOf(index).yaml, { schema: 'failsafe' });
  visit(matter, { Node: (_key, node) => void kinds.push(node.comment ? 'remarked' : 'node') });
  return `${kinds.join()} ${matter.errors.length}`;
}

function checkShape(file: string, before: BlockIndex, after: BlockIndex, { forms }: RenamePlan): void {
  if (before === after || shapeOf(before) === shapeOf(after)) return;
  throw new LoreloomError(
    'breaks_structure',
    `In ${file}, ${quoted(forms[0]?.to ?? '')} would be read as markup and not as a name, so nothing was renamed. Write it without its punctuation.`,
  );
}

/** The entry as it would be read afterwards. Throws if any entry would be lost, split or added. */
function readAgain(
  book: Book,
  entry: Entry,
  name: string,
  files: readonly RenamedFile[],
  { forms }: RenamePlan,
): Entry {
  const now = book.lore.map(({ file, index }): SourceFile => {
    const changed = files.find((each) => each.file === file);
    return { file: changed?.movedTo ?? file, index: changed?.index ?? index };
  });
  const sheets = now.find(({ file }) => isSheets(file));
  const bible = now.find(({ file }) => isBible(file));
  const entries = readLore({
    bible,
    notes: now.filter((source) => source !== bible && source !== sheets),
    sheets: sheets && { file: sheets.file, text: sheets.index.text },
  });
  const expected = book.entries.map((each) => ({ ...each, name: each === entry ? name : each.name }));
  const portrait = (each: Entry): string => `${nameKey(each.name)} ${each.places.length}`;
  const found = new Set(entries.map(portrait));
  const missing = expected.find((each) => !found.has(portrait(each)));
  const own = entries.find((each) => nameKey(each.name) === nameKey(name));
  if (own && !missing && entries.length === expected.length) return own;
  const lost = missing ?? entry;
  throw new LoreloomError(
    'breaks_structure',
    `With ${quoted(forms[0]?.to ?? name)} as the new name, ${lost.file} would no longer describe ${quoted(lost.name)} as it does now, so nothing was renamed. Choose another name.`,
  );
}
