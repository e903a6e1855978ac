import { dig } from './json';

/** How long the provider asks to be left alone, in milliseconds. `error` is the error object in its answer. */
export function retryAfterMs(headers: Headers | undefined, error: unknown): number | undefined {
  return amount(headers?.get('retry-after-ms'), 1) ?? fromRetryAfter(headers) ?? fromRetryInfo(error);
}

function fromRetryAfter(headers: Headers | undefined): number | undefined {
  const value = headers?.get('retry-after') ?? '';
  if (!/^[a-z]{3}/i.test(value)) return amount(value, 1000);
  // A date is measured from the server's own clock, in case this computer's is wrong.
  const wait = Date.parse(value) - (Date.parse(headers?.get('date') ?? '') || Date.now());
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

/** Google's `google.rpc.RetryInfo`, whose delay reads like "37s" or "0.5s". */
function fromRetryInfo(error: unknown): number | undefined {
  const details = dig(error, 'details');
  if (!Array.isArray(details)) return undefined;
  const delay = details.map((detail) => dig(detail, 'retryDelay')).find((value) => typeof value === 'string');
  return amount(delay?.replace(/s$/, ''), 1000);
}

function amount(text: string | null | undefined, unitMs: number): number | undefined {
  return text && /^\d+(?:\.\d+)?$/.test(text) ? Math.ceil(Number(text) * unitMs) : undefined;
}

/** A length of time as a person says it, rounded up: "40 seconds", "3 hours". */
export function spokenDuration(ms: number): string {
  const units = [
    ['day', 86_400_000],
    ['hour', 3_600_000],
    ['minute', 60_000],
  ] as const;
  const [unit, size] = units.find(([, length]) => ms >= 2 * length) ?? ['second', 1000];
  const count = Math.max(1, Math.ceil(ms / size));
  return `${count} ${unit}${count === 1 ? '' : 's'}`;
}
