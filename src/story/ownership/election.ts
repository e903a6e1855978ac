import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { prepareStoreFolder } from '../../documents/store-folder';
import { LoreloomError, systemCode } from '../../errors';
import { Guest } from './guest';
import { livesOutOfReach, readCard, withElectionLock, type OwnerCard } from './owner-card';
import { OwnerSeat } from './owner-seat';
import { isEditor, type Emit, type Seat, type SeatOptions } from './seat';

/** How long a hand-over is waited for. After that an editor starts as a guest, and the others stop holding back. */
const HAND_OVER_MS = 3000;

/** A dying owner's socket drops connections for a moment before it refuses them. */
const DROPPED = { tries: 20, pauseMs: 10 };

/** Joins the folder's owner, or becomes the owner if there is none alive. */
export async function takeSeat(root: string, emit: Emit, options: SeatOptions): Promise<Seat> {
  const storeFolder = prepareStoreFolder(root);
  const { seat, card } = await withElectionLock(storeFolder, async () => {
    const card = readCard(root, storeFolder);
    const guest =
      card &&
      (await visit(root, card, storeFolder, () => Guest.connect(card, emit, outranks(options, card))));
    return { card, seat: guest ?? (await OwnerSeat.open(root, storeFolder, emit, options)) };
  });
  if (seat instanceof OwnerSeat) await seat.ready;
  else if (card?.yields && outranks(options, card)) {
    const hasLeft = await Promise.race([seat.ended, sleep(HAND_OVER_MS, undefined, { ref: false })]);
    if (hasLeft) return takeSeat(root, emit, options);
  }
  return seat;
}

/** Such a guest asks for the story in the way that an editor does. */
function outranks(options: SeatOptions, owner: OwnerCard): boolean {
  return isEditor(options) || (options.firesSchedules === true && owner.isCaretaker === true);
}

/** Lets the editor for which an owner has left win the election. */
export async function waitForEditor(root: string): Promise<void> {
  const storeFolder = prepareStoreFolder(root);
  const deadline = Date.now() + HAND_OVER_MS;
  while (!readCard(root, storeFolder) && Date.now() < deadline) await sleep(20);
}

async function visit(
  root: string,
  card: OwnerCard,
  storeFolder: string,
  connect: () => Promise<Guest>,
): Promise<Guest | undefined> {
  for (let tries = 1; ; tries++) {
    try {
      return await connect();
    } catch (error) {
      const code = systemCode(error);
      // An owner takes its card down after closing the store, and before closing its socket.
      if (!readCard(root, storeFolder)) return undefined;
      // Only the card's own socket can say that its owner is dead. Two owners would ruin the store.
      if (code === 'ECONNREFUSED' && (error as { address?: string }).address === card.socket) {
        rmSync(card.socket, { force: true });
        return undefined;
      }
      if (code === 'ENOENT' && !livesOutOfReach(card, storeFolder)) return undefined;
      if (tries >= DROPPED.tries || (code !== 'ECONNRESET' && code !== 'EPIPE')) {
        throw new LoreloomError(
          'unavailable',
          `Another program (process ${card.pid}) has this story open but does not answer. Close it and try again.`,
          { cause: error },
        );
      }
    }
    await sleep(DROPPED.pauseMs);
  }
}
