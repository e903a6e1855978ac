import { Mutex } from 'async-mutex';
import type { AgentHost } from '../../agents/host';
import type { Documents } from '../../documents/documents';
import type { Store } from '../../documents/store';
import type { Filter, SearchField, SearchHit } from '../../knowledge/search-api';
import type { Excerpt } from '../../knowledge/search/excerpt';
import { checkFields, testOf } from '../../knowledge/search/filter';
import { hitOf } from '../../knowledge/search/hit';
import { fieldsOf, STANDARD_FIELDS } from '../../knowledge/search/metadata';
import { parseQuery } from '../../knowledge/search/terms';
import { WordIndex } from '../../knowledge/search/word-index';
import { pace } from '../../lore/archivist/pace';
import type { Review } from '../../review/review';
import type { StoryEvent } from '../api';
import type { Books } from '../books';
import { BookShelf } from './book-shelf';

export interface KnowledgeParts {
  documents: Documents;
  store: Store;
  books: Books;
  review: Review;
  host: AgentHost;
  emit: (event: StoryEvent) => void;
}

export interface SearchRequest {
  query: string;
  filter?: Filter;
  limit?: number;
  /** A position in `Book.chapters`. What comes later in the story is neither shown nor matched. */
  chapter?: number;
}

const metadataOf = (excerpts: Excerpt[]) => new Set(excerpts.map(({ origin }) => origin.metadata));
const namesIn = (excerpts: Excerpt[]) =>
  new Set([...STANDARD_FIELDS, ...[...metadataOf(excerpts)].flatMap((metadata) => Object.keys(metadata))]);

/** The story's knowledge base. */
export class Knowledge {
  private readonly turn = new Mutex();
  private readonly words = new WordIndex();
  private shelf: BookShelf | undefined;

  constructor(private readonly parts: KnowledgeParts) {}

  search({ query, filter, limit = 10, chapter }: SearchRequest): Promise<SearchHit[]> {
    return this.turn.runExclusive(async () => {
      const [all, visible] = [await this.excerpts(), await this.excerpts(chapter)];
      if (filter) checkFields(filter, namesIn(all), namesIn(visible));
      const passes = filter ? testOf(filter) : () => true;
      await pace(this.words.hold([...all, ...visible]));
      const sought = parseQuery(query);
      const among = visible.filter(({ origin }) => passes(origin.metadata));
      return (await pace(this.words.rank(sought, among))).slice(0, limit).map((each) => hitOf(each, sought));
    });
  }

  fields({ chapter }: { chapter?: number } = {}): Promise<SearchField[]> {
    return this.turn.runExclusive(async () => fieldsOf(metadataOf(await this.excerpts(chapter))));
  }

  private async excerpts(chapter?: number): Promise<Excerpt[]> {
    const book = await this.parts.books.read();
    if (this.shelf?.book !== book) this.shelf = new BookShelf(this.parts.documents.root, book);
    return this.shelf.excerpts(chapter);
  }
}
