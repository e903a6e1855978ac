// The agent loop. What to do next is read from the conversation and the run's record, never from where the code
// had got to, so starting, resuming and recovering from a crash are one and the same.
import checkFailed from '../../../media/prompts/check-failed.md';
import { LoreloomError } from '../../errors';
import { BudgetSpent } from '../budgets/budgets';
import { limitsOf } from '../context/focus';
import type { ConversationEvent } from '../conversations/conversation-store';
import { StoreDown } from '../conversations/remote-conversations';
import type { Agent } from '../definitions/agent';
import { loadAgent } from '../definitions/load';
import { Paused } from '../direction';
import type { Question } from '../run';
import { faultsOf } from './check';
import { Clock } from './clock';
import type { LiveRun } from './live-run';
import { takeStep } from './model-step';
import { asAskedBy } from './remote';
import { dropCalls, makeCall, pendingCalls } from './tool-calls';

const MAX_STEPS = 25;
const MAX_SECONDS = 15 * 60;
const ATTEMPTS = 3;

export type Outcome =
  | { status: 'done' | 'skipped' }
  | { status: 'paused'; detail: string }
  | { status: 'waiting'; question: Question };

/** Works until the run is done or cannot go on without the writer. Throws if it fails or `stop` fires. */
export async function workOn(run: LiveRun, stop: AbortSignal): Promise<Outcome> {
  const { record } = run;
  const seconds = record.options.maxSeconds ?? (await agentOf(run)).maxSeconds ?? MAX_SECONDS;
  const clock = new Clock(seconds * 1000 - record.workedMs, stop);
  try {
    await open(run);
    for (;;) {
      clock.signal.throwIfAborted();
      const outcome = await advance(run, await agentOf(run), clock);
      if (outcome) return outcome;
    }
  } catch (error) {
    if (error instanceof StoreDown) return { status: 'paused', detail: `${error.message} Then resume.` };
    if (error instanceof BudgetSpent || error instanceof Paused)
      return { status: 'paused', detail: error.message };
    throw clock.hasRunOut ? limitReached(run, `${seconds} ${seconds === 1 ? 'second' : 'seconds'}`) : error;
  } finally {
    record.workedMs += clock.stop();
  }
}

/** The agent's file is read live, so narrowing its tools or files holds from the next call on. */
async function agentOf(run: LiveRun): Promise<Agent> {
  const own = asAskedBy(run.record.focus?.remote, await loadAgent(run.parts.story, run.state.agent));
  return run.directions.reduce((agent, direction) => direction.narrow?.(agent) ?? agent, own);
}

/** Leaves the conversation fit to carry on, when a run that has spoken in it ends early. */
export async function tidyUp(run: LiveRun): Promise<void> {
  const events = await caughtUp(run);
  if (!hasOpened(run, events)) return;
  await dropCalls(run, pendingCalls(events), 'the run ended first.');
  await run.deliverQueue();
}

async function open(run: LiveRun): Promise<void> {
  const events = await caughtUp(run);
  if (hasOpened(run, events)) return;
  if (run.state.steps > 0 || !(await run.parts.conversations.find(run.state.session)))
    throw conversationLost(run);
  await dropCalls(run, pendingCalls(events), 'the run ended first.');
  for (const event of run.record.opening) await run.append(event);
}

/** The conversation, with anything that the run could not add while the store was down. */
async function caughtUp(run: LiveRun): Promise<ConversationEvent[]> {
  const { parts, record, state } = run;
  const events = await parts.conversations.stored(state.session);
  if (!record.unstored || (state.steps > 0 && !hasOpened(run, events))) return events;
  await run.catchUp();
  return parts.conversations.stored(state.session);
}

function conversationLost({ parts }: LiveRun): LoreloomError {
  return new LoreloomError(
    'not_found',
    `What this run has said is no longer in ${parts.conversations.place.name}. Its suggestions are kept. ` +
      'Retry to start again from your request. If you changed conversations.url, set it back first to carry on.',
  );
}

function hasOpened({ record }: LiveRun, events: ConversationEvent[]): boolean {
  return events.some(({ tag }) => tag === record.opening.at(-1)?.tag);
}

/** Does the one next thing. The order is what keeps a queued message from between a call and its result. */
async function advance(run: LiveRun, agent: Agent, clock: Clock): Promise<Outcome | undefined> {
  const { record, state } = run;
  const { signal } = clock;
  record.limits = limitsOf(agent, record.focus);
  const events = await run.parts.conversations.stored(state.session);
  signal.throwIfAborted();
  if (!hasOpened(run, events)) throw conversationLost(run);
  const calls = pendingCalls(events);
  if (record.isRedirected) {
    await dropCalls(run, calls, 'the writer changed direction.');
    record.isRedirected = record.final = undefined;
  } else if (calls[0]) {
    const question = await makeCall(run, agent, [calls[0], ...calls.slice(1)], clock);
    if (question) return { status: 'waiting', question };
  } else if (record.final) await endWith(run, agent, record.final);
  else if (record.queue.length > 0) await run.deliverQueue();
  else if (events.at(-1)?.message.role === 'assistant') return conclude(run, agent, events);
  else {
    const steps = record.options.maxSteps ?? agent.maxSteps ?? MAX_STEPS;
    const taken = events.filter(
      (event) => event.run === state.id && event.message.role === 'assistant',
    ).length;
    if (taken >= steps) throw limitReached(run, `${steps} steps`);
    await takeStep(run, agent, signal);
  }
  return undefined;
}

async function endWith(
  run: LiveRun,
  agent: Agent,
  { tag, text }: { tag: string; text: string },
): Promise<void> {
  run.state.text = text;
  await run.append({ tag, author: agent.name, message: { role: 'assistant', text, toolCalls: [] } });
  run.record.final = undefined;
  run.save();
}

async function conclude(
  run: LiveRun,
  agent: Agent,
  events: ConversationEvent[],
): Promise<Outcome | undefined> {
  const { record, state } = run;
  if (state.text === '' && state.suggestions.length === 0)
    run.warn('The model ended without an answer or a suggestion.');
  const check = record.options.until ?? agent.until;
  const faults = [
    ...(check ? faultsOf(check, record.proposedText ?? state.text, state.suggestions.length > 0) : []),
    ...run.directions.flatMap((direction) => direction.faults?.() ?? []),
  ];
  if (faults.length === 0) return { status: 'done' };

  const attempts = 1 + events.filter(({ tag }) => tag.startsWith(`${state.id}/check/`)).length;
  if (attempts >= (check?.attempts ?? ATTEMPTS)) {
    throw new LoreloomError(
      'invalid',
      `After ${attempts} ${attempts === 1 ? 'attempt' : 'attempts'} the work of ${agent.name} did not pass its check: ${faults.join('; ')}. Retry, or swap the model.`,
    );
  }
  const text = checkFailed.trim().replace('{{faults}}', () => faults.join('; '));
  await run.append({
    tag: `${state.id}/check/${attempts}`,
    author: 'loreloom',
    message: { role: 'user', text },
  });
  return undefined;
}

function limitReached({ state }: LiveRun, limit: string): LoreloomError {
  return new LoreloomError(
    'too_large',
    `${state.agent} reached its limit of ${limit}. Retry to let it carry on.`,
  );
}
