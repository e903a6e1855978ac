// The latest rename is kept as positions in the live text, so it can be taken back after more writing.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as Y from 'yjs';
import type { LiveDocument } from '../../documents/live-document';
import { textOf } from '../../documents/shared-text';
import { LoreloomError } from '../../errors';
import { wordByWord, type RenamedFile } from '../../lore/naming/renamed';
import { invertSplices, type Splice } from '../../markdown/splices';
import type { StoryParts } from '../command-table';
import type { NameCommands } from './api';
import { changeTogether } from './together';

const KEY = 'rename/latest';
const LETTER = /^[\p{Ll}\p{Lu}\p{M}]$/u;

/** A place as the rename left it, between two relative positions. */
interface Trace {
  start: unknown;
  end: unknown;
  now: string;
  was: string;
  /** Whether a letter stood before and after it. A new one has made another word of the name. */
  edges: string;
}

export interface TracedFile {
  file: string;
  movedFrom: string;
  traces: Trace[];
}

interface Latest {
  from: string;
  to: string;
  files: TracedFile[];
}

const edgesOf = (text: string, from: number, to: number): string =>
  [from - 1, to].map((at) => LETTER.test(text.charAt(at))).join();

/** Call once the document has the change. */
export function traced(
  { doc }: LiveDocument,
  { file, movedTo, before, index, splices }: RenamedFile,
): TracedFile {
  const position = (at: number, side: number): unknown =>
    Y.relativePositionToJSON(Y.createRelativePositionFromTypeIndex(textOf(doc), at, side));
  const traces = invertSplices(before.text, splices).map(({ from, to, insert }) => ({
    start: position(from, 0),
    end: position(to, -1),
    now: index.text.slice(from, to),
    was: insert,
    edges: edgesOf(index.text, from, to),
  }));
  return { file: movedTo, movedFrom: file, traces };
}

export function remember({ store }: StoryParts, latest: Latest): void {
  store.write(KEY, latest);
}

function restorations({ doc, text }: LiveDocument, traces: readonly Trace[]): Splice[] {
  const offset = (position: unknown): number | undefined =>
    Y.createAbsolutePositionFromRelativePosition(Y.createRelativePositionFromJSON(position), doc)?.index;
  return traces.flatMap(({ start, end, now, was, edges }) => {
    const [from, to] = [offset(start), offset(end)];
    if (from === undefined || to === undefined || text.slice(from, to) !== now) return [];
    return edgesOf(text, from, to) === edges ? { from, to, insert: was } : [];
  });
}

export async function undoRename(parts: StoryParts): Promise<NameCommands['undoRename']['result']> {
  const { store, documents } = parts;
  const latest = store.read(KEY) as Latest | undefined;
  if (!latest)
    throw new LoreloomError('not_found', 'There is no rename to take back. Only the latest one is kept.');
  const files: RenamedFile[] = [];
  for (const { file, movedFrom, traces } of latest.files) {
    if (!existsSync(join(documents.root, file))) continue;
    const document = await documents.open(file);
    const [before, splices] = [document.index, restorations(document, traces)];
    files.push({
      file,
      movedTo: movedFrom,
      before,
      splices,
      index: before.apply(wordByWord(before.text, splices)),
    });
  }
  const moves = await changeTogether(parts, files, `Renamed ${latest.to} back to ${latest.from}`).catch(
    (error: unknown) => {
      if (!(error instanceof LoreloomError) || error.code !== 'stale') throw error;
      throw new LoreloomError(
        'stale',
        'The story changed just then, so the rename was not taken back. Try again.',
      );
    },
  );
  store.write(KEY, undefined);
  const restored = files.reduce((sum, { splices }) => sum + splices.length, 0);
  const all = latest.files.reduce((sum, { traces }) => sum + traces.length, 0);
  return { from: latest.from, to: latest.to, restored, kept: all - restored, moves };
}
