import { expect } from 'vitest';
import { Book } from '../../../src/lore/book';
import { cardOf } from '../../../src/lore/card';
import { mergeEntries } from '../../../src/lore/changes/merge-entries';
import { entryCalled } from '../../../src/lore/changes/revision';
import { setLoreField } from '../../../src/lore/changes/set-lore-field';
import { splitEntry } from '../../../src/lore/changes/split-entry';
import { readLore } from '../../../src/lore/read-lore';
import { applySplices } from '../../../src/markdown/splices';
import { source } from '../story';

export const SHEETS = 'CHARACTERS.json';

/** A story's files in memory. Each change gives the files that result. */
export function loreOf(given: Record<string, string>) {
  const files = { 'DRAFT.md': '', 'LORE.md': '', ...given };
  const [draft, bible, ...others] = Object.entries(files).map(([file, text]) => source(file, text));
  const book = new Book({
    manuscript: [draft],
    lore: [bible, ...others],
    entries: readLore({
      bible,
      notes: others.filter(({ file }) => file !== SHEETS),
      sheets: SHEETS in files ? { file: SHEETS, text: files[SHEETS] } : undefined,
    }),
  });
  const entry = (name) => entryCalled(book, name);
  const after = (changes) => {
    for (const { file, splices, index } of changes)
      expect(applySplices(files[file], splices)).toBe(index.text);
    return loreOf({ ...files, ...Object.fromEntries(changes.map(({ file, index }) => [file, index.text])) });
  };
  return {
    book,
    files,
    entry,
    names: book.entries.map(({ name }) => name),
    card: (name) => cardOf(book, entry(name)),
    set: (name, key, value, expected?) => after(setLoreField(book, entry(name), key, value, expected)),
    merge: (keep, merge) => after(mergeEntries(book, entry(keep), entry(merge)).changes),
    split: (name, split) => after(splitEntry(book, entry(name), split).changes),
  };
}

export const failure = (code, message = /./) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });
