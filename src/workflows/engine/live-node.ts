import { setMaxListeners } from 'node:events';
import type { Question } from '../../agents/run';
import type { LiveRun } from '../../agents/runner/live-run';
import { LoreloomError, messageOf } from '../../errors';
import type { NodeKind, NodeSpec } from '../definition';
import { kindOf } from '../kinds/kinds';
import { Stopped } from './kind';
import type { LiveWorkflow } from './live-workflow';
import type { Answer, NodeRecord } from './records';

export type Ending = Pick<NodeRecord, 'output' | 'error'> & {
  status: 'done' | 'failed' | 'skipped' | 'cancelled';
};

/** One node of a workflow run: its checkpoint, the nodes inside it, and the work under way on it. */
export class LiveNode<Spec extends NodeSpec = NodeSpec> {
  /** By key, oldest first. */
  readonly children = new Map<string, LiveNode>();
  /** Set while its run is being started. */
  starting: Promise<void> | undefined;
  private attempt: AbortController | undefined;
  private readonly waiters = new Set<() => void>();

  constructor(
    readonly workflow: LiveWorkflow,
    readonly parent: LiveNode | undefined,
    readonly record: NodeRecord<Spec>,
  ) {}

  get spec(): Spec {
    return this.record.spec;
  }

  get kind(): NodeKind {
    return this.spec.kind ?? 'agent';
  }

  get title(): string {
    return this.spec.title ?? this.spec.id;
  }

  /** Empty for the root. */
  get path(): string {
    return this.parent?.parent ? `${this.parent.path}/${this.spec.id}` : this.spec.id;
  }

  /** This node, then each one around it. */
  get lineage(): LiveNode[] {
    return [this, ...(this.parent?.lineage ?? [])];
  }

  /** This node, then all those inside it. */
  get subtree(): LiveNode[] {
    return [this, ...[...this.children.values()].flatMap((child) => child.subtree)];
  }

  get isSettled(): boolean {
    return this.record.status !== 'pending' && this.record.status !== 'running';
  }

  /** What follows it may go ahead. */
  get hasPassed(): boolean {
    return this.record.status === 'done' || this.record.status === 'skipped';
  }

  /** Its turn has come, and it is not over. */
  get isActive(): boolean {
    return this.record.status === 'running' || this.attempt !== undefined;
  }

  /** The latest run in its conversation. */
  get run(): LiveRun | undefined {
    const { session } = this.record;
    if (session === undefined) return undefined;
    return this.workflow.parts.runner.schedule.runs.findLast(({ state }) => state.session === session);
  }

  /** Checkpoints the record, and wakes whoever waits on this node. */
  save(change: Partial<NodeRecord<Spec>> = {}): void {
    Object.assign(this.record, change);
    this.workflow.save(this);
    for (const wake of this.waiters) wake();
  }

  log(event: string, text = ''): void {
    this.workflow.log({ node: this.path || undefined, event, text });
  }

  /** The child with that key, which is added, not yet started, if it is new. A repeated id gets a number. */
  child(spec: NodeSpec, more: Partial<Pick<NodeRecord, 'key' | 'values' | 'chapter'>> = {}): LiveNode {
    const { key = spec.id } = more;
    const known = this.children.get(key);
    if (known) return known;
    let { id } = spec;
    if (more.key !== undefined) {
      const taken = new Set([...this.children.values()].map((child) => child.spec.id));
      for (let number = 2; taken.has(id); number++) id = `${spec.id}-${number}`;
    }
    const { isHeld, session } = this.record;
    // With no agent of its own to hear the writer's words, it hands them down.
    const notes = session === undefined ? this.record.notes?.slice() : undefined;
    return this.workflow.add(this, { ...more, key, spec: { ...spec, id }, isHeld, notes });
  }

  /** Sets it going, unless it is going or over. */
  start(): void {
    if (this.record.mayRetry) this.reopen({ isRetried: true, answer: undefined });
    if (this.attempt || this.isSettled || !this.workflow.isAwake) return;
    const { signal } = (this.attempt = new AbortController());
    // It may wait on any number of children at once.
    setMaxListeners(0, signal);
    this.workflow.changed();
    this.perform(signal)
      .then((ending) => (signal.aborted ? undefined : this.settle(ending)))
      .catch(this.workflow.parts.failed);
  }

  /** Starts it and waits for its end, good or bad. `signal` ends the wait alone. */
  async finish(signal: AbortSignal): Promise<this> {
    signal.throwIfAborted();
    this.start();
    await this.until(() => this.isSettled, signal);
    return this;
  }

  /** Waits for the writer. */
  async ask(question: Question, signal: AbortSignal): Promise<Answer> {
    if (!this.record.answer && !this.record.question) {
      this.save({ question });
      this.log('asked', question.text);
    }
    return this.until(() => this.record.answer, signal);
  }

  /** Resolves to the first result of `look` that is not false or undefined. It looks whenever the node is saved. */
  async until<T>(look: () => T | false | undefined, signal: AbortSignal): Promise<T> {
    for (;;) {
      signal.throwIfAborted();
      const found = look();
      if (found !== false && found !== undefined) return found;
      await new Promise<void>((resolve) => {
        const wake = () => {
          this.waiters.delete(wake);
          signal.removeEventListener('abort', wake);
          resolve();
        };
        this.waiters.add(wake);
        signal.addEventListener('abort', wake);
      });
    }
  }

  /** Abandons the call of its kind. Its run and its children go on. */
  detach(): void {
    this.attempt?.abort();
    this.attempt = undefined;
  }

  /** Makes it unfinished again, keeping its conversation and its children. */
  reopen(change: Partial<NodeRecord<Spec>> = {}): void {
    this.detach();
    const status = this.record.status === 'running' ? 'running' : 'pending';
    this.save({
      status,
      output: undefined,
      error: undefined,
      ended: undefined,
      mayRetry: undefined,
      ...change,
    });
  }

  /** Ends it, and stops whatever is still under way in it. */
  settle(ending: Ending): void {
    this.detach();
    this.noteRuns();
    this.stopRuns();
    for (const child of this.children.values()) {
      if (child.isSettled) continue;
      if (child.isActive) child.settle({ status: 'cancelled' });
      // After a failure, what never began stays pending, to go ahead once that is put right.
      else if (ending.status === 'done' || ending.status === 'skipped') child.settle({ status: 'skipped' });
    }
    this.save({ ...ending, ended: Date.now(), question: undefined, isHeld: undefined, mayRetry: undefined });
    this.log(ending.status, ending.error?.message ?? ending.output);
  }

  /** Keeps what the runs in its conversation have come to, since the runner forgets old ones. */
  noteRuns(): void {
    const { session, runs } = this.record;
    if (session === undefined) return;
    for (const { state } of this.workflow.parts.runner.schedule.runs) {
      if (state.session === session) runs[state.id] = { usage: state.usage, suggestions: state.suggestions };
    }
  }

  stopRuns(): void {
    const { host, parts } = this.workflow;
    const { session } = this.record;
    for (const { state } of session === undefined ? [] : parts.runner.schedule.unfinished(session))
      parts.runner.intervene(state.id, { action: 'stop' }, host).catch(parts.failed);
  }

  private async perform(signal: AbortSignal): Promise<Ending> {
    try {
      if (this.record.status === 'pending') {
        await this.until(() => !this.record.isHeld, signal);
        signal.throwIfAborted();
        this.save({ status: 'running', started: this.record.started ?? Date.now() });
        this.log('started');
      }
      return { status: 'done', output: await kindOf(this).perform(this, signal) };
    } catch (error) {
      if (error instanceof Stopped) return { status: 'cancelled', output: error.message || undefined };
      const code = error instanceof LoreloomError ? error.code : 'unavailable';
      return { status: 'failed', error: { code, message: messageOf(error) } };
    }
  }
}
