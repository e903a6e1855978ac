import { LoreloomError } from '../../errors';
import type { SwarmNode } from '../definition';
import type { Kind } from '../engine/kind';

export const swarm: Kind<SwarmNode> = {
  perform() {
    throw new LoreloomError('invalid', 'A swarm cannot run yet.');
  },
};
