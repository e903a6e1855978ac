// A channel at work for one story: who is admitted, what each message does, and what is said back.
import { setMaxListeners } from 'node:events';
import { LoreloomError, messageOf } from '../../errors';
import { withoutPaths } from '../errors';
import type { Arrival, Channel } from './channel';
import { accept, type Destination } from './deliver';
import { intentOf, type Intent } from './intent';
import { conversationIdOf, LARGEST_ATTACHMENT, type Address, type Message } from './message';
import { Outbox } from './outbox';
import { pause } from './pause';
import { isAllowed, refusalOf } from './allow-list';
import { forSender, settle, stopConversation, type Accepted } from './runs';
import { CLOSED, HELP, WORKING, wordsFor } from './wording';

/** The waits before a message is tried again, after a failure that may pass. */
const RETRY_MS = [500, 2000];
/** An answer that takes longer than this is announced. */
const SLOW_MS = 6000;

export interface ChannelParts extends Destination {
  warn: (message: string) => void;
  /** Sees each arrival first. True if it was the code that admits its sender, and so is no message. */
  pair?: (arrival: Arrival) => Promise<boolean>;
}

export class OpenChannel {
  /** Settles once it has stopped listening: with the reason, unless it was closed. */
  readonly ended: Promise<string | undefined>;
  private readonly closing = new AbortController();
  private readonly outbox: Outbox;
  /** By run. */
  private readonly answering = new Map<string, Promise<void>>();

  constructor(
    private readonly channel: Channel,
    private readonly parts: ChannelParts,
  ) {
    setMaxListeners(0, this.closing.signal);
    this.outbox = new Outbox(channel, parts.warn);
    this.ended = channel
      .listen((arrival) => this.take(arrival), this.closing.signal)
      .then(() => undefined, messageOf);
  }

  /** Runs that are still answering are stopped, in this same turn, since nobody would hear them. */
  async close(): Promise<void> {
    const { story, warn } = this.parts;
    this.closing.abort();
    const stops = [...this.answering.keys()].map((run) =>
      story.call('intervene', { run, action: 'stop' }).catch((error: unknown) => warn(messageOf(error))),
    );
    await Promise.all([this.ended, ...stops]);
    await Promise.all(this.answering.values());
    await this.outbox.close();
  }

  private async take(arrival: Arrival): Promise<void> {
    const address = { channel: this.channel.name, from: arrival.from, thread: arrival.thread };
    if (await this.parts.pair?.(arrival)) {
      this.outbox.say(arrival, `Connected. ${HELP}`);
      return;
    }
    if (!isAllowed(this.parts.config, address)) {
      this.outbox.tellStranger(arrival, refusalOf(address));
      return;
    }
    if (arrival.apology !== undefined) this.outbox.say(arrival, arrival.apology);
    if (arrival.text.trim() === '' && !arrival.attachment) return;
    const intent = intentOf(arrival);
    try {
      await this.act(intent, arrival, address);
    } catch (error) {
      // It is delivered again at the next start.
      if (this.closing.signal.aborted) throw error;
      const outcome = intent.kind === 'note' ? 'That was NOT saved.' : 'That did not work.';
      this.outbox.say(arrival, `${outcome} ${this.causeOf(error)}`);
    }
  }

  private async act(intent: Intent, arrival: Arrival, address: Address): Promise<void> {
    if (intent.kind === 'say') {
      this.outbox.say(arrival, intent.text, intent.wantsReply);
      return;
    }
    if (intent.kind === 'stop') {
      const watched = new Set(this.answering.keys());
      const stopped = await stopConversation(this.parts.story, conversationIdOf(address));
      // A run that is being waited for tells of its own end.
      if (!stopped.some((run) => watched.has(run)))
        this.outbox.say(arrival, stopped.length > 0 ? 'Stopped.' : 'There is nothing to stop.');
      return;
    }
    const { kind, text, remark } = intent;
    const message = { ...address, id: arrival.id, time: arrival.time.toISOString(), kind, text };
    const accepted = await this.acceptWithAttachment(message, arrival);
    const { reply } = accepted;
    if (reply.run === undefined) {
      this.outbox.say(arrival, [reply.text, remark].filter(Boolean).join(' '));
      return;
    }
    const { run } = reply;
    if (this.answering.has(run)) return;
    this.answering.set(
      run,
      this.answer(arrival, accepted).finally(() => this.answering.delete(run)),
    );
  }

  /** The words of a note are kept even if what came with them cannot be. */
  private async acceptWithAttachment(message: Message, arrival: Arrival): Promise<Accepted> {
    const { attachment } = arrival;
    const tryWith = (more: Partial<Message>) =>
      this.persist(() => accept(this.parts, { ...message, ...more }));
    if (!attachment) return tryWith({});
    try {
      const bytes = await this.persist(() => attachment.download(LARGEST_ATTACHMENT, this.closing.signal));
      const attached = [{ name: attachment.name, data: bytes.toString('base64') }];
      return await tryWith(attachment.isImage ? { images: attached } : { files: attached });
    } catch (error) {
      if (this.closing.signal.aborted || message.kind !== 'note' || !message.text?.trim()) throw error;
      const { session, reply } = await tryWith({});
      const loss = `Only your words were saved, and not ${attachment.name}. ${this.causeOf(error)}`;
      return { session, reply: reply.files.length > 0 ? reply : { ...reply, text: `${reply.text} ${loss}` } };
    }
  }

  private causeOf(error: unknown): string {
    return withoutPaths(messageOf(error), this.parts.root);
  }

  private async persist<T>(work: () => Promise<T>, waits = RETRY_MS): Promise<T> {
    try {
      return await work();
    } catch (error) {
      const [wait, ...later] = waits;
      const mayPass = !(error instanceof LoreloomError) || ['unavailable', 'stale'].includes(error.code);
      if (wait === undefined || !mayPass) throw error;
      await pause(wait, this.closing.signal);
      if (this.closing.signal.aborted) throw error;
      return this.persist(work, later);
    }
  }

  private async answer(arrival: Arrival, accepted: Accepted): Promise<void> {
    const { signal } = this.closing;
    const slow = setTimeout(() => this.outbox.say(arrival, WORKING), SLOW_MS);
    try {
      const reply = await settle(this.parts.story, accepted, signal);
      if (signal.aborted && reply.status !== 'done') this.outbox.say(arrival, CLOSED);
      else this.outbox.say(arrival, wordsFor(forSender(reply, this.parts.root)), reply.status === 'waiting');
    } catch (error) {
      this.outbox.say(arrival, signal.aborted ? CLOSED : `That did not work. ${this.causeOf(error)}`);
    } finally {
      clearTimeout(slow);
    }
  }
}
