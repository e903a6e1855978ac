// An import only ever adds: a new file for a manuscript, new entries for a lorebook.
import { mkdirSync, statSync } from 'node:fs';
import { basename, join, parse, posix, resolve } from 'node:path';
import { checkSize } from '../../documents/disk-copy';
import { diskError } from '../../documents/disk-error';
import { namesIn, nameWithin, pickName, realPathOf } from '../../documents/paths';
import { WRITER } from '../../documents/shared-text';
import { inFile, LoreloomError } from '../../errors';
import { addEntries } from '../../exchange/lorebook/add-entries';
import type { Lorebook } from '../../exchange/lorebook/lorebook';
import { subjectsOf } from '../../exchange/lorebook/subjects';
import { linesOf, plainText, type Manuscript } from '../../exchange/manuscript';
import { readImport, type ImportKind, type ReadManuscript } from '../../exchange/read-import';
import { pace, type Work } from '../../lore/pace';
import type { Entry } from '../../lore/entry';
import { BlockIndex } from '../../markdown/block-index';
import type { StoryParts } from '../command-table';
import { DRAFT, layoutOf, manuscriptOf, roleOf } from '../layout';
import { createStory } from '../new-story';
import type { Imported } from './api';
import { liveManuscript } from './export';
import { saveFile } from './save-file';

/** Nobody knows who wrote what is imported. */
const IMPORT = { ...WRITER, reason: 'Imported', isSecondHand: true };

/**
 * Imports into a folder that is no story yet. A manuscript becomes its draft. For a lorebook the folder becomes an
 * empty story and the result is undefined: the caller opens it and calls `import`. A bad file leaves no trace.
 */
export async function startStoryFrom(
  dir: string,
  path: string,
  only?: ImportKind,
): Promise<Imported | undefined> {
  const root = realPathOf(resolve(dir));
  if (statSync(root, { throwIfNoEntry: false })?.isFile()) {
    throw new LoreloomError(
      'invalid',
      `${dir} is a file. Name the story’s folder first, and then the file to import.`,
    );
  }
  const read = await readImport(path, only);
  if (read.format === 'docx') await createFile(root, DRAFT, path, read.markdown);
  else await newEntries(path, read, []);
  createStory(root);
  return read.format === 'docx' ? summary(read, DRAFT) : undefined;
}

function summary(
  { format, words, chapters, notices }: ReadManuscript,
  file: string,
  ...more: string[]
): Imported {
  return { format, file, words, chapters, notices: [...more, ...notices] };
}

async function createFile(root: string, file: string, source: string, markdown: string): Promise<void> {
  const bytes = Buffer.from(markdown);
  checkSize(basename(source), bytes.length);
  // Text that the story could not open is never written.
  inFile(basename(source), () => BlockIndex.of(markdown));
  const path = join(root, file);
  try {
    mkdirSync(parse(path).dir, { recursive: true });
  } catch (error) {
    throw diskError('save', file, error);
  }
  await saveFile(path, bytes, false);
}

export async function addManuscript(
  parts: StoryParts,
  path: string,
  read: ReadManuscript,
): Promise<Imported> {
  const { documents } = parts;
  const { root } = documents;
  const [first, ...others] = await documents.openAll(manuscriptOf(root));
  if (others.length === 0 && (first?.text ?? '').trim() === '') {
    const draft = first?.file ?? DRAFT;
    await documents.change([draft], IMPORT, ({ file, index }) => {
      const splices = [
        { from: 0, to: 0, insert: index.text.trim() === '' ? read.markdown : `${read.markdown}\n` },
      ];
      return { splices, index: inFile(file, () => index.apply(splices)) };
    });
    return summary(read, draft);
  }

  const known = await pace(shareKnown(read.manuscript, (await liveManuscript(parts)).manuscript));
  if (known === 1) return { format: read.format, words: 0, chapters: 0, notices: [] };
  if (known > 0.5) {
    throw new LoreloomError(
      'invalid',
      `${basename(path)} is another version of this manuscript: ${Math.floor(known * 100)}% of it is in the story ` +
        'already, so nothing was added. Import it into an empty folder, and copy across what is new.',
    );
  }
  const file = freeName(root, path);
  await createFile(root, file, path, read.markdown);
  parts.emit({ type: 'text', file, by: WRITER.kind });
  const order = manuscriptOf(root);
  const before = order[order.indexOf(file) - 1];
  const place = before === undefined ? 'first' : `after ${before}`;
  return summary(
    read,
    file,
    `The story had a manuscript already, which is unchanged. The new file is read ${place}; rename it to move it.`,
  );
}

/** How much of the new text, from 0 to 1, is in paragraphs that the story has word for word. */
function* shareKnown(incoming: Manuscript, own: Manuscript): Work<number> {
  const paragraphs = ({ blocks, footnotes }: Manuscript) => [...blocks.flatMap(linesOf), ...footnotes.flat()];
  const keyOf = (text: string) => text.normalize('NFC').replace(/\s+/g, '');
  const keys = new Set<string>();
  for (const spans of paragraphs(own)) {
    keys.add(keyOf(plainText(spans)));
    yield;
  }
  let [known, all] = [0, 0];
  for (const spans of paragraphs(incoming)) {
    const key = keyOf(plainText(spans));
    all += key.length;
    if (keys.has(key)) known += key.length;
    yield;
  }
  return all === 0 ? Number(incoming.title === own.title) : known / all;
}

function freeName(root: string, source: string): string {
  // A vault may keep its manuscript in any folder, and a new chapters folder would take that one's place.
  const last = manuscriptOf(root).at(-1) ?? DRAFT;
  const isUsual = /^(?:draft\.md$|chapters\/)/i.test(last);
  const folder = isUsual ? (pickName(namesIn(root), 'chapters') ?? 'chapters') : posix.dirname(last);
  const stem =
    parse(source)
      .name.replace(/[<>:"/\\|?*\p{Cc}]/gu, ' ')
      .replace(/^[.~$\s]+|[.\s]+$/g, '') || 'Imported';
  if (
    nameWithin(root, realPathOf(join(root, folder))) === undefined ||
    roleOf(root, posix.join(folder, `${stem}.md`)) !== 'manuscript'
  ) {
    throw new LoreloomError(
      'forbidden',
      `This story keeps its chapters elsewhere, so ${basename(source)} has no place in it. Import it into an empty folder, and move the text across.`,
    );
  }
  const names = namesIn(join(root, folder));
  let name = `${stem}.md`;
  for (let copy = 2; pickName(names, name); copy++) name = `${stem} ${copy}.md`;
  return posix.join(folder, name);
}

async function newEntries(path: string, { entries }: Lorebook, known: readonly Entry[]) {
  const found = await pace(subjectsOf(entries, known));
  if (found.entries.length + found.skipped.length > 0) return found;
  throw new LoreloomError(
    'invalid',
    `${basename(path)} is an empty lorebook: it has no entries with anything in them.`,
  );
}

export async function addLorebook(
  { documents, books }: StoryParts,
  path: string,
  lorebook: Lorebook,
): Promise<Imported> {
  const { format } = lorebook;
  const { entries, skipped, notices } = await newEntries(path, lorebook, (await books.read()).entries);
  if (entries.length === 0) return { format, added: [], skipped, notices: [] };
  const file = layoutOf(documents.root).bible;
  await documents.change([file], IMPORT, ({ index }) => inFile(file, () => addEntries(index, entries)));
  return {
    format,
    file,
    added: entries.map(({ name }) => name),
    skipped,
    notices: [...notices, ...lorebook.notices],
  };
}
