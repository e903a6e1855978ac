import { LoreloomError } from '../errors';
import type { BlockIndex } from '../markdown/block-index';
import { spliceKeepingLineEnds } from '../markdown/line-ends';
import type { Splice } from '../markdown/splices';
import { checkEncodable } from './encoding';
import type { LiveDocument } from './live-document';
import type { ChangeStep, Origin } from './shared-text';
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
  revision: number;
  toDisk: boolean;
  write?: StagedWrite;
}

const ATTEMPTS = 20;

/**
 * Changes all the documents or none. Hold their mutexes. Returns what is left to wait for, without the mutexes,
 * until the files and the editor's buffers have the change for good.
 */
export async function commit(
  documents: LiveDocument[],
  origin: Origin,
  plan: Planner,
): Promise<Promise<void>[]> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    for (const document of documents) await document.readDisk();
    const steps = documents.map((document) => stepFor(document, plan(document)));
    try {
      for (const step of steps) if (step.toDisk) step.write = await stage(step);
      // Typing and other programs take no lock. From this check to the return, nothing else runs.
      if (!steps.every(isCurrent)) continue;
      publish(steps);
      return steps.map((step) => apply(step, origin));
    } finally {
      for (const step of steps) step.write?.discard();
    }
  }
  const files = documents.map((document) => document.file).join(' and ');
  throw new LoreloomError('stale', `${files} kept changing, so the edit was not made. Try again.`);
}

function stepFor(document: LiveDocument, change: Change): Step {
  const { file, path, disk, revision } = document;
  if (change.splices.length > 0 && !document.isUnsaved) checkWritable(path, file);
  for (const { insert } of change.splices) checkEncodable(file, insert, disk.encoding);
  return { document, change, revision, toDisk: goesToDisk(document, change) };
}

function goesToDisk(document: LiveDocument, change: Change): boolean {
  return change.splices.length > 0 && !document.link?.takesEdits(document.disk);
}

async function stage({
  document: { path, file, disk, text },
  change,
}: Step): Promise<StagedWrite | undefined> {
  if (disk.text !== text) return undefined;
  const raw = spliceKeepingLineEnds(disk.raw, change.splices);
  return StagedWrite.prepare(path, file, disk, { raw, text: change.index.text });
}

function isCurrent({ document, change, revision, toDisk, write }: Step): boolean {
  if (document.revision !== revision || goesToDisk(document, change) !== toDisk) return false;
  return !toDisk || write?.isCurrent === true;
}

function publish(steps: Step[]): void {
  const published: StagedWrite[] = [];
  try {
    for (const { document, write } of steps) {
      if (!write) continue;
      document.disk = write.publish();
      published.push(write);
    }
  } catch (error) {
    for (const write of published) write.retract();
    throw error;
  }
}

async function apply({ document, change, write }: Step, origin: Origin): Promise<void> {
  if (write) document.link?.fallBehind(true);
  document.splice(change.splices, change.index, origin, change.annotate, change.steps);
  if (write) await write.syncFolder();
  else if (change.splices.length > 0) await document.link?.deliver();
}
