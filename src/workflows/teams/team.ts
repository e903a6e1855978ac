import type { StoryView } from '../../agents/context/story-view';
import type { LiveRun } from '../../agents/runner/live-run';
import type { TeamNode } from '../definition';
import { converse } from '../engine/conversation';
import type { Kind } from '../engine/kind';
import type { LiveNode } from '../engine/live-node';
import { joined, promptOf } from '../engine/prompts';
import { paragraphs, teamPrompt } from './assignment';
import { callsLeft, callsOf, finalsOf, isInLatestReply, memberTools, type Call } from './calls';
import { byToolName, COORDINATOR, membersOf } from './members';
import { introduce } from './roster';
import { knowledgeIn, retell, type Remark } from './shared-work';

type Team = LiveNode<TeamNode>;

/** The coordinator gives the tasks. A member answers to it, so a member's failure is not the team's. */
export const team: Kind<TeamNode> = {
  async perform(node, signal) {
    const { agent = COORDINATOR, prompt } = node.spec;
    const calls = callsOf(node);
    for (const { child } of calls) if (!child.isSettled) child.start();
    // What the coordinator is still waiting for reaches it as the call's result.
    const awaited = calls.filter((call) => isAwaited(call, node.run)).map(({ child }) => child.record.key);
    node.save({ revised: node.record.revised?.filter((key) => !awaited.includes(key)) });
    return (
      (await passedOnAgain(node, signal)) ?? converse(node, { agent, prompt: promptOf(node, prompt) }, signal)
    );
  },

  direct(node, run) {
    // The writer can go on talking in a conversation that the team has finished with.
    if (node.isSettled || run.state.session !== node.record.session) return {};
    return {
      brief(view) {
        // First, so that each member is either stopped or has its answer told.
        dismissUnwanted(node);
        return briefOf(node, run, view);
      },
      tools: () => memberTools(node, run),
    };
  },
};

function isAwaited(call: Call, run: LiveRun | undefined): boolean {
  if (!run || run.isFinished || run.isStopping || run.record.isRedirected) return false;
  return call.heardIn === undefined && isInLatestReply(call, run);
}

/** An answer that went straight on does so again when the writer has only had that member redo it. */
async function passedOnAgain(node: Team, signal: AbortSignal): Promise<string | undefined> {
  const { run, record } = node;
  const finals = run?.state.status === 'done' ? finalsOf(node, run) : [];
  const { revised = [], notes = [] } = record;
  const keys = finals.map((child) => child.record.key);
  if (revised.length === 0 || notes.length > 0 || !revised.every((key) => keys.includes(key)))
    return undefined;
  await Promise.all(finals.map((child) => child.finish(signal)));
  const stands = finals.every((child) => child.record.status === 'done') && !record.notes?.length;
  return stands ? joined(finals) : undefined;
}

/** Before a model call no call is open, so a member still at work was dropped by a redirection. */
function dismissUnwanted(node: Team): void {
  for (const { child } of callsOf(node)) {
    if (!child.isSettled && !node.record.revised?.includes(child.record.key))
      child.settle({ status: 'cancelled' });
  }
}

async function briefOf(node: Team, run: LiveRun, view: StoryView): Promise<string> {
  const lines = [...byToolName(membersOf(node.spec))].map(
    async ([tool, member]) => `- ${tool} is ${await introduce(node, member)}`,
  );
  const unheard = callsOf(node).filter(({ heardIn }) => heardIn !== run.state.session);
  return paragraphs(
    teamPrompt('coordinator', { members: (await Promise.all(lines)).join('\n') }),
    teamPrompt(node.spec.parallel ? 'parallel' : 'in_turn'),
    teamPrompt(node.spec.history ?? 'isolated'),
    callsLeft(node, run) > 0 ? '' : teamPrompt('no_calls_left'),
    await retell(view, teamPrompt('unheard'), unheard.flatMap(remarksOf)),
  );
}

function remarksOf({ child, task, limits }: Call): Remark[] {
  const { status, output = '' } = child.record;
  if (status !== 'done') return [];
  const slots = { name: child.title };
  return [
    { heading: teamPrompt('was_asked', slots), text: task, knowledge: [limits] },
    { heading: teamPrompt('answered', slots), text: output, knowledge: knowledgeIn(child) },
  ];
}

/** What a team with shared history had done before this member's call. Those called side by side do not hear each other. */
export function workBefore(node: Team, member: LiveNode): Remark[] {
  const calls = callsOf(node);
  const at = calls.findIndex(({ child }) => child === member);
  const own = calls[at];
  if (node.spec.history !== 'shared' || !own) return [];
  const isBeside = ({ run, step }: Call) => node.spec.parallel && run === own.run && step === own.step;
  // The request can quote earlier steps, so it is as far-sighted as the coordinator.
  const request = { heading: teamPrompt('request'), text: promptOf(node, node.spec.prompt) };
  return [
    { ...request, knowledge: [own.limits], isLasting: true },
    ...calls
      .slice(0, at)
      .filter((call) => !isBeside(call))
      .flatMap(remarksOf),
  ];
}
