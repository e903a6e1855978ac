import { EventEmitter, once } from 'node:events';
import { LoreloomError, messageOf } from '../../errors';
import { BudgetSpent } from '../budgets/budgets';
import { addSeen } from '../context/seen';
import { summariseIfDue } from '../conversations/summaries';
import { nest } from '../plugin';
import type { Run, RunStatus } from '../run';
import { LiveRun } from './live-run';
import type { RunnerParts } from './parts';
import { tidyUp, workOn, type Outcome } from './rounds';
import { summaryModel } from './summary-model';

/** Finished runs beyond this many are forgotten, with their steps. Totals and conversations stay. */
const RUNS_KEPT = 200;

/** A command that has just answered waits this long for its conversation's summary. */
const SUMMARY_GRACE_MS = 20_000;

export const INTERRUPTED = 'Interrupted when the story was closed. Resume to carry on.';

type Ending = Outcome | { status: 'failed'; error: unknown } | { status: 'cancelled' };

/** Decides which runs work: in each conversation only the oldest unfinished one. It alone ends a run. */
export class Schedule {
  /** Oldest first. */
  readonly runs: LiveRun[];
  private readonly changes = new EventEmitter().setMaxListeners(0);
  private readonly summaries = new Map<string, Promise<void>>();
  private readonly closing = new AbortController();
  /** Fires when the story can wait no longer for summaries. */
  readonly stopSummaries = new AbortController();

  constructor(private readonly parts: RunnerParts) {
    const { host, log } = parts;
    this.runs = log.load().map((record) => new LiveRun(record, parts, host));
    for (const run of this.runs.filter(({ state }) => ['running', 'pending'].includes(state.status))) {
      // A store can arrive in a stranger's folder, and must not be able to spend the writer's money.
      const isOwn = host.installation !== undefined && host.installation === run.record.installation;
      Object.assign(run.state, isOwn ? { status: 'pending' } : { status: 'paused', detail: INTERRUPTED });
    }
  }

  unfinished(session: string): LiveRun[] {
    return this.runs.filter((run) => run.state.session === session && !run.isFinished);
  }

  get sessionsInUse(): string[] {
    return this.runs.flatMap((run) => (run.isFinished ? [] : [run.state.session]));
  }

  get isBusy(): boolean {
    return this.summaries.size > 0 || this.runs.some(({ work }) => work);
  }

  /** Sets going whatever can go. Call after any change of status. */
  review(): void {
    const taken = new Set(
      this.runs.filter((run) => run.isFinished && run.work).map(({ state }) => state.session),
    );
    for (const run of this.runs.filter((each) => !each.isFinished)) {
      const isNext = !taken.has(run.state.session);
      taken.add(run.state.session);
      if (run.work) continue;
      if (run.isStopping) this.begin(run, () => Promise.resolve({ status: 'cancelled' }));
      else if (run.state.status !== 'pending') continue;
      else if (this.closing.signal.aborted)
        Object.assign(run.state, { status: 'paused', detail: INTERRUPTED });
      else if (isNext) this.begin(run, (stop) => this.stretch(run, stop));
      else run.setStatus('pending', 'Waiting for the earlier run in this conversation');
    }
    this.changes.emit('change');
  }

  /** Resolves once nothing more will happen to the run without the writer. */
  async rest(run: LiveRun): Promise<Run> {
    const isBusy = (each: LiveRun | undefined) =>
      each !== undefined && (each.work !== undefined || each.state.status === 'pending');
    const ahead = () =>
      this.runs.find((each) => each.state.session === run.state.session && (each.work ?? !each.isFinished));
    while (run.work || (run.state.status === 'pending' && isBusy(ahead()))) {
      await once(this.changes, 'change');
    }
    return run.view;
  }

  forget(isOld: (run: LiveRun) => boolean): void {
    for (const run of this.runs.filter((each) => each.isFinished && isOld(each))) {
      this.parts.log.remove(run.state.id);
      this.runs.splice(this.runs.indexOf(run), 1);
    }
  }

  /** Breaks off all work, leaving it to be carried on when the story next opens. */
  interrupt({ keepSummaries = false } = {}): void {
    this.closing.abort();
    if (!keepSummaries) this.stopSummaries.abort();
    for (const { work } of this.runs) work?.stop.abort();
  }

  async close(): Promise<void> {
    this.interrupt({ keepSummaries: true });
    const impatience = setTimeout(() => this.stopSummaries.abort(), SUMMARY_GRACE_MS);
    await Promise.all([...this.runs.flatMap(({ work }) => work?.done ?? []), ...this.summaries.values()]);
    clearTimeout(impatience);
  }

  private begin(run: LiveRun, work: (stop: AbortSignal) => Promise<Ending>): void {
    const stop = new AbortController();
    const perform = async () => {
      const ending = await work(stop.signal).catch((error: unknown): Ending => ({ status: 'failed', error }));
      if (run.isStopping) await this.finish(run, { status: 'cancelled' });
      // After an interruption the outcome is worked out afresh, from the conversation.
      else if (stop.signal.aborted || (ending.status === 'done' && run.record.queue.length > 0)) {
        if (run.state.status === 'running') run.state.status = 'pending';
      } else if (ending.status === 'paused') run.setStatus('paused', ending.detail);
      else if (ending.status === 'waiting') {
        run.state.question = ending.question;
        run.setStatus('waiting');
      } else await this.finish(run, ending);
    };
    const done = Promise.resolve()
      .then(perform)
      .catch(this.parts.failed)
      .finally(() => {
        run.work = undefined;
        this.review();
      });
    run.work = { stop, done };
  }

  private async stretch(run: LiveRun, stop: AbortSignal): Promise<Outcome> {
    stop.throwIfAborted();
    checkTrusted(run.host);
    if (run.state.steps === 0) this.inheritReading(run);
    run.setStatus('running');
    let outcome: Outcome = { status: 'skipped' };
    const core = async (): Promise<RunStatus> => (outcome = await workOn(run, stop)).status;
    const layers = this.parts.plugins.map(
      (plugin) => (_: undefined, next: (input: undefined) => Promise<RunStatus>) =>
        plugin.aroundAgent?.(run.view, () => next(undefined)).then(() => outcome.status),
    );
    await nest(layers, core)(undefined);
    return outcome;
  }

  /** What earlier runs read is still in the conversation, and as old as it was then. */
  private inheritReading({ record, state }: LiveRun): void {
    const earlier = this.runs.findLast(
      (each) => each.state.session === state.session && each.state.steps > 0,
    );
    const seen = {};
    for (const more of [earlier?.record.seen, earlier?.record.reading, record.seen])
      addSeen(seen, more ?? {});
    record.seen = seen;
  }

  private async finish(run: LiveRun, ending: Ending): Promise<void> {
    const { parts } = this;
    const { state } = run;
    const { status } = ending;
    // A run that is done ends in this same turn, so that no message can be queued for it in between.
    if (status !== 'done' && this.unfinished(state.session)[0] === run) await tidyUp(run).catch(parts.failed);
    if (ending.status === 'failed') {
      const code = ending.error instanceof LoreloomError ? ending.error.code : 'unavailable';
      state.error = { code, message: messageOf(ending.error) };
    }
    Object.assign(state, { status, ended: Date.now(), detail: undefined, question: undefined });
    run.live = undefined;
    run.emit({ kind: 'final', result: run.view });
    const kept = new Set(this.runs.filter((each) => each.isFinished).slice(-RUNS_KEPT));
    parts.log.together(() => {
      run.save();
      if (status === 'done' || status === 'failed' || status === 'cancelled') parts.ledger.count(status);
      this.forget((each) => !kept.has(each));
    });
    await parts.conversations.release(this.sessionsInUse).catch(parts.failed);
    if (status !== 'done') return;
    await parts.conversations.trim(state.session);
    this.summarise(run);
  }

  private summarise(run: LiveRun): void {
    const { session } = run.state;
    const { conversations, emit, failed } = this.parts;
    if (this.summaries.has(session) || this.closing.signal.aborted) return;
    const { summariseAfter = {} } = this.parts.host.conversations();
    const summary = summariseIfDue(
      conversations,
      session,
      summariseAfter,
      summaryModel(this.parts, run.host, run.state.model, this.stopSummaries.signal),
    )
      .then((changed) => (changed ? emit({ type: 'agents' }) : undefined))
      .catch((error: unknown) => {
        if (!this.stopSummaries.signal.aborted && !(error instanceof BudgetSpent))
          failed(`A conversation could not be summarised. ${messageOf(error)}`);
      })
      .finally(() => this.summaries.delete(session));
    this.summaries.set(session, summary);
  }
}

export function checkTrusted(host: RunnerParts['host']): void {
  if (host.isTrusted()) return;
  throw new LoreloomError(
    'forbidden',
    'Agents are off because this folder is not trusted. If you trust its files, choose Manage Workspace Trust.',
  );
}
