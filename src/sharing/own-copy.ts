// Brings a shared file to a folder that may have a version of its own. Two Yjs states that were each given the same
// words would merge into those words twice, so states merge only where that cannot happen.
import * as Y from 'yjs';
import type { LiveDocument } from '../documents/live-document';
import { textOf } from '../documents/shared-text';
import { LoreloomError } from '../errors';
import { carryOver, suggestionsOf, type OwnSuggestions } from './carried-suggestions';
import { areAlike } from './collisions';
import type { Exchange } from './exchange';
import { missingFrom, PEER } from './file-link';
import { makeWay } from './placing';
import { mendedMerge } from './reunion';

/** These are shared while they have only suggestions, and are made when the first is accepted. */
const MADE_ON_DEMAND = /^(?:lore|memory)\.md$/i;

/** The server's copy of a file at one moment. */
export interface Snapshot {
  state: Uint8Array;
  text: string;
}

export function snapshotOf({ list }: Exchange, id: string): Snapshot {
  return { state: Y.encodeStateAsUpdate(list.doc(id)), text: list.text(id) };
}

/** Puts a listed file that is not shared here yet into the folder. */
export async function fetchFile(exchange: Exchange, id: string, path: string): Promise<void> {
  const { own, list } = exchange;
  const { folder, membership, host } = own;
  const file = folder.nameFor(path);
  const occupant = await folder.currentOccupantOf(file);
  const isMine =
    occupant !== undefined &&
    folder.idOf(occupant) === undefined &&
    (await isOwnCopy(exchange, id, occupant));
  if (isMine && occupant !== file) await host.documents.shared.rename(occupant, file);
  if (!isMine && !(await makeWay(exchange, file))) return;

  // The writer may have moved files meanwhile.
  const isMeant = ({ sharedAs, record }: LiveDocument) =>
    sharedAs === undefined &&
    (isMine || !record.exists) &&
    !folder.held.has(id) &&
    !membership.deletions.get(id);
  const document = await host.documents.open(file);
  if (!isMeant(document)) {
    exchange.again();
    return;
  }
  if (document.text !== '' && isOnlyAheadOrBehind(document.doc, list.doc(id)))
    await folder.share(file, id, isMeant);
  else {
    const why = `Your copy of ${file} differed from the shared one, which it now holds.`;
    await takeShared(exchange, id, file, why, { isMeant });
  }
  membership.places.set(id, { file, path });
  await exchange.link(id);
}

async function isOwnCopy({ own, list, withdrawn }: Exchange, id: string, file: string): Promise<boolean> {
  const { text } = await own.host.documents.open(file);
  const { member, places } = own.membership;
  // A file with a place here was shared before its state was lost.
  if (member?.isJoining || places.get(id)?.file === file || withdrawn.delete(file)) return true;
  return text === '' || areAlike(text, list.text(id));
}

/** Links a file that was shared before this connection. */
export async function relink(exchange: Exchange, id: string): Promise<void> {
  const { own, list, links, memory } = exchange;
  const file = own.folder.held.get(id);
  if (file !== undefined && !links.has(id)) {
    const { doc, text, sharedAs } = await own.host.documents.open(file);
    if (sharedAs !== id) {
      exchange.again();
      return;
    }
    const theirs = list.doc(id);
    if (memory.refused.has(id)) {
      await takeShared(exchange, id, file, `The server would not take your changes to ${file}.`, {
        carry: false,
      });
      memory.refused.delete(id);
    } else if (hasNews(doc, theirs) && text === list.text(id) && mergedText(doc, theirs) !== text) {
      // Both were given the same change, as by `git pull`.
      await takeShared(exchange, id, file, `${file} changed just as it was brought up to date.`, {
        isMeant: (document) => document.sharedAs === id && document.text === text,
      });
    } else if (exchange.maySend(id) && hasNews(doc, theirs) && hasNews(theirs, doc)) {
      own.folder.checkNoLink(file);
      const update = mendedMerge(doc, theirs);
      if (update && !(await own.host.documents.shared.receive(file, id, [update], PEER))) {
        exchange.again();
        return;
      }
    }
  }
  await exchange.link(id);
}

interface Taking {
  snapshot?: Snapshot;
  /** Whether the name is still that of the file which was meant. */
  isMeant?: (document: LiveDocument) => boolean;
  /** Whether a differing text is safe to drop. */
  isSpare?: (text: string) => boolean;
  /** False drops the suggestions that only this folder has. */
  carry?: boolean;
}

/** Replaces the file's state with the server's. A text that differs is kept, and returned with the id of its copy. */
export async function takeShared(
  exchange: Exchange,
  id: string,
  file: string,
  why: string,
  {
    snapshot = snapshotOf(exchange, id),
    isMeant = ({ sharedAs = id }) => sharedAs === id,
    isSpare = (text) => text === '',
    carry = true,
  }: Taking = {},
): Promise<{ copy: string; text: string } | undefined> {
  const { kept, folder, host } = exchange.own;
  await exchange.unlink(id);
  folder.checkNoLink(file);
  const document = await host.documents.open(file);
  const before: { suggestions?: OwnSuggestions; kept?: { copy: string; text: string } } = {};
  await host.documents.shared.adopt(file, id, snapshot.state, (text) => {
    if (!isMeant(document))
      throw new LoreloomError('stale', `${file} keeps changing, so it is not up to date yet.`);
    if (carry) before.suggestions = suggestionsOf(document);
    if (text !== snapshot.text && !isSpare(text))
      before.kept = { copy: kept.keep('copy', file, text, why), text };
  });
  if (snapshot.text === '' && !MADE_ON_DEMAND.test(file)) await host.documents.shared.create(file);
  folder.lookAgain();

  const lost = before.suggestions ? carryOver(before.suggestions, document) : [];
  host.documents.persist();
  if (lost.length > 0) {
    const names = lost.map(({ reason, author }) => `“${reason}” by ${author}`).join(', ');
    exchange.tell(`These suggestions do not fit the shared text of ${file}, and were closed: ${names}.`);
  }
  return before.kept;
}

/** Whether the two have one ancestry, and the text has changed since in only one of them. */
function isOnlyAheadOrBehind(ours: Y.Doc, theirs: Y.Doc): boolean {
  if (![...ours.store.clients.keys()].some((client) => theirs.store.clients.has(client))) return false;
  const texts = [ours, theirs].map((doc) => textOf(doc).toJSON());
  return texts.includes(mergedText(ours, theirs));
}

function hasNews(ours: Y.Doc, theirs: Y.Doc): boolean {
  return [...ours.store.clients.keys()].some(
    (client) => Y.getState(ours.store, client) > Y.getState(theirs.store, client),
  );
}

function mergedText(ours: Y.Doc, theirs: Y.Doc): string {
  const merged = new Y.Doc();
  Y.applyUpdate(merged, Y.encodeStateAsUpdate(theirs));
  Y.applyUpdate(merged, missingFrom(theirs, ours));
  return textOf(merged).toJSON();
}
