import type { Documents } from '../documents/documents';
import { Book } from '../lore/book';
import { MentionMemory } from '../lore/mention-memory';
import { layoutOf } from './layout';
import { entriesOf, openSources, snapshot } from './sources';

/** Gives the story as it stands, to the writer. The same Book comes back until a file changes, so it can key a cache. */
export class Books {
  private readonly memory = new MentionMemory();
  private latest: Book | undefined;

  constructor(private readonly documents: Documents) {}

  async read(): Promise<Book> {
    const sources = await openSources(this.documents, layoutOf(this.documents.root));
    const manuscript = sources.manuscript.map(snapshot);
    const lore = [sources.bible, ...sources.notes, sources.sheets ?? []].flat().map(snapshot);
    if (!this.latest?.isOf([...manuscript, ...lore])) {
      this.latest = new Book({ manuscript, lore, entries: entriesOf(sources) }, this.memory);
    }
    return this.latest;
  }
}
