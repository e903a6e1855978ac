import type { Store } from '../documents/store';
import { LoreloomError } from '../errors';
import { quoted } from '../markdown/wording';
import type { Checkpoint } from './version';

const PREFIX = 'checkpoint/';

const keyOf = (name: string): string => name.trim().normalize('NFC').toLowerCase();

/** The names that the writer has given to versions. Letter case does not tell two names apart. */
export class Checkpoints {
  private known: { byKey: Map<string, Checkpoint>; namesOf: Map<string, string[]> } | undefined;

  constructor(private readonly store: Store) {}

  /** Newest first. */
  all(): Checkpoint[] {
    return [...this.read().byKey.values()].sort((a, b) => b.time - a.time);
  }

  named(name: string): Checkpoint | undefined {
    return this.read().byKey.get(keyOf(name));
  }

  namesOf(version: string): string[] {
    return this.read().namesOf.get(version) ?? [];
  }

  checkFree(name: string): void {
    if (/^\d+$/.test(name)) {
      throw new LoreloomError(
        'invalid',
        `${quoted(name)} would be taken for a version’s number. Add a word to it.`,
      );
    }
    if (this.named(name)) {
      throw new LoreloomError(
        'invalid',
        `There is already a checkpoint ${quoted(name)}. Choose another name.`,
      );
    }
  }

  /** `name`, with a number after it if it is taken. */
  freeName(name: string): string {
    let free = name;
    for (let number = 2; this.named(free); number++) free = `${name} (${number})`;
    return free;
  }

  add(name: string, versions: string[]): Checkpoint {
    this.checkFree(name);
    const checkpoint = { name, time: Date.now(), versions };
    this.store.write(PREFIX + keyOf(name), checkpoint);
    this.known = undefined;
    return checkpoint;
  }

  private read(): NonNullable<Checkpoints['known']> {
    if (this.known) return this.known;
    const byKey = new Map(
      this.store.keysAfter(PREFIX).map((key) => [key, this.store.read(PREFIX + key) as Checkpoint]),
    );
    const namesOf = new Map<string, string[]>();
    for (const { name, versions } of byKey.values()) {
      for (const id of versions) namesOf.set(id, [...(namesOf.get(id) ?? []), name]);
    }
    return (this.known = { byKey, namesOf });
  }
}
