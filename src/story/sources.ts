import type { Documents } from '../documents/documents';
import type { LiveDocument } from '../documents/live-document';
import type { Entry, SourceFile } from '../lore/entry';
import { readLore } from '../lore/read-lore';
import type { Layout } from './layout';

/** The live documents of a story's manuscript and lore. */
export interface Sources {
  manuscript: LiveDocument[];
  bible: LiveDocument;
  notes: LiveDocument[];
  sheets: LiveDocument | undefined;
}

export async function openSources(documents: Documents, layout: Layout): Promise<Sources> {
  return {
    manuscript: await documents.openAll(layout.manuscript),
    bible: await documents.open(layout.bible),
    notes: await documents.openAll(layout.notes),
    sheets: layout.sheets === undefined ? undefined : await documents.open(layout.sheets),
  };
}

/** The document as it is now; later typing does not reach the snapshot. */
export function snapshot({ file, index }: LiveDocument): SourceFile {
  return { file, index };
}

export function entriesOf({ bible, notes, sheets }: Sources): Entry[] {
  return readLore({
    bible: snapshot(bible),
    notes: notes.map(snapshot),
    sheets: sheets && { file: sheets.file, text: sheets.text },
  });
}
