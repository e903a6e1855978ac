import { setImmediate } from 'node:timers/promises';
import { Mutex } from 'async-mutex';

const turns = new Mutex();

/** Lets keystrokes in before the next stretch of work, however many agents are waiting to read a long book. */
export const nextTurn = (): Promise<void> => turns.runExclusive(() => setImmediate());
