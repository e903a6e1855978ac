import { randomBytes } from 'node:crypto';
import { clip } from '../../agents/context/excerpt';
import { loadAgent } from '../../agents/definitions/load';
import type { AgentHost } from '../../agents/host';
import type { LiveRun } from '../../agents/runner/live-run';
import { INTERRUPTED } from '../../agents/runner/schedule';
import { LoreloomError } from '../../errors';
import { parseModel } from '../../models/model-name';
import type { LiveWorkflow } from '../engine/live-workflow';
import { steer } from '../engine/steering';
import { summaryOf } from '../engine/view';
import type { Workflows } from '../engine/workflows';
import type { WorkflowFolder } from '../files/folder';
import { loadWorkflow } from '../files/load';
import type { TurnRecord } from './records';
import type { ScheduledWork, ScheduleSettings, ScheduleTurn } from './schedule';
import { isUnfinished } from './wording';

const LONGEST_DETAIL = 600;

type Standing = Pick<TurnRecord, 'status' | 'detail' | 'suggestions'>;

export const newSession = (): string => `c${randomBytes(6).toString('hex')}`;

/** The agents' runs and workflow runs that turns set going. */
export class TurnRuns {
  constructor(
    private readonly workflows: Workflows,
    private readonly folder: WorkflowFolder,
  ) {}

  /** Throws unless it could start with nobody there. Resolves to the work by its lasting name, and its title. */
  async check(work: ScheduledWork, model: string | undefined): Promise<[ScheduledWork, string]> {
    if (model !== undefined) parseModel(model);
    if ('agent' in work) {
      const { name } = await loadAgent(this.folder.story, work.agent);
      return [{ ...work, agent: name }, name];
    }
    const { file, workflow } = await loadWorkflow(this.folder, { file: work.workflow });
    const first = workflow.nodes.find((node) => node.kind === 'input');
    if (first && first.default === undefined && !work.input?.trim())
      throw new LoreloomError(
        'invalid',
        `${workflow.name} asks for an input, and nobody will be there to answer. Give the schedule one.`,
      );
    return [{ ...work, workflow: file }, workflow.name];
  }

  /** `begun` stores the turn. For a workflow, that is in the same transaction as the run's first record. */
  async start(
    { work, model }: ScheduleSettings,
    turn: TurnRecord,
    host: AgentHost,
    begun: () => void,
  ): Promise<void> {
    const { runner } = this.workflows.parts;
    if ('agent' in work) {
      turn.run = (await runner.start({ ...work, model, session: turn.session }, host)).state.id;
      begun();
      return;
    }
    const { file, workflow } = await loadWorkflow(this.folder, { file: work.workflow });
    turn.workflowRun = this.workflows.start(workflow, { file, input: work.input, model }, host).record.id;
    begun();
  }

  /** The turn's run, or the one that a retry carried it on in. */
  runOf({ session, run }: TurnRecord): LiveRun | undefined {
    const runs = this.workflows.parts.runner.schedule.runs.filter(({ state }) => state.session === session);
    let latest = runs.find(({ state }) => run === undefined || state.id === run);
    for (const each of runs) if (each.state.id === latest?.state.continuedBy) latest = each;
    return latest;
  }

  workflowOf({ workflowRun }: TurnRecord): LiveWorkflow | undefined {
    return this.workflows.runs.find(({ record }) => record.id === workflowRun);
  }

  /** Says of a turn whether this run works for it: as its agent, a step, or a part that its agent split off. */
  worksFor(run: LiveRun): (turn: TurnRecord) => boolean {
    const workflow = this.workflows.nodeOf(run.state.session)?.workflow.record;
    if (workflow && !workflow.caller) return (turn) => turn.workflowRun === workflow.id;
    const id = workflow?.caller?.run ?? run.state.id;
    return (turn) => turn.session !== undefined && this.runOf(turn)?.state.id === id;
  }

  /** Brings the turn up to date with its run, and says whether it changed. */
  follow(turn: TurnRecord): boolean {
    const before = JSON.stringify(turn);
    const standing = this.standingOf(turn);
    if (standing) {
      if (isUnfinished(standing) && !isUnfinished(turn)) turn.capped = turn.told = undefined;
      const { status, detail, suggestions } = standing;
      const isCapped = turn.capped !== undefined && (status === 'failed' || status === 'cancelled');
      turn.status = isCapped ? 'failed' : status;
      turn.detail = isCapped ? turn.capped : detail && clip(detail, LONGEST_DETAIL);
      turn.suggestions = suggestions;
    }
    return JSON.stringify(turn) !== before;
  }

  viewOf(turn: TurnRecord): ScheduleTurn {
    const { time, cause, status, detail, skips, usage, suggestions, told } = turn;
    // A pause with no reason is the writer's own.
    const isTrouble =
      ['failed', 'skipped', 'waiting'].includes(status) || (status === 'paused' && detail !== undefined);
    const hasResult = !isUnfinished(turn) && suggestions > 0;
    return {
      ...{ time, cause, status, detail, skips, usage, suggestions },
      run: this.runOf(turn)?.state.id,
      workflowRun: this.workflowOf(turn)?.record.id,
      isNews: (cause !== 'writer' && told !== status && (isTrouble || hasResult)) || undefined,
    };
  }

  async stop(turn: TurnRecord, host: AgentHost): Promise<void> {
    const [run, workflow] = [this.runOf(turn), this.workflowOf(turn)];
    if (run) await this.workflows.parts.runner.intervene(run.state.id, { action: 'stop' }, host);
    if (!workflow || workflow.record.ended !== undefined) return;
    await steer(workflow, { action: 'stop' }, host);
    await workflow.rest();
  }

  /** Only what the closing of the story broke off. What the writer or a budget paused stays paused. */
  async carryOn(turn: TurnRecord, host: AgentHost): Promise<void> {
    const run = this.runOf(turn)?.state;
    if (run?.detail === INTERRUPTED)
      await this.workflows.parts.runner.intervene(run.id, { action: 'resume' }, host);
    const workflow = this.workflowOf(turn);
    if (workflow && workflow.record.ended === undefined && !workflow.isAwake) workflow.wake(host);
  }

  private standingOf(turn: TurnRecord): Standing | undefined {
    const run = this.runOf(turn)?.state;
    if (run) {
      turn.run = run.id;
      const isWorking = run.status === 'running' || run.status === 'pending';
      const why = run.error?.message ?? run.question?.text ?? run.detail ?? run.warnings.at(-1);
      return { status: run.status, detail: isWorking ? undefined : why, suggestions: run.suggestions.length };
    }
    const workflow = this.workflowOf(turn);
    if (!workflow) {
      if (!isUnfinished(turn) || turn.claimedAfter !== undefined) return undefined;
      return { ...turn, status: 'failed', detail: 'The record of this run was lost.' };
    }
    // A whole view costs as much as the run has nodes, so it is taken only when the status has changed.
    const { status: summary } = summaryOf(workflow);
    if (summary === turn.status || (summary === 'cancelled' && turn.status === 'failed')) return undefined;
    const { status, detail, suggestions, nodes } = workflow.view;
    const cause = Object.values(nodes).findLast(
      (node) => node.status === status && (node.error ?? node.question),
    );
    const why = cause?.error?.message ?? cause?.question?.text ?? detail;
    return { status, detail: status === 'running' ? undefined : why, suggestions: suggestions.length };
  }
}
