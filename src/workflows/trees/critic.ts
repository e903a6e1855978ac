// What may come between an agent and an action: its own second thoughts, then another agent's verdict.
import { z } from 'zod';
import { clip } from '../../agents/context/excerpt';
import { loadAgent } from '../../agents/definitions/load';
import type { CallContext, Direction, GivenTool } from '../../agents/direction';
import type { ToolResult } from '../../agents/plugin';
import type { LiveRun } from '../../agents/runner/live-run';
import { readInput } from '../../agents/tools/arguments';
import { LoreloomError } from '../../errors';
import { withoutNotes } from '../../markdown/private-notes';
import type { ToolCall } from '../../models/exchange';
import type { LiveNode } from '../engine/live-node';
import { delegate } from './delegated';
import { grantFrom } from './grant';
import { keep, literal, settingOf, specsAround, treePrompt } from './working';

/** The tools that change something, or suggest a change. */
export const ACTIONS = ['propose_edit', 'remember'];
export const CRITIC_TOOLS = ['outline', 'read_section', 'search', 'lookup_lore', 'load_skill'];
const REFUSALS_IN_A_ROW = 3;
const LONGEST_TASK = 8000;

const isAction = ({ name }: ToolCall, { agent }: CallContext): boolean =>
  ACTIONS.includes(name) && agent.tools.includes(name);

/** The actions of one reply are held back, and those of the next reply that has any go ahead. */
export function reflecting(node: LiveNode, { state }: LiveRun): Direction | undefined {
  if (!settingOf(specsAround(node), 'reflect')) return undefined;
  return {
    beforeCall(call, context) {
      if (!isAction(call, context)) return undefined;
      const last = node.record.working?.reflection;
      if (
        last?.run === state.id &&
        last.asked < state.steps &&
        (last.passed ?? state.steps) === state.steps
      ) {
        keep(node, { reflection: { ...last, passed: state.steps } });
        return undefined;
      }
      keep(node, { reflection: { run: state.id, asked: state.steps } });
      node.log('reflection', `${state.agent} was asked to think again before ${call.name}.`);
      return { output: treePrompt('reflect', { tool: call.name }), isError: false };
    },
  };
}

const approves = ({ record }: LiveNode): boolean =>
  record.status === 'skipped' ||
  (record.status === 'done' && record.working?.report?.outcome === 'succeeded');

async function hear(node: LiveNode, run: LiveRun, name: string, call: ToolCall, context: CallContext) {
  const { agent, receipt, signal } = context;
  const { model = run.state.model, name: critic } = await loadAgent(run.parts.story, name);
  signal.throwIfAborted();
  const task = clip(withoutNotes(run.state.task), LONGEST_TASK);
  const prompt = literal(
    treePrompt('review', { agent: agent.name, task, tool: call.name, input: call.input }),
  );
  const own = {
    model: node.workflow.record.model ?? model,
    critic: false,
    reflect: false,
    memory: false,
  } as const;
  const child = node.child(
    { id: 'critic', title: 'Critic', agent: critic, prompt, ...own },
    { key: `critic/${receipt}` },
  );
  const tools = CRITIC_TOOLS.filter((tool) => agent.tools.includes(tool));
  await delegate(child, grantFrom(run, agent, { purpose: 'critic', callId: call.id, tools }));
  return child.finish(signal);
}

/** No action goes ahead without a verdict, unless the writer skips the critic. */
function resultOf(node: LiveNode, run: LiveRun, critic: LiveNode, tool: string): ToolResult | undefined {
  const { status, error, working } = critic.record;
  if (error)
    throw new LoreloomError(error.code, `Its critic failed, so ${tool} was not done. ${error.message}`);
  const unsaid = status === 'skipped' ? 'The writer skipped the critic.' : 'The writer stopped the critic.';
  const reason = (status === 'done' ? working?.report?.text : undefined) ?? unsaid;
  node.log('critic', `${approves(critic) ? 'Approved' : 'Refused'} ${tool}: ${reason}`);
  if (approves(critic)) return undefined;
  const verdicts = [...node.children.values()].filter(
    ({ record: { grant, status } }) =>
      grant?.purpose === 'critic' && grant.run === run.state.id && status !== 'cancelled',
  );
  if (verdicts.length - 1 - verdicts.findLastIndex(approves) < REFUSALS_IN_A_ROW)
    return { output: treePrompt('refused', { tool, reason }), isError: true };
  const message = `Its critic refused ${REFUSALS_IN_A_ROW} times in a row. Redirect it, retry, or swap the model. The last reason: ${reason}`;
  node.log('limit', message);
  throw new LoreloomError('invalid', message);
}

export function criticised(node: LiveNode, run: LiveRun): Direction | undefined {
  const name = settingOf(specsAround(node), 'critic');
  if (!name) return undefined;
  return {
    beforeCall: async (call, context) =>
      isAction(call, context)
        ? resultOf(node, run, await hear(node, run, name, call, context), call.name)
        : undefined,
  };
}

function giveVerdict(node: LiveNode): GivenTool {
  const properties = { reason: { type: 'string' }, approve: { type: 'boolean' } };
  const schema = { type: 'object', properties, required: ['reason', 'approve'] };
  return {
    spec: { name: 'give_verdict', description: treePrompt('give_verdict'), schema },
    run(input) {
      const shape = {
        reason: z.string().default('No reason given.'),
        approve: z.union([z.boolean(), z.stringbool()]),
      };
      const { approve, reason } = readInput(input, shape);
      keep(node, { report: { outcome: approve ? 'succeeded' : 'failed', text: reason } });
      return { output: 'Received.', isError: false, final: `${approve ? 'Approved' : 'Refused'}: ${reason}` };
    },
  };
}

export function asCritic(node: LiveNode): Direction | undefined {
  if (node.record.grant?.purpose !== 'critic') return undefined;
  return {
    brief: () => treePrompt('critic'),
    tools: () => [giveVerdict(node)],
    beforeStep: () => node.record.working?.report && keep(node, { report: undefined }),
    faults: () => (node.isSettled || node.record.working?.report ? [] : [treePrompt('no_verdict')]),
  };
}
