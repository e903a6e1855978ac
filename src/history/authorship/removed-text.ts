import type { Companion } from '../../documents/document-events';
import type { Store } from '../../documents/store';
import { sliceCredits, type Credited } from './letters';

const PREFIX = 'removed/';

/** In characters: over three times a very long novel. */
const MOST_KEPT = 10_000_000;
const LINES_SEARCHED = 2000;

/** The lines that changes have replaced or removed, with who wrote them, for when they come back. */
export class RemovedText implements Companion {
  private batches: { key: string; size: number }[] = [];
  private unwritten: Credited[] = [];
  /** Oldest first. Read from the store on first use. */
  private known: Map<string, Credited> | undefined;
  private size = 0;

  constructor(private readonly store: Store) {}

  /** One that is not `lasting` is forgotten when the story closes. */
  add(line: Credited, isLasting: boolean): void {
    this.remember(this.lines, line);
    if (isLasting) this.unwritten.push(line);
  }

  line(text: string): Credited | undefined {
    return this.lines.get(text);
  }

  /** Searches the latest lines for some words. */
  finder(): (words: string) => Credited['credits'] | undefined {
    let latest: Credited[] | undefined;
    return (words) => {
      latest ??= [...this.lines.values()].slice(-LINES_SEARCHED);
      const line = latest.findLast(({ text }) => text.includes(words));
      const from = line?.text.indexOf(words) ?? 0;
      return line && sliceCredits(line.credits, from, from + words.length);
    };
  }

  isBehind(): boolean {
    return this.unwritten.length > 0;
  }

  write(): () => void {
    const key = String(Number(this.batches.at(-1)?.key ?? 0) + 1).padStart(12, '0');
    const batches = [...this.batches, { key, size: sizeOf(this.unwritten) }];
    this.store.write(PREFIX + key, this.unwritten);
    let total = batches.reduce((sum, { size }) => sum + size, 0);
    for (let [oldest] = batches; oldest && total > MOST_KEPT; [oldest] = batches) {
      this.store.write(PREFIX + oldest.key, undefined);
      total -= oldest.size;
      batches.shift();
    }
    return () => {
      this.batches = batches;
      this.unwritten = [];
    };
  }

  private get lines(): Map<string, Credited> {
    if (this.known) return this.known;
    const lines = new Map<string, Credited>();
    this.batches = this.store.keysAfter(PREFIX).map((key) => {
      const batch = this.store.read(PREFIX + key) as Credited[];
      for (const line of batch) this.remember(lines, line);
      return { key, size: sizeOf(batch) };
    });
    return (this.known = lines);
  }

  private remember(lines: Map<string, Credited>, line: Credited): void {
    // A slice of a string keeps the whole of that string in memory, and here that is the whole file.
    const text = Buffer.from(line.text, 'utf16le').toString('utf16le');
    if (!lines.delete(text)) this.size += text.length;
    lines.set(text, { text, credits: line.credits });
    if (this.size <= MOST_KEPT) return;
    for (const oldest of lines.keys()) {
      if (this.size <= MOST_KEPT * 0.9) break;
      lines.delete(oldest);
      this.size -= oldest.length;
    }
  }
}

function sizeOf(lines: Credited[]): number {
  return lines.reduce((sum, { text }) => sum + text.length, 0);
}
