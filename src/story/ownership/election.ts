import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { withProcessLock } from '../../documents/file-locks';
import { prepareStoreFolder, STORE_FOLDER } from '../../documents/store-folder';
import { LoreloomError, systemCode } from '../../errors';
import type { StoryEvent } from '../api';
import { OwnedStory, type OwnerOptions } from '../owned-story';
import { Guest } from './guest';
import { livesOutOfReach, newCard, readCard, removeCard, writeCard, type OwnerCard } from './owner-card';
import { OwnerSocket } from './owner-socket';
import type { Call } from './protocol';

type Emit = (event: StoryEvent) => void;

/** This process's way into a story: as its owner, or as a guest of the owner. */
export interface Seat {
  call: Call;
  close(): Promise<void>;
  owned?: OwnedStory;
  ended?: Promise<void>;
}

/** Joins the folder's owner, or becomes the owner if there is none alive. */
export async function takeSeat(
  root: string,
  emit: Emit,
  options: OwnerOptions & { watch: boolean },
): Promise<Seat> {
  const storeFolder = prepareStoreFolder(root);
  const seat = await withProcessLock(join(storeFolder, 'election.lock'), STORE_FOLDER, async () => {
    const card = readCard(root, storeFolder);
    return (
      (card && (await visit(root, card, storeFolder, emit))) ?? becomeOwner(root, storeFolder, emit, options)
    );
  });
  if (options.watch) await seat.owned?.watch();
  return seat;
}

async function visit(
  root: string,
  card: OwnerCard,
  storeFolder: string,
  emit: Emit,
): Promise<Seat | undefined> {
  try {
    return await Guest.connect(card, emit);
  } catch (error) {
    // An owner takes its card down after closing the store, and before closing its socket.
    if (!readCard(root, storeFolder)) return undefined;
    if (systemCode(error) === 'ECONNREFUSED') {
      rmSync(card.socket, { force: true });
      return undefined;
    }
    if (systemCode(error) === 'ENOENT' && !livesOutOfReach(card, storeFolder)) return undefined;
    throw new LoreloomError(
      'unavailable',
      `Another program (process ${card.pid}) has this story open but does not answer. Close it and try again.`,
      { cause: error },
    );
  }
}

async function becomeOwner(
  root: string,
  storeFolder: string,
  emit: Emit,
  options: OwnerOptions,
): Promise<Seat> {
  const card = newCard(root);
  const socket: OwnerSocket = new OwnerSocket(card, (...request) => owned.call(...request));
  const owned: OwnedStory = await OwnedStory.open(root, storeFolder, options, (event) => {
    emit(event);
    socket.broadcast(event);
  });
  const close = async () => {
    try {
      await socket.finishRequests();
      await owned.close();
    } finally {
      removeCard(storeFolder);
      await socket.close();
    }
  };
  try {
    await socket.listen();
    writeCard(storeFolder, card);
  } catch (error) {
    await close();
    throw error;
  }
  return { call: (command, input) => owned.call(command, input), close, owned };
}
