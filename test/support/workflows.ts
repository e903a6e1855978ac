import { expect } from 'vitest';
import { agentStory, withAgents } from './agents';

export const FILE = 'workflows/test.json';

/** A story with one workflow. Unless a test says otherwise, a model answers "re: " and the first line of its prompt. */
export async function workflowStory(nodes, { files = {}, settings = {}, ...options } = {}) {
  const workflow = JSON.stringify({ name: 'Test', ...settings, nodes });
  const s = await agentStory({ files: { [FILE]: workflow, ...files }, ...options });
  s.server.answer((request) => ({ text: `re: ${promptOf(request).split('\n')[0]}` }));
  return withWorkflows(s, s.server);
}

/** The last thing that the writer or the workflow said in a request to an OpenAI model. */
export const promptOf = (request) => request.body.messages.findLast(({ role }) => role === 'user').content;

export const statuses = (run) =>
  Object.fromEntries(Object.entries(run.nodes).map(([path, { status }]) => [path, status]));

export function withWorkflows(s, server) {
  const look = ({ id }) => s.call('workflowRun', { run: id });
  return {
    ...s,
    server,
    look,
    /** Runs it until it rests. */
    work: (input = {}) => s.call('workflow', { file: FILE, ...input }),
    begin: (input = {}) => s.call('startWorkflow', { file: FILE, ...input }),
    /** Steers a node, or with `undefined` the whole run, and waits until it rests unless `more.wait` is false. */
    tell: ({ id }, node, action, more = {}) =>
      s.call('steerWorkflow', { run: id, node, action, wait: true, ...more }),
    log: async ({ id }) => (await s.call('workflowLog', { run: id })).entries,
    /** The first line of each request's prompt, in order. */
    asked: () => server.requests.map((request) => promptOf(request).split('\n')[0]),
    async reach(run, path, status) {
      await expect.poll(async () => (await look(run)).nodes[path]?.status).toBe(status);
      return look(run);
    },
    reopen: async (changes?) => withWorkflows(withAgents(await s.reopen(changes)), server),
  };
}
