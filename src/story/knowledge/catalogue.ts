import type { Filter, Metadata, SearchField } from '../../knowledge/search-api';
import { gather, type Excerpt } from '../../knowledge/search/excerpt';
import { checkFields, testOf } from '../../knowledge/search/filter';
import { fieldsOf, STANDARD_FIELDS } from '../../knowledge/search/metadata';
import type { Query } from '../../knowledge/search/terms';
import { WordIndex, type Ranked } from '../../knowledge/search/word-index';
import { pace } from '../../lore/pace';
import { BookShelf } from './book-shelf';
import type { Library } from './library';
import type { KnowledgeParts } from './parts';

/** Which part of the story someone may see. */
export interface Scope {
  filter?: Filter;
  /** A position in `Book.chapters`. What comes later in the story is neither shown nor matched. */
  chapter?: number;
}

const metadataOf = (excerpts: Excerpt[]) => new Set(excerpts.map(({ origin }) => origin.metadata));
const namesIn = (excerpts: Excerpt[]) =>
  new Set([...STANDARD_FIELDS, ...[...metadataOf(excerpts)].flatMap((metadata) => Object.keys(metadata))]);

/** Everything that can be searched, as it stands. Its callers take turns. */
export class Catalogue {
  private readonly words = new WordIndex();
  private bookShelf: BookShelf | undefined;

  constructor(
    private readonly parts: KnowledgeParts,
    private readonly library: Library,
    private readonly signal: AbortSignal,
  ) {}

  /** `all` has every excerpt, and also those that were cut down to fit the scope. */
  async select({ filter, chapter }: Scope): Promise<{ all: Excerpt[]; among: Excerpt[] }> {
    await this.library.refresh();
    const book = await this.parts.books.read();
    if (this.bookShelf?.book !== book) this.bookShelf = new BookShelf(this.parts.documents.root, book);
    const { shelf } = this.library;
    const whole = [...(await this.bookShelf.excerpts()), ...shelf.excerpts];
    const visible =
      chapter === undefined
        ? whole
        : [
            ...(await this.bookShelf.excerpts(chapter)),
            ...(await pace(gather(shelf.excerptsAsOf(book, chapter)))),
          ];
    if (filter) checkFields(filter, namesIn(whole), namesIn(visible));
    const passes: (metadata: Metadata) => boolean = filter ? testOf(filter) : () => true;
    const among = visible.filter(({ origin }) => passes(origin.metadata));
    return { all: visible === whole ? whole : [...whole, ...visible], among };
  }

  /** A query with no words lists all that passes the filter, in the story's order. */
  async rank(query: Query, scope: Scope): Promise<{ ranked: Ranked[]; all: Excerpt[]; among: Excerpt[] }> {
    const { all, among } = await this.select(scope);
    await pace(this.words.hold(all), this.signal);
    const lists = query.terms.length === 0 && scope.filter !== undefined;
    const ranked = lists
      ? among.map((excerpt) => ({ excerpt, score: 0, terms: [] }))
      : await pace(this.words.rank(query, among));
    return { ranked, all, among };
  }

  async fields(scope: Scope): Promise<SearchField[]> {
    return fieldsOf(metadataOf((await this.select(scope)).among));
  }
}
