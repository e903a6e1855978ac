// Sets going what a request asks for: a new run, or the one that the thread was left with.
import type { Remote, Run } from '../../agents/run';
import { LoreloomError } from '../../errors';
import type { Story } from '../../story/api';
import { isAbout, isHeld } from './interrupts';
import type { Request } from './request';

export interface Thread {
  story: Story;
  session: string;
  agent: string;
  remote: Remote;
}

export type Beginning =
  /** `echoes` is how many of the run's next messages are the client's own. `before` is the run as it had been left. */
  | { kind: 'going'; run: string; echoes: number; before?: Run }
  /** The request answered an interrupt that is past, and the thread has another. */
  | { kind: 'held'; run: Run }
  | { kind: 'cancelled' };

/** `stop` ends a run, and tells the client what became of its calls. */
export async function begin(
  thread: Thread,
  request: Request,
  stop: (run: Run) => Promise<void>,
): Promise<Beginning> {
  const { resume, said, userAction } = request;
  const { runs } = await thread.story.call('runs', { session: thread.session });
  let current = runs.findLast(({ ended }) => ended === undefined);
  if (current && !isHeld(current)) {
    throw new LoreloomError(
      'stale',
      `${current.agent} is still at work on this thread. Try again when it is done.`,
    );
  }
  if (resume && current && !isAbout(resume.interruptId, current)) return { kind: 'held', run: current };
  if (resume && !current && !resume.isCancelled) {
    throw new LoreloomError(
      'stale',
      'That interrupt is over: it was answered or stopped elsewhere. Resume it as "cancelled" to carry on.',
    );
  }
  if (resume?.isCancelled && current) {
    await stop(current);
    current = undefined;
  }
  if (userAction) return press(thread, userAction, current);
  if (current) return carryOn(thread, request, current);
  if (said === undefined) return { kind: 'cancelled' };

  const { story, session, agent, remote } = thread;
  const isNew = runs.length === 0 && request.history.length > 0 && !(await exists(thread));
  const history = isNew ? request.history : [];
  const run = await story.call('startRun', { agent, session, remote, prompt: said, history });
  return { kind: 'going', run: run.id, echoes: history.length + 1 };
}

async function carryOn({ story }: Thread, { resume, said }: Request, before: Run): Promise<Beginning> {
  const run = before.id;
  if (before.status === 'paused') {
    await story.call(
      'intervene',
      said === undefined ? { run, action: 'resume' } : { run, action: 'redirect', text: said },
    );
    return { kind: 'going', run, echoes: said === undefined ? 0 : 1, before };
  }
  const answer = resume?.answer ?? said;
  if (answer === undefined)
    throw new LoreloomError('invalid', `${before.agent} is waiting for an answer. Give it as the "payload".`);
  const besides = resume?.answer === undefined ? undefined : said;
  if (besides !== undefined) await story.call('intervene', { run, action: 'inject', text: besides });
  await story.call('intervene', { run, action: 'redirect', text: answer });
  return { kind: 'going', run, echoes: besides === undefined ? 0 : 1, before };
}

async function press(
  { story, session }: Thread,
  userAction: NonNullable<Request['userAction']>,
  before: Run | undefined,
): Promise<Beginning> {
  const { run } = await story.call('sendPanelAction', { session, userAction });
  if (before?.status === 'paused') await story.call('intervene', { run: before.id, action: 'resume' });
  return { kind: 'going', run, echoes: before?.status === 'waiting' ? 0 : 1, before };
}

async function exists({ story, session }: Thread): Promise<boolean> {
  try {
    await story.call('conversation', { session });
    return true;
  } catch (error) {
    if (error instanceof LoreloomError && error.code === 'not_found') return false;
    throw error;
  }
}
