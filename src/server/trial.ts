// A client's bytes are never stored or relayed. They are tried on a copy of the document, judged by what they did
// there, and encoded afresh, so no encoding can hide a change.
import * as Y from 'yjs';
import { LoreloomError } from '../errors';

/** Far beyond any real document, and far from where arithmetic on clocks stops being exact. */
const MAX_CLOCK = 2 ** 40;

export type Struct = Y.Item | Y.GC;

/** What an update did. Items that it deleted still have their content. */
export interface Effect {
  doc: Y.Doc;
  added: Struct[];
  /** Those that were there before. */
  deleted: Y.Item[];
  isNew: (item: Y.Item) => boolean;
}

export interface Outcome {
  /** Undefined if it changed nothing. */
  update: Uint8Array | undefined;
  /** False if a part was left out because it builds on something that the document lacks. */
  isWhole: boolean;
}

export function damagedError(): LoreloomError {
  return new LoreloomError('invalid', 'The server could not read a change, and did not keep it.');
}

/** The Yjs clients whose writing an update holds. Throws unless it can be read. */
export function clientsIn(update: Uint8Array): number[] {
  try {
    const { structs, ds } = Y.decodeUpdate(update);
    const deletions = [...ds.clients].flatMap(([client, ranges]) =>
      ranges.map(({ clock, len }) => isSoundRange({ client, clock }, len)),
    );
    if (deletions.includes(false) || !structs.every(isSoundStruct)) throw damagedError();
    return [...new Set(structs.map(({ id }) => id.client))];
  } catch {
    throw damagedError();
  }
}

/** The encoding can spell NaN and infinity, and Yjs never finishes writing the latter. */
function isSoundRange({ client, clock }: { client: number; clock: number }, length: number): boolean {
  return Number.isSafeInteger(client) && length >= 1 && clock + length < MAX_CLOCK;
}

function isSoundStruct(struct: Y.AbstractStruct): boolean {
  const named = struct instanceof Y.Item ? [struct.origin, struct.rightOrigin, struct.parent] : [];
  return (
    isSoundRange(struct.id, struct.length) &&
    named.every((id) => !(id instanceof Y.ID) || isSoundRange(id, 1))
  );
}

/** A served document together with the updates on their way to the database. */
export class Trial {
  private readonly copy = new Y.Doc();

  constructor(
    private readonly served: Y.Doc,
    unsaved: Uint8Array[],
  ) {
    for (const update of [Y.encodeStateAsUpdate(served), ...unsaved]) this.follow(update);
    served.on('update', this.follow);
  }

  private readonly follow = (update: Uint8Array) => Y.applyUpdate(this.copy, update);

  /** `judge` throws to refuse. Yjs cannot take an update back, so after any throw this trial must be ended. */
  run(update: Uint8Array, judge: (effect: Effect) => void): Outcome {
    const { copy } = this;
    const outcome: Outcome = { update: undefined, isWhole: true };
    const keep = (encoded: Uint8Array) => (outcome.update = encoded);
    copy.on('update', keep);
    try {
      copy.transact((transaction) => {
        Y.applyUpdate(copy, update);
        outcome.isWhole = !copy.store.pendingStructs && !copy.store.pendingDs;
        // Left here, they would slip in with somebody else's update.
        copy.store.pendingStructs = copy.store.pendingDs = null;
        judge(effectOf(transaction));
      });
    } catch (error) {
      throw error instanceof LoreloomError ? error : damagedError();
    } finally {
      copy.off('update', keep);
    }
    return outcome;
  }

  end(): void {
    this.served.off('update', this.follow);
  }
}

function effectOf(transaction: Y.Transaction): Effect {
  const { doc, beforeState, deleteSet } = transaction;
  const isNew = ({ id, length }: Struct) => id.clock + length > (beforeState.get(id.client) ?? 0);
  const deleted: Y.Item[] = [];
  Y.iterateDeletedStructs(transaction, deleteSet, (struct) => {
    if (struct instanceof Y.Item && !isNew(struct)) deleted.push(struct);
  });
  const added = [...doc.store.clients.values()].flatMap((structs) =>
    structs.slice(structs.findLastIndex((struct) => !isNew(struct)) + 1),
  );
  return { doc, added, deleted, isNew };
}
