import { randomUUID } from 'node:crypto';
import { withoutNotes } from '../../markdown/private-notes';
import { alsoAsked } from '../context/focus';
import type { NewEvent } from '../conversations/conversation-store';
import { StoreDown } from '../conversations/remote-conversations';
import type { Direction } from '../direction';
import type { AgentHost } from '../host';
import type { Question, Run, RunEvent, RunStatus } from '../run';
import type { RunnerParts } from './parts';
import type { RunRecord } from './run-log';

type Without<Union, Keys extends PropertyKey> = Union extends unknown ? Omit<Union, Keys> : never;

/** A run in memory: its record, what it is streaming, and its line to listeners and the store. */
export class LiveRun {
  live: Run['live'];
  /** Set while a stretch of work, or its ending, is under way. */
  work: { stop: AbortController; done: Promise<void> } | undefined;
  isStopping = false;
  /** The latest answer, with the question that the writer saw. It is never stored, so no store can forge it. */
  answered: { tag: string; question?: Question; text: string } | undefined;

  constructor(
    readonly record: RunRecord,
    readonly parts: RunnerParts,
    /** The story's host, or that of the program that asked for this run. */
    public host: AgentHost,
  ) {}

  get state(): RunRecord['run'] {
    return this.record.run;
  }

  get isFinished(): boolean {
    return this.state.ended !== undefined;
  }

  get directions(): Direction[] {
    return this.parts.directors.flatMap((direct) => direct(this));
  }

  /** A copy that later changes do not reach. */
  get view(): Run {
    const queued = this.record.queue.map(({ text, shown }) => shown ?? text);
    return structuredClone({ ...this.state, queued, ...(this.live && { live: this.live }) });
  }

  save(): void {
    this.parts.log.save(this.record);
  }

  emit(event: Without<RunEvent, 'type' | 'run' | 'session'>): void {
    this.parts.emit({ type: 'run', run: this.state.id, session: this.state.session, ...event });
  }

  setStatus(status: RunStatus, detail?: string): void {
    const isNew = status !== this.state.status;
    if (!isNew && detail === this.state.detail) return;
    Object.assign(this.state, { status, detail });
    this.announce();
    if (isNew) this.save();
  }

  /** Says what a working run is doing. Once the writer has paused it, that is what shows. */
  report(detail: string): void {
    if (this.state.status === 'running') this.setStatus('running', detail);
  }

  announce(): void {
    this.emit({ kind: 'status', status: this.state.status, detail: this.state.detail });
  }

  warn(message: string): void {
    this.state.warnings.push(message);
    this.emit({ kind: 'warning', message });
  }

  enqueue(text: string, shown?: string): void {
    this.record.queue.push({ tag: randomUUID(), text, shown });
    this.save();
    this.announce();
  }

  async append(event: NewEvent): Promise<void> {
    const own = { limits: this.record.limits, ...event, run: this.state.id };
    const added = await this.parts.conversations.append(this.state.session, own).catch((error: unknown) => {
      if (error instanceof StoreDown) {
        this.record.unstored = own;
        this.save();
      }
      throw error;
    });
    if (added) this.emit({ kind: 'message', message: added.message });
  }

  /** Adds what the store was down for. */
  async catchUp(): Promise<void> {
    if (!this.record.unstored) return;
    await this.append(this.record.unstored);
    this.record.unstored = undefined;
    this.save();
  }

  /** Moves the writer's queued messages into the conversation. No tool call may be waiting for its result. */
  async deliverQueue(): Promise<void> {
    for (let next; (next = this.record.queue[0]);) {
      const message = { role: 'user', text: withoutNotes(next.text) } as const;
      await this.append({ tag: next.tag, author: 'writer', message, shown: next.shown ?? next.text });
      this.record.queue.shift();
      this.record.focus &&= alsoAsked(this.record.focus, message.text);
      this.save();
    }
  }
}
