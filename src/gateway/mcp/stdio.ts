import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import { Session, type UseTool } from './session';

/** Serves one client on this process's standard streams, until it closes them or a signal comes. */
export async function serveStdio(useTool: UseTool): Promise<void> {
  const session = new Session(useTool);
  const ended = new Promise<void>((resolve) => {
    // After the first signal, another ends the process at once.
    const stop = () => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
    process.stdin.once('end', stop).once('close', stop);
    process.stdout.on('error', stop);
    session.server.onclose = stop;
  });
  session.server.onerror = ({ message }) =>
    process.stderr.write(`An MCP message was not understood: ${JSON.stringify(message.slice(0, 300))}\n`);
  await session.connect(new StdioServerTransport());
  await ended;
  await session.close();
  process.stdin.destroy();
}
