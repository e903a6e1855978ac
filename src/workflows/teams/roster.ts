// What a coordinator, or a member of a swarm, is told about those that it can turn to.
import { clipLine } from '../../agents/context/excerpt';
import type { Agent } from '../../agents/definitions/agent';
import { loadAgent } from '../../agents/definitions/load';
import { LoreloomError } from '../../errors';
import { withoutNotes } from '../../markdown/private-notes';
import type { LiveNode } from '../engine/live-node';
import { fill } from '../engine/prompts';
import { chapterOf, horizonOf } from '../engine/settings';
import { teamPrompt } from './assignment';
import { COORDINATOR, membersOf, type NamedMember } from './members';

const LONGEST_ROLE = 600;

/** An agent whose file is broken fails when it is called on, and not before. */
async function agentOf(team: LiveNode, member: NamedMember): Promise<Agent | undefined> {
  if (member.kind === 'swarm') return undefined;
  try {
    return await loadAgent(team.workflow.parts.agents.story, member.agent ?? COORDINATOR);
  } catch (error) {
    if (error instanceof LoreloomError) return undefined;
    throw error;
  }
}

function lastChapterOf(team: LiveNode, member: NamedMember, agent: Agent | undefined): string | undefined {
  const horizon = fill(team, member.horizon ?? horizonOf(team) ?? '').trim() || (agent?.horizon ?? 'cursor');
  if (/^none$/i.test(horizon)) return undefined;
  return /^cursor$/i.test(horizon) ? chapterOf(team)?.label : horizon;
}

/** One line on the member. What it is told directly cannot be filtered, so the line says what to keep from it. */
export async function introduce(team: LiveNode, member: NamedMember): Promise<string> {
  const agent = await agentOf(team, member);
  const names = 'members' in member && membersOf(member).map(({ name }) => name);
  const role =
    member.role ?? (names ? teamPrompt('nested', { names: names.join(', ') }) : agent?.description);
  const chapter = lastChapterOf(team, member, agent);
  return [
    `${member.name}: ${clipLine(withoutNotes(role ?? ''), LONGEST_ROLE)}`,
    ...(chapter === undefined ? [] : [teamPrompt('horizon', { chapter })]),
    ...(agent?.filter ? [teamPrompt('filter')] : []),
    ...(member.final ? [teamPrompt('final')] : []),
  ].join(' ');
}
