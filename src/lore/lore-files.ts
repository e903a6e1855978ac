// Which part each of a book's lore files plays. Any that is neither of these is a note on one subject.
import type { Entry, SourceFile } from './entry';
import { readLore } from './read-lore';

export const isBible = (file: string): boolean => /^lore\.(?:md|markdown)$/i.test(file);
export const isSheets = (file: string): boolean => /\.json$/i.test(file);
export const isNote = (file: string): boolean => !isBible(file) && !isSheets(file);

export function entriesIn(lore: readonly SourceFile[]): Entry[] {
  const sheets = lore.find(({ file }) => isSheets(file));
  return readLore({
    bible: lore.find(({ file }) => isBible(file)),
    notes: lore.filter(({ file }) => isNote(file)),
    sheets: sheets && { file: sheets.file, text: sheets.index.text },
  });
}
