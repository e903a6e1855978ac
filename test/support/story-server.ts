import { onTestFinished } from 'vitest';
import { startServer, type ServerOptions } from '../../src/server/server';
import { newToken } from '../../src/server/tokens';
import type { InvitedRole } from '../../src/sharing/protocol';
import { invite, revoke } from '../../src/sharing/server-requests';
import { storyFolder } from './folders';

/** An empty story's server in this process, on a free loopback port, closed when the running test ends. */
export async function storyServer(options: Partial<ServerOptions> = {}) {
  const { folder = storyFolder({}), ownerToken: token = newToken() } = options;
  const warnings: string[] = [];
  const settings = {
    port: 0,
    warn: (message) => warnings.push(message),
    ...options,
    folder,
    ownerToken: token,
  };
  let server = await startServer(settings);
  onTestFinished(() => server.close());
  const { url, port, story } = server;
  const owner = () => ({ url: server.localUrl, token });
  return {
    url,
    port,
    story,
    token,
    folder,
    warnings,
    localUrl: server.localUrl,
    invite: (role: InvitedRole, name = `Guest who may ${role}`) => invite(owner(), { name, role }),
    revoke: (id: string) => revoke(owner(), id),
    stop: () => server.close(),
    /** Again at the same address, with the same data unless another folder is named. */
    async start(changes: Partial<ServerOptions> = {}) {
      server = await startServer({ ...settings, port, ...changes });
    },
  };
}
