import type { Run } from '../agents/run';
import type { StoryConnection } from '../story/open-story';
import { ownerOf } from '../workflows/engine/conversation';
import type { WorkflowRunSummary } from '../workflows/run';
import type { WorkflowStep } from './agent-messages';
import { fullTitle } from './attention';

/** Says which workflow and step each agent's run belongs to. A workflow is read only for a conversation that is new. */
export class StepNames {
  private known = new Map<string, WorkflowStep>();

  /** By conversation. One that a step has left behind by starting afresh names only its workflow. */
  async of(story: Pick<StoryConnection, 'call'>, runs: Run[], workflows: WorkflowRunSummary[]) {
    const steps = new Map<string, WorkflowStep>();
    for (const { id, name } of workflows) {
      const sessions = runs.map(({ session }) => session).filter((session) => ownerOf(session)?.run === id);
      const isKnown = sessions.every((session) => this.known.has(session));
      const nodes = isKnown ? {} : (await story.call('workflowRun', { run: id })).nodes;
      const bySession = new Map(Object.values(nodes).map((node) => [node.session, node]));
      for (const session of sessions) {
        const node = bySession.get(session);
        const title = node ? `${name} › ${fullTitle(nodes, node)}` : name;
        steps.set(session, this.known.get(session) ?? { run: id, node: node?.path, title });
      }
    }
    this.known = steps;
    return Object.fromEntries(steps);
  }
}
