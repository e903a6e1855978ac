import type { ConversationStore } from '../conversation-store';

/** The layout of the tables and keys in a database outside the story. */
export const FORMAT = 1;

/** A line to a database. It need not survive a failure or notice silence: whoever holds it then makes another. */
export interface Link {
  /** Connects, and resolves to the format that it finds. Unless that is newer, it makes whatever is missing. */
  prepare(): Promise<number>;
  store: ConversationStore;
  /** Rises for as long as the database is sending something. */
  bytesRead(): number;
  /** Leaves nothing that keeps the process alive, without waiting for the database. */
  close(): void;
}
