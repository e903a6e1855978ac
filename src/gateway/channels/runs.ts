// The runs of a sender's conversation, as replies.
import type { Run } from '../../agents/run';
import { INTERRUPTED } from '../../agents/runner/schedule';
import type { Story } from '../../story/api';
import { withoutPaths } from '../errors';
import type { Reply } from './message';

const isUnfinished = ({ status }: Run) => ['pending', 'running', 'paused', 'waiting'].includes(status);

function textOf({ status, text, question, detail, error }: Run): string {
  switch (status) {
    case 'done':
      return text.trim() || 'The agent finished without an answer.';
    case 'waiting':
      return [question?.text, ...(question?.choices ?? []).map((choice) => `• ${choice}`)].join('\n');
    case 'failed':
      return `The agent could not answer. ${error?.message ?? ''}`.trim();
    case 'paused':
      return `The agent is paused. ${detail ?? 'It can be resumed in the editor.'}`;
    case 'cancelled':
    case 'skipped':
      return 'Stopped.';
    case 'pending':
    case 'running':
      return 'The agent is at work.';
  }
}

export function replyOf(run: Run, about: Pick<Reply, 'conversation' | 'files' | 'isRepeat'>): Reply {
  const { id, status, suggestions, question } = run;
  const { conversation, files, isRepeat } = about;
  const asked = question && { question: { text: question.text, choices: question.choices } };
  return { conversation, status, text: textOf(run), run: id, ...asked, suggestions, files, isRepeat };
}

/** The cause of a failure or a pause may name a folder of this computer. An agent's own words stay as they are. */
export function forSender(reply: Reply, root: string): Reply {
  const isAgents = reply.status === 'done' || reply.status === 'waiting';
  return isAgents ? reply : { ...reply, text: withoutPaths(reply.text, root) };
}

/** A run that waits its turn is held up by whatever holds up the oldest unfinished one. */
function standingOf(id: string | undefined, newestFirst: Run[]): Run | undefined {
  const run = newestFirst.find((each) => each.id === id);
  const ahead = newestFirst.findLast(isUnfinished);
  const isHeldUp = run?.status === 'pending' && (ahead?.status === 'paused' || ahead?.status === 'waiting');
  return isHeldUp ? ahead : run;
}

const isBusy = ({ status }: Reply) => status === 'pending' || status === 'running';

/** A message that the story has taken. */
export interface Accepted {
  /** The story's id for the conversation. */
  session: string;
  reply: Reply;
}

/** The reply as the run stands now. Only the latest runs are kept, so a message that comes again may have outlived its. */
export async function currentReply(story: Story, { session, reply }: Accepted): Promise<Reply> {
  const run = standingOf(reply.run, (await story.call('runs', { session })).runs);
  return run ? replyOf(run, reply) : { ...reply, status: 'done', text: 'That was answered earlier.' };
}

/** Waits until the run has ended, is paused or asks a question. If `signal` fires first, gives the reply as it stood. */
export async function settle(story: Story, accepted: Accepted, signal: AbortSignal): Promise<Reply> {
  let { reply } = accepted;
  let wake: (() => void) | undefined;
  const stopListening = story.on((event) => {
    const isOurs = event.type === 'run' && event.session === accepted.session;
    if (event.type === 'owner' || (isOurs && (event.kind === 'status' || event.kind === 'final'))) wake?.();
  });
  const abort = () => wake?.();
  signal.addEventListener('abort', abort);
  try {
    while (isBusy(reply) && !signal.aborted) {
      const changed = new Promise<void>((resolve) => (wake = resolve));
      reply = await currentReply(story, accepted);
      if (isBusy(reply)) await changed;
    }
    return reply;
  } finally {
    stopListening();
    signal.removeEventListener('abort', abort);
  }
}

async function stopAll(story: Story, session: string, isChosen: (run: Run) => boolean): Promise<string[]> {
  const ids = (await story.call('runs', { session })).runs.filter(isChosen).map(({ id }) => id);
  // Newest first, so that none begins as the one ahead of it ends.
  for (const run of ids) await story.call('intervene', { run, action: 'stop' });
  return ids;
}

/** Gives the ids of the runs that it stopped. */
export function stopConversation(story: Story, session: string): Promise<string[]> {
  return stopAll(story, session, isUnfinished);
}

/** A run that a crash broke off would hold up every later question, and its sender has no Resume button. */
export async function dropInterrupted(story: Story, session: string): Promise<void> {
  await stopAll(story, session, ({ status, detail }) => status === 'paused' && detail === INTERRUPTED);
}
