// Two Yjs states of one file, compared character by character.
import * as Y from 'yjs';
import { whoInserted } from '../documents/credits';
import { SpanMap, spansOfText, type IdSpan, type PlacedSpan } from '../documents/id-spans';
import { textOf } from '../documents/shared-text';
import { diffText } from '../markdown/diff';
import { lastStartingBy, type Range } from '../markdown/splices';

export type Stretch = [ours: Range, theirs: Range];

export const LETTER = /[\p{L}\p{N}]/u;

export interface Character {
  text: string;
  span: IdSpan;
}

/** One state's text, with the id of each character. */
export class Side {
  readonly text: string;
  readonly placed: PlacedSpan[];
  private readonly standing = new SpanMap<true>();

  constructor(readonly doc: Y.Doc) {
    this.text = textOf(doc).toJSON();
    this.placed = spansOfText(textOf(doc));
    for (const { span } of this.placed) this.standing.set(span, true);
  }

  /** From the character at `at` to the end of its span. */
  spanAt(at: number): IdSpan {
    const { from, to, span } = this.placed[lastStartingBy(this.placed, at)] ?? { from: at, to: at + 1 };
    return span ? [span[0], span[1] + at - from, to - at] : [0, 0, 1];
  }

  charactersIn({ from, to }: Range): Character[] {
    return Array.from({ length: to - from }, (_, at) => {
      const [client, clock] = this.spanAt(from + at);
      return { text: this.text.charAt(from + at), span: [client, clock, 1] };
    });
  }

  readonly shows = ({ span }: Character): boolean => this.standing.get(span)[0]?.value === true;
  readonly isFromDisk = ({ span }: Character): boolean => whoInserted(this.doc, span)?.kind === 'disk';
  readonly isSuggested = ({ span }: Character): boolean => {
    const by = whoInserted(this.doc, span);
    return by?.kind === 'agent' || by?.acceptedBy !== undefined;
  };
  readonly neverHad = ({ span }: Character): boolean => span[1] >= Y.getState(this.doc.store, span[0]);
}

export interface Sides {
  our: Side;
  their: Side;
  merged: Side;
}

/** The stretches of each text between the characters that are the same ones in both. */
export function stretchesApart(our: Side, their: Side): Stretch[] {
  const stretches: Stretch[] = [];
  const end = { from: our.text.length, to: our.text.length, insert: '' };
  let [here, there, ourStart, theirStart] = [0, 0, 0, 0];
  const close = () => {
    if (here > ourStart || there > theirStart)
      stretches.push([
        { from: ourStart, to: here },
        { from: theirStart, to: there },
      ]);
  };
  for (const { from, to, insert } of [...diffText(our.text, their.text), end]) {
    while (here < from) {
      const [a, b] = [our.spanAt(here), their.spanAt(there)];
      const length = Math.min(a[2], b[2], from - here);
      const isSame = a[0] === b[0] && a[1] === b[1];
      if (isSame) close();
      [here, there] = [here + length, there + length];
      if (isSame) [ourStart, theirStart] = [here, there];
    }
    [here, there] = [to, there + insert.length];
  }
  close();
  return stretches;
}

export function join(characters: Character[]): string {
  return characters.map(({ text }) => text).join('');
}
