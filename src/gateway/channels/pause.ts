import { setTimeout } from 'node:timers/promises';

/** Ends early, and quietly, when `signal` fires. */
export async function pause(ms: number, signal: AbortSignal): Promise<void> {
  await setTimeout(ms, undefined, { signal }).catch(() => undefined);
}
