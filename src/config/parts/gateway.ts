import { z } from 'zod';
import { definePart } from '../part';

const amount = (usual: number, variable: string) => ({
  schema: z.number().positive().default(usual),
  expects: 'a number above 0',
  variable,
});

const count = (usual: number, variable: string) => ({
  schema: z.int().min(1).default(usual),
  expects: 'a whole number, 1 or more',
  variable,
});

const list = (item: z.ZodType<string>, expects: string, variable: string) => ({
  schema: z.array(item).default([]),
  expects,
  variable,
});

const host = z
  .string()
  .regex(/^(?:[\w.-]+|\[[\da-f:.]+\])$/i)
  .toLowerCase();

const origin = z
  .string()
  .refine((text) => /^https?:\/\/[^/*@?#]+\/?$/i.test(text) && URL.canParse(text))
  .transform((text) => new URL(text).origin);

export const GATEWAY = definePart({
  key: 'gateway',
  settings: {
    hosts: list(host, 'a list of host names with no port', 'LORELOOM_GATEWAY_HOSTS'),
    origins: list(origin, 'a list of origins such as https://example.org', 'LORELOOM_GATEWAY_ORIGINS'),
    bodyMegabytes: amount(1, 'LORELOOM_GATEWAY_BODY_MEGABYTES'),
    uploadMegabytes: amount(50, 'LORELOOM_GATEWAY_UPLOAD_MEGABYTES'),
    requestsPerMinute: count(600, 'LORELOOM_GATEWAY_REQUESTS_PER_MINUTE'),
    failuresPerMinute: count(30, 'LORELOOM_GATEWAY_FAILURES_PER_MINUTE'),
    openRequests: count(256, 'LORELOOM_GATEWAY_OPEN_REQUESTS'),
    stallSeconds: amount(30, 'LORELOOM_GATEWAY_STALL_SECONDS'),
    drainSeconds: amount(5, 'LORELOOM_GATEWAY_DRAIN_SECONDS'),
  },
});
