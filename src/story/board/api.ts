import type { Run } from '../../agents/run';
import type { Board, BoardEdit } from '../../board/board';

export interface BoardCommands {
  board: { input: Record<string, never>; result: Board };
  /**
   * Applies at once, as the writer. `card` is the id that the card has now, `change` says what was done, and `version`
   * is for `revert`. An edit that changed nothing has no version.
   */
  editBoard: { input: BoardEdit; result: { change: string; card?: string; version?: string } };
  /** Starts a run on the card's text, and resolves at once. The agent may move that card and no other. */
  handCard: { input: { card: string; agent: string; model?: string }; result: Run };
}
