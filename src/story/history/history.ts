import type { FeatureParts } from '../command-table';

export class History {
  constructor(readonly parts: FeatureParts) {}

  /** Comes before the documents are stored for the last time. */
  close(): Promise<void> {
    return Promise.resolve();
  }
}
