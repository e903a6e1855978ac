// A note whose file is called after its subject takes the new name, and the links to it follow.
import { posix } from 'node:path';
import { isBible, isSheets } from '../lore-files';
import type { Entry } from '../entry';
import { fileStem } from '../names';
import type { NoteMove } from './api';
import { ARTICLE, type Form } from './forms';

export interface FormMove extends NoteMove {
  /** The position of the form that the file is called after. */
  form: number;
}

/** What the spellings of a name as a file or an anchor share. */
export const slugKey = (name: string): string =>
  name
    .normalize('NFD')
    .toLowerCase()
    .replace(/(?<=\p{sc=Latin})\p{M}+|[^\p{L}\p{M}\p{N}]/gu, '');

/** `name` in the style of `stem`, less what a file's name cannot hold on some computer. */
function stemFor(name: string, stem: string): string {
  const gap = /\s/.test(stem) ? ' ' : (/_/.exec(stem)?.[0] ?? (stem === stem.toLowerCase() ? '-' : ' '));
  const safe = name
    .replace(/[<>:"/\\|?*^]/g, '')
    .replace(/^[.\s]+|[.\s]+$/g, '')
    .replace(/\s+/g, gap);
  return stem === stem.toLowerCase() && stem !== stem.toUpperCase() ? safe.toLowerCase() : safe;
}

export const isNote = (file: string, entry: Entry): boolean =>
  !isSheets(file) && !isBible(file) && entry.places.some((place) => place.file === file);

export function movesOf(entry: Entry, forms: readonly Form[]): FormMove[] {
  const notes = new Set(entry.places.map(({ file }) => file).filter((file) => isNote(file, entry)));
  return [...notes].flatMap((file) => {
    const stem = fileStem(file);
    const spellings = forms.flatMap(({ from, to, kind }, form) =>
      kind === 'inflected'
        ? []
        : [
            { form, from, to },
            { form, from: from.replace(ARTICLE, ''), to: to.replace(ARTICLE, '') },
          ],
    );
    const match = spellings.find(({ from }) => slugKey(from) === slugKey(stem));
    const fresh = match ? stemFor(match.to, stem) : '';
    if (!match || fresh === '') return [];
    return { form: match.form, from: file, to: posix.join(posix.dirname(file), fresh + posix.extname(file)) };
  });
}
