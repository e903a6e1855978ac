// Gives a file the encoding and line ends of one of its versions.
import { isDeepStrictEqual } from 'node:util';
import { withMutexes } from '../../documents/file-locks';
import { realPathOf } from '../../documents/paths';
import type { Origin } from '../../documents/shared-text';
import { StagedWrite } from '../../documents/staged-write';
import { checkEncodable, UTF8 } from '../../documents/encoding';
import { rawOf, type SavedAs } from '../../history/saved-as';
import type { Row } from '../../history/version-store';
import type { History } from './history';

/** Undefined if the file had never been saved. Unsaved typing may not fit the encoding that its file had. */
export function savedAsFor(history: History, row: Row, text: string): SavedAs | undefined {
  const savedAs = history.savedAs.of(row);
  if (!savedAs) return undefined;
  try {
    checkEncodable(row.file, text, savedAs.encoding);
    return savedAs;
  } catch {
    return { ...savedAs, encoding: UTF8 };
  }
}

/**
 * Saves the file's present text in another way. With an `origin`, that is a version of its own; without, it is part of
 * a change of the text. A file that an editor has open is left alone, since the editor would go on reading it in the
 * old encoding.
 */
export async function resave(
  history: History,
  file: string,
  savedAs: SavedAs,
  origin?: Origin,
): Promise<void> {
  const { documents } = history.parts;
  const document = await documents.open(file);
  await withMutexes([realPathOf(document.path)], async () => {
    const { path, disk, text, link } = document;
    if (link || !disk.exists || disk.text !== text) return;
    const { encoding } = savedAs;
    const raw = rawOf(text, savedAs);
    if (raw === disk.raw && isDeepStrictEqual(encoding, disk.encoding)) return;
    const write = await StagedWrite.prepare(path, file, { ...disk, encoding }, { raw, text });
    try {
      if (!write.isCurrent || document.link || document.text !== text) return;
      document.disk = write.publish();
      history.recorder.resaved(file, origin);
    } finally {
      write.discard();
    }
    await write.syncFolder();
  });
  documents.persist();
}
