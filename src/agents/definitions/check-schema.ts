import { z } from 'zod';
import type { Check } from '../run';

const phrases = z.array(z.string().min(1));

export const checkSchema = z
  .strictObject({
    proposes: z.boolean().optional(),
    contains: phrases.optional(),
    avoids: phrases.optional(),
    minWords: z.int().min(0).optional(),
    maxWords: z.int().min(1).optional(),
    attempts: z.int().min(1).max(20).optional(),
  })
  .refine(
    ({ minWords = 0, maxWords = Infinity }) => minWords <= maxWords,
    'minWords is more than maxWords',
  ) satisfies z.ZodType<Check>;
