import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { Store } from './store';

export const INTENT = 'intent/';
/** Keyed by a note's new name, and holding its old one. */
export const MOVING = 'moving/';

export const owedSchema = z.object({
  file: z.string(),
  /** The fingerprint of the bytes that the splices are for. */
  base: z.string(),
  splices: z.array(z.object({ from: z.int().nonnegative(), to: z.int().nonnegative(), insert: z.string() })),
  /** The staged version, which is there until it is published. Absent when an editor is to save the file. */
  staged: z.string().optional(),
});

/** What a file lacks of an edit that the store has. */
export type Owed = z.infer<typeof owedSchema>;

/** One edit's promise to its files, stored together with the edit itself. `recovery.ts` keeps it after a kill. */
export class Intent {
  private readonly key = INTENT + randomUUID();
  private owed: Owed[] = [];

  constructor(
    private readonly store: Store,
    private readonly persist: () => void,
  ) {}

  /** Whether the edit goes to any file, and so does not depend on the store alone. */
  get reachesFiles(): boolean {
    return this.owed.length > 0;
  }

  /** Call once the documents of `files` have the edit. */
  record(files: string[], owed: Owed[]): void {
    const { store } = this;
    this.owed = owed;
    try {
      const moved = store.keysAfter(MOVING).filter((file) => files.includes(file));
      for (const file of moved) store.writeWithNext(MOVING + file, undefined);
      if (owed.length === 0) return;
      store.writeWithNext(this.key, owed);
      this.persist();
    } catch {
      // The text matters more than its history, so the edit goes on. The next try to store it reports the failure.
    }
  }

  /** Call when the files have the edit, or never will. */
  end(): void {
    if (this.reachesFiles) this.store.writeWithNext(this.key, undefined);
  }

  /** A staged version shows by its absence that it was published, so only an editor's save must be noted at once. */
  settle(): void {
    this.persist();
    if (this.owed.some(({ staged }) => staged === undefined)) this.store.flush();
  }
}

/** Call before moving notes for an edit of them. A kill before that edit is stored moves them back. */
export function noteMoves(store: Store, moves: readonly { from: string; to: string }[]): void {
  store.transaction(() => moves.forEach(({ from, to }) => store.write(MOVING + to, from)));
}

/** Call when the notes are back, or were never moved. */
export function forgetMoves(store: Store, moves: readonly { to: string }[]): void {
  for (const { to } of moves) store.writeWithNext(MOVING + to, undefined);
}
