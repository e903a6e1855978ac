// Moves and removes files on a co-writer's behalf, and never one over another.
import type { Exchange } from './exchange';
import { isRenamedHere } from './outgoing';
import { foldPath } from './protocol';
import { numberedName } from './shared-folder';

/** Does nothing while another shared file has to stay at that name. */
export async function moveFile(exchange: Exchange, id: string, path: string): Promise<void> {
  const { folder, membership, host } = exchange.own;
  const target = folder.nameFor(path);
  const file = folder.held.get(id);
  if (file === undefined) return;
  if (file !== target) {
    folder.checkNoLink(file);
    if (!(await makeWay(exchange, target, file))) return;
    const document = await host.documents.open(file);
    if (document.sharedAs !== id) {
      exchange.again();
      return;
    }
    if (!document.disk.exists) await host.documents.shared.create(file);
    await host.documents.shared.rename(file, target);
  }
  membership.places.set(id, { file: target, path });
}

/** Frees `name`, unless the file there is shared and has no other place to go. */
export async function makeWay(exchange: Exchange, name: string, except?: string): Promise<boolean> {
  const { own, list } = exchange;
  const { folder, membership, host } = own;
  const occupant = await folder.currentOccupantOf(name, except);
  if (occupant === undefined) return true;
  const id = folder.idOf(occupant);
  const entry = id === undefined ? undefined : list.get(id);
  // It is about to be listed, and the two are then compared.
  if (id !== undefined && !entry && exchange.mayList(occupant) && exchange.maySend(id)) return false;
  if (id !== undefined && entry) {
    const isStaying = foldPath(entry.path) === foldPath(name) || isRenamedHere(exchange, id);
    if (isStaying || entry.deleted || own.governs(occupant) || own.governs(entry.path)) return false;
  }
  const aside = numberedName(occupant, [...folder.files, ...list.live().map(([, { path }]) => path)]);
  await host.documents.shared.rename(occupant, aside);
  const place = id === undefined ? undefined : membership.places.get(id);
  // One that is on its way elsewhere, as when two files swap names, only steps aside. It agrees with no path.
  if (id !== undefined && entry && place) membership.places.set(id, { file: aside, path: '' });
  else exchange.tell(`A co-writer also has a file named ${name}, so yours is now ${aside}.`);
  exchange.again();
  return true;
}

/** With `agreed`, it stays unless it still holds that text. */
export async function removeFile(exchange: Exchange, id: string, agreed: string | undefined): Promise<void> {
  const { folder, membership, kept, removing, host } = exchange.own;
  const file = folder.held.get(id);
  if (file === undefined) return;
  folder.checkNoLink(file);
  const { text, sharedAs } = await host.documents.open(file);
  if (sharedAs !== id || text !== (agreed ?? text)) {
    exchange.again();
    return;
  }
  const copy = text === '' ? undefined : kept.keep('deleted', file, text, `A co-writer deleted ${file}.`);
  removing.add(id);
  try {
    await host.documents.shared.remove(file, text);
  } catch (error) {
    if (copy !== undefined) kept.discard(copy);
    throw error;
  } finally {
    removing.delete(id);
  }
  membership.places.set(id, undefined);
  membership.unsent.delete(id);
}
