import type { Author } from '../../documents/credits';
import type { Origin } from '../../documents/shared-text';

/** Whose the new words of a change made on this computer are. Undefined when that is not known. */
export function authorOf(origin: Origin, person: string): Author | undefined {
  if (origin.isSecondHand) return undefined;
  if (origin.kind === 'writer') return { kind: 'human', name: origin.name ?? person };
  if (origin.kind === 'agent')
    return { kind: origin.isRuleBased ? 'rules' : 'ai', name: origin.name ?? 'Agent' };
  return undefined;
}
