/** Counts what a conversion leaves out or changes, to tell the writer afterwards. */
export class Tally<Kind extends string> {
  private readonly counts = new Map<Kind, number>();

  /** A sentence has `#` for the number, and `(one|many)` for the words that depend on it. */
  constructor(private readonly sentences: Record<Kind, string>) {}

  add(kind: Kind, count = 1): void {
    if (count > 0) this.counts.set(kind, this.of(kind) + count);
  }

  of(kind: Kind): number {
    return this.counts.get(kind) ?? 0;
  }

  get notices(): string[] {
    return (Object.keys(this.sentences) as Kind[])
      .filter((kind) => this.counts.has(kind))
      .map((kind) => counted(this.sentences[kind], this.of(kind)));
  }
}

export function counted(sentence: string, count: number): string {
  return sentence
    .replace(/\(([^()|]*)\|([^()|]*)\)/g, count === 1 ? '$1' : '$2')
    .replace('#', count.toLocaleString('en'));
}

/** "A, B, C and 4 more". */
export function someOf(names: readonly string[], most = 8): string {
  const more = names.length - most;
  return names.slice(0, most).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
