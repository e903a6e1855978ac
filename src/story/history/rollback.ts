// Gives files an earlier text again. That is a new version, so nothing is lost by it.
import type { LiveDocument } from '../../documents/live-document';
import type { Origin } from '../../documents/shared-text';
import { StagedWrite } from '../../documents/staged-write';
import { LoreloomError } from '../../errors';
import { restoring, unknownMarks } from '../../history/credit-marks';
import { composeAll, narrowed, undoOf, type Restoration } from '../../history/delta';
import { rawOf, savedAsOf } from '../../history/saved-as';
import type { Row } from '../../history/version-store';
import { applySplices } from '../../markdown/splices';
import { quoted } from '../../markdown/wording';
import type { HistoryCommands } from './api';
import type { History } from './history';
import { resave, savedAsFor } from './resave';

export async function rollBack(
  history: History,
  target: string,
): Promise<HistoryCommands['rollback']['result']> {
  const { review } = history.parts;
  review.person.check('write', 'roll it back');
  const checkpoint = history.checkpoints.named(target);
  if (!checkpoint && !/^\d+$/.test(target)) {
    throw new LoreloomError(
      'not_found',
      `There is no version or checkpoint ${quoted(target)}. Choose one from the history.`,
    );
  }
  if (checkpoint?.versions.some((id) => !history.versions.get(Number(id)))) {
    throw new LoreloomError(
      'not_found',
      `Part of ${quoted(checkpoint.name)} was lost when the store was damaged, so nothing was rolled back. ` +
        'Roll the files back one by one from their timelines.',
    );
  }
  const rows = new Map(
    (await history.currentRows(checkpoint?.versions ?? [target])).map((row) => [row.file, row]),
  );
  const name = checkpoint ? quoted(checkpoint.name) : `version ${target}`;
  const origin: Origin = { kind: 'writer', reason: `Rolled back to ${name}`, isSecondHand: true };
  const start = history.recorder.latestId;

  for (const file of rows.keys()) if (history.isDeleted(file)) await bringBack(history, file, origin);
  const replaced = await restore(history, rows, origin);

  const versions = addedSince(history, start, origin);
  if (new Set(versions.map(({ file }) => file)).size < 2) return { versions: versions.map(history.describe) };
  const undo = history.checkpoints.freeName(`Before rolling back to ${checkpoint?.name ?? name}`);
  history.name(undo, replaced);
  return { versions: versions.map(history.describe), undo };
}

/** Gives each file the text of its row, saved as it was then. Returns the versions that those took the place of. */
async function restore(history: History, rows: Map<string, Row>, origin: Origin): Promise<Row[]> {
  const { documents } = history.parts;
  const converted = new Map<string, Row | undefined>();
  const wanted = new Map(
    [...rows].map(([file, row]) => {
      const text = history.textOf(row);
      return [file, { row, text, savedAs: savedAsFor(history, row, text) }];
    }),
  );
  for (const [file, { savedAs }] of wanted) {
    // The old text may have characters that the file's present encoding cannot hold.
    const { disk } = await documents.open(file);
    if (!savedAs || disk.encoding.name !== 'windows1252' || savedAs.encoding.name === 'windows1252') continue;
    const last = history.versions.latest(file);
    await resave(history, file, { ...savedAsOf(disk), encoding: savedAs.encoding }, origin);
    if (history.versions.latest(file)?.id !== last?.id) converted.set(file, last);
  }
  const changed = new Set(converted.keys());
  const replaced = new Map<string, Row | undefined>();
  await documents.change([...rows.keys()], origin, (document) => {
    // Unsaved typing is a stored version before anything takes its place.
    documents.persist();
    const { file } = document;
    const [target, last] = [wanted.get(file), history.versions.latest(file)];
    replaced.set(file, converted.get(file) ?? last);
    if (!target || target.text === document.text) return restoring(document, []);
    changed.add(file);
    return restoring(document, wayBack(history, document, target, target.row.line === last?.line));
  });
  for (const [file, { text, savedAs }] of wanted) {
    if (!savedAs || documents.known(file)?.text !== text) continue;
    await resave(history, file, savedAs, changed.has(file) ? undefined : origin);
  }
  return [...replaced.values()].flatMap((row) => row ?? []);
}

/** Someone may have typed meanwhile, and their versions are not among these. */
export function addedSince(history: History, after: number, { reason }: Origin): Row[] {
  return history.versions.find({ after }).filter(({ about }) => about.reason === reason);
}

/** Only the deltas know who had written the words. A row of another line is from an earlier file of this name. */
function wayBack(
  history: History,
  { text }: LiveDocument,
  { row, text: wanted }: { row: Row; text: string },
  isSameLine: boolean,
): Restoration[] {
  if (isSameLine) {
    const undo = undoOf(composeAll(history.versions.deltas(row.line, row.id).map(({ delta }) => delta)));
    const fits = (undo.at(-1)?.to ?? 0) <= text.length && applySplices(text, undo) === wanted;
    if (fits) return narrowed(text, undo);
  }
  return narrowed(text, [{ from: 0, to: text.length, insert: wanted, marks: unknownMarks(wanted.length) }]);
}

/** With its last text the file is known again, and gets back its suggestions and the record of who wrote what. */
async function bringBack(history: History, file: string, origin: Origin): Promise<void> {
  const { documents } = history.parts;
  const { path, disk, isUnsaved } = await documents.open(file);
  const last = history.versions.latest(file);
  if (!last || disk.exists || isUnsaved) return;
  const text = history.textOf(last);
  const savedAs = savedAsFor(history, last, text) ?? savedAsOf(disk);
  const content = { raw: rawOf(text, savedAs), text };
  const write = await StagedWrite.prepare(path, file, { ...disk, encoding: savedAs.encoding }, content);
  history.recorder.returning.set(file, origin);
  try {
    if (write.isCurrent) write.publish();
    await write.syncFolder();
    await documents.open(file);
  } finally {
    history.recorder.returning.delete(file);
    write.discard();
  }
}
