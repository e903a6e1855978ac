import { messageOf, systemCode } from '../errors';
import { dig, isRecord, parseJson } from './json';
import type { ModelErrorKind } from './model-error';
import { retryAfterMs } from './retry-after';

/** Each is explained to the writer in its own words; see `explain`. */
export type FaultCause =
  | Exclude<ModelErrorKind, 'noModel'>
  | 'forbidden'
  | 'redirect'
  | 'notAnApi'
  | 'noTools'
  | 'garbledCall'
  /** The provider ended the answer for a reason of its own. */
  | 'stopped'
  /** The provider no longer accepts the signatures or encrypted reasoning that came with an earlier reply. */
  | 'staleSignature';

interface FaultFacts {
  /** The provider's own words, which may hold the key. */
  detail?: string;
  /** The same request may well succeed a little later. */
  transient?: boolean;
  retryAfterMs?: number;
}

/** Why one attempt failed. It never leaves this folder: `explain` turns it into a `ModelError`. */
export class Fault extends Error {
  constructor(
    readonly why: FaultCause,
    readonly facts: FaultFacts = {},
  ) {
    super(why);
  }
}

const anyOf = (...patterns: RegExp[]) => new RegExp(patterns.map(({ source }) => source).join('|'), 'i');

const QUOTA = anyOf(
  /insufficient[_ ](?:quota|balance|credits|funds)/,
  /credit[_ ]balance|prepayment credits/,
  /billing_(?:error|hard_limit|not_active)|enable billing|billing to be enabled/,
  /(?:spend|usage)_limit|API usage limits|spending cap/,
  // Google's daily quotas, and models that a free key may not use at all.
  /PerDay|\blimit: 0\b/,
);
const OVERFLOW = anyOf(
  /context[_ ](?:length|window|size|limit)/,
  /(?:prompt|input|context) is too long|maximum prompt length/,
  /input token count.{0,40}exceeds/,
  /request[_ ]too[_ ]large|reduce the length of the messages/,
);
const BAD_KEY = anyOf(/API[_ ]key[_ ](?:not valid|invalid|expired)/, /(?:invalid|incorrect)[_ ]api[_ ]key/);
const FILTERED = /content[_ ](?:filter|policy|management policy)|invalid_prompt|flagged|safety system/i;
const NO_TOOLS = /does not support tools|support tool use|enable-auto-tool-choice/i;
const NO_SUCH_MODEL = anyOf(
  /model_not_found|(?:unknown|invalid|no such|not a valid|unexpected) model/,
  /model\b.{0,200}(?:does not exist|not found|decommissioned|no longer available)/,
);
const STALE_SIGNATURE = anyOf(
  /thought.?signature/,
  /signature.{0,20}thinking|thinking.{0,40}block/,
  /encrypted.content|type 'reasoning'|reasoning_content/,
);

/** An error inside a stream has no HTTP status of its own, only the name that goes with one. */
const STATUS_BY_NAME: [RegExp, number][] = [
  [/rate_limit|resource_exhausted|quota/i, 429],
  [/authentication|unauthenticated/i, 401],
  [/permission/i, 403],
  [/not_found/i, 404],
  [/invalid|context_length/i, 400],
];

/** A connection that was there, or a network that may be back in a moment. */
const PASSING_NETWORK_CODES =
  /^(?:ECONNRESET|ECONNABORTED|EPIPE|ETIMEDOUT|EAI_AGAIN|UND_ERR_(?:SOCKET|CLOSED))$/;

/** Reads a provider's error, from an HTTP answer or, without a status, from an event in a stream. */
export function providerFault(body: string, httpStatus?: number, headers?: Headers): Fault {
  const parsed = parseJson(body);
  const outer: unknown = Array.isArray(parsed) ? parsed[0] : parsed;
  const error = dig(outer, 'error') ?? dig(outer, 'response', 'error') ?? outer;
  const words = [error, dig(error, 'message'), dig(error, 'detail'), dig(outer, 'message')].find(
    (value) => typeof value === 'string',
  );
  const status = httpStatus ?? statusOf(error);
  const detail = words ?? (parsed === undefined && /^\s*[^<\s]/.test(body) ? body : `HTTP ${status}`);
  // The rest of the body may quote the request, and a story can hold any words.
  const labels = ['type', 'code', 'status', 'details', 'metadata'].map((field) => dig(error, field));
  const why = causeOf(status, `${detail} ${JSON.stringify(labels)}`);
  const transient = why === 'rateLimit' || (why === 'server' && status !== 501);
  return new Fault(why, {
    detail,
    transient,
    retryAfterMs: transient ? retryAfterMs(headers, error) : undefined,
  });
}

function statusOf(error: unknown): number {
  const code = Number(dig(error, 'code'));
  if (code >= 400 && code < 600) return code;
  const names = JSON.stringify(['type', 'code', 'status'].map((field) => dig(error, field)));
  return STATUS_BY_NAME.find(([pattern]) => pattern.test(names))?.[1] ?? 500;
}

/** A status alone misleads: Google answers a wrong key with 400, and OpenAI an empty account with 429. */
function causeOf(status: number, said: string): FaultCause {
  if (status === 402 || QUOTA.test(said)) return 'quota';
  // Google uses the words of OpenAI's empty account for its limits by the minute too.
  if (/exceeded your current quota/.test(said) && !/PerMinute|retryDelay|retry in/.test(said)) return 'quota';
  if (status === 401 || BAD_KEY.test(said)) return 'auth';
  // OpenAI's 429 for a request that is larger than a whole minute's allowance never passes.
  if (status === 429) return /request too large/i.test(said) ? 'contextOverflow' : 'rateLimit';
  if (status === 413 || OVERFLOW.test(said)) return 'contextOverflow';
  if (NO_TOOLS.test(said)) return 'noTools';
  if (status >= 500 || status === 408 || status === 499) return 'server';
  if (FILTERED.test(said)) return 'filtered';
  if (STALE_SIGNATURE.test(said)) return 'staleSignature';
  if (NO_SUCH_MODEL.test(said)) return 'unknownModel';
  if (status === 404) return /\bmodel\b|\bmodels\//i.test(said) ? 'unknownModel' : 'notAnApi';
  if (status === 405) return 'notAnApi';
  return status === 403 ? 'forbidden' : 'request';
}

/** How far an attempt got: no request left, one did, or the server accepted it and began to answer. */
export type Phase = 'unsent' | 'sent' | 'answered';

/** Reads whatever `fetch`, the SDK or the editor's model threw or put in a stream. */
export function faultOf(error: unknown, phase: Phase): Fault {
  if (!(error instanceof Error)) return providerFault(JSON.stringify({ error }));
  const chain = causesOf(error);
  const known = chain.find((link) => link instanceof Fault);
  if (known) return known;

  const code = chain.map(systemCode).findLast(Boolean);
  const detail = messageOf(chain.at(-1)) || code;
  if (code && /^UND_ERR_(?:HEADERS|BODY)_TIMEOUT$/.test(code)) return new Fault('stalled');
  if (phase === 'unsent') return new Fault('request', { detail: error.message });
  if (phase === 'sent')
    return new Fault('connection', { detail, transient: PASSING_NETWORK_CODES.test(code ?? '') });
  if (code) return new Fault('cut', { detail, transient: true });

  const body = dig(error, 'responseBody');
  if (typeof body === 'string') return providerFault(body);
  // An event that fails the SDK's schema may be an error in another dialect.
  const event = dig(error, 'value');
  if (isRecord(event) && event.error) return providerFault(JSON.stringify(event));
  if (/without a finish reason/.test(error.message)) return new Fault('cut', { transient: true });
  const unreadable = /^AI_(?:JSONParse|TypeValidation)/.test(error.name);
  return new Fault('server', { detail: unreadable ? 'The answer could not be read.' : error.message });
}

function causesOf(error: Error): Error[] {
  const chain = [error];
  for (let link = error.cause; link instanceof Error && !chain.includes(link); link = link.cause)
    chain.push(link);
  return chain;
}
