import { randomBytes } from 'node:crypto';
import type { AgentHost } from '../../agents/host';
import type { RunEvent } from '../../agents/run';
import { checkTrusted } from '../../agents/runner/schedule';
import { LoreloomError } from '../../errors';
import type { Workflow } from '../definition';
import { ownerOf } from './conversation';
import { DIRECTIONS } from './directions';
import type { LiveNode } from './live-node';
import { LiveWorkflow } from './live-workflow';
import type { WorkflowParts } from './parts';
import { WorkflowStore, type WorkflowRecord } from './records';
import { hold, rerun } from './steering';

/** Runs that have ended beyond this many are forgotten, with their logs. Their conversations stay. */
const RUNS_KEPT = 30;

export type Start = Partial<Pick<WorkflowRecord, 'file' | 'input' | 'values' | 'model'>>;

/** A story's workflow runs. */
export class Workflows {
  /** Oldest first. */
  readonly runs: LiveWorkflow[];
  private readonly store: WorkflowStore;

  constructor(readonly parts: WorkflowParts) {
    this.store = new WorkflowStore(parts.store);
    this.runs = this.store.runs().map((record) => new LiveWorkflow(record, parts, this.store));
    parts.agents.directors.push((run) => {
      const node = this.nodeOf(run.state.session);
      return node ? DIRECTIONS.flatMap((direct) => direct(node, run) ?? []) : [];
    });
  }

  find(id: string): LiveWorkflow {
    const workflow = this.runs.find(({ record }) => record.id === id);
    if (!workflow) throw new LoreloomError('not_found', `There is no workflow run ${id}.`);
    return workflow;
  }

  /** The node that a conversation belongs to, or once did. */
  nodeOf(session: string): LiveNode | undefined {
    const owner = ownerOf(session);
    return owner && this.runs.find(({ record }) => record.id === owner.run)?.nodes.get(owner.serial);
  }

  /** The workflow must have been checked. */
  start({ nodes, ...settings }: Workflow, given: Start, host: AgentHost): LiveWorkflow {
    checkTrusted(host);
    this.forgetOld();
    const { name } = settings;
    const { file, input = '', values = {}, model } = given;
    const record: WorkflowRecord = {
      id: `w${randomBytes(6).toString('hex')}`,
      started: Math.max(Date.now(), (this.runs.at(-1)?.record.started ?? 0) + 1),
      ...{ name, settings, file, input, values, model, status: 'running', serials: 0, logged: 0 },
    };
    const workflow = new LiveWorkflow(record, this.parts, this.store);
    this.runs.push(workflow);
    const root = workflow.add(undefined, { key: '', spec: { id: '', title: name, kind: 'group', nodes } });
    for (const node of nodes) root.child(node);
    workflow.wake(host);
    return workflow;
  }

  /** The writer can also steer a node's run from its conversation or from Mission Control. */
  hear(event: RunEvent): void {
    if (event.kind !== 'status' && event.kind !== 'final') return;
    const node = this.nodeOf(event.session);
    if (!node) return;
    const { run, workflow, record } = node;
    const isWorking = run?.state.status === 'pending' || run?.state.status === 'running';
    if (run && isWorking && !run.isStopping && !node.starting && !node.hasPassed && run.host.isTrusted()) {
      if (!workflow.isAwake) workflow.wake(run.host);
      if (record.isHeld) node.save({ isHeld: undefined });
      if (node.isSettled) rerun(node, () => node.reopen());
    }
    if (event.kind === 'status') return workflow.changed();
    const { id, usage, suggestions } = event.result;
    node.save({ runs: { ...record.runs, [id]: { usage, suggestions } } });
  }

  /** Carries on what this same installation began. A store can arrive in a stranger's folder. */
  carryOn(): void {
    const { host } = this.parts.agents;
    if (host.installation === undefined || !host.isTrusted()) return;
    for (const workflow of this.unfinished)
      if (workflow.record.installation === host.installation) workflow.wake(host);
  }

  async holdAll(action: 'pause' | 'resume', host: AgentHost): Promise<void> {
    // One that only waits for the writer is left alone, so that answering it is enough.
    const affected = this.unfinished.filter(
      ({ record }) => action === 'resume' || record.status !== 'waiting',
    );
    if (action === 'resume') for (const workflow of affected) workflow.wake(host);
    await Promise.all(affected.map(({ root }) => hold(root, action)));
  }

  close(): void {
    for (const workflow of this.runs) workflow.close();
  }

  private get unfinished(): LiveWorkflow[] {
    return this.runs.filter(({ record }) => record.ended === undefined);
  }

  private forgetOld(): void {
    for (const old of this.runs.filter(({ record }) => record.ended !== undefined).slice(0, -RUNS_KEPT)) {
      old.close();
      this.store.remove(old.record.id);
      this.runs.splice(this.runs.indexOf(old), 1);
    }
  }
}
