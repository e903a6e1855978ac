import type { AgentNode } from '../definition';
import { converse } from '../engine/conversation';
import type { Kind } from '../engine/kind';
import { promptOf } from '../engine/prompts';

export const agent: Kind<AgentNode> = {
  perform(node, signal) {
    const { agent, prompt, until } = node.spec;
    return converse(node, { agent, prompt: promptOf(node, prompt), until }, signal);
  },
};
