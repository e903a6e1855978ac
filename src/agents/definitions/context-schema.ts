import { z } from 'zod';
import { filterSchema } from '../../knowledge/search/filter';

export const SMALLEST_BUDGET = 200;

/** `ContextSettings`, as an agent's file and a run give them. */
export const contextShape = {
  horizon: z.preprocess(
    (value) => (typeof value === 'number' ? String(value) : value),
    z.string().trim().min(1).max(200),
  ),
  filter: filterSchema,
  contextBudget: z.int().min(SMALLEST_BUDGET).max(1_000_000),
};
