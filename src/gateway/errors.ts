// Every failure leaves as `{error: {code, message}}`, and says nothing of where the server keeps its files.
import { homedir, tmpdir } from 'node:os';
import { sep } from 'node:path';
import { HTTPException } from 'hono/http-exception';
import { z } from 'zod';
import { LoreloomError, messageOf, type ErrorCode } from '../errors';
import type { GatewayParts } from './parts';

const STATUS: Record<ErrorCode, number> = {
  invalid: 400,
  forbidden: 403,
  not_found: 404,
  stale: 409,
  too_large: 413,
  ambiguous: 422,
  breaks_structure: 422,
  placeholder: 422,
  unavailable: 503,
};

const CODES: Partial<Record<number, string>> = {
  401: 'unauthorized',
  403: 'forbidden',
  404: 'not_found',
  408: 'timeout',
  413: 'too_large',
  429: 'rate_limited',
  500: 'internal',
  503: 'unavailable',
};

const SYSTEM_FOLDERS =
  /(?<![\w./-])(?:\/(?:home|Users|root|tmp|var|private|etc|usr|opt|srv|mnt|media|Volumes|run|app)\/|[A-Z]:\\)(?:[^\s/\\'"]+[/\\])*/g;

export const errorSchema = z.object({ error: z.object({ code: z.string(), message: z.string() }) });

/** A failure of the request as HTTP, which the story never hears of. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
  }
}

export function tooMany(what: string, waitMs: number): Refusal {
  const seconds = Math.max(1, Math.ceil(waitMs / 1000));
  return new Refusal(429, `${what} Try again in ${seconds} s.`, { 'retry-after': String(seconds) });
}

export function invalidInput({ issues }: z.core.$ZodError): Refusal {
  const faults = issues.map(({ path, message }) =>
    [z.core.toDotPath(path), message].filter(Boolean).join(': ').slice(0, 200),
  );
  return new Refusal(400, `The request is not right. ${faults.slice(0, 5).join('; ')}.`);
}

/** A file of the story keeps its name within the story. Any other keeps only its own name. */
export function withoutPaths(message: string, root: string): string {
  let text = message.replaceAll(root + sep, '').replaceAll(root, 'the story folder');
  for (const folder of [tmpdir(), homedir()].filter(({ length }) => length > 1))
    text = text.replaceAll(folder + sep, '/tmp/');
  return text.replace(SYSTEM_FOLDERS, '');
}

export function responseTo(error: unknown, { root, warn }: Pick<GatewayParts, 'root' | 'warn'>): Response {
  if (error instanceof Refusal) return errorResponse(error.status, error.message, error.headers);
  if (error instanceof LoreloomError)
    return errorResponse(STATUS[error.code], withoutPaths(error.message, root), {}, error.code);
  if (error instanceof HTTPException && error.status < 500) {
    const message = error.status === 415 ? 'Send JSON, with Content-Type: application/json.' : error.message;
    return errorResponse(error.status, message);
  }
  warn(`A request failed. ${messageOf(error)}`);
  return errorResponse(500, "The server could not do that. The cause is in the server's log.");
}

function errorResponse(status: number, message: string, headers = {}, code = CODES[status] ?? 'invalid') {
  const body: z.infer<typeof errorSchema> = { error: { code, message } };
  return Response.json(body, {
    status,
    headers: { ...(status === 503 && { 'retry-after': '5' }), ...headers },
  });
}
