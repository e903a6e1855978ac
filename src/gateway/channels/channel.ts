// What a messaging service must supply. Who is admitted, what a message means and what is said back are not its concern.
import type { Address } from './message';

export interface Attachment {
  name: string;
  isImage: boolean;
  /** Called only for a sender who is admitted. It throws `too_large` rather than read more than `mostBytes`. */
  download(mostBytes: number, signal: AbortSignal): Promise<Buffer>;
}

export interface Arrival extends Omit<Address, 'channel'> {
  /** The same each time that this message is delivered. */
  id: string;
  time: Date;
  /** As typed, with any command. */
  text: string;
  /** What the sender calls themselves, which proves nothing. */
  name: string;
  /** The text of the channel's own message that this replies to. */
  repliesTo?: string;
  attachment?: Attachment;
  /** It is or holds something that cannot be taken. This tells the sender so. */
  apology?: string;
}

export interface Channel {
  /** In conversation ids and in `channels.senders`. */
  name: string;
  /** The most UTF-16 units in one message. */
  longestText: number;
  /**
   * Hands over arrivals in order until `signal` fires, and rejects only when it cannot go on. One for which `take`
   * rejects must be delivered again.
   */
  listen(take: (arrival: Arrival) => Promise<void>, signal: AbortSignal): Promise<void>;
  /** Plain text. It keeps trying until `signal` fires. With `wantsReply`, what the sender types next should be a reply. */
  send(to: Arrival, text: string, wantsReply: boolean, signal: AbortSignal): Promise<void>;
}
