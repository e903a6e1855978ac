import type { ApprovalNode } from '../definition';
import { Stopped, type Kind } from '../engine/kind';
import { fill } from '../engine/prompts';

/** Its output is the writer's note, if they left one. */
export const approval: Kind<ApprovalNode> = {
  async perform(node, signal) {
    const question = { text: fill(node, node.spec.prompt ?? 'Shall the workflow go on?'), choices: [] };
    const { text, isRefusal } = await node.ask(question, signal);
    if (isRefusal) throw new Stopped(text || 'Rejected.');
    return text || 'Approved.';
  },
};
