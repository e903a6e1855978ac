import { LoreloomError } from '../errors';

export const MOST = {
  /** In one call. */
  messages: 100,
  /** Of one call, and of one panel's components and data, as JSON. */
  bytes: 100_000,
  components: 500,
  depth: 24,
  pathSteps: 16,
  /** Of one table. */
  cells: 2000,
  /** Of one panel, once templates and shared children are expanded. */
  parts: 2000,
  expandedBytes: 400_000,
  /** In one conversation. */
  panels: 40,
  conversationBytes: 1_000_000,
  idLength: 100,
} as const;

export function bytesOf(value: unknown): number {
  return value === undefined
    ? 0
    : Buffer.byteLength(typeof value === 'string' ? value : JSON.stringify(value));
}

/** `what` has a # where the limit goes, and ends with what to do instead. */
export function checkLimit(limit: keyof typeof MOST, size: number, what: string): void {
  if (size <= MOST[limit]) return;
  throw new LoreloomError(
    'too_large',
    what.replace(/#(?=[^#]*$)/, `more than ${MOST[limit].toLocaleString('en')}`),
  );
}

export function refuse(reason: string): never {
  throw new LoreloomError('invalid', reason);
}
