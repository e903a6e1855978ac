import { gunzipSync, gzipSync } from 'node:zlib';
import type { Store } from '../../documents/store';
import type { Focus, Limits } from '../context/focus';
import type { Seen } from '../context/seen';
import type { NewEvent } from '../conversations/conversation-store';
import type { Run, RunInput, Step } from '../run';

/** All that it takes to carry a run on after a restart. Plain JSON, and never a key. */
export interface RunRecord {
  run: Omit<Run, 'live' | 'queued'>;
  options: Pick<RunInput, 'instruction' | 'maxSteps' | 'maxSeconds' | 'until'>;
  /** Absent in a run that an earlier version began. */
  focus?: Focus;
  /** What it was kept from at its latest round. */
  limits?: Limits;
  /** Any seeded history, then the request. They enter the conversation when the run's turn comes. */
  opening: NewEvent[];
  /** Here and below, `shown` is what the writer sees, where the model gets something else. */
  queue: { tag: string; text: string; shown?: string }[];
  /** The tool call that asked the writer a question, and the answer once there is one. */
  asked?: { tag: string; answer?: string; shown?: string; isApproval?: boolean };
  /** The writer redirected it, so tool calls from before that are not made. */
  isRedirected?: boolean;
  /** A tool gave the run its last words, which end it without another model call. */
  final?: { tag: string; text: string };
  /** What it had to add when the conversations' store went down, so that no reply or tool call is made twice. */
  unstored?: NewEvent;
  /** The text of its latest proposal. */
  proposedText?: string;
  /** The sections as the model last saw them, so that it cannot restore what the writer has changed since. */
  seen: Seen;
  /** What tools have read for it since its last request. It has yet to see that. */
  reading?: Seen;
  workedMs: number;
  installation?: string;
}

/** Runs and their steps in the store. */
export class RunLog {
  constructor(private readonly store: Store) {}

  /** Oldest first. */
  load(): RunRecord[] {
    const records = this.store.keysAfter('run/').map((id) => this.store.read(`run/${id}`) as RunRecord);
    return records.sort((a, b) => a.run.started - b.run.started);
  }

  save(record: RunRecord): void {
    this.store.write(`run/${record.run.id}`, record);
  }

  /** What `work` writes to the store costs one wait for the disk. */
  together(work: () => void): void {
    this.store.transaction(work);
  }

  /** Each request repeats the conversation so far, so steps are compressed. */
  saveStep(run: string, step: Step): void {
    const key = `step/${run}/${String(step.number).padStart(6, '0')}`;
    this.store.write(key, gzipSync(JSON.stringify(step), { level: 1 }).toString('base64'));
  }

  steps(run: string): Step[] {
    return this.store.keysAfter(`step/${run}/`).map((number) => {
      const packed = Buffer.from(this.store.read(`step/${run}/${number}`) as string, 'base64');
      return JSON.parse(gunzipSync(packed).toString()) as Step;
    });
  }

  remove(run: string): void {
    this.store.transaction(() => {
      for (const number of this.store.keysAfter(`step/${run}/`))
        this.store.write(`step/${run}/${number}`, undefined);
      this.store.write(`run/${run}`, undefined);
    });
  }
}
