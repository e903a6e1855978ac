// Makes the folder follow the server's list.
import type { Exchange } from './exchange';
import { isRenamedHere } from './outgoing';
import { fetchFile, relink } from './own-copy';
import { fingerprintOf } from './own-side';
import { moveFile, removeFile } from './placing';
import { foldPath, type FileEntry } from './protocol';
import { WITHDRAWN } from './shared-list';

export async function followEntry(exchange: Exchange, id: string): Promise<void> {
  const { own, list } = exchange;
  const { folder, membership } = own;
  const entry = list.get(id);
  const file = folder.held.get(id);
  if (!entry || membership.deletions.get(id)) return;
  if (entry.deleted) {
    if (file === undefined) exchange.held.forget(id);
    else await followDeletion(exchange, id, file);
    return;
  }
  if (own.governs(entry.path) || (file !== undefined && own.governs(file) && !isRenamedHere(exchange, id))) {
    return exchange.held.weigh(id);
  }
  exchange.held.forget(id);
  if (file === undefined) return fetchFile(exchange, id, entry.path);

  await relink(exchange, id);
  await followRename(exchange, id);
}

async function followRename(exchange: Exchange, id: string): Promise<void> {
  const { own, list } = exchange;
  const [file, entry, place] = [own.folder.held.get(id), list.get(id), own.membership.places.get(id)];
  if (file === undefined || !entry || entry.deleted || own.governs(entry.path)) return;
  if (place?.file === file && place.path === entry.path) return;
  if (isRenamedHere(exchange, id)) {
    if (exchange.mayList(file, entry.path)) return;
    exchange.tell(
      `${file} is ${entry.path} again, because your invitation does not allow that change of name.`,
    );
  }
  if (!isContested(exchange, id, entry)) await moveFile(exchange, id, entry.path);
}

function isContested({ list }: Exchange, id: string, { path }: FileEntry): boolean {
  return list.live().some(([other, entry]) => other !== id && foldPath(entry.path) === foldPath(path));
}

/** A deletion holds only for the text that the deleter had seen. */
async function followDeletion(exchange: Exchange, id: string, file: string): Promise<void> {
  const { own, list } = exchange;
  const { folder, membership, host } = own;
  const mayKeep = exchange.mayList(file) && exchange.maySend(id);
  // It has come back here, which `sendMove` passes on.
  if (mayKeep && !membership.places.get(id)) return;
  await exchange.link(id);
  await host.documents.open(file);
  host.documents.persist();
  await exchange.connection.channel(id).catchUp();
  await exchange.links.get(id)?.drain();
  const entry = list.get(id);
  if (!entry?.deleted || folder.held.get(id) !== file) {
    exchange.again();
    return;
  }

  if (list.seen(id) === WITHDRAWN) {
    await exchange.unlink(id);
    await folder.share(file, undefined, ({ sharedAs }) => sharedAs === id);
    membership.places.set(id, undefined);
    exchange.withdrawn.add(file);
    exchange.again();
  } else if (mayKeep && list.seen(id) !== fingerprintOf(list.text(id))) {
    await list.put(id, entry.path);
    exchange.tell(`A co-writer deleted ${file} without having seen its latest changes, so it stays.`);
    exchange.again();
  } else if (own.governs(file)) await exchange.held.weigh(id);
  else await removeFile(exchange, id, mayKeep ? list.text(id) : undefined);
}
