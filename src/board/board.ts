// The task board as every door shows it. The webview reads these types, so this file imports only types.
import type { RunStatus } from '../agents/run';

/** What a column is for, where its name or a note in its heading says so. */
export type Stage = 'doing' | 'review' | 'done';

export interface SubTask {
  text: string;
  /** Absent if it has no box. */
  done?: boolean;
  /** 0 directly under the card. */
  depth: number;
}

/** What a card says, as plain text without private notes. */
export interface Face {
  text: string;
  /** Its further paragraphs. */
  details: string[];
  subTasks: SubTask[];
}

/** The work of the agent that a card was handed to. */
export interface CardWork {
  agent: string;
  session: string;
  run: string;
  status: RunStatus;
  /** What it is doing, what it asks, or why it failed. */
  detail?: string;
  /** The ids of its suggestions that are still open. */
  suggestions: string[];
  /** The writer has moved, ticked or rewritten the card since, so the agent leaves it alone. */
  isTakenBack: boolean;
}

export interface Card extends Face {
  /** It holds while the card keeps its wording. Twins' ids hold only while all of them stay as they are. */
  id: string;
  /** Its first paragraph as the file has it, with markup and private notes. */
  wording: string;
  done: boolean;
  line: number;
  /** The nearest heading within its column. */
  group?: string;
  work?: CardWork;
}

export interface Column {
  /** Its title, unless another column has the same. */
  id: string;
  title: string;
  stage?: Stage;
  /** Of its heading. Cards above every heading make a column that has none. */
  line?: number;
  cards: Card[];
}

export interface Board {
  file: string;
  exists: boolean;
  title?: string;
  columns: Column[];
}

export type BoardEdit =
  /** Gives a board with no columns the usual four. */
  | { action: 'start' }
  /** Without `before`, the card goes last. */
  | { action: 'move'; card: string; column: string; before?: string }
  | { action: 'add'; column: string; text: string; before?: string }
  | { action: 'reword'; card: string; text: string }
  | { action: 'tick'; card: string; done: boolean }
  | { action: 'remove'; card: string }
  | { action: 'addColumn'; title: string }
  | { action: 'setStage'; column: string; stage: Stage | 'none' };
