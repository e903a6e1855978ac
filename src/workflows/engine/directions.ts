import type { Direction } from '../../agents/direction';
import type { LiveRun } from '../../agents/runner/live-run';
import { kindOf } from '../kinds/kinds';
import { treeDirections } from '../trees/directions';
import { asMember, asTurn } from '../teams/membership';
import type { LiveNode } from './live-node';
import { workflowPrompt } from './prompts';
import { narrowed } from './settings';

/** What shapes every run of every node. */
export const DIRECTIONS: ((node: LiveNode, run: LiveRun) => Direction | Direction[] | undefined)[] = [
  (node) => ({
    narrow: (agent) => narrowed(node, agent),
    brief: () => workflowPrompt('part', { title: node.title, name: node.workflow.record.name }),
  }),
  (node, run) => kindOf(node).direct?.(node, run),
  (node, run) => treeDirections(node, run),
  (node, run) => asTurn(node, run),
  (node) => asMember(node),
];
