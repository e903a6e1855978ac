// The server that ships in the extension: `mcp.js DIR`. It holds no copy of the core, so it only ever joins an owner.
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Mutex } from 'async-mutex';
import { realPathOf } from '../../documents/paths';
import { STORE_FOLDER } from '../../documents/store-folder';
import { LoreloomError } from '../../errors';
import { Guest } from '../../story/ownership/guest';
import { readCard } from '../../story/ownership/owner-card';
import { OwnerLeft } from '../../story/ownership/seat';
import type { UseTool } from './session';
import { serveStdio } from './stdio';

/** For the next owner, when one has left with a call in hand. */
const PATIENCE = { tries: 20, pauseMs: 150 };

/** A link to whichever process has the story open, made again whenever it is needed. */
class OwnerLink {
  private readonly joining = new Mutex();
  private guest: Guest | undefined;

  constructor(private readonly dir: string) {}

  readonly useTool: UseTool = async (call) => {
    for (let tries = 0; tries < PATIENCE.tries; tries++) {
      const guest = await this.joining.runExclusive(async () => (this.guest ??= await this.join()));
      if (!guest && tries === 0) break;
      try {
        if (guest) return (await guest.call('outsideTool', call)) as Awaited<ReturnType<UseTool>>;
      } catch (error) {
        if (!(error instanceof OwnerLeft)) throw error;
      }
      await sleep(PATIENCE.pauseMs);
    }
    throw new LoreloomError(
      'unavailable',
      `The story in ${this.dir} is not open. Ask the writer to open that folder in VS Code, then try again.`,
    );
  };

  async close(): Promise<void> {
    await this.guest?.close();
  }

  private async join(): Promise<Guest | undefined> {
    const root = realPathOf(this.dir);
    const card = readCard(root, join(root, STORE_FOLDER));
    // An owner that was killed leaves its card behind, and nobody answers there.
    const guest = card && (await Guest.connect(card, () => undefined, false).catch(() => undefined));
    void guest?.ended.then(() => (this.guest = undefined));
    return guest;
  }
}

const [dir] = process.argv.slice(2);
if (dir === undefined) {
  process.stderr.write('Name the story’s folder after this program.\n');
  process.exitCode = 2;
} else {
  const link = new OwnerLink(resolve(dir));
  void serveStdio(link.useTool).finally(() => link.close());
}
