// Telegram, by long polling. It holds each update until a later poll confirms it, which is only once it has been taken.
import { LoreloomError, messageOf } from '../../../errors';
import type { Arrival, Channel } from '../channel';
import { pause } from '../pause';
import { COMMANDS } from '../wording';
import { arrivalOf } from './arrivals';
import { BotApi, TelegramError, type BotAccess } from './bot-api';

const POLL_SECONDS = 25;
/** Keeps the loop from spinning if polls come back empty at once. */
const IDLE_MS = 100;
const RETRY_MS = { first: 500, longest: 30_000 };
const SEND_ATTEMPTS = 12;
const PARTING_MS = 1500;
/** Two programs that poll one bot would each get some of its messages, so one must give way. */
const CONFLICTS = { most: 3, withinMs: 10 * 60_000 };

const RIVAL =
  'Another program is collecting this Telegram bot’s messages, so Loreloom has stopped. ' +
  'Close the other, or give each story a bot of its own.';
const WEBHOOK =
  'This Telegram bot sends its messages to another service, by a webhook. Make a new bot for Loreloom with @BotFather.';

function waitAfter(error: unknown, failures: number): number {
  const asked = error instanceof TelegramError ? error.retryAfterMs : undefined;
  return Math.max(asked ?? Math.min(RETRY_MS.first * 2 ** failures, RETRY_MS.longest), IDLE_MS);
}

export class Telegram implements Channel {
  readonly name = 'telegram';
  readonly longestText = 4096;
  private readonly bot: BotApi;
  /** Set while there are updates that were taken and that Telegram has yet to be told of. */
  private offset: number | undefined;
  private conflicts: number[] = [];

  constructor(
    access: BotAccess,
    private readonly warn: (message: string) => void,
  ) {
    this.bot = new BotApi(access);
  }

  /** Checks the token. */
  async username(signal: AbortSignal): Promise<string> {
    return (await this.bot.call((api, stop) => api.getMe(stop), signal)).username;
  }

  async listen(take: (arrival: Arrival) => Promise<void>, signal: AbortSignal): Promise<void> {
    const isOpen = () => !signal.aborted;
    let failures = 0;
    let told: string | undefined;
    void this.offerCommands(signal);
    while (isOpen()) {
      try {
        await this.poll(take, signal);
        [failures, told] = [0, undefined];
      } catch (error) {
        if (!isOpen()) break;
        this.giveUpOn(error);
        // One dropped connection, as when a laptop wakes, is no news.
        if (failures > 0 && told !== messageOf(error))
          this.warn(`${(told = messageOf(error))} Messages wait at Telegram, and Loreloom keeps trying.`);
        await pause(waitAfter(error, failures++), signal);
      }
    }
    await this.confirm();
  }

  async send(
    { from, thread }: Arrival,
    text: string,
    wantsReply: boolean,
    signal: AbortSignal,
  ): Promise<void> {
    const options = {
      link_preview_options: { is_disabled: true },
      ...(thread !== undefined && { message_thread_id: Number(thread.split('/')[1]) }),
      ...(wantsReply && { reply_markup: { force_reply: true as const } }),
    };
    for (let failures = 0; ; failures++) {
      try {
        await this.bot.call((api, stop) => api.sendMessage(Number(from), text, options, stop), signal);
        return;
      } catch (error) {
        if (!(error instanceof TelegramError && error.mayPass) || failures + 1 >= SEND_ATTEMPTS) throw error;
        await pause(waitAfter(error, failures), signal);
        if (signal.aborted) throw error;
      }
    }
  }

  private async poll(take: (arrival: Arrival) => Promise<void>, signal: AbortSignal): Promise<void> {
    const request = { offset: this.offset, timeout: POLL_SECONDS };
    const updates = await this.bot.call(
      (api, stop) => api.getUpdates({ ...request, allowed_updates: ['message', 'edited_message'] }, stop),
      signal,
    );
    // After a quiet week Telegram numbers its updates afresh, and an old offset could pass over them.
    this.offset = undefined;
    if (updates.length === 0) await pause(IDLE_MS, signal);
    for (const update of updates) {
      signal.throwIfAborted();
      const arrival = arrivalOf(update, this.bot);
      if (arrival) await take(arrival);
      this.offset = update.update_id + 1;
    }
  }

  /** Throws if trying again is no use. */
  private giveUpOn(error: unknown): void {
    if (!(error instanceof TelegramError) || error.mayPass) return;
    if (error.status !== 409) throw error;
    if (/webhook/i.test(error.message)) throw new LoreloomError('unavailable', WEBHOOK);
    this.conflicts = [...this.conflicts.filter((time) => Date.now() - time < CONFLICTS.withinMs), Date.now()];
    if (this.conflicts.length >= CONFLICTS.most) throw new LoreloomError('unavailable', RIVAL);
  }

  /** If this fails, the last updates come again at the next start, and are known by their ids. */
  private async confirm(): Promise<void> {
    const { offset } = this;
    if (offset === undefined) return;
    await this.bot
      .call(
        (api, stop) => api.getUpdates({ offset, limit: 1, timeout: 0 }, stop),
        AbortSignal.timeout(PARTING_MS),
      )
      .catch(() => undefined);
  }

  /** The menu is a convenience, and whatever keeps it from being set is reported by the poll. */
  private async offerCommands(signal: AbortSignal): Promise<void> {
    const commands = Object.entries(COMMANDS).map(([command, description]) => ({ command, description }));
    await this.bot.call((api, stop) => api.setMyCommands(commands, {}, stop), signal).catch(() => undefined);
  }
}
