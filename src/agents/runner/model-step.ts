import { messageOf } from '../../errors';
import type { ModelProgress, ModelReply, ModelRequest, Usage } from '../../models/exchange';
import { addUsage, NO_USAGE } from '../../models/usage';
import { briefingOf } from '../context/briefing';
import { historyIn, rejectionsIn } from '../context/history';
import { systemPrompt } from '../context/prompt';
import { addSeen } from '../context/seen';
import { StoryView } from '../context/story-view';
import type { Agent } from '../definitions/agent';
import { nest } from '../plugin';
import type { Step } from '../run';
import { toolSpecs } from '../tools/toolbox';
import { LiveDraft } from './live-draft';
import type { LiveRun } from './live-run';
import { givenTools } from './tool-calls';

const OUTPUT_TOKENS = 8192;

const HISTORY_CUT =
  'Some earlier answers in this conversation drew on later chapters or other sources, so the agent was not shown them.';

/** Asks the model what comes next in the conversation, and adds its reply. An unfinished reply adds nothing. */
export async function takeStep(run: LiveRun, agent: Agent, signal: AbortSignal): Promise<void> {
  const { parts, state, record } = run;
  const request = await requestFor(run, agent);
  signal.throwIfAborted();
  for (const direction of run.directions) direction.beforeStep?.();

  const [cap] = run.directions.flatMap((direction) => direction.cap?.() ?? []);
  const spender = { agent: agent.name, own: agent.budget, shared: run.host.dailyBudget(), cap };
  const charge = (model: string, usage: Usage) => {
    state.usage = addUsage(state.usage, usage);
    for (const warning of parts.budgets.charge(spender, model, usage)) run.warn(warning);
  };
  const core = (wanted: ModelRequest) =>
    parts.budgets.within(spender, wanted, signal, (capped, outputLeft) =>
      send(run, capped, { signal, outputLeft }, charge),
    );
  const layers = parts.plugins.map(
    (plugin) => (each: ModelRequest, next: typeof core) => plugin.aroundModel?.(each, next, run.view),
  );

  addSeen(record.seen, record.reading ?? {});
  record.reading = undefined;
  state.steps++;
  run.save();
  const { message, finish } = await nest(layers, core)(request);
  if (finish === 'length' && message.toolCalls.length === 0) {
    run.warn('The answer was cut short by the limit on its length.');
  }
  run.live = undefined;
  if (message.text.trim() !== '') state.text = message.text;
  run.save();
  await run.append({ tag: `${state.id}/step/${state.steps}`, author: agent.name, message });
}

/** All of it is read afresh, so that what the writer has just corrected holds from this request on. */
async function requestFor(run: LiveRun, agent: Agent): Promise<ModelRequest> {
  const { parts, state, record } = run;
  const view = await StoryView.of(parts.story, agent, record.focus);
  const { summary, messages, isCut } = await historyIn(
    view,
    await parts.conversations.context(state.session),
  );
  if (isCut && !state.warnings.includes(HISTORY_CUT)) run.warn(HISTORY_CUT);
  const briefs = await Promise.all(
    run.directions.map(async (direction) => (await direction.brief?.(view)) ?? ''),
  );
  return {
    model: state.model,
    system: await systemPrompt(agent, view, {
      instruction: record.options.instruction,
      briefs,
      rejections: await rejectionsIn(view, parts.rejectionsOf(agent.name), () => parts.log.load()),
      summary,
      briefing: (await briefingOf(view)).text,
    }),
    messages,
    tools: await toolSpecs(agent, parts.story, await givenTools(run, agent)),
    maxOutputTokens: agent.maxOutputTokens ?? OUTPUT_TOKENS,
  };
}

async function send(
  run: LiveRun,
  request: ModelRequest,
  { signal, outputLeft }: { signal: AbortSignal; outputLeft: () => number },
  charge: (model: string, usage: Usage) => void,
): Promise<ModelReply> {
  const { parts, state, host } = run;
  const step: Step = { number: state.steps, model: request.model, started: Date.now() };
  const draft = new LiveDraft(run);
  const spend = (usage: Usage) => {
    step.usage = addUsage(step.usage ?? NO_USAGE, usage);
    charge(request.model, usage);
  };
  const { directions } = run;
  const onProgress = (progress: ModelProgress) => {
    draft.hear(progress);
    if (progress.type !== 'toolInput' || request.tools.some(({ name }) => name === progress.name))
      for (const direction of directions) direction.onProgress?.(progress);
    if (progress.type === 'spent') spend(progress.usage);
    if (progress.type !== 'sent') return;
    step.sent = progress.body;
    parts.log.saveStep(state.id, step);
  };
  try {
    const reply = await parts.models.stream(request, { host, signal, onProgress, outputLeft });
    step.reply = reply.message;
    spend(reply.usage);
    return reply;
  } catch (error) {
    step.problem = signal.aborted ? 'Interrupted before the reply was complete.' : messageOf(error);
    throw error;
  } finally {
    draft.end();
    parts.log.together(() => {
      parts.log.saveStep(state.id, step);
      run.save();
    });
  }
}
