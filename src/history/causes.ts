// Who is behind a change, in the words of the timeline.
import type * as Y from 'yjs';
import { creditsOf, whoChanged } from '../documents/credits';
import type { Origin } from '../documents/origin';
import type { TextChange } from '../documents/text-changes';
import { growth } from '../markdown/splices';
import { marksOf } from './credit-marks';
import type { DeltaPart } from './delta';
import type { About } from './version-store';

export type Cause = Pick<About, 'author' | 'kind' | 'reason' | 'run' | 'acceptedBy'>;

/** One author's part of a transaction. Its delta follows those before it in the list. */
export interface Share {
  cause: Cause;
  isTyping: boolean;
  delta: DeltaPart[];
}

const USUAL: Record<Origin['kind'], Pick<Cause, 'author' | 'reason'>> = {
  writer: { author: 'Writer', reason: 'Edit' },
  agent: { author: 'Agent', reason: 'Edit' },
  disk: { author: 'Outside change', reason: 'Changed by another program' },
  peer: { author: 'Co-writer', reason: 'Edit' },
};

/** `writer` is the name of whoever uses this copy of the story. */
export function causeOf({ kind, name, reason, run, acceptedBy, isTyping }: Origin, writer: string): Cause {
  return {
    author: name ?? (kind === 'writer' ? writer : USUAL[kind].author),
    kind,
    reason: reason ?? (isTyping ? 'Typing' : USUAL[kind].reason),
    ...(run !== undefined && { run }),
    ...(acceptedBy !== undefined && { acceptedBy }),
  };
}

export interface Witness {
  writer: string;
  /** Whether a stretch of their typing is still open. */
  isTyping(cause: Cause): boolean;
}

/** One update from co-writers can hold the work of several people and agents. */
export function sharesOf(
  doc: Y.Doc,
  origin: Origin,
  changes: readonly TextChange[],
  witness: Witness,
): Share[] {
  const shares = new Map<string, Share & { grown: number }>();
  for (const change of changes) {
    const by = origin.kind === 'peer' ? originElsewhere(doc, change, origin, witness) : origin;
    const cause = causeOf(by, witness.writer);
    const key = JSON.stringify(cause);
    const share = shares.get(key) ?? { cause, isTyping: by.isTyping === true, delta: [], grown: 0 };
    shares.set(key, share);
    let shift = 0;
    for (const earlier of shares.values()) {
      if (earlier === share) break;
      shift += earlier.grown;
    }
    const { from, to, insert, removed, removedItems } = change;
    const marks = marksOf(creditsOf(doc, removedItems));
    share.delta.push({ from: from + shift, to: to + shift, insert, removed, marks });
    share.grown += growth(change);
  }
  return [...shares.values()];
}

function originElsewhere(doc: Y.Doc, change: TextChange, origin: Origin, witness: Witness): Origin {
  const seenFromHere = (by: Origin | undefined): Origin => {
    if (by?.kind === 'agent') return by;
    const reason = by?.reason ?? (by?.kind === 'disk' ? USUAL.disk.reason : undefined);
    return { kind: 'peer', name: by?.name ?? origin.name, reason, isTyping: true };
  };
  const known = (items: Y.Item[], how: 'inserted' | 'removed') =>
    whoChanged(doc, items, how).flatMap(({ by }) => by ?? []);
  const [first, ...others] = [
    ...known(change.insertedItems, 'inserted'),
    ...known(change.removedItems, 'removed'),
  ];
  if (first) {
    // A place where several have written belongs to no one's run, or reverting it would take the others' words.
    const isShared = others.some(({ name, run }) => name !== first.name || run !== first.run);
    return isShared ? { kind: 'peer', name: 'Several co-writers', isTyping: true } : seenFromHere(first);
  }
  // A deleting key leaves no trace of who pressed it. It is taken to be whoever is typing those very words.
  const [writer] = known(change.removedItems, 'inserted');
  const typist = seenFromHere(writer);
  return witness.isTyping(causeOf(typist, witness.writer)) ? typist : seenFromHere(undefined);
}
