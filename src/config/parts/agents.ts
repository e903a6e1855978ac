import { z } from 'zod';
import { AMOUNT, MODEL, POSITIVE, TEXT, wholeFrom } from '../kinds';
import { definePart } from '../part';

export const DEFAULT_MODEL = definePart({
  key: '',
  settings: { model: { ...MODEL, variable: 'LORELOOM_MODEL' } },
});

export const REQUESTS = definePart({
  key: 'requests',
  settings: {
    retries: { ...wholeFrom(0), variable: 'LORELOOM_RETRIES' },
    stallSeconds: { ...POSITIVE, variable: 'LORELOOM_STALL_SECONDS' },
    concurrency: { ...wholeFrom(1), variable: 'LORELOOM_CONCURRENCY' },
    perMinute: { ...POSITIVE, variable: 'LORELOOM_REQUESTS_PER_MINUTE' },
  },
});

export const BUDGET = definePart({
  key: 'budget',
  settings: {
    dailyTokens: { ...AMOUNT, variable: 'LORELOOM_DAILY_TOKENS' },
    dailyDollars: { ...AMOUNT, variable: 'LORELOOM_DAILY_DOLLARS' },
  },
});

export const CONVERSATIONS = definePart({
  key: 'conversations',
  settings: {
    url: {
      ...TEXT,
      expects: 'memory:, sqlite:PATH, or the URL of Redis, PostgreSQL or MySQL',
      variable: 'LORELOOM_CONVERSATIONS_URL',
      isSecret: true,
    },
    prefix: {
      // Lower case, since MySQL may ignore case in a table's name.
      schema: z
        .string()
        .regex(/^[a-z][a-z\d_]{0,31}$/)
        .default('loreloom_'),
      expects: 'up to 32 lower-case letters, digits and underscores, starting with a letter',
      variable: 'LORELOOM_CONVERSATIONS_PREFIX',
    },
    maxEvents: { ...AMOUNT, variable: 'LORELOOM_MAX_EVENTS' },
    expireDays: { ...AMOUNT, variable: 'LORELOOM_EXPIRE_DAYS' },
    summariseAfterEvents: { ...AMOUNT, variable: 'LORELOOM_SUMMARY_EVENTS' },
    summariseAfterTokens: { ...AMOUNT, variable: 'LORELOOM_SUMMARY_TOKENS' },
    summariseAfterMinutes: { ...AMOUNT, variable: 'LORELOOM_SUMMARY_MINUTES' },
  },
});

/** As a variable, any other word means no. */
const consent = z.preprocess(
  (value) => (typeof value === 'string' ? /^(?:1|true|yes|on)$/i.test(value) : value),
  z.boolean().default(false),
);

export const KNOWLEDGE = definePart({
  key: 'knowledge',
  settings: {
    embeddingModel: { ...MODEL, variable: 'LORELOOM_EMBEDDING_MODEL' },
    summariseWithModel: {
      schema: consent,
      expects: 'true or false',
      variable: 'LORELOOM_SUMMARISE_WITH_MODEL',
    },
  },
});
