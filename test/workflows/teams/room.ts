import { expect } from 'vitest';
import { workflowStory } from '../../support/workflows';

/** Each member has a model of its own name, so that a test can answer for it and count its requests. */
export const member = (name, more = {}) => ({ agent: 'ask', name, model: `openai:${name}`, ...more });
export const call = (name, task = `Task for ${name}.`) => ({ name: `call_${name}`, input: { task } });
export const calls = (...toolCalls) => ({ toolCalls });
export const handOff = (to, message = `Over to ${to}.`, more = {}) =>
  calls({ name: 'hand_off', input: { to, message, ...more } });

export const team = (more = {}) => ({
  id: 'room',
  kind: 'team',
  model: 'openai:boss',
  prompt: 'Fix the middle.',
  members: [member('ann'), member('bob')],
  ...more,
});

export const swarm = (more = {}) => ({
  id: 'ring',
  kind: 'swarm',
  prompt: 'Fix the middle.',
  members: [member('ann'), member('bob'), member('cat')],
  ...more,
});

/** `script` gives each model's replies in order, where a string is a plain answer. The last is repeated. */
export async function roomStory(node, script = {}, options = {}) {
  const s = await workflowStory([node].flat(), options);
  const to = (model) => s.server.requests.filter((request) => request.model === model);
  const models = { ann: ['ann is done'], bob: ['bob is done'], cat: ['cat is done'], ...script };
  for (const [model, replies] of Object.entries(models)) {
    s.server.answer(model, () => {
      const reply = replies[Math.min(to(model).length, replies.length) - 1];
      return typeof reply === 'string' ? { text: reply } : reply;
    });
  }
  return {
    ...s,
    to,
    order: () => s.server.requests.map(({ model }) => model).join(' '),
    /** The model's latest request, once its reply has reached its hold. */
    async held(model) {
      await expect.poll(() => to(model).at(-1)?.isHeld, { interval: 5 }).toBe(true);
      return to(model).at(-1);
    },
  };
}

export const slow = (text) => ({ text, hold: true });
