import type { ToRunPane } from '../../views/run-messages';

/** What an open Builder offers the part that runs its workflow. */
export interface RunHost {
  /** What `startWorkflow` takes. Undefined if there is nothing here to start. */
  readonly file: string | undefined;
  /** Its tab is in front, though the page may still be loading. */
  readonly isInSight: boolean;
  readonly isShowing: boolean;
  /** Dropped while the page is hidden. */
  post(message: ToRunPane): void;
  /** Saves all that the writer has typed. False if that could not be done. */
  save(): Promise<boolean>;
}
