// What a node's words may draw on, so that memory takes them only to an agent that may know as much.
import type { Limits as Knowledge } from '../../agents/context/focus';
import type { StoryView } from '../../agents/context/story-view';
import type { Direction } from '../../agents/direction';
import type { LiveRun } from '../../agents/runner/live-run';
import type { LiveNode } from '../engine/live-node';
import { dependenciesOf } from '../engine/prompts';
import { keep } from './working';

const distinct = (all: Knowledge[]): Knowledge[] => [
  ...new Map(all.map((each) => [JSON.stringify(each), each])).values(),
];

export function noteKnowledge(node: LiveNode, run: LiveRun): Direction {
  return {
    beforeStep() {
      const known = node.record.working?.knowledge ?? [];
      const knowledge = distinct([...known, run.record.limits ?? {}]);
      if (knowledge.length > known.length) keep(node, { knowledge });
    },
  };
}

/** The siblings whose words can reach a node. */
function feedersOf(node: LiveNode): LiveNode[] {
  const { parent } = node;
  if (!parent || parent.kind === 'forEachChapter' || parent.kind === 'parallel') return [];
  return parent.kind === 'group' ? dependenciesOf(node) : [...parent.children.values()];
}

/** That of its own agent, of those inside and around it, and of all whose work was handed to any of these. */
export function knowledgeOf(node: LiveNode): Knowledge[] {
  const feeders = new Set(node.lineage.flatMap(feedersOf));
  for (const each of feeders)
    if (each.parent?.kind === 'group') for (const more of feedersOf(each)) feeders.add(more);
  const sources = [...node.lineage, ...[node, ...feeders].flatMap(({ subtree }) => subtree)];
  return distinct(sources.flatMap(({ record }) => record.working?.knowledge ?? []));
}

export async function audibleTo<Said extends { knowledge: Knowledge[] }>(
  view: StoryView,
  said: readonly Said[],
): Promise<Said[]> {
  const barred = new Set<string>();
  for (const each of distinct(said.flatMap(({ knowledge }) => knowledge)))
    if (!(await view.mayHear(each))) barred.add(JSON.stringify(each));
  return said.filter(({ knowledge }) => !knowledge.some((each) => barred.has(JSON.stringify(each))));
}
