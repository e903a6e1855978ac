// A run that waits or is paused, as an AG-UI interrupt. Its id holds all that is needed to judge an answer to it, so
// the server keeps nothing between requests and an interrupt outlasts a restart.
import { createHash } from 'node:crypto';
import type { Interrupt, Message } from '@ag-ui/core';
import type { Run } from '../../agents/run';

const digest = (value: unknown) =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 12);

const stateOf = ({ id, status, steps, question }: Run) =>
  `${id}.${digest([status, steps, question ?? null])}.`;
const markOf = (said: Message | undefined) => digest(said?.id ?? null);

export const isHeld = ({ status }: Pick<Run, 'status'>): boolean =>
  status === 'waiting' || status === 'paused';

/** `said` is the user's latest message, and `call` the first tool call with no result. */
export function interruptOf(run: Run, said: Message | undefined, call: string | undefined): Interrupt {
  const id = stateOf(run) + markOf(said);
  if (!run.question) return { id, reason: 'paused', message: run.detail ?? 'The run was paused.' };
  const { text, choices, panels } = run.question;
  return {
    id,
    reason: 'input_required',
    message: text,
    toolCallId: call,
    responseSchema: { type: 'string', ...(choices.length > 0 && { examples: choices }) },
    metadata: { choices, ...(panels && { panels }) },
  };
}

/** Whether the run is still where this interrupt left it. */
export const isAbout = (interruptId: string, run: Run): boolean => interruptId.startsWith(stateOf(run));

/** Whether the agent had this message before it was interrupted. */
export const cameAfter = (interruptId: string, said: Message): boolean => interruptId.endsWith(markOf(said));
