import { randomBytes } from 'node:crypto';
import { Mutex } from 'async-mutex';
import { LoreloomError } from '../errors';
import type { Invitation, InvitedRole, Peer } from '../sharing/protocol';
import type { Database, StoredInvitation } from './database';
import { hashOf, isSameHash, newToken } from './tokens';

const OWNER: Peer = { id: 'owner', name: 'Owner', role: 'owner' };

/** Who holds which token. The owner's is given at each start, and never stored. */
export class Access {
  private readonly ownerHash: string;
  private readonly turn = new Mutex();
  private stored: StoredInvitation[] = [];
  private nextReading: Promise<void> | undefined;

  constructor(
    private readonly database: Database,
    ownerToken: string,
    /** Called after each reading of the invitations. */
    private readonly refreshed: () => void,
  ) {
    this.ownerHash = hashOf(ownerToken);
  }

  /** Reads the invitations again, since another server may have changed them. */
  refresh(): Promise<void> {
    this.nextReading ??= this.turn.runExclusive(async () => {
      this.nextReading = undefined;
      this.stored = await this.database.invitations();
      this.refreshed();
    });
    return this.nextReading;
  }

  async identify(token: string): Promise<Peer | undefined> {
    const hash = hashOf(token);
    if (isSameHash(hash, this.ownerHash)) return OWNER;
    await this.refresh();
    const [found] = this.stored.filter((invitation) => isSameHash(hash, invitation.hash));
    return found && { id: found.id, name: found.name, role: found.role };
  }

  /** As of the latest reading. */
  isWelcome({ id, role }: Peer): boolean {
    return role === 'owner' || this.stored.some((invitation) => invitation.id === id);
  }

  async invitations(): Promise<Invitation[]> {
    await this.refresh();
    return this.stored.map(({ id, name, role, created }) => ({ id, name, role, created }));
  }

  async invite(name: string, role: InvitedRole): Promise<Invitation & { token: string }> {
    const invitation = { id: randomBytes(6).toString('hex'), name, role, created: Date.now() };
    const token = newToken();
    await this.database.addInvitation({ ...invitation, hash: hashOf(token) });
    return { ...invitation, token };
  }

  async revoke(id: string): Promise<Invitation> {
    const invitation = (await this.invitations()).find((candidate) => candidate.id === id);
    if (!invitation) {
      throw new LoreloomError('not_found', 'There is no such invitation. List them to see their ids.');
    }
    await this.database.removeInvitation(id);
    await this.refresh();
    return invitation;
  }
}
