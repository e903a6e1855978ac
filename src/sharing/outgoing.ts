// Tells the server of files that were added, renamed or deleted here.
import { randomUUID } from 'node:crypto';
import * as Y from 'yjs';
import type { LiveDocument } from '../documents/live-document';
import { recordsOf } from '../review/records';
import type { Exchange } from './exchange';
import { setAsideIfRepeated } from './joining';
import { fingerprintOf } from './own-side';
import { foldPath, pathProblem } from './protocol';

export async function sendDeletion(exchange: Exchange, id: string): Promise<void> {
  const { own, list } = exchange;
  const { deletions, places, unsent } = own.membership;
  const deletion = deletions.get(id);
  const entry = list.get(id);
  if (deletion && entry && !own.folder.held.has(id)) {
    const { file, state, seen } = deletion;
    if (exchange.mayList(entry.path) && exchange.maySend(id)) {
      Y.applyUpdate(list.doc(id), Buffer.from(state, 'base64'));
      if (fingerprintOf(list.text(id)) === seen) await list.markDeleted(id, entry.path, seen);
      else if (!entry.deleted)
        exchange.tell(`${file} is back, because a co-writer changed it as you deleted it.`);
    } else if (!entry.deleted && !own.governs(entry.path)) {
      exchange.tell(`${file} is back, because your invitation does not let you delete files.`);
    }
    places.set(id, undefined);
    unsent.delete(id);
  }
  if (deletions.get(id) === deletion) deletions.set(id, undefined);
}

/** Whether the file has a new name here, and the list still has the old one. A rename in the list outranks it. */
export function isRenamedHere({ own, list }: Exchange, id: string): boolean {
  const place = own.membership.places.get(id);
  return place !== undefined && place.file !== own.folder.held.get(id) && place.path === list.get(id)?.path;
}

/** Sends a rename, or the return of a file that had been deleted. */
export async function sendMove(exchange: Exchange, id: string): Promise<void> {
  const { own, list } = exchange;
  const file = own.folder.held.get(id);
  const entry = list.get(id);
  if (file === undefined || !entry || !exchange.mayList(file, entry.path) || !exchange.maySend(id)) return;
  const hasMoved = entry.deleted ? !own.membership.places.get(id) : isRenamedHere(exchange, id);
  if (!hasMoved || !isFitToShare(exchange, file)) return;
  await list.put(id, file);
  own.membership.places.set(id, { file, path: file });
}

export async function publishNewFiles(exchange: Exchange): Promise<void> {
  const { own, list } = exchange;
  const { folder, membership } = own;
  const live = list.live();
  // A file at one of these paths may be a copy of the listed one, which is for `fetchFile` to find out.
  const unfetched = new Set(live.flatMap(([id, { path }]) => (folder.held.has(id) ? [] : foldPath(path))));
  // Suggestions for a file that does not exist yet are shared too.
  const awaited = folder
    .loadedDocuments()
    .filter((document) => !document.record.exists && recordsOf(document).size > 0)
    .map(({ file }) => file);
  for (const file of new Set([...folder.files, ...awaited])) {
    if (folder.idOf(file) !== undefined || unfetched.has(foldPath(file))) continue;
    await exchange.attempt(`sharing ${file}`, async () => {
      if (await setAsideIfRepeated(exchange, file)) return;
      if (!exchange.mayList(file)) {
        if (!awaited.includes(file)) tellNotShared(exchange, file);
        return;
      }
      if (!isFitToShare(exchange, file)) return;
      folder.checkNoLink(file);
      const id = randomUUID();
      const isReal = (document: LiveDocument) =>
        document.record.exists === true || recordsOf(document).size > 0;
      await folder.share(file, id, (document) => document.sharedAs === undefined && isReal(document));
      if (membership.member?.isJoining && live.length > 0 && folder.held.has(id) && !awaited.includes(file)) {
        exchange.tell(`${file} was only in your copy, and is now shared.`);
      }
    });
  }

  const isOwnCopy = membership.member?.isJoining ?? false;
  const unlisted = [...folder.held].filter(
    ([id, file]) =>
      !list.get(id) && exchange.mayList(file) && exchange.maySend(id) && isFitToShare(exchange, file),
  );
  const publish = async (id: string, file: string) => {
    await exchange.link(id);
    if (!exchange.links.has(id)) return;
    await list.put(id, file, isOwnCopy);
    membership.places.set(id, { file, path: file });
    exchange.again();
  };
  await Promise.all(unlisted.map(([id, file]) => exchange.attempt(`listing ${id}`, () => publish(id, file))));
}

function isFitToShare(exchange: Exchange, file: string): boolean {
  const problem = pathProblem(file);
  if (problem !== undefined)
    exchange.tell(`Co-writers will not see the name ${file}, because ${problem}. Rename it.`);
  return problem === undefined;
}

function tellNotShared(exchange: Exchange, file: string): void {
  const why = exchange.own.governs(file)
    ? 'only the owner shares files that govern agents'
    : 'you cannot add files to the shared story';
  exchange.tell(`${file} stays on this computer, because ${why}.`);
}
