import { expect } from 'vitest';
import { storyFolder } from './folders';
import { modelServer } from './model-server';
import { openFolder } from './story';

export const DRAFT = '# One\n\nRain fell. The door was blue. Nobody came.\n\n# Two\n\nSnow fell.\n';

export const MODELS = ['openai:gpt-4o', 'anthropic:claude-sonnet-4-5', 'google:gemini-2.5-flash'];

export const proposal = (find, replacement, reason = 'Colder') => ({
  name: 'propose_edit',
  input: { edits: [{ op: 'replaceText', file: 'DRAFT.md', find, with: replacement }], reason },
});

/** A story whose agents talk to a loopback model server. */
export async function agentStory({ files = {}, env = {}, ...options } = {}) {
  const server = await modelServer();
  const environment = { ...server.env, LORELOOM_MODEL: MODELS[0], LORELOOM_RETRIES: '0', ...env };
  const s = await openFolder(storyFolder({ 'DRAFT.md': DRAFT, ...files }), { env: environment, ...options });
  return { ...withAgents(s), server, env: environment };
}

export function withAgents(s) {
  const events = [];
  s.story.on((event) => event.type === 'run' && events.push(event));
  const now = async ({ id }) => (await s.call('runs')).runs.find((run) => run.id === id);
  return {
    ...s,
    events,
    now,
    run: (input = {}) => s.call('run', { agent: 'editor', prompt: 'Make it colder.', ...input }),
    start: (input = {}) => s.call('startRun', { agent: 'editor', prompt: 'Make it colder.', ...input }),
    steer: ({ id }, action, more = {}) => s.call('intervene', { run: id, action, ...more }),
    finals: ({ id }) => events.filter((event) => event.run === id && event.kind === 'final'),
    /** The conversation as "role: text" lines; a tool call or result shows as the tool's name. */
    async said({ session }) {
      const { turns } = await s.call('conversation', { session });
      const text = (message) =>
        message.name ?? (message.text || message.toolCalls.map(({ name }) => name).join());
      return turns.map(({ message, shown }) => `${message.role}: ${shown ?? text(message)}`);
    },
    async until(run, status) {
      await expect.poll(async () => (await now(run)).status).toBe(status);
      return now(run);
    },
  };
}
