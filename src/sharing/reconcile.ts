// One pass that brings the folder's files and the server's list into agreement. It works from the present state of
// both, so it can be cut short anywhere and run again.
import { settleCollisions } from './collisions';
import type { Exchange } from './exchange';
import { followEntry } from './incoming';
import { matchOwnCopy } from './joining';
import { keepToRole } from './limited-roles';
import { publishNewFiles, sendDeletion, sendMove } from './outgoing';
import type { OwnSide } from './own-side';

/** A thorough pass also reads every shared file, in case no watcher has reported a change. */
export async function reconcile(exchange: Exchange, isThorough: boolean): Promise<void> {
  const { own, list } = exchange;
  const { folder, membership } = own;
  await readFolder(own, isThorough, (file, work) => exchange.attempt(`reading ${file}`, work));

  // An entry that arrives during the pass is left to the next one.
  const deletions = membership.deletions.all().map(([id]) => id);
  const ids = [...new Set([...folder.held.keys(), ...deletions, ...list.live().map(([id]) => id)])];
  await Promise.all(ids.map((id) => exchange.fetch(id)));
  const each = async (
    step: string,
    some: string[],
    work: (exchange: Exchange, id: string) => Promise<void>,
  ) => {
    for (const id of some) await exchange.attempt(`${step} ${id}`, () => work(exchange, id));
  };

  await each('deleting', deletions, sendDeletion);
  await each('moving', ids, sendMove);
  await exchange.attempt('collisions', () => settleCollisions(exchange));
  if (membership.member?.isJoining) await matchOwnCopy(exchange);
  // Files make way before others take their names.
  const rank = (id: string) => (list.get(id)?.deleted ? 0 : folder.held.has(id) ? 1 : 2);
  await each(
    'following',
    ids.toSorted((a, b) => rank(a) - rank(b)),
    followEntry,
  );
  await each('limiting', [...exchange.suspects], keepToRole);
  await publishNewFiles(exchange);
}

/** Opening a file is what finds out that it is new, renamed, changed or gone. */
export async function readFolder(
  { folder, host }: OwnSide,
  isThorough: boolean,
  attempt: (file: string, work: () => Promise<unknown>) => Promise<unknown>,
): Promise<void> {
  if (isThorough) folder.lookAgain();
  const read = async (files: string[]) => {
    for (const file of files) await attempt(file, () => host.documents.open(file));
  };
  // New names come first, so that a renamed file is not taken for deleted.
  const unshared = () => folder.files.filter((file) => folder.idOf(file) === undefined);
  const seen = new Set(unshared());
  await read([...seen]);
  const present = new Set(folder.files);
  await read([...folder.held.values()].filter((file) => isThorough || !present.has(file)));
  await read(unshared().filter((file) => !seen.has(file)));
  // A deleted file's old state can come back beside the file that has since been fetched under its id.
  for (const [file, id] of host.documents.shared.all()) {
    if (folder.held.get(id) !== file) {
      await attempt(file, () => folder.share(file, undefined, ({ sharedAs }) => sharedAs === id));
    }
  }
}
