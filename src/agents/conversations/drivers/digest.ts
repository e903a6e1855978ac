import { createHash } from 'node:crypto';

/** A key of 64 hex digits, which no collation, encoding or limit on length can confuse with another. */
export function digest(...parts: string[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
}
