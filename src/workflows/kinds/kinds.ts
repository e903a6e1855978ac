import type { NodeKind, NodeSpec } from '../definition';
import type { Kind } from '../engine/kind';
import type { LiveNode } from '../engine/live-node';
import { swarm } from '../teams/swarm';
import { team } from '../teams/team';
import { fallback, sequence } from '../trees/control';
import { parallel } from '../trees/parallel';
import { agent } from './agent';
import { approval } from './approval';
import { extract } from './extract';
import { forEachChapter } from './for-each-chapter';
import { group } from './group';
import { input } from './input';
import { output } from './output';
import { template } from './template';

export function kindOf(node: LiveNode): Kind<NodeSpec> {
  // The kinds reach back to this file through the engine, so the table is made on use.
  const kinds: Record<NodeKind, Kind<NodeSpec>> = {
    input,
    agent,
    template,
    extract,
    approval,
    forEachChapter,
    output,
    group,
    sequence,
    fallback,
    parallel,
    team,
    swarm,
  };
  return kinds[node.kind];
}
