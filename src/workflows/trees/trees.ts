import type { RunEvent } from '../../agents/run';
import type { LiveWorkflow } from '../engine/live-workflow';
import type { Workflows } from '../engine/workflows';
import type { WorkflowEvent } from '../run';
import { auditMessage } from './audit';
import { splitsOf, splittingAlone, unpark } from './callers';
import { pauseDelegated, stopDelegated } from './delegated';
import { keepStepEpisode } from './episodes';
import { Stopwatch } from './stopwatch';

/** The side of trees that follows a story's events. */
export class Trees {
  private readonly stopwatches = new WeakMap<LiveWorkflow, Stopwatch>();

  constructor(private readonly workflows: Workflows) {
    workflows.parts.agents.directors.push((run) =>
      workflows.nodeOf(run.state.session) ? [] : [splittingAlone(workflows, run)],
    );
  }

  hearWorkflow({ run }: WorkflowEvent): void {
    const workflow = this.workflows.runs.find(({ record }) => record.id === run);
    if (!workflow) return;
    const stopwatch = this.stopwatches.get(workflow) ?? new Stopwatch(workflow);
    this.stopwatches.set(workflow, stopwatch);
    stopwatch.look();
    unpark(workflow).catch(workflow.parts.failed);
  }

  hearRun(event: RunEvent): void {
    if (event.kind !== 'message' && event.kind !== 'status' && event.kind !== 'final') return;
    const node = this.workflows.nodeOf(event.session);
    if (node && event.kind === 'message') auditMessage(node, event.message);
    if (node && event.kind === 'final') keepStepEpisode(node, event.result);
    for (const holder of node ? [node] : splitsOf(this.workflows, event.run).map(({ root }) => root)) {
      if (event.kind === 'final') stopDelegated(holder, event.run);
      // A call that has its result while its node is unfinished was dropped, by a redirection or a stop.
      else if (event.kind === 'message' && event.message.role === 'tool')
        stopDelegated(holder, event.run, event.message.callId);
      else if (
        event.kind === 'status' &&
        event.status === 'paused' &&
        !holder.workflow.record.caller?.isParked
      )
        pauseDelegated(holder, event.run).catch(holder.workflow.parts.failed);
    }
  }
}
