import { clip } from '../../agents/context/excerpt';
import { withoutNotes } from '../../markdown/private-notes';
import type { LiveNode } from './live-node';

const LONGEST = 4000;

/**
 * The writer's own words behind a node's prompt. Naming someone makes their entry known ahead of an agent's horizon,
 * and what another agent wrote into the prompt must not have that effect.
 */
export function vouchedFor(node: LiveNode): string {
  const { root, record } = node.workflow;
  const answers = [...root.children.values()].filter(({ kind }) => kind === 'input' || kind === 'approval');
  // Any prompt further in was written by the agent that called on the node.
  const [written] = node.lineage
    .reverse()
    .flatMap(({ spec }) => ('prompt' in spec ? (spec.prompt ?? []) : []));
  const words = [record.input, ...answers.map((each) => each.record.output), written];
  return clip(withoutNotes(words.join('\n')), LONGEST);
}
