import type { Member, SwarmNode, TeamNode } from '../definition';
import type { Path } from './json-text';
import type { NodeCheck } from './node-check';

type Part = Partial<TeamNode | SwarmNode | Exclude<Member, string>>;

/** A team or a swarm, and each of its members in turn. `at` is the way to it from the node. */
export async function checkTeam(part: Part, check: NodeCheck, at: Path = []): Promise<void> {
  await check.agent([...at, 'agent'], 'agent' in part ? part.agent : undefined);
  check.text([...at, 'prompt'], part.prompt);
  for (const [index, member] of ('members' in part ? (part.members ?? []) : []).entries()) {
    const own = [...at, 'members', index];
    if (typeof member === 'string') await check.agent(own, member);
    else {
      await check.settings(own, member);
      check.text([...own, 'horizon'], member.horizon);
      await checkTeam(member, check, own);
    }
  }
}
