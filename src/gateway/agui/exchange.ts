// One request and its stream, which is one AG-UI run. A story's run that is interrupted spans several.
import {
  EventType,
  PROTOCOL_VERSION,
  type Event,
  type RunFinishedOutcome,
  type TokenUsage,
} from '@ag-ui/core';
import { EventEncoder } from '@ag-ui/encoder';
import type { Run, RunEvent } from '../../agents/run';
import { LoreloomError, messageOf, type ErrorCode } from '../../errors';
import type { PanelEvent } from '../../panels/panel';
import type { StoryEvent } from '../../story/api';
import { withoutPaths } from '../errors';
import type { EventStream } from '../event-stream';
import type { GatewayParts } from '../parts';
import { begin, type Thread } from './begin';
import { interruptOf, isHeld } from './interrupts';
import type { Request } from './request';
import type { Follower } from './threads';
import { Transcript } from './transcript';

type Heard = RunEvent | Extract<PanelEvent, { kind: 'drawn' }>;

const encoder = new EventEncoder();

export class Exchange implements Follower {
  private readonly transcript: Transcript;
  /** What has happened in the conversation. It gathers here until it is known which run is this request's. */
  private readonly inbox: Heard[] = [];
  private wake: (() => void) | undefined;
  private echoes = 0;
  /** The run as an earlier request left it. Its usage and suggestions were reported then. */
  private before: Run | undefined;

  constructor(
    readonly stream: EventStream,
    private readonly parts: GatewayParts,
    private readonly thread: Thread,
    private readonly request: Request,
  ) {
    this.transcript = new Transcript(request.messages, (event) => this.send(event));
    stream.closed.addEventListener('abort', () => this.wake?.());
    const { threadId, runId, declined } = request;
    this.send({ type: EventType.RUN_STARTED, threadId, runId, protocolVersion: PROTOCOL_VERSION });
    if (declined.length > 0) this.warn(`The agent was not given these: ${declined.join(', ')}.`);
  }

  get isLeaving(): boolean {
    return this.stream.closed.aborted;
  }

  hear(event: StoryEvent): void {
    if (event.type === 'owner')
      this.fail({
        code: 'unavailable',
        message: 'The story changed hands, which broke off the run. Ask again.',
      });
    else if (event.type === 'run' || (event.type === 'panel' && event.kind === 'drawn'))
      this.inbox.push(event);
    this.wake?.();
  }

  async follow(): Promise<void> {
    try {
      if (this.isLeaving) return;
      const beginning = await begin(this.thread, this.request, (run) => this.cancel(run));
      if (beginning.kind === 'cancelled') {
        this.finish({ type: 'cancelled' });
        return;
      }
      if (beginning.kind === 'held') {
        this.warn('That interrupt is over, so nothing was passed on. The thread now waits on another.');
        this.before = beginning.run;
        this.end(beginning.run);
        return;
      }
      // The second half of a double click sets nothing going.
      if (!this.inbox.some(({ run }) => run === beginning.run))
        throw new LoreloomError('stale', 'The agent has just been sent that action.');
      ({ echoes: this.echoes, before: this.before } = beginning);
      const run = await this.watch(beginning.run);
      if (run) this.end(run);
      else await this.abandon(beginning.run);
    } catch (error) {
      this.fail({
        code: error instanceof LoreloomError ? error.code : 'unavailable',
        message: messageOf(error),
      });
    }
  }

  fail({ code, message }: { code: ErrorCode; message: string }, usage?: TokenUsage[]): void {
    this.transcript.withdrawDraft();
    this.send({ type: EventType.RUN_ERROR, code, message: withoutPaths(message, this.parts.root), usage });
    this.stream.end();
  }

  /** Passes the run's events on until it ends or is held. Undefined if the stream closes first. */
  private async watch(id: string): Promise<Run | undefined> {
    let held: Run | undefined;
    while (!this.isLeaving) {
      const event = this.inbox.shift();
      if (!event && held) return held;
      if (!event) await new Promise<void>((resolve) => (this.wake = resolve));
      else if (event.run !== id) continue;
      else if (event.kind === 'final') return event.result;
      else if (event.kind === 'status' && isHeld(event)) held = await this.atRest(id);
      else {
        if (event.kind === 'status') held = undefined;
        this.pass(event);
      }
    }
    return undefined;
  }

  private pass(event: Exclude<Heard, { kind: 'final' }>): void {
    switch (event.kind) {
      case 'text':
        return this.transcript.write(event.delta);
      case 'live':
        return event.live.text === '' ? this.transcript.withdrawDraft() : undefined;
      case 'message':
        if (event.message.role === 'tool' || this.echoes === 0) this.transcript.add(event.message);
        else this.echoes--;
        return;
      case 'status':
        return event.detail === undefined ? undefined : this.tell('status', { message: event.detail });
      case 'warning':
        return this.warn(event.message);
      case 'drawn':
        for (const message of event.messages)
          this.send({ type: EventType.RAW, source: 'a2ui', event: message });
    }
  }

  /** Undefined if someone has already set it going again. */
  private async atRest(id: string): Promise<Run | undefined> {
    const { story, session } = this.thread;
    let run = (await story.call('runs', { session })).runs.find((each) => each.id === id);
    // A pause is announced at once. This waits for the call that was under way, whose result the client is owed.
    if (run?.status === 'paused') run = await story.call('intervene', { run: id, action: 'pause' });
    return run && isHeld(run) ? run : undefined;
  }

  private async cancel({ id }: Run): Promise<void> {
    await this.thread.story.call('intervene', { run: id, action: 'stop' });
    for (const event of this.inbox.splice(0))
      if (event.run === id && event.kind === 'message' && event.message.role === 'tool') this.pass(event);
  }

  /** A run that the server's own stopping cut off is left as it is, to be carried on. */
  private async abandon(run: string): Promise<void> {
    if (this.parts.draining.aborted) return;
    await this.thread.story
      .call('intervene', { run, action: 'stop' })
      .catch((error: unknown) =>
        this.parts.warn(`A run whose client left could not be stopped. ${messageOf(error)}`),
      );
  }

  private end(run: Run): void {
    this.transcript.withdrawDraft();
    const suggestions = run.suggestions.filter((id) => !this.before?.suggestions.includes(id));
    if (suggestions.length > 0) this.tell('suggestions', { suggestions });
    const usage = [usageOf(run, this.before)];
    if (run.error) return this.fail(run.error, usage);
    const result = { run: run.id, suggestions };
    if (!isHeld(run))
      return this.finish({ type: run.status === 'done' ? 'success' : 'cancelled' }, { result, usage });
    const interrupt = interruptOf(run, this.transcript.lastSaid, this.transcript.openCalls()[0]);
    this.finish({ type: 'interrupt', interrupts: [interrupt] }, { result, usage });
  }

  private finish(outcome: RunFinishedOutcome, more?: { result: unknown; usage: TokenUsage[] }): void {
    const { threadId, runId } = this.request;
    this.send({ type: EventType.RUN_FINISHED, threadId, runId, outcome, ...more });
    this.stream.end();
  }

  private warn(message: string): void {
    this.tell('warning', { message: withoutPaths(message, this.parts.root) });
  }

  private tell(name: 'status' | 'warning' | 'suggestions', value: object): void {
    this.send({ type: EventType.CUSTOM, name: `loreloom.${name}`, value });
  }

  private send(event: Event): void {
    this.stream.write(encoder.encodeSSE(event));
  }
}

function usageOf({ model, usage }: Run, before: Run | undefined): TokenUsage {
  const colon = model.indexOf(':');
  const inputTokens = Math.round(usage.inputTokens - (before?.usage.inputTokens ?? 0));
  const outputTokens = Math.round(usage.outputTokens - (before?.usage.outputTokens ?? 0));
  const totalTokens = inputTokens + outputTokens;
  return {
    provider: model.slice(0, colon),
    model: model.slice(colon + 1),
    inputTokens,
    outputTokens,
    totalTokens,
  };
}
