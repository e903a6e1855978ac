import { LoreloomError } from '../../errors';
import type { TreeNode } from '../definition';
import type { Kind } from '../engine/kind';

export const sequence: Kind<TreeNode> = {
  perform() {
    throw new LoreloomError('invalid', 'Behaviour trees cannot run yet.');
  },
};
export const fallback = sequence;
export const parallel = sequence;
