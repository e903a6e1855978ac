import { join } from 'node:path';
import { nameWithin, realPathOf } from '../../documents/paths';
import { hiddenAsOf } from '../../knowledge/context/as-of';
import { draftExcerpts, loreExcerpts } from '../../knowledge/search/book-excerpts';
import { gather, type Excerpt } from '../../knowledge/search/excerpt';
import { pace } from '../../lore/pace';
import type { Book } from '../../lore/book';
import type { SourceFile } from '../../lore/entry';

/** The excerpts of one state of the draft and the lore, worked out on first use. */
export class BookShelf {
  private draft: Excerpt[] | undefined;
  private lore: Excerpt[] | undefined;
  private loreThen: { chapter: number; excerpts: Excerpt[] } | undefined;

  constructor(
    private readonly root: string,
    readonly book: Book,
  ) {}

  /** All of them, or those that someone writing at a chapter may see. */
  async excerpts(chapter?: number): Promise<Excerpt[]> {
    const { book } = this;
    this.draft ??= await pace(gather(draftExcerpts(book, this.inside(book.manuscript))));
    this.lore ??= await pace(gather(loreExcerpts(book, this.inside(book.lore))));
    if (chapter === undefined) return [...this.draft, ...this.lore];
    if (this.loreThen?.chapter !== chapter) {
      const lore = loreExcerpts(book, this.inside(book.lore), hiddenAsOf(book, chapter));
      this.loreThen = { chapter, excerpts: await pace(gather(lore)) };
    }
    return [
      ...this.draft.filter(({ origin }) => (origin.chapter ?? 0) <= chapter),
      ...this.loreThen.excerpts,
    ];
  }

  private inside(files: readonly SourceFile[]): SourceFile[] {
    return files.filter(({ file }) => nameWithin(this.root, realPathOf(join(this.root, file))) !== undefined);
  }
}
