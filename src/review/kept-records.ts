import type { Companion } from '../documents/document-events';
import type { Store } from '../documents/store';

/** Keeps some of the store's records equal to `wanted`, in the documents' transaction. Values are never mutated. */
export class KeptRecords implements Companion {
  private stored: Map<string, unknown>;

  constructor(
    private readonly store: Store,
    private readonly wanted: () => [string, unknown][],
  ) {
    this.stored = new Map(wanted());
  }

  isBehind(): boolean {
    const wanted = this.wanted();
    return (
      wanted.length !== this.stored.size || wanted.some(([key, value]) => this.stored.get(key) !== value)
    );
  }

  write(): () => void {
    const wanted = new Map(this.wanted());
    for (const key of this.stored.keys()) if (!wanted.has(key)) this.store.write(key, undefined);
    for (const [key, value] of wanted) if (this.stored.get(key) !== value) this.store.write(key, value);
    return () => (this.stored = wanted);
  }
}
