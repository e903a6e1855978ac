import type { LiveNode } from '../engine/live-node';
import type { LiveWorkflow } from '../engine/live-workflow';
import { statusOf } from '../engine/view';
import { allowanceOf, count, isSplit, limitReached, splitterOf, type Allowance } from './limits';

/** The time used is checkpointed at least this often, so a restart forgets no more of it. */
const CHECKPOINT_MS = 5000;

/** Holds a run to its limit on time, which passes only while something in the limited work is running. */
export class Stopwatch {
  /** Those whose time has been passing since the last look. */
  private going: Allowance[] = [];
  private looked = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly workflow: LiveWorkflow) {}

  /** Call at each checkpoint. */
  look(): void {
    clearTimeout(this.timer);
    const now = performance.now();
    for (const spent of new Set(this.going.map((each) => each.spent)))
      spent.ms += Math.round(now - this.looked);
    this.looked = now;
    this.going = this.workflow.isAwake ? this.timed().flatMap((node) => this.check(node) ?? []) : [];
    if (this.going.length === 0) return;
    const left = Math.min(CHECKPOINT_MS, ...this.going.map(({ most, spent }) => most * 1000 - spent.ms));
    this.timer = setTimeout(() => this.workflow.changed(), left).unref();
  }

  private timed(): LiveNode[] {
    const { record, root, nodes } = this.workflow;
    if (record.settings.limits?.seconds !== undefined) return [root];
    return [...nodes.values()].filter((node) => isSplit(node) && splitterOf(node) === node.parent);
  }

  /** Returns its allowance if its time is passing. */
  private check(node: LiveNode): Allowance | undefined {
    const isRunning = node.record.status === 'running' && statusOf(node).status === 'running';
    const allowance = isRunning ? allowanceOf(node, 'seconds') : undefined;
    if (!allowance) return undefined;
    const { most, spent } = allowance;
    // Only the writer can set work going again that the limit ended.
    if (spent.isOutOfTime) {
      Object.assign(spent, { ms: 0, isOutOfTime: undefined });
      node.log('limit', `Retried, with another ${count(most, 'second')}.`);
    }
    if (spent.ms < most * 1000) return allowance;
    spent.isOutOfTime = true;
    const { code, message } = limitReached(
      node,
      'seconds',
      count(most, 'second'),
      'Retry to allow as long again.',
    );
    node.settle({ status: 'failed', error: { code, message } });
    return undefined;
  }
}
