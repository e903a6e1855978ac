import { LoreloomError } from '../errors';
import type { Exchange } from './exchange';
import { PEER } from './file-link';
import { isRenamedHere } from './outgoing';
import { snapshotOf, takeShared } from './own-copy';
import { fingerprintOf } from './own-side';
import { moveFile, removeFile } from './placing';
import type { FileEntry } from './protocol';

export interface HeldChange {
  /** It differs for each change, so that an approval is for what the writer saw. */
  id: string;
  fileId: string;
  file: string;
  message: string;
  mine: string;
  theirs: string;
}

/** Co-writers' changes to the files that govern agents. None reaches the folder before the writer approves it. */
export class HeldChanges {
  private readonly byFile = new Map<string, HeldChange>();

  constructor(private readonly exchange: Exchange) {}

  all(): HeldChange[] {
    return [...this.byFile.values()];
  }

  forget(id: string): void {
    this.byFile.delete(id);
  }

  /** Holds whatever the server's copy of the file would change here. */
  async weigh(id: string): Promise<void> {
    const { exchange } = this;
    const { folder, membership, host } = exchange.own;
    if (exchange.maySend(id)) await exchange.link(id);
    const entry = exchange.list.get(id);
    if (!entry) return;
    const target = entry.deleted ? undefined : folder.nameFor(entry.path);
    const file = this.localFile(id, entry);
    const document = file === undefined ? undefined : await host.documents.open(file);
    host.documents.persist();
    if (exchange.list.get(id)?.path !== entry.path) {
      exchange.again();
      return;
    }
    // The writer's own rename is on its way.
    if (file !== undefined && isRenamedHere(exchange, id) && exchange.mayList(file, entry.path)) return;

    const [mine, theirs] = [document?.text ?? '', entry.deleted ? '' : exchange.list.text(id)];
    const change = this.changeOf(id, entry);
    const judged = membership.judged.get(id);
    this.forget(id);
    if (file === target && mine === theirs) {
      if (judged?.change !== change || !folder.held.has(id)) await this.apply(id, entry);
      else if (!exchange.maySend(id)) membership.unsent.delete(id);
    } else if (judged?.change !== change) {
      const message = `${describe(file, target)} It governs agents, so nothing changes here until you approve.`;
      const name = target ?? file ?? entry.path;
      this.byFile.set(id, { id: `h${change.slice(0, 16)}`, fileId: id, file: name, message, mine, theirs });
    } else if (
      document &&
      !exchange.maySend(id) &&
      judged.text !== fingerprintOf(mine) &&
      folder.held.has(id)
    ) {
      membership.unsent.add(id);
      exchange.tell(
        `Your changes to ${document.file} stay here, because only the owner shares files that govern agents.`,
      );
    }
  }

  decide({ id: heldId, fileId: id, file }: HeldChange, isApproved: boolean): Promise<void> {
    const { own, list } = this.exchange;
    return this.exchange.inTurn(async () => {
      const entry = list.get(id);
      const change = entry && this.changeOf(id, entry);
      if (!entry || !change?.startsWith(heldId.slice(1))) {
        this.exchange.again();
        throw new LoreloomError('stale', `${file} has been changed again. Look at the new change first.`);
      }
      if (isApproved) await this.apply(id, entry);
      else own.membership.judged.set(id, { ...own.membership.judged.get(id), change });
      this.forget(id);
      this.exchange.again();
    });
  }

  /** What is applied is the server's copy as it stands at this call, whatever arrives during it. */
  private async apply(id: string, entry: FileEntry): Promise<void> {
    const { exchange } = this;
    const { folder, membership, host } = exchange.own;
    const snapshot = snapshotOf(exchange, id);
    const judged = { change: this.changeOf(id, entry), text: fingerprintOf(snapshot.text) };
    if (entry.deleted) await removeFile(exchange, id, undefined);
    else {
      const file = folder.nameFor(entry.path);
      const own = this.localFile(id, entry);
      if (folder.held.has(id)) await moveFile(exchange, id, entry.path);
      else if (own !== undefined && own !== file) await host.documents.shared.rename(own, file);
      if ((folder.held.get(id) ?? file) !== file || (folder.idOf(file) ?? id) !== id) {
        throw new LoreloomError(
          'stale',
          `Another shared file is still called ${file}. Decide on that one first.`,
        );
      }
      if (folder.held.has(id) && exchange.maySend(id)) {
        await host.documents.shared.receive(file, id, [snapshot.state], PEER);
      } else {
        const taken = membership.judged.get(id)?.text;
        await takeShared(exchange, id, file, `You approved a co-writer’s version of ${file}.`, {
          snapshot,
          isSpare: (text) => text === '' || fingerprintOf(text) === taken,
        });
        membership.unsent.delete(id);
        exchange.again();
      }
      membership.places.set(id, { file, path: entry.path });
    }
    membership.judged.set(id, judged);
  }

  /** The file that is shared under `id`, or else the writer's own at its path. */
  private localFile(id: string, { path }: FileEntry): string | undefined {
    const { folder } = this.exchange.own;
    if (folder.held.has(id)) return folder.held.get(id);
    const occupant = folder.occupantOf(path);
    return occupant !== undefined && folder.idOf(occupant) === undefined ? occupant : undefined;
  }

  private changeOf(id: string, { path, deleted }: FileEntry): string {
    return fingerprintOf(JSON.stringify([id, path, deleted ? null : this.exchange.list.text(id)]));
  }
}

function describe(file: string | undefined, target: string | undefined): string {
  if (file === undefined) return `A co-writer added ${target ?? ''}.`;
  if (target === undefined) return `A co-writer deleted ${file}.`;
  return file === target ? `A co-writer changed ${file}.` : `A co-writer renamed ${file} to ${target}.`;
}
