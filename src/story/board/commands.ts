import { z } from 'zod';
import { nothing, words, type Table } from '../command-table';
import type { BoardCommands } from './api';

const [card, column, before] = [z.string(), z.string(), z.string().optional()];
const text = words.max(20_000);

const edit = z.discriminatedUnion('action', [
  z.strictObject({ action: z.literal('start') }),
  z.strictObject({ action: z.literal('move'), card, column, before }),
  z.strictObject({ action: z.literal('add'), column, text, before }),
  z.strictObject({ action: z.literal('reword'), card, text }),
  z.strictObject({ action: z.literal('tick'), card, done: z.boolean() }),
  z.strictObject({ action: z.literal('remove'), card }),
  z.strictObject({ action: z.literal('addColumn'), title: words.max(200) }),
  z.strictObject({
    action: z.literal('setStage'),
    column,
    stage: z.enum(['doing', 'review', 'done', 'none']),
  }),
]);

export const BOARD_COMMANDS: Table<BoardCommands> = {
  board: { input: nothing, run: ({ board }) => board.show() },
  editBoard: { input: edit, run: ({ board }, input) => board.edit(input) },
  handCard: {
    input: z.strictObject({ card, agent: words, model: words.optional() }),
    run: ({ board, host }, input) => board.hand(input, host),
  },
};
