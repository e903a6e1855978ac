// What a RunAgentInput asks for, in the story's terms.
import { contentHasMedia, contentToText, type Message, type RunAgentInput } from '@ag-ui/core';
import { RunAgentInputSchema } from '@ag-ui/core/schemas';
import { z } from 'zod';
import type { RunInput } from '../../agents/run';
import { LoreloomError } from '../../errors';
import type { ActionPress } from '../../panels/panel';
import { userActionSchema } from '../../panels/user-action';
import { cameAfter } from './interrupts';

const LONGEST_ID = 100;

const id = z.string().min(1).max(LONGEST_ID);
const pressed = z.object({ userAction: userActionSchema.optional() });

const inputSchema = RunAgentInputSchema.extend({
  threadId: id.regex(/^[^\p{Cc}\p{Cs}\s]+$/u, 'must have no spaces or control characters'),
  runId: id,
  // `a2uiAction` is where AG-UI's own A2UI middleware looks.
  forwardedProps: pressed.extend({ a2uiAction: pressed.optional() }).nullish(),
}).refine(({ resume = [] }) => resume.length <= 1, {
  path: ['resume'],
  error: 'a thread has one interrupt at most',
});

export interface Request extends Pick<RunAgentInput, 'threadId' | 'runId' | 'messages'> {
  /** The last message, if it is the user's and the agent has not had it. */
  said?: string;
  /** The messages before it. */
  history: NonNullable<RunInput['history']>;
  userAction?: ActionPress['userAction'];
  resume?: { interruptId: string; isCancelled: boolean; answer?: string };
  /** What the client sent that no agent will see. */
  declined: string[];
}

export function readRequest(body: unknown): Request {
  const parsed = inputSchema.safeParse(body);
  if (!parsed.success) {
    const faults = parsed.error.issues
      .slice(0, 5)
      .map(({ path, message }) => `${path.join('.')}: ${message}`);
    throw new LoreloomError('invalid', `That is not an AG-UI RunAgentInput. ${faults.join('; ')}`);
  }
  const input = parsed.data as RunAgentInput;
  const { threadId, runId, messages, resume: [entry] = [] } = input;
  const { forwardedProps } = parsed.data;
  const userAction =
    forwardedProps?.userAction ??
    forwardedProps?.a2uiAction?.userAction ??
    pressed.safeParse(entry?.payload).data?.userAction;
  const spoken = messages.filter(({ role }) => ['user', 'assistant', 'tool'].includes(role));
  const last = spoken.at(-1);
  const isNew = last?.role === 'user' && !(entry && cameAfter(entry.interruptId, last));
  const said = (isNew && textOf(last)) || undefined;
  if (said === undefined && !userAction && !entry) {
    throw new LoreloomError(
      'invalid',
      'There is nothing to answer. End "messages" with a user message that has text, or send "resume" or a userAction.',
    );
  }
  const history = spoken.slice(0, -1).flatMap((message) => {
    const text = textOf(message);
    return text !== '' && (message.role === 'user' || message.role === 'assistant')
      ? { role: message.role, text }
      : [];
  });
  const resume = entry && {
    interruptId: entry.interruptId,
    isCancelled: entry.status === 'cancelled',
    answer: answerIn(entry.payload),
  };
  return { threadId, runId, messages, said, history, userAction, resume, declined: declinedIn(input, last) };
}

function textOf(message: Message): string {
  if (message.role !== 'user' && message.role !== 'assistant') return '';
  const text = contentToText(message.content ?? '').toWellFormed();
  return text.trim() === '' ? '' : text;
}

function answerIn(payload: unknown): string | undefined {
  if (payload === undefined || payload === null) return undefined;
  const text = typeof payload === 'string' ? payload.toWellFormed() : JSON.stringify(payload);
  return text.trim() === '' ? undefined : text;
}

function declinedIn({ tools, context, state, messages }: RunAgentInput, last: Message | undefined): string[] {
  const present = {
    'frontend tools': tools.length > 0,
    context: context.length > 0,
    state: state !== undefined && JSON.stringify(state) !== '{}',
    'system and developer messages': messages.some(({ role }) => role === 'system' || role === 'developer'),
    attachments: last?.role === 'user' && contentHasMedia(last.content),
  };
  return Object.entries(present).flatMap(([what, isThere]) => (isThere ? what : []));
}
