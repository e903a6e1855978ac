// Who is in a team or a swarm. The webview uses this too, so it imports only types.
import type { Member, SwarmNode, TeamNode } from '../definition';

export const COORDINATOR = 'showrunner';

export const TEAM_LIMITS = { maxCalls: 20 };
export const SWARM_LIMITS = { maxHandoffs: 20, maxSeconds: 900, loopWindow: 8, loopAgents: 3 };

/** Providers allow 64 characters in a tool's name. This leaves room for a prefix and a number. */
const LONGEST_SLUG = 48;

export type NamedMember = Exclude<Member, string> & { name: string };

export function membersOf({ members }: Pick<TeamNode | SwarmNode, 'members'>): NamedMember[] {
  return members.map((member: Member) => {
    if (typeof member === 'string') return { agent: member, name: member };
    if (member.kind === 'team' || member.kind === 'swarm') return member;
    return { ...member, name: member.name ?? member.agent };
  });
}

/** Two names with the same key are one name. */
export function memberKey(name: string): string {
  return name.normalize('NFKC').trim().replace(/\s+/g, ' ').toLowerCase();
}

function slugOf(name: string, word: RegExp, between: string): string {
  return Array.from((name.match(word) ?? []).join(between))
    .slice(0, LONGEST_SLUG)
    .join('');
}

/** The member's part of a node's path. */
export function idOf({ name }: NamedMember): string {
  return slugOf(memberKey(name), /[\p{L}\p{M}\p{N}]+/gu, '-') || 'member';
}

/** A different tool name for each member, in the ASCII that every provider accepts. */
export function byToolName(members: readonly NamedMember[]): Map<string, NamedMember> {
  const tools = new Map<string, NamedMember>();
  for (const [at, member] of members.entries()) {
    const plain = memberKey(member.name).normalize('NFD').replace(/\p{M}/gu, '');
    const first = `call_${slugOf(plain, /[a-z\d]+/g, '_') || `member_${at + 1}`}`;
    let name = first;
    for (let number = 2; tools.has(name); number++) name = `${first}_${number}`;
    tools.set(name, member);
  }
  return tools;
}
