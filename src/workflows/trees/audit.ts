import { clip } from '../../agents/context/excerpt';
import type { Direction } from '../../agents/direction';
import type { LiveRun } from '../../agents/runner/live-run';
import type { Message } from '../../models/exchange';
import type { LiveNode } from '../engine/live-node';

/** In characters. The conversation has the rest. */
const LONGEST = { call: 1000, result: 400 };

export function audited(node: LiveNode, { state }: LiveRun): Direction {
  return {
    beforeStep: () => node.log('model', `${state.agent} asks ${state.model}, call ${state.steps + 1}.`),
  };
}

/** Going by the conversation, a call is logged once however often it is resumed, and also if it is never made. */
export function auditMessage(node: LiveNode, message: Message): void {
  if (message.role === 'assistant')
    for (const { name, input } of message.toolCalls) node.log('tool', `${name} ${clip(input, LONGEST.call)}`);
  if (message.role === 'tool')
    node.log(
      'result',
      `${message.name}${message.isError ? ' failed' : ''}: ${clip(message.output, LONGEST.result)}`,
    );
}
