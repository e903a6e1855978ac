import type { Direction } from '../../agents/direction';
import type { LiveRun } from '../../agents/runner/live-run';
import type { LiveNode } from '../engine/live-node';
import { audited } from './audit';
import { asCritic, criticised, reflecting } from './critic';
import { withinGrants } from './grant';
import { noteKnowledge } from './knowledge';
import { countingCalls, withinLimits } from './limits';
import { withMemory } from './memory';
import { asStep } from './outcome';
import { splitting } from './split';

/** In the order in which their hooks must run. */
export function treeDirections(node: LiveNode, run: LiveRun): Direction[] {
  return [
    { narrow: (agent) => withinGrants(node, agent) } satisfies Direction,
    withinLimits(node, run),
    audited(node, run),
    noteKnowledge(node, run),
    asStep(node),
    asCritic(node),
    withMemory(node, run),
    splitting(node, run),
    reflecting(node, run),
    criticised(node, run),
    countingCalls(node),
  ].filter((direction) => direction !== undefined);
}
