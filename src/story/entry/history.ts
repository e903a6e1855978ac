// The latest merges and splits, kept so that they can be taken back.
import type { Store } from '../../documents/store';
import { LoreloomError } from '../../errors';
import type { Book } from '../../lore/book';
import type { FileChange } from '../../lore/changes/revision';
import { diffText } from '../../markdown/diff';
import { lineNumber } from '../../markdown/lines';
import { applySplices, invertSplices, mapOffset, type Splice } from '../../markdown/splices';

const PREFIX = 'entry-change/';
const KEPT = 10;

export interface Done {
  label: string;
  /** Each file's text after the change, and what turns that back. */
  files: { file: string; text: string; inverse: Splice[] }[];
}

export function remember(store: Store, label: string, book: Book, changes: readonly FileChange[]): void {
  const keys = store.keysAfter(PREFIX);
  const files = changes.map(({ file, splices, index }) => ({
    file,
    text: index.text,
    inverse: invertSplices(book.source(file)?.index.text ?? '', splices),
  }));
  store.transaction(() => {
    store.write(PREFIX + String(Number(keys.at(-1) ?? 0) + 1).padStart(9, '0'), {
      label,
      files,
    } satisfies Done);
    for (const key of keys.slice(0, 1 - KEPT)) store.write(PREFIX + key, undefined);
  });
}

export function latest(store: Store): { done: Done; forget(): void } | undefined {
  const key = store.keysAfter(PREFIX).at(-1);
  if (key === undefined) return undefined;
  return { done: store.read(PREFIX + key) as Done, forget: () => store.write(PREFIX + key, undefined) };
}

/** Takes a change back around all that was written since. Throws `stale` if its own words have been changed. */
export function planUndo(book: Book, { label, files }: Done): FileChange[] {
  return files.map(({ file, text, inverse }) => {
    const index = book.source(file)?.index;
    if (!index) {
      throw new LoreloomError(
        'stale',
        `“${label}” cannot be taken back, since ${file} is gone. Put the file back first.`,
      );
    }
    // The editor's own Undo may have been here first.
    if (index.text === applySplices(text, inverse)) return { file, splices: [], index };
    const since = diffText(text, index.text);
    const splices = inverse.map(({ from, to, insert }) => {
      const start = mapOffset(from, since, 'right');
      if (since.some((later) => later.from < to && from < later.to)) {
        throw new LoreloomError(
          'stale',
          `“${label}” cannot be taken back, since ${file} has changed near line ${lineNumber(index.text, start)} and those words would be lost. Take that change back first.`,
        );
      }
      return { from: start, to: start + to - from, insert };
    });
    return { file, splices, index: index.apply(splices) };
  });
}
