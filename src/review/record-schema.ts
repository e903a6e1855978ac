// A suggestion may come from a co-writer's computer, so it is checked before it is shown.
import { z } from 'zod';
import { editSchema } from '../markdown/edit-schema';
import type { SuggestionRecord } from './records';

const words = z.string().refine((text) => text.isWellFormed());
const offset = z.int().nonnegative();

const position = z.object({
  tname: z.literal('text'),
  item: z.object({ client: offset, clock: offset }).optional(),
  assoc: z.int().optional(),
});

const hunk = z.object({
  id: z.int().positive(),
  key: z.string(),
  wording: z.string(),
  from: offset,
  to: offset,
  insert: words.refine((text) => !text.includes('\r')),
});

const passage = z
  .object({
    anchor: z.object({
      start: position,
      end: position,
      text: words,
      lead: words,
      trail: words,
      unique: z.boolean(),
    }),
    hunks: z.array(hunk),
    snap: z.enum(['lineStart', 'lineEnd', 'blockEnd']).optional(),
  })
  .refine(({ anchor, hunks }) => hunks.every(({ from, to }) => from <= to && to <= anchor.text.length))
  .refine(({ anchor, snap }) => !snap || anchor.text === '');

const rewrite = z
  .object({
    kind: z.literal('rewrite'),
    passages: z.array(passage),
    indivisible: z.boolean(),
    recheck: z
      .object({ edits: z.array(editSchema), effect: z.string().optional(), isBlind: z.boolean().optional() })
      .optional(),
  })
  .refine(({ passages }) => {
    const ids = passages.flatMap(({ hunks }) => hunks.map(({ id }) => id));
    return ids.length > 0 && new Set(ids).size === ids.length;
  });

const recordSchema: z.ZodType<SuggestionRecord> = z.object({
  id: z.string().regex(/^[a-z][\w-]{0,63}$/i),
  author: z.string(),
  reason: z.string(),
  run: z.string().optional(),
  isRuleBased: z.literal(true).optional(),
  isByPerson: z.boolean().optional(),
  created: z.number(),
  subject: z
    .object({
      change: z.enum(['new', 'update']),
      name: z.string(),
      type: z.string(),
      chapter: z.string().optional(),
      mentions: z.number(),
      fresh: z.boolean(),
    })
    .optional(),
  evidence: z.array(z.object({ file: z.string(), quote: z.string(), chapter: z.string().optional() })),
  keys: z.array(z.string()),
  seen: z.array(z.string()).optional(),
  body: z.union([rewrite, z.object({ kind: z.literal('addition'), group: z.string(), markdown: words })]),
});

const checked = new WeakMap<object, SuggestionRecord | undefined>();

/** The record kept under `id`, unless it is malformed. */
export function readRecord(id: string, value: unknown): SuggestionRecord | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (!checked.has(value)) checked.set(value, recordSchema.safeParse(value).data);
  const record = checked.get(value);
  return record?.id === id ? record : undefined;
}
