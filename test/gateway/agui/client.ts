import { HttpAgent } from '@ag-ui/client';
import { EventSchemas } from '@ag-ui/core/schemas';
import { expect } from 'vitest';
import { gatewayStory } from '../../support/gateway';

/** A served story, and official clients for it. Their own verifier fails any run whose events are out of order. */
export async function aguiStory(options = {}) {
  const s = await gatewayStory(options);
  function client({ agent: name = 'editor', token = s.token, threadId = 'thread', ...more } = {}) {
    const headers = { authorization: `Bearer ${token}` };
    const agent = new HttpAgent({ url: `${s.base}/v1/agui/${name}`, headers, threadId, ...more });
    const self = {
      agent,
      /** Those of the latest request. */
      events: [],
      of: (type) => self.events.filter((event) => event.type === type),
      told: (name) =>
        self.events.filter((event) => event.name === `loreloom.${name}`).map(({ value }) => value),
      streamed: () =>
        self
          .of('TEXT_MESSAGE_CONTENT')
          .map(({ delta }) => delta)
          .join(''),
      shown: () =>
        agent.messages.map(
          ({ role, content, toolCalls }) =>
            `${role}: ${content || toolCalls.map((call) => call.function.name)}`,
        ),
      /** Resolves to the last event. */
      async run(parameters = {}) {
        const events = (self.events = []);
        await agent.runAgent(parameters, {
          onEvent: ({ event }) => void events.push(structuredClone(event)),
        });
        for (const event of events) expect(EventSchemas.safeParse(event).error).toBeUndefined();
        return events.at(-1);
      },
      say(content, parameters?) {
        agent.addMessage({ id: crypto.randomUUID(), role: 'user', content });
        return self.run(parameters);
      },
      resume: (status, payload?) => [{ interruptId: agent.pendingInterrupts[0].id, status, payload }],
    };
    return self;
  }
  return { ...s, client, latest: async () => (await s.call('runs')).runs[0] };
}
