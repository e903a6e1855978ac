// The commands on agents, their runs and their conversations.
import { z } from 'zod';
import { checkSchema } from '../agents/definitions/check-schema';
import { contextShape } from '../agents/definitions/context-schema';
import { listAgents, loadAgent } from '../agents/definitions/load';
import type { BudgetMeter } from '../agents/run';
import { switchSplices } from '../agents/tools/switches';
import { spellingOnDisk } from '../documents/paths';
import { WRITER } from '../documents/shared-text';
import type { AgentCommands } from './api';
import { nothing, words, type StoryParts, type Table } from './command-table';
import { shownSwitches } from './reach/switches';

const session = words.max(200);
const ofSession = z.strictObject({ session });
const offset = z.int().nonnegative();

const selection = z
  .strictObject({ file: z.string(), from: offset, to: offset })
  .refine(({ from, to }) => from <= to, 'must not end before it starts');

export const cursorSchema = z.union([
  selection,
  z.strictObject({ file: z.string(), line: z.int().positive() }),
]);

export const remoteSchema = z.strictObject({
  sender: words.max(200),
  role: z.enum(['suggest', 'write', 'owner']),
});

const runInput = z.strictObject({
  agent: words,
  prompt: words,
  model: words.optional(),
  session: session.optional(),
  selection: cursorSchema.optional(),
  instruction: words.optional(),
  history: z.array(z.strictObject({ role: z.enum(['user', 'assistant']), text: words })).optional(),
  maxSteps: z.int().positive().optional(),
  maxSeconds: z.number().positive().optional(),
  until: checkSchema.optional(),
  remote: remoteSchema.optional(),
  ...z.object(contextShape).partial().shape,
});

const intervention = z.discriminatedUnion('action', [
  z.strictObject({ run: z.string(), action: z.enum(['pause', 'resume', 'stop', 'retry']) }),
  z.strictObject({ run: z.string(), action: z.enum(['redirect', 'inject']), text: words }),
  z.strictObject({ run: z.string(), action: z.literal('swapModel'), model: words }),
]);

const done = () => ({});

export const AGENT_COMMANDS: Table<AgentCommands> = {
  agents: {
    input: nothing,
    run: async ({ agents, host }) => ({ agents: await listAgents(agents.story), model: host.defaultModel() }),
  },
  startRun: {
    input: runInput,
    run: async ({ runner, host }, input) => (await runner.start(input, host)).view,
  },
  run: { input: runInput, run: ({ runner, host }, input) => runner.run(input, host) },
  message: {
    input: z.strictObject({ session, text: words, agent: words.optional(), remote: remoteSchema.optional() }),
    run: async ({ runner, host }, input) =>
      (await runner.message(input.session, input.text, input.agent, host, undefined, input.remote)).view,
  },
  intervene: {
    input: intervention,
    run: ({ runner, host }, input) => runner.intervene(input.run, input, host),
  },
  pauseAll: { input: nothing, run: (parts) => holdAll(parts, 'pause') },
  resumeAll: { input: nothing, run: (parts) => holdAll(parts, 'resume') },
  runs: {
    input: ofSession.partial(),
    async run(parts, input) {
      const budgets = await metersOf(parts);
      const runs = parts.runner.schedule.runs.filter(
        ({ state }) => (input.session ?? state.session) === state.session,
      );
      return { runs: runs.map((run) => run.view).reverse(), totals: parts.agents.ledger.totals, budgets };
    },
  },
  steps: {
    input: z.strictObject({ run: z.string() }),
    run: ({ runner, agents }, { run }) => ({ steps: agents.log.steps(runner.find(run).state.id) }),
  },
  tools: { input: nothing, run: shownSwitches },
  setTool: {
    input: z.strictObject({ name: z.string(), enabled: z.boolean() }),
    async run({ documents }, { name, enabled }) {
      const origin = { ...WRITER, reason: `Switched ${name} ${enabled ? 'on' : 'off'}` };
      await documents.change([spellingOnDisk(documents.root, 'TOOLS.json')], origin, ({ text, index }) => {
        const splices = switchSplices(text, name, enabled);
        return { splices, index: index.apply(splices) };
      });
      return {};
    },
  },
  conversations: {
    input: nothing,
    async run({ runner, agents }) {
      await runner.expire();
      const heads = await agents.conversations.list();
      return {
        conversations: heads.map(({ id, title, agent, updated, deleted }) => ({
          session: id,
          title,
          agent,
          updated,
          deleted,
        })),
      };
    },
  },
  conversation: {
    input: ofSession,
    async run({ agents: { conversations } }, input) {
      const { summary } = await conversations.head(input.session);
      const events = await conversations.read(input.session);
      const turns = events.map(({ id, time, author, run, message, shown }) => ({
        id,
        time,
        author,
        run,
        message,
        shown,
      }));
      return { turns, summary: summary?.text, state: await conversations.state(input.session) };
    },
  },
  setState: {
    input: z.strictObject({
      session,
      scope: z.enum(['app', 'user', 'conversation']),
      values: z.record(z.string(), z.json()),
    }),
    run: ({ agents }, input) =>
      agents.conversations.setState(input.session, input.scope, input.values).then(done),
  },
  deleteConversation: {
    input: ofSession,
    async run({ runner, agents, host }, input) {
      await agents.conversations.setDeleted(input.session, true);
      const unfinished = runner.schedule.unfinished(input.session);
      await Promise.all(unfinished.map(({ state }) => runner.intervene(state.id, { action: 'stop' }, host)));
      agents.emit({ type: 'agents' });
      return {};
    },
  },
  restoreConversation: {
    input: ofSession,
    async run({ agents }, input) {
      await agents.conversations.setDeleted(input.session, false);
      agents.emit({ type: 'agents' });
      return {};
    },
  },
};

function holdAll({ runner, workflows, host }: StoryParts, action: 'pause' | 'resume') {
  return Promise.all([runner.interveneAll(action, host), workflows.holdAll(action, host)]).then(done);
}

async function metersOf({ agents: { story, budgets }, host }: StoryParts): Promise<BudgetMeter[]> {
  const meters = budgets.metersOf(host.dailyBudget());
  for (const { name, file, problem } of await listAgents(story)) {
    // Only a file of the writer's can set a budget.
    if (file !== undefined && problem === undefined) {
      meters.push(...budgets.metersOf((await loadAgent(story, name)).budget, name));
    }
  }
  return meters;
}
