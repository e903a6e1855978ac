import type { Store } from '../documents/store';
import type { Role } from './protocol';

const PREFIX = 'sharing/';

/** Store records under one prefix, read once. */
export class RecordTable<Value> {
  private readonly known = new Map<string, Value>();
  private readonly prefix: string;

  constructor(
    private readonly store: Store,
    name: string,
  ) {
    this.prefix = `${PREFIX}${name}/`;
    for (const key of store.keysAfter(this.prefix)) {
      const value = store.read(this.prefix + key);
      if (value) this.known.set(key, value as Value);
    }
  }

  get(key: string): Value | undefined {
    return this.known.get(key);
  }

  all(): [string, Value][] {
    return [...this.known];
  }

  /** `undefined` removes the record. */
  set(key: string, value: Value | undefined): void {
    if (JSON.stringify(value) === JSON.stringify(this.known.get(key))) return;
    this.store.write(this.prefix + key, value);
    if (value === undefined) this.known.delete(key);
    else this.known.set(key, value);
  }

  clear(): void {
    for (const [key] of this.all()) this.set(key, undefined);
  }
}

export interface Member {
  story: string;
  role: Role;
  name: string;
  /** Until the first exchange is over, the files here are the writer's own copy of the story and not news. */
  isJoining: boolean;
}

/** Where a file last was while this folder and the server's list agreed. Whichever differs now has renamed it. */
export interface Place {
  file: string;
  path: string;
}

/** A file that has gone from here, of which the server has yet to hear. */
export interface Deletion {
  file: string;
  /** Its Yjs state in base64, which may hold edits that were never sent. */
  state: string;
  /** The fingerprint of its text as the writer last had it. */
  seen: string;
}

/** Fingerprints for a file that governs agents: of the last change that the writer judged, and the last text taken. */
export interface Judged {
  change: string;
  text?: string;
}

/** What the store remembers of the story that this one has joined. Never its address or a token. */
export class Membership {
  /** These three are by file id. */
  readonly places: RecordTable<Place>;
  readonly deletions: RecordTable<Deletion>;
  readonly judged: RecordTable<Judged>;
  /** The ids of the suggestions that this writer sent as a suggester, and so may withdraw. */
  readonly offered: RecordTable<true>;
  /** The ids of files whose text changed here since the server last acknowledged it. */
  readonly unsent: Set<string>;

  private readonly own: RecordTable<Member>;
  private readonly unsentRecords: RecordTable<true>;

  constructor(private readonly store: Store) {
    this.own = new RecordTable(store, 'member');
    this.places = new RecordTable(store, 'place');
    this.deletions = new RecordTable(store, 'deletion');
    this.judged = new RecordTable(store, 'judged');
    this.offered = new RecordTable(store, 'offered');
    this.unsentRecords = new RecordTable(store, 'unsent');
    this.unsent = new Set(this.unsentRecords.all().map(([id]) => id));
  }

  get member(): Member | undefined {
    return this.own.get('self');
  }

  set member(member: Member | undefined) {
    this.own.set('self', member);
  }

  /** Only the status needs `unsent`: what to send is found by comparing with the server. */
  saveUnsent(): void {
    this.store.transaction(() => {
      for (const [id] of this.unsentRecords.all())
        if (!this.unsent.has(id)) this.unsentRecords.set(id, undefined);
      for (const id of this.unsent) this.unsentRecords.set(id, true);
    });
  }

  forget(): void {
    this.unsent.clear();
    const tables = [this.own, this.places, this.deletions, this.judged, this.offered, this.unsentRecords];
    this.store.transaction(() => tables.forEach((table) => table.clear()));
  }
}
