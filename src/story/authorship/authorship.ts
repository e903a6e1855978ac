import { Crediting } from '../../history/authorship/crediting';
import type { FeatureParts } from '../command-table';

export class Authorship {
  readonly crediting: Crediting;

  constructor({ documents, store, review, failed }: FeatureParts) {
    this.crediting = new Crediting(documents, store, review.person, failed);
  }

  /** Comes before the documents are stored for the last time. */
  close(): Promise<void> {
    return Promise.resolve();
  }
}
