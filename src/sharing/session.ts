import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { LoreloomError, messageOf } from '../errors';
import { Connection, type Address } from './connection';
import { Exchange, type SessionMemory } from './exchange';
import type { OwnSide } from './own-side';
import type { Presence } from './presence';
import { refusalError, type Welcome } from './protocol';
import { readFolder } from './reconcile';

const RETRY_MS = { first: 200, longest: 5000 };

/** This story's place at one server: it connects, and connects again, until it is refused or stopped. */
export class Session {
  state: 'connecting' | 'connected' | 'offline' | 'refused' = 'connecting';
  problem: LoreloomError | undefined;
  exchange: Exchange | undefined;

  private readonly memory: SessionMemory = { refused: new Set(), told: new Set() };
  private readonly events = new EventEmitter().setMaxListeners(0);
  private readonly running: Promise<void>;
  private connection: Connection | undefined;
  private pause = new AbortController();
  private isStopped = false;

  constructor(
    readonly address: Address,
    private readonly own: OwnSide,
    private readonly presence: Presence,
  ) {
    this.running = this.run();
  }

  /** Resolves once the first try has come to something. */
  async started(): Promise<void> {
    while (this.state === 'connecting' && !this.isStopped) await once(this.events, 'state');
  }

  /** Resolves once everything is exchanged, by this connection or a later one. */
  async settle(signal: AbortSignal): Promise<void> {
    // Someone is waiting, so the next try is now.
    this.pause.abort();
    while (!signal.aborted && !this.isStopped && this.state !== 'refused') {
      const round = new AbortController();
      const signals = AbortSignal.any([signal, round.signal]);
      const interrupted = once(this.events, 'state', { signal: signals }).then(
        () => false,
        () => false,
      );
      const exchange = this.state === 'connected' ? this.exchange : undefined;
      const settled = exchange?.settle().then(
        () => true,
        (error: unknown) => {
          if (exchange.connection.isEnded) return interrupted;
          throw error;
        },
      );
      if (await Promise.race([interrupted, settled ?? interrupted]).finally(() => round.abort())) return;
    }
    throw (
      this.problem ??
      new LoreloomError(
        'unavailable',
        `${this.address.url} has not taken everything yet. Your changes are kept here.`,
      )
    );
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    this.pause.abort();
    this.connection?.end();
    await this.running;
    this.events.emit('state');
  }

  private async run(): Promise<void> {
    for (let wait = RETRY_MS.first; ; wait = Math.min(wait * 2, RETRY_MS.longest)) {
      const reason = await this.visit().catch((error: unknown) => asReason(error, 'forbidden'));
      if (this.isStopped) return;
      if (this.state === 'connected') wait = RETRY_MS.first;
      if (this.state === 'connecting' && this.own.membership.member) await this.noteOfflineChanges();
      this.pause = new AbortController();
      this.become(reason.code === 'forbidden' ? 'refused' : 'offline', reason);
      if (this.state === 'refused' || !(await this.rest(wait))) return;
    }
  }

  /** False if the session has been stopped. */
  private async rest(ms: number): Promise<boolean> {
    const { signal } = this.pause;
    if (!this.isStopped)
      await sleep(ms * (0.5 + Math.random() / 2), undefined, { signal }).catch(() => undefined);
    return !this.isStopped;
  }

  /** One connection from its start to its end, whose reason it gives. */
  private async visit(): Promise<LoreloomError> {
    const { own, memory } = this;
    const story = own.membership.member?.story;
    const connection = (this.connection = new Connection({ ...this.address, story }, (name, message) => {
      memory.refused.add(name);
      own.host.notice(`The server refused a change: ${message.slice(0, 300)}`);
    }));
    try {
      const welcome = await Promise.race([connection.welcome, connection.ended]);
      if (welcome instanceof LoreloomError) return welcome;
      await this.enrol(welcome);
      this.exchange = new Exchange(own, connection, memory);
      this.presence.connect(connection.awareness);
      await this.exchange.settle();
      if (own.membership.member) own.enrol({ ...own.membership.member, isJoining: false });
      this.become('connected', undefined);
    } catch (error) {
      connection.end(asReason(error, 'unavailable'));
    }
    const reason = await connection.ended;
    this.presence.connect(undefined);
    await this.exchange?.close();
    this.exchange = undefined;
    return reason;
  }

  private async enrol({ story, peer: { name, role } }: Welcome): Promise<void> {
    const { member } = this.own.membership;
    if (member && member.story !== story) throw refusalError('other_story');
    // Marks with no membership were left by a crash, or belong to a story that has been left.
    if (!member) await this.own.leave();
    this.own.enrol({ story, name, role, isJoining: member?.isJoining ?? true });
  }

  /** Changes made while Loreloom was not running count as unsent. A file that cannot be read is reported later. */
  private async noteOfflineChanges(): Promise<void> {
    try {
      await readFolder(this.own, true, (_, work) => work().catch(() => undefined));
      this.own.host.documents.persist();
    } catch (error) {
      this.own.host.failed(error);
    }
  }

  private become(state: Session['state'], problem: LoreloomError | undefined): void {
    if (state === this.state && problem?.message === this.problem?.message) return;
    this.state = state;
    this.problem = problem;
    this.events.emit('state');
    this.own.host.changed();
  }
}

function asReason(error: unknown, code: 'forbidden' | 'unavailable'): LoreloomError {
  if (error instanceof LoreloomError) return error;
  return new LoreloomError(code, `Could not work with the server (${messageOf(error)}).`, { cause: error });
}
