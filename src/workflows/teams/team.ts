import { LoreloomError } from '../../errors';
import type { TeamNode } from '../definition';
import type { Kind } from '../engine/kind';

export const team: Kind<TeamNode> = {
  perform() {
    throw new LoreloomError('invalid', 'A team cannot run yet.');
  },
};
