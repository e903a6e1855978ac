// A lock that the system itself releases when its process ends, so a killed server leaves nothing to wait for.
import { once } from 'node:events';
import { closeSync, constants, openSync } from 'node:fs';
import { createServer } from 'node:net';
import { LoreloomError, systemCode } from '../errors';
import { hashOf } from './tokens';

/** macOS and the BSDs lock a file as it is opened with this flag. */
const O_EXLOCK = 0x20;

/** Returns the function that releases the database at this real path. */
export async function becomeSoleServer(path: string): Promise<() => void> {
  const name = `loreloom-server-${hashOf(path).slice(0, 32)}`;
  try {
    if (process.platform === 'linux') return await holdSocket(`\0${name}`);
    if (process.platform === 'win32') return await holdSocket(`\\\\.\\pipe\\${name}`);
    const { O_CREAT, O_RDWR, O_NONBLOCK } = constants;
    const file = openSync(`${path}.held`, O_CREAT | O_RDWR | O_NONBLOCK | O_EXLOCK);
    return () => closeSync(file);
  } catch (error) {
    if (!['EADDRINUSE', 'EAGAIN'].includes(systemCode(error) ?? '')) throw error;
    throw new LoreloomError(
      'unavailable',
      'This story is already being shared, by another window or by "loreloom serve". Stop that first.',
    );
  }
}

async function holdSocket(name: string): Promise<() => void> {
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(name).unref(), 'listening');
  return () => server.close();
}
