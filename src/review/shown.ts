import { isDeepStrictEqual } from 'node:util';
import type { LiveDocument } from '../documents/live-document';
import type { Store } from '../documents/store';
import { LoreloomError } from '../errors';
import { fingerprint } from './fingerprint';
import { openRecords } from './open-records';
import type { SuggestionRecord } from './records';

const KEY = 'suggestions-shown';

/** What the suggestions of shared files said when they were last listed. A co-writer can alter one under its id. */
export class Shown {
  private changes: [id: string, fingerprints: string[]][];

  constructor(store: Store) {
    this.changes = (store.read(KEY) ?? []) as typeof this.changes;
  }

  get records(): [string, unknown][] {
    return this.changes.length > 0 ? [[KEY, this.changes]] : [];
  }

  note(documents: LiveDocument[]): void {
    const changes = documents
      .filter(({ sharedAs }) => sharedAs !== undefined)
      .flatMap(openRecords)
      .map((record): [string, string[]] => [record.id, fingerprintsOf(record)]);
    if (!isDeepStrictEqual(changes, this.changes)) this.changes = changes;
  }

  /** Throws if the suggestion would now do anything that was not shown. */
  check(record: SuggestionRecord): void {
    const [, shown] = this.changes.find(([id]) => id === record.id) ?? [];
    if (!shown || fingerprintsOf(record).every((each) => shown.includes(each))) return;
    throw new LoreloomError(
      'stale',
      `“${record.reason}” has been altered since you last saw it. Look at the suggestions again, then accept it.`,
    );
  }
}

function fingerprintsOf({ body }: SuggestionRecord): string[] {
  const changes =
    body.kind === 'addition'
      ? [[body.group, body.markdown]]
      : body.passages.flatMap(({ anchor, hunks }) =>
          hunks.map(({ id, key, from, to, insert }) => [id, key, anchor.text.slice(from, to), insert]),
        );
  return changes.map((change) => fingerprint(JSON.stringify(change)));
}
