import type { Run } from '../agents/run';
import { messageOf } from '../errors';
import type { StoryEvent } from '../story/api';
import { ScheduleDesk } from '../story/schedules/desk';
import type { Place } from './agent-feed';
import type { Mission, Shared } from './agent-messages';
import { Cached } from './cached';
import { StepNames } from './step-names';

/** Besides those of agents, which `AgentFeed` hears for itself. */
export const concernsMission = ({ type }: { type: string }): boolean =>
  ['workflow', 'schedules', 'owner'].includes(type);

/** What Mission Control shows of a story. */
export class MissionReader {
  /** The run whose steps the writer has opened. */
  inspected: string | undefined;
  readonly desk = new ScheduleDesk();
  private readonly steps = new Cached<Mission['inspected']>();
  private readonly stepNames = new StepNames();

  forget(event?: StoryEvent): void {
    this.desk.forget(event);
    if (!event || (event.type === 'run' && event.run === this.inspected)) this.steps.forget();
  }

  async read({ story }: Place, shared: Shared): Promise<Mission> {
    const { runs, totals, budgets } = await story.call('runs', {});
    const inspected = runs.find(({ id }) => id === this.inspected);
    const { runs: workflows } = await story.call('workflowRuns');
    return {
      ...shared,
      workflows,
      schedules: await this.desk.read(story),
      workflowSteps: await this.stepNames.of(story, runs, workflows),
      runs: runs.map((run) => ({ ...run, text: '', live: undefined })),
      totals,
      budgets,
      inspected: inspected ? await this.readSteps(story, inspected) : null,
    };
  }

  /** Steps are long, so they are read again when a reply begins to arrive but not with each of its words. */
  private readSteps(story: Place['story'], { id, steps, live }: Run): Promise<Mission['inspected']> {
    const isReplying = live !== undefined && (live.text !== '' || live.edits.length > 0);
    return this.steps.get(JSON.stringify([id, steps, live !== undefined, isReplying]), async () => {
      try {
        return { run: id, ...(await story.call('steps', { run: id })) };
      } catch (error) {
        return { run: id, steps: [], problem: messageOf(error) };
      }
    });
  }
}
