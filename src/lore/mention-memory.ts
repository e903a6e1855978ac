import type { SourceFile } from './entry';
import { MentionMatcher, type Mention, type Named } from './mentions';
import { passagesOf } from './prose';

/** Finds a manuscript's mentions again after an edit, reading only the paragraphs that are new. */
export class MentionMemory {
  private names: string | undefined;
  private matcher = new MentionMatcher([]);
  private known = new Map<string, Mention[]>();

  matcherFor(entries: readonly Named[]): MentionMatcher {
    const names = JSON.stringify(entries.map(({ name, aliases }) => [name, aliases]));
    if (names !== this.names) {
      this.names = names;
      this.matcher = new MentionMatcher(entries);
      this.known = new Map();
    }
    return this.matcher;
  }

  /** For each file, its mentions in order. */
  find(entries: readonly Named[], manuscript: readonly SourceFile[]): Map<string, Mention[]> {
    const matcher = this.matcherFor(entries);
    const earlier = this.known;
    this.known = new Map();
    const inFile = ({ index }: SourceFile) =>
      passagesOf(index).flatMap(({ text, from: start }) => {
        const found = earlier.get(text) ?? matcher.inText(text);
        this.known.set(text, found);
        return found.map(({ from, to, entries: named }) => ({
          from: start + from,
          to: start + to,
          entries: named,
        }));
      });
    return new Map(manuscript.map((source) => [source.file, inFile(source)]));
  }
}
