import { LoreloomError } from '../errors';
import type { Peer, Role } from '../sharing/protocol';

const RANKS: readonly Role[] = ['read', 'suggest', 'write', 'owner'];

export const hasRole = ({ role }: Pick<Peer, 'role'>, least: Role): boolean =>
  RANKS.indexOf(role) >= RANKS.indexOf(least);

/** `what` follows "may not". */
export function requireRole(peer: Pick<Peer, 'role'>, least: Role, what: string): void {
  if (hasRole(peer, least)) return;
  throw new LoreloomError('forbidden', `A ${peer.role} token may not ${what}. Ask the story's owner.`);
}
