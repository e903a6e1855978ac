import type * as Y from 'yjs';
import type { LiveDocument } from './live-document';
import type { Origin } from './shared-text';
import type { TextChange } from './text-changes';

/** What happens to a story's documents. Listeners are called at once, and must not throw or wait. */
export type DocumentEvent =
  /**
   * The document has a new `doc`, with what the store holds. What the disk has gained since follows as a `text` event.
   * It comes again when the file is deleted, renamed or brought back, and when it adopts a shared state.
   */
  | { type: 'loaded'; document: LiveDocument }
  | { type: 'text'; document: LiveDocument; origin: Origin; changes: TextChange[] }
  /** This Yjs update is durable. Only such updates may be sent to peers, or a crash could double their text. */
  | { type: 'stored'; document: LiveDocument; update: Uint8Array }
  /** These three come inside the store transaction that moves the file's state. */
  | { type: 'moved'; from: string; to: string; sharedAs?: string }
  | { type: 'deleted'; file: string; text: string; state: Y.Doc; existed: boolean; sharedAs?: string }
  | { type: 'returned'; from: string; to: string; sharedAs?: string };

/**
 * Writes what must be stored together with the documents, inside their transaction. Its result is called once that
 * has committed.
 */
export interface Companion {
  isBehind(): boolean;
  write(): () => void;
}
