// One piece of work for one member, as a node inside its team or swarm.
import teamsText from '../../../media/prompts/teams.md';
import { templatesIn } from '../../agents/context/template';
import { withoutNotes } from '../../markdown/private-notes';
import type { NodeSpec } from '../definition';
import type { LiveNode } from '../engine/live-node';
import { fill } from '../engine/prompts';
import { idOf, type NamedMember } from './members';

export const teamPrompt = templatesIn(teamsText);

/** Each part loses its private notes alone, since a stray mark in one could turn a note in the next inside out. */
export function paragraphs(...parts: (string | undefined)[]): string {
  return parts
    .map((part = '') => withoutNotes(part).trim())
    .filter((part) => part !== '')
    .join('\n\n');
}

/** The node for that key, which is added if it is new. A model that the writer swapped in for the member stays. */
export function assign(team: LiveNode, key: string, member: NamedMember, task: string): LiveNode {
  const known = team.children.get(key);
  if (known) return known;
  const { name, prompt = '' } = member;
  const earlier = [...team.children.values()].findLast(({ title }) => title === name);
  // The task goes in as a value, so that braces in what a model wrote stay text.
  const spec: NodeSpec = { ...member, id: idOf(member), title: name, prompt: '{{_task}}' };
  const child = team.child(spec, {
    key,
    values: { _task: paragraphs(fill(team, withoutNotes(prompt)), task) },
  });
  child.save({ model: earlier?.record.model });
  return child;
}
