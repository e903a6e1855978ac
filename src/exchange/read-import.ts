import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { diskError, isMissing } from '../documents/disk-error';
import { LoreloomError } from '../errors';
import { pace } from '../lore/pace';
import { pageOpeners, divisionOf } from './divisions';
import { readDocx } from './docx/read-docx';
import type { Lorebook } from './lorebook/lorebook';
import { isPng } from './lorebook/png';
import { readLorebook } from './lorebook/read-lorebook';
import { countWords, oneLine, type Manuscript } from './manuscript';
import { writeManuscript } from './markdown/write-manuscript';

const MAX_BYTES = 200 * 1024 * 1024;

export interface ReadManuscript {
  format: 'docx';
  manuscript: Manuscript;
  markdown: string;
  words: number;
  chapters: number;
  notices: string[];
}

export type ImportKind = 'manuscript' | 'lorebook';

/** Reads a file by what it holds, whatever it is called. It writes nothing. */
export async function readImport(path: string, only?: ImportKind): Promise<ReadManuscript | Lorebook> {
  const file = basename(path);
  const bytes = await bytesOf(path, file);
  const refuse = (cause: string) => new LoreloomError('invalid', `${file} ${cause}.`);
  if (file.startsWith('~$'))
    throw refuse('is the lock file that Word keeps beside an open document. Choose the document');
  // Marks and the zero bytes of UTF-16 may come before the brace.
  const isJson = /^[\s\0\xef\xbb\xbf\xfe\xff]*(?:\{(?!\\rtf)|\[[\s\0]*[{"\]\d])/.test(
    bytes.toString('latin1', 0, 1024),
  );
  if (isJson || isPng(bytes)) {
    const lorebook = readLorebook(file, bytes);
    if (only === 'manuscript') throw refuse('is a lorebook, not a manuscript. Use Import Lorebook');
    return lorebook;
  }
  const isWord = /^(?:504b|d0cf)/.test(bytes.toString('hex', 0, 2));
  if (bytes.length > 0 && !isWord && (only === 'lorebook' || /\.(?:json|lorebook|png|webp)$/i.test(file))) {
    throw refuse('is not a lorebook or a character card, or is damaged. Export it again as JSON or PNG');
  }
  if (!isWord && /\.(?:md|markdown|txt)$/i.test(file) && bytes.length > 0) {
    throw refuse(
      'is plain text, which needs no import. Copy it into the story folder as DRAFT.md, or into its chapters folder with the ending .md',
    );
  }
  const { manuscript, notices } = await readDocx(file, bytes);
  if (only === 'lorebook') throw refuse('is a Word document, not a lorebook. Use Import Manuscript');
  const chapters = [...pageOpeners(manuscript.blocks)].filter(
    ({ spans }) => divisionOf(oneLine(spans))?.kind !== 'part',
  );
  return {
    format: 'docx',
    manuscript,
    markdown: await pace(writeManuscript(manuscript)),
    words: await pace(countWords(manuscript)),
    chapters: chapters.length,
    notices,
  };
}

async function bytesOf(path: string, file: string): Promise<Buffer> {
  try {
    const stats = await stat(path);
    if (!stats.isFile())
      throw new LoreloomError(
        'invalid',
        `${file} is a folder or a device. Choose a Word file or a lorebook.`,
      );
    if (stats.size > MAX_BYTES) {
      throw new LoreloomError(
        'too_large',
        `${file} is over the limit of 200 MB. Save a copy without its pictures.`,
      );
    }
    return await readFile(path);
  } catch (error) {
    throw isMissing(error)
      ? new LoreloomError('not_found', `There is no file ${path}.`)
      : diskError('read', file, error);
  }
}
