import * as Y from 'yjs';
import { diffText } from '../markdown/diff';
import type { Splice } from '../markdown/splices';
import { spliceText, textOf, TYPING, type Origin } from './shared-text';

/** A replacement this long is a paste or a reload, and most of it is likely unchanged. */
const WORTH_DIFFING = 40;

/**
 * A Y.Doc that always equals an editor's buffer. Keystrokes are applied here, where their offsets are right, and
 * merge from here into the shared document. Other people's changes wait until the editor has taken them.
 */
export class Replica {
  private readonly doc = new Y.Doc();
  private readonly waiting: Uint8Array[] = [];
  /** The writer, as an object of this replica's own, so that its updates are known when they come round. */
  private readonly origin: Origin = { ...TYPING };

  constructor(private readonly shared: Y.Doc) {
    Y.applyUpdate(this.doc, Y.encodeStateAsUpdate(shared));
    this.doc.on('update', this.send);
    shared.on('update', this.receive);
  }

  get text(): string {
    return textOf(this.doc).toJSON();
  }

  /** How many updates of the shared document the buffer has yet to take. */
  get backlog(): number {
    return this.waiting.length;
  }

  type(splices: Splice[]): void {
    const isLarge = ({ from, to, insert }: Splice) =>
      to - from > WORTH_DIFFING && insert.length > WORTH_DIFFING;
    const before = splices.some(isLarge) ? this.text : '';
    const narrowed = splices.flatMap((splice) =>
      isLarge(splice)
        ? diffText(before.slice(splice.from, splice.to), splice.insert).map(({ from, to, insert }) => ({
            from: from + splice.from,
            to: to + splice.from,
            insert,
          }))
        : [splice],
    );
    this.doc.transact(() => spliceText(textOf(this.doc), narrowed), this.origin);
  }

  /** The buffer now shows the oldest `count` waiting updates. */
  advance(count: number): void {
    for (const update of this.waiting.splice(0, count)) Y.applyUpdate(this.doc, update);
  }

  destroy(): void {
    this.shared.off('update', this.receive);
    this.doc.destroy();
  }

  private readonly send = (update: Uint8Array, origin: unknown): void => {
    if (origin === this.origin) Y.applyUpdate(this.shared, update, origin);
  };

  private readonly receive = (update: Uint8Array, origin: unknown): void => {
    if (origin !== this.origin) this.waiting.push(update);
  };
}
