import { basename } from 'node:path';
import { LoreloomError } from '../errors';
import type { BlockIndex } from '../markdown/block-index';
import { diffText } from '../markdown/diff';
import { spliceKeepingLineEnds } from '../markdown/line-ends';
import type { Splice } from '../markdown/splices';
import type { DiskCopy } from './disk-copy';
import { checkEncodable } from './encoding';
import type { Intent, Owed } from './intent';
import type { LiveDocument } from './live-document';
import { DISK, type ChangeStep, type Origin } from './shared-text';
import { checkWritable, StagedWrite } from './staged-write';

/** What an edit does to one document. */
export interface Change {
  splices: Splice[];
  /** The text after the splices. */
  index: BlockIndex;
  /** Changes what lives beside the text, in the same transaction. */
  annotate?: () => void;
  /** The same change in parts, where they have different origins. */
  steps?: ChangeStep[];
}

/** Works out a change from the document as it is now. It has no effects, and may be called again. */
export type Planner = (document: LiveDocument) => Change;

interface Step {
  document: LiveDocument;
  change: Change;
  before: { disk: DiskCopy; text: string };
  revision: number;
  toDisk: boolean;
  write?: StagedWrite;
}

const ATTEMPTS = 20;

/**
 * Changes all the documents or none. Hold their mutexes. Returns what is left to wait for, without the mutexes,
 * until the files and the editor's buffers have the change for good.
 *
 * The store has the change, with its author and whatever it settles, before any file does. After a kill, `intent`
 * brings the files up to the store.
 */
export async function commit(
  documents: LiveDocument[],
  origin: Origin,
  plan: Planner,
  intent: Intent,
): Promise<Promise<void>[]> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    for (const document of documents) await document.readDisk();
    const steps = documents.map((document) => stepFor(document, plan(document)));
    try {
      for (const step of steps) if (step.toDisk) step.write = await stage(step);
      // Typing and other programs take no lock. From this check to the return, nothing else runs.
      if (!steps.every(isCurrent)) continue;
      const owed = steps.flatMap(owedBy);
      for (const step of steps) apply(step, origin);
      intent.record(
        documents.map(({ file }) => file),
        owed,
      );
      if (publish(steps)) return steps.map(finish);
      // What was settled along with the text would be settled twice.
      if (steps.some(({ change }) => change.annotate)) break;
    } finally {
      for (const step of steps) step.write?.discard();
    }
  }
  const files = documents.map((document) => document.file).join(' and ');
  throw new LoreloomError('stale', `${files} kept changing, so the edit was not made. Try again.`);
}

function stepFor(document: LiveDocument, change: Change): Step {
  const { file, path, disk, text, revision } = document;
  if (change.splices.length > 0 && !document.isUnsaved) checkWritable(path, file);
  for (const { insert } of change.splices) checkEncodable(file, insert, disk.encoding);
  return { document, change, before: { disk, text }, revision, toDisk: goesToDisk(document, change) };
}

function goesToDisk(document: LiveDocument, change: Change): boolean {
  return change.splices.length > 0 && !document.link?.takesEdits(document.disk);
}

async function stage({ document, change }: Step): Promise<StagedWrite | undefined> {
  const { path, file, disk, text } = document;
  if (disk.text !== text && !document.owesDisk) return undefined;
  const splices = splicesForDisk(document, change);
  for (const { insert } of splices) checkEncodable(file, insert, disk.encoding);
  const raw = spliceKeepingLineEnds(disk.raw, splices);
  return StagedWrite.prepare(path, file, disk, { raw, text: change.index.text });
}

/** Co-writers' changes that the file still lacks go with the edit. */
function splicesForDisk({ disk, text }: LiveDocument, change: Change): Splice[] {
  return disk.text === text ? change.splices : diffText(disk.text, change.index.text);
}

function isCurrent({ document, change, revision, toDisk, write }: Step): boolean {
  if (document.revision !== revision || goesToDisk(document, change) !== toDisk) return false;
  return !toDisk || write?.isCurrent === true;
}

/** An unsaved buffer is the writer's to save, so its file is owed nothing. */
function owedBy({ document, change, write }: Step): Owed[] {
  if (!write && (change.splices.length === 0 || document.isUnsaved)) return [];
  const { file, baseMark: base } = document;
  return [
    { file, base, splices: splicesForDisk(document, change), staged: write && basename(write.temporary) },
  ];
}

function apply({ document, change, write }: Step, origin: Origin): void {
  if (write) document.link?.fallBehind(true);
  document.splice(change.splices, change.index, origin, change.annotate, change.steps);
}

/** False if another program saved a file while the store was being written. Then, as on a failure, all is taken back. */
function publish(steps: Step[]): boolean {
  const published: StagedWrite[] = [];
  let isDone = false;
  try {
    if (steps.some(({ write }) => write && !write.isCurrent)) return false;
    for (const { document, write } of steps) {
      if (!write) continue;
      document.disk = write.publish();
      published.push(write);
    }
    return (isDone = true);
  } finally {
    if (!isDone) takeBack(steps, published);
  }
}

function takeBack(steps: Step[], published: StagedWrite[]): void {
  for (const { document, before, write } of steps) {
    write?.discard();
    document.merge(before.text, DISK);
    if (write) document.disk = before.disk;
  }
  for (const write of published) write.retract();
}

async function finish({ document, change, write }: Step): Promise<void> {
  if (write) await write.syncFolder();
  else if (change.splices.length > 0) await document.link?.deliver();
}
