import { workflowStory } from '../../support/workflows';

export const step = (id, more = {}) => ({ id, agent: 'ask', prompt: id, ...more });
export const tree = (kind, steps, more = {}) => ({ id: 't', kind, steps, ...more });
export const calls = (name, input) => ({ toolCalls: [{ name, input }] });
export const report = (outcome, answer) => calls('report_outcome', { outcome, answer });
export const split = (steps, more = {}) =>
  calls('split_goal', { goal: 'Do it', kind: 'sequence', steps, ...more });

export const agentFile = (settings) => `---\n${settings}\n---\n\nYou plan.\n`;
export const PLANNER = {
  'agents/planner.md': agentFile('tools: [outline, search, ask_writer, propose_edit, split_goal]'),
};

/** The first line of the conversation, which is the step's own prompt. */
export const taskOf = (request) =>
  request.body.messages.find(({ role }) => role === 'user').content.split('\n')[0];

/** `script` has the answers for each prompt in turn. After those, a model says "re: " and the prompt. */
export async function scripted(nodes, script = {}, options = {}) {
  const s = await workflowStory(nodes, options);
  s.server.answer((request) => script[taskOf(request)]?.shift() ?? { text: `re: ${taskOf(request)}` });
  return {
    ...s,
    tasks: () => s.server.requests.map(taskOf),
    sent: (task) => s.server.requests.filter((request) => taskOf(request) === task),
    lines: async (run, event) =>
      (await s.log(run)).filter((line) => line.event === event).map(({ text }) => text),
  };
}

export const HELD = { text: 'Still thinking about it', hold: true };
