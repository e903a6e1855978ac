// What a suggester or reader types goes into their own document, where co-writers' changes go on merging with it, and
// never into the one that is sent. Once it is saved it is taken out again, as a suggestion or a copy.
import { isDeepStrictEqual } from 'node:util';
import type { LiveDocument } from '../documents/live-document';
import { LoreloomError } from '../errors';
import { diffWords } from '../markdown/diff';
import { openRecords } from '../review/open-records';
import { recordsOf, storedRecords } from '../review/records';
import type { Planner } from '../review/rewrite';
import { hasKnown } from './carried-suggestions';
import type { Exchange } from './exchange';
import { snapshotOf, takeShared } from './own-copy';

export async function keepToRole(exchange: Exchange, id: string): Promise<void> {
  const { own, list, links, suspects } = exchange;
  const { folder, membership, host } = own;
  const file = folder.held.get(id);
  const link = links.get(id);
  suspects.delete(id);
  if (file === undefined || !link || own.mayChange() || own.governs(file)) return;
  const document = await host.documents.open(file);
  await link.drain();
  if (!link.isIdle) {
    suspects.add(id);
    exchange.again();
    return;
  }

  const isSuggester = membership.member?.role === 'suggest';
  if (isSuggester && !own.governs(list.get(id)?.path ?? file)) offerSuggestions(exchange, id, document);
  const isChanged = document.text !== list.text(id);
  if (isChanged !== membership.unsent.has(id)) membership.unsent[isChanged ? 'add' : 'delete'](id);
  if (!isChanged && hasSharedSuggestions(exchange, id, document)) return;
  if (document.isUnsaved) {
    const fate = isSuggester
      ? 'becomes a suggestion'
      : 'is moved to a copy of your own, since you can only read';
    if (isChanged) exchange.tell(`What you type in a shared file ${fate}, when you save it.`);
    suspects.add(id);
    exchange.look('pause');
    return;
  }

  const snapshot = snapshotOf(exchange, id);
  const why = isSuggester
    ? `Your changes to ${file} could not be made into a suggestion.`
    : `You can only read this story, so ${file} holds the shared text again.`;
  const kept = await takeShared(exchange, id, file, why, { snapshot, isSpare: () => false });
  if (kept && isSuggester && (await suggest(exchange, file, snapshot.text, kept.text))) {
    own.kept.discard(kept.copy);
    exchange.tell(`Your changes to ${file} are now a suggestion, which a writer can accept.`);
  }
  await exchange.link(id);
  exchange.again();
}

/** False if that cannot be done in full, as when a writer has rejected the same change before. */
async function suggest({ own }: Exchange, file: string, shared: string, mine: string): Promise<boolean> {
  const splices = diffWords(shared, mine);
  const planner: Planner = (index) => {
    if (index.text !== shared) throw new LoreloomError('stale', 'It has changed again.');
    return { splices, targets: [], index: index.apply(splices) };
  };
  const author = own.membership.member?.name ?? 'co-writer';
  try {
    const proposals = new Map([
      [file, [{ reason: `Changes by ${author}`, edits: [], planner, isByPerson: true as const }]],
    ]);
    const [proposed] = await own.host.review.propose(author, proposals);
    const document = await own.host.documents.open(file);
    const body = storedRecords(document).find(({ id }) => id === proposed?.id)?.body;
    const hunks = body?.kind === 'rewrite' ? body.passages.flatMap((passage) => passage.hunks) : [];
    return (
      hunks.length > 0 && splices.every(({ insert }) => hunks.some((hunk) => hunk.insert.includes(insert)))
    );
  } catch (error) {
    if (error instanceof LoreloomError) return false;
    throw error;
  }
}

/** Sends the values alone. The updates that hold them may depend on typing that the server would refuse. */
function offerSuggestions(exchange: Exchange, id: string, document: LiveDocument): void {
  const { offered } = exchange.own.membership;
  const [ours, theirs] = [recordsOf(document), sharedRecords(exchange, id)];
  const fresh = openRecords(document).filter((record) => !hasKnown(theirs, record.id));
  const withdrawn = [...theirs.keys()].filter(
    (key) => offered.get(key) && hasKnown(ours, key) && !ours.has(key),
  );
  if (fresh.length + withdrawn.length === 0) return;
  exchange.own.host.store.transaction(() => fresh.forEach((record) => offered.set(record.id, true)));
  exchange.list.doc(id).transact(() => {
    for (const record of fresh) theirs.set(record.id, record);
    for (const key of withdrawn) theirs.delete(key);
  });
}

/** Suggestions that only this folder has, such as those of a reader's Archivist, do no harm. */
function hasSharedSuggestions(exchange: Exchange, id: string, document: LiveDocument): boolean {
  const [ours, theirs] = [recordsOf(document), sharedRecords(exchange, id)];
  const plain = (record: unknown): unknown => JSON.parse(JSON.stringify(record ?? null));
  return [...ours.keys(), ...theirs.keys()].every(
    (key) => !hasKnown(theirs, key) || isDeepStrictEqual(plain(ours.get(key)), plain(theirs.get(key))),
  );
}

function sharedRecords({ list }: Exchange, id: string) {
  return list.doc(id).getMap('suggestions');
}
