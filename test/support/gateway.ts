import { configurationOf } from '../../src/config/user-file';
import { openGateway } from '../../src/gateway/gateway';
import { agentStory } from './agents';
import { storyServer } from './story-server';

/** A story with loopback models, served as `serve` does it but on this thread. */
export async function gatewayStory({ files = {}, env = {}, ...options } = {}) {
  const s = await agentStory({ files, env, watch: true });
  let gateway;
  const served = await storyServer({
    folder: s.dir,
    gateway: (parts) => (gateway = openGateway({ ...parts, story: s.story, config: configurationOf(s.env) })),
    ...options,
  });
  const base = served.url.replace(/^ws/, 'http');
  return {
    ...s,
    served,
    gateway,
    base,
    token: served.token,
    tokenFor: async (role) => (await served.invite(role)).token,
    /** With `json`, a POST. The owner's token unless another is given; `null` sends none. */
    request: (path, { json, token = served.token, headers = {}, ...more } = {}) =>
      fetch(base + path, {
        ...(json !== undefined && { method: 'POST', body: JSON.stringify(json) }),
        headers: {
          ...(token !== null && { authorization: `Bearer ${token}` }),
          ...(json !== undefined && { 'content-type': 'application/json' }),
          ...headers,
        },
        ...more,
      }),
  };
}
