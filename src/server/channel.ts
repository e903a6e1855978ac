import { OutgoingMessage, type Connection } from '@hocuspocus/server';
import { LoreloomError } from '../errors';
import type { Peer, ServerMessage } from '../sharing/protocol';
import type { Gate } from './gate';
import type { Journal } from './journal';

/** What one client writes to one document. Each update is acknowledged once, in order, when it is durable. */
export class Channel {
  /**
   * While set, updates are passed over, because the client's state is on its way and will hold them: at first, and
   * after one that builds on something unknown here.
   */
  private awaitsState = true;
  private isStateAsked = false;
  /** Answers that are due when all before them is durable. */
  private owed: (() => void)[] = [];
  private refusal: ServerMessage | undefined;

  constructor(
    readonly connection: Connection<{ peer: Peer }>,
    private readonly gate: Gate,
    private readonly journal: Journal,
  ) {}

  get isOpen(): boolean {
    return this.connection.document.hasConnection(this.connection);
  }

  /** Hocuspocus answers a client's request for the document with a request of its own. */
  requested(): void {
    this.isStateAsked = true;
  }

  async receive(kind: 'state' | 'update', update: Uint8Array, isWanted: () => boolean): Promise<void> {
    if (this.refusal) return;
    if (kind === 'state' || !this.awaitsState) {
      const { context, document } = this.connection;
      try {
        const offer = await this.gate.prepare(context.peer, document, update);
        if (!isWanted() || !this.isOpen) return;
        // What is missing from a state is missing from the client's own text too.
        this.awaitsState = !this.gate.admit(offer) && kind === 'update';
        this.isStateAsked = false;
      } catch (error) {
        if (!(error instanceof LoreloomError) || (error.code !== 'forbidden' && error.code !== 'invalid')) {
          throw error;
        }
        this.refusal = { type: 'refused', code: error.code, message: error.message };
        this.owed = [];
        this.say(this.refusal);
        return;
      }
    }
    this.answer(this.acknowledge);
  }

  flush(id: string): void {
    if (this.refusal) this.say(this.refusal);
    else this.answer(() => this.say({ type: 'flushed', id }));
  }

  say(message: ServerMessage): void {
    this.connection.sendStateless(JSON.stringify(message));
  }

  /** How many answers wait for a state that has not come. */
  get backlog(): number {
    return this.owed.length;
  }

  private readonly acknowledge = () => this.send((message) => message.writeSyncStatus(true));

  private answer(reply: () => void): void {
    this.owed.push(reply);
    if (this.awaitsState) {
      if (this.isStateAsked) return;
      this.isStateAsked = true;
      return this.send((message) =>
        message.createSyncMessage().writeFirstSyncStepFor(this.connection.document),
      );
    }
    const due = this.owed.splice(0);
    void this.journal.saved().then((isSaved) => {
      if (isSaved && this.isOpen) for (const send of due) send();
    });
  }

  private send(write: (message: OutgoingMessage) => OutgoingMessage): void {
    this.connection.send(write(new OutgoingMessage(this.connection.messageAddress)).toUint8Array());
  }
}
