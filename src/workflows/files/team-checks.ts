import { withoutNotes } from '../../markdown/private-notes';
import { quoted } from '../../markdown/wording';
import type { Member, SwarmNode, TeamNode } from '../definition';
import { COORDINATOR, memberKey, SWARM_LIMITS } from '../teams/members';
import type { Path } from './json-text';
import type { NodeCheck } from './node-check';

type Part = Partial<TeamNode | SwarmNode | Exclude<Member, string>>;

/** Each is a tool of the coordinator's, and providers limit how many tools a request has. */
const MOST_MEMBERS = 50;
/** Calls multiply at each level. */
const DEEPEST_TEAM = 4;

/** A team or a swarm, and each of its members in turn. `at` is the way to it from the node. */
export async function checkTeam(part: Part, check: NodeCheck, at: Path = []): Promise<void> {
  const usual = part.kind === 'team' ? COORDINATOR : undefined;
  await check.agent([...at, 'agent'], ('agent' in part ? part.agent : undefined) ?? usual);
  check.text([...at, 'prompt'], part.prompt);
  if (part.kind !== 'team' && part.kind !== 'swarm') return;
  if (at.filter((key) => key === 'members').length >= DEEPEST_TEAM) {
    check.problem(
      at,
      `Teams can lie only ${DEEPEST_TEAM} deep inside one another. Move this one further out.`,
    );
    return;
  }
  const members: Member[] = part.members ?? [];
  if (members.length > MOST_MEMBERS) {
    check.problem(
      [...at, 'members'],
      `There can be only ${MOST_MEMBERS} members. Put some in a team of their own.`,
    );
    return;
  }
  if (part.kind === 'swarm') checkLoop(part, check, at);
  checkNames(members, check, at);
  for (const [index, member] of members.entries()) {
    const own = [...at, 'members', index];
    if (typeof member === 'string') await check.agent(own, member);
    else {
      if (member.final && part.kind === 'swarm')
        check.problem([...own, 'final'], 'In a swarm, any member can give the last word. Remove "final".');
      await check.settings(own, member);
      check.text([...own, 'horizon'], member.horizon);
      await checkTeam(member, check, own);
    }
  }
}

function checkNames(
  members: (string | { name?: string; agent?: string })[],
  check: NodeCheck,
  at: Path,
): void {
  const taken = new Set<string>();
  for (const [index, member] of members.entries()) {
    const name = typeof member === 'string' ? member : (member.name ?? member.agent);
    if (name === undefined) continue;
    if (withoutNotes(name) !== name)
      check.problem(
        [...at, 'members', index, 'name'],
        'Models are told a member’s name whole, so it cannot hold a private note. Move the note to "role".',
      );
    if (taken.has(memberKey(name)))
      check.problem(
        [...at, 'members', index],
        `Two members are called ${quoted(name)}. Give this one a "name" of its own.`,
      );
    taken.add(memberKey(name));
  }
}

function checkLoop(swarm: { loopWindow?: number; loopAgents?: number }, check: NodeCheck, at: Path): void {
  const { loopWindow = SWARM_LIMITS.loopWindow, loopAgents = SWARM_LIMITS.loopAgents } = swarm;
  if (loopAgents <= loopWindow) return;
  check.problem(
    [...at, swarm.loopAgents === undefined ? 'loopWindow' : 'loopAgents'],
    `${loopWindow} handoffs can never go to ${loopAgents} members, so this swarm would always seem to be going in ` +
      'circles. Raise "loopWindow" or lower "loopAgents".',
  );
}
