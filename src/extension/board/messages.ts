// Every message between the extension host and the task board. No Node or vscode import belongs here.
import type { Board, BoardEdit } from '../../board/board';
import type { ToView } from '../../views/agent-messages';

export interface BoardContent {
  board: Board;
  /** The latest change made on the board that can still be taken back. */
  undo: string | null;
}

export type ToBoard =
  | ToView<BoardContent>
  /** It follows the board that shows the result. `card` is the id that the edited card has now. */
  | { type: 'edited'; ticket: number; change: string; card?: string }
  | { type: 'refused'; ticket: number; problem: string };

export type FromBoard =
  | { type: 'ready' }
  | { type: 'edit'; ticket: number; edit: BoardEdit }
  | { type: 'undo'; ticket: number }
  | { type: 'reload' }
  /** Without a card, the top of the file. */
  | { type: 'openFile'; card?: string }
  | { type: 'hand'; card: string }
  | { type: 'chooseStage'; column: string }
  | { type: 'control'; run: string; action: 'pause' | 'resume' | 'stop' | 'retry' }
  | { type: 'openConversation'; session: string }
  | { type: 'showSuggestion'; id: string };
