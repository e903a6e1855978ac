// What shapes a run because its node works for a team or a swarm.
import type { Direction } from '../../agents/direction';
import type { LiveRun } from '../../agents/runner/live-run';
import type { SwarmNode, TeamNode } from '../definition';
import type { LiveNode } from '../engine/live-node';
import { teamPrompt } from './assignment';
import { directTurn, handoffsBefore } from './handoffs';
import { retell, type Remark } from './shared-work';
import { workBefore } from './team';

const isTeam = (node?: LiveNode): node is LiveNode<TeamNode> => node?.kind === 'team';
const isSwarm = (node?: LiveNode): node is LiveNode<SwarmNode> => node?.kind === 'swarm';

/** A swarm has no conversation of its own, so its members hear what its team would have told it. */
function workSoFar(node: LiveNode): Remark[] {
  const { parent } = node;
  if (isTeam(parent)) return workBefore(parent, node);
  return isSwarm(parent) ? [...workSoFar(parent), ...handoffsBefore(parent, node)] : [];
}

/** The outermost team or swarm that the node works for. */
function employerOf(node: LiveNode): LiveNode<TeamNode> | LiveNode<SwarmNode> | undefined {
  return node.lineage.slice(1).findLast((each) => isTeam(each) || isSwarm(each));
}

export function asMember(node: LiveNode): Direction | undefined {
  if (!employerOf(node)) return undefined;
  return {
    // Its task came from a model and not from the writer, so its edits always wait for review.
    narrow: (agent) => ({ ...agent, mode: 'suggest' }),
    brief: (view) => retell(view, teamPrompt('so_far'), workSoFar(node)),
  };
}

export function asTurn(node: LiveNode, run: LiveRun): Direction | undefined {
  const isUnderWay = !node.isSettled && run.state.session === node.record.session;
  return isSwarm(node.parent) && isUnderWay ? directTurn(node.parent, node, run) : undefined;
}
