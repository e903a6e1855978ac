// Changes files and moves notes as one step.
import { renameSync } from 'node:fs';
import { join, posix } from 'node:path';
import { diskError } from '../../documents/disk-error';
import { forgetMoves, noteMoves } from '../../documents/intent';
import type { LiveDocument } from '../../documents/live-document';
import { namesIn, pickName } from '../../documents/paths';
import { WRITER } from '../../documents/shared-text';
import { LoreloomError } from '../../errors';
import type { NoteMove } from '../../lore/naming/api';
import { wordByWord, type RenamedFile } from '../../lore/naming/renamed';
import type { StoryParts } from '../command-table';
import { roleOf } from '../layout';

export function changedMeanwhile(what: string): LoreloomError {
  return new LoreloomError(
    'stale',
    `${what} has changed since the preview, so nothing was renamed. Look at the rename again.`,
  );
}

/** A buffer and its suggestions belong to the file's name, so they would be left behind. */
export async function checkMoves(
  { documents, review }: StoryParts,
  moves: readonly NoteMove[],
): Promise<void> {
  for (const [at, { from, to }] of moves.entries()) {
    const neighbours = namesIn(join(documents.root, posix.dirname(to))).filter(
      (name) => name !== posix.basename(from),
    );
    if (
      pickName(neighbours, posix.basename(to)) !== undefined ||
      moves.findIndex((move) => move.to === to) < at
    ) {
      throw new LoreloomError(
        'invalid',
        `${from} would become ${to}, but that file exists. Rename it or choose another name.`,
      );
    }
    if (roleOf(documents.root, to) !== 'lore') {
      throw new LoreloomError(
        'invalid',
        `${from} would become ${to}, which is not read as lore. Choose another name.`,
      );
    }
    if ((await documents.open(from)).isUnsaved) {
      throw new LoreloomError(
        'invalid',
        `${from} will become ${to}, but it has unsaved changes. Save it first.`,
      );
    }
    if (review.hasSuggestionsIn(from) && (await review.list()).some(({ file }) => file === from)) {
      throw new LoreloomError(
        'invalid',
        `${from} will become ${to}, but it has open suggestions. Accept or reject them first.`,
      );
    }
  }
}

/** `changed` hears of each file in the transaction that changes it. */
export async function changeTogether(
  parts: StoryParts,
  files: readonly RenamedFile[],
  reason: string,
  changed?: (document: LiveDocument, file: RenamedFile) => void,
): Promise<NoteMove[]> {
  const { documents, store, emit } = parts;
  const moves = files.flatMap(({ file, movedTo }) => (file === movedTo ? [] : { from: file, to: movedTo }));
  await checkMoves(parts, moves);
  const made: NoteMove[] = [];
  const move = (from: string, to: string): void => {
    try {
      renameSync(join(documents.root, from), join(documents.root, to));
    } catch (error) {
      throw diskError('save', from, error);
    }
  };
  let isMade = () => false;
  noteMoves(store, moves);
  try {
    for (const each of moves) {
      move(each.from, each.to);
      made.push(each);
    }
    const byName = new Map(files.map((each) => [each.movedTo, each]));
    await documents.change([...byName.keys()], { ...WRITER, reason }, (document) => {
      const file = byName.get(document.file);
      if (file?.before.text !== document.text) throw changedMeanwhile(file?.file ?? document.file);
      return {
        splices: wordByWord(document.text, file.splices),
        index: file.index,
        annotate() {
          if (file.splices.length > 0) isMade = () => document.text !== file.before.text;
          changed?.(document, file);
        },
      };
    });
  } catch (error) {
    // Once the links name the new files, the notes stay where they are, whatever fails later.
    if (!isMade()) for (const { from, to } of made) move(to, from);
    forgetMoves(store, moves);
    throw error;
  }
  for (const { from } of moves) emit({ type: 'text', file: from, by: 'writer' });
  return moves;
}
