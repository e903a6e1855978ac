import type { Book } from '../../book';
import type { Cast } from './cast';
import type { Paragraph, Reader } from './paragraphs';

/** A book as the rules read it. */
export interface Survey {
  book: Book;
  reader: Reader;
  paragraphs: readonly Paragraph[];
  cast: Cast;
}
