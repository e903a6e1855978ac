// The kinds of value that several parts have. Each may be left unset.
import { z } from 'zod';

export const TEXT = { schema: z.string().trim().optional(), expects: 'text' };
export const MODEL = { ...TEXT, expects: 'PROVIDER:NAME, such as ollama:llama3.2' };
export const AMOUNT = {
  schema: z.number().nonnegative().optional(),
  expects: 'a plain number such as 20000 or 1.5',
};
export const POSITIVE = { schema: z.number().positive().optional(), expects: 'a number above 0' };

export const wholeFrom = (least: number) => ({
  schema: z.int().min(least).optional(),
  expects: `a whole number, ${least} or more`,
});
