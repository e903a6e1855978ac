// The tie between a card and the agent that it was handed to, and where the card belongs as the work goes on.
import { z } from 'zod';
import { isSameTask } from './follow';
import { isTicked } from './items';
import { planMove, planTick, type BoardPlan } from './plan-cards';
import type { PlacedBoard, PlacedCard } from './read-board';

export const handOverSchema = z.object({
  session: z.string(),
  /** The first run, then each retry of it. Absent until the run has been admitted. */
  run: z.string().optional(),
  /** The card's id on the board as last seen. Absent while it is missing, as between cutting and pasting. */
  card: z.string().optional(),
  key: z.string(),
  /** The card's words when it was handed over. */
  task: z.string(),
  /** Where it came from. */
  home: z.object({ column: z.string(), before: z.string().optional() }),
  /** How the agent left it. Any difference is the writer's doing. */
  left: z.object({ column: z.string(), done: z.boolean() }),
  /** The column of a move that a crash may have kept from being noted in `left`. */
  going: z.string().optional(),
  /** The agent itself chose a column that is neither in progress nor done. */
  isParked: z.boolean().optional(),
  /** The latest that the card has been placed for. */
  phase: z.enum(['handed', 'working', 'review', 'done', 'back']),
});

export type HandOver = z.infer<typeof handOverSchema>;
export type Phase = HandOver['phase'];

export function standingOf({ column, box }: PlacedCard): HandOver['left'] {
  return { column: column.id, done: isTicked(box) };
}

export function newHandOver(card: PlacedCard, session: string): HandOver {
  const { id, key, column, face } = card;
  const home = { column: column.id, before: column.cards.find(({ previous }) => previous === card)?.id };
  return { session, card: id, key, task: face.text, home, left: standingOf(card), phase: 'handed' };
}

/** Mending a card's words leaves it with the agent. Making another task of it does not. */
export function isTakenBack({ left, task }: HandOver, card: PlacedCard): boolean {
  const { column, done } = standingOf(card);
  return column !== left.column || done !== left.done || !isSameTask(task, card.face.text);
}

/** Undefined if the card stays where it is. */
export function planPhase(
  board: PlacedBoard,
  card: PlacedCard,
  { home, isParked, phase: last }: HandOver,
  phase: Phase,
): BoardPlan | undefined {
  const columnFor = (stage: string) =>
    card.column.stage === stage ? card.column : board.columns.find((column) => column.stage === stage);
  const origin = board.columns.find(({ id }) => id === home.column);
  const moveTo = (column = card.column) =>
    column === card.column ? undefined : planMove(board, card, column);
  switch (phase) {
    case 'handed':
    case 'working':
      return moveTo(columnFor('doing'));
    case 'review':
      if (isParked) return undefined;
      return moveTo(columnFor('review') ?? columnFor('doing') ?? origin);
    case 'done': {
      if (isParked && !(last === 'review' && card.column.stage === 'review')) return undefined;
      const done = columnFor('done');
      return done ? moveTo(done) : planTick(board, card, true);
    }
    case 'back': {
      if (!origin || origin === card.column) return undefined;
      const before = origin.cards.find(({ id }) => id === home.before);
      return planMove(
        board,
        card,
        origin,
        home.before === undefined ? undefined : (before ?? origin.cards[0]),
      );
    }
  }
}
