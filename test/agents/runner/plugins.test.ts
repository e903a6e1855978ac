import { describe, expect, it } from 'vitest';
import { agentStory, proposal } from '../../support/agents';

describe('plugins', () => {
  it('nest in order around the agent, the model and the tools', async () => {
    const log = [];
    const around = (name, hook) => async (input, next) => {
      log.push(`${name}>${hook}`);
      const result = await next(input);
      log.push(`${name}<${hook}`);
      return result;
    };
    const plugin = (name) => ({
      aroundAgent: around(name, 'agent'),
      aroundModel: around(name, 'model'),
      aroundTool: around(name, 'tool'),
    });
    const s = await agentStory({ plugins: [plugin('a'), {}, plugin('b')] });
    s.server.reply({ toolCalls: [{ name: 'outline', input: {} }] });
    s.server.reply({ text: 'Done.' });
    await s.run();
    const nested = (hook, inner = []) => [`a>${hook}`, `b>${hook}`, ...inner, `b<${hook}`, `a<${hook}`];
    expect(log).toEqual(nested('agent', [...nested('model'), ...nested('tool'), ...nested('model')]));
  });

  it('can change a request and answer for a tool', async () => {
    const guard = {
      aroundModel: (request, next) => next({ ...request, system: `${request.system}\nHouse style.` }),
      aroundTool: async () => ({ output: 'Not on Sundays.', isError: true }),
    };
    const s = await agentStory({ plugins: [guard] });
    s.server.reply({ toolCalls: [proposal('blue', 'grey')] });
    s.server.reply({ text: 'Done.' });
    await s.run();
    expect(s.server.requests[1]).toMatchObject({
      text: expect.stringContaining('House style.'),
      toolResults: ['Not on Sundays.'],
    });
    expect(await s.open()).toEqual([]);
  });

  it.each([
    ['skip', async () => undefined, { status: 'skipped' }],
    ['fail', () => Promise.reject(new Error('No.')), { status: 'failed', error: { message: 'No.' } }],
  ])('can %s a run', async (_, aroundAgent, expected) => {
    const s = await agentStory({ plugins: [{ aroundAgent }] });
    const run = await s.run();
    expect([run, s.server.requests, s.finals(run).length]).toMatchObject([expected, [], 1]);
  });
});
