// Allows the account that sends a code which only this screen shows.
import { randomInt } from 'node:crypto';
import * as vscode from 'vscode';
import { CHANNELS } from '../../config/parts/channels';
import { showFailure } from '../notices';
import { config, setUserSetting } from '../settings';
import type { StoryBot } from './story-bot';

const VALID_MS = 10 * 60_000;
/** Messages that look like a code and are not it. After this many, the code is withdrawn. */
const MOST_GUESSES = 20;

async function allow(id: string): Promise<void> {
  const { senders } = config.of(CHANNELS);
  const telegram = [...new Set([...(senders.telegram ?? []), id])];
  await setUserSetting('channels.senders', { ...senders, telegram });
}

/** Gives the name of the account, or undefined if the code was not sent in time. */
export function pairAccount(bot: StoryBot, username: string): Promise<string | undefined> {
  const code = String(randomInt(10_000_000, 100_000_000));
  const picker = Object.assign(vscode.window.createQuickPick(), {
    title: 'Connect Telegram (2 of 2)',
    placeholder: 'Waiting for the code from your Telegram account…',
    ignoreFocusOut: true,
    busy: true,
    items: [
      {
        label: `Send ${code.slice(0, 4)} ${code.slice(4)} to @${username}`,
        detail: 'Do it from your phone, or choose this line to open Telegram here.',
        alwaysShow: true,
      },
    ],
  });
  let name: string | undefined;
  let guesses = 0;
  const pair: StoryBot['pair'] = async (arrival) => {
    const sent = arrival.text.replace(/^\/start\b|\s/g, '');
    if (sent !== code) {
      if (/^\d{8}$/.test(sent) && ++guesses >= MOST_GUESSES) picker.hide();
      return false;
    }
    bot.pair = undefined;
    await allow(arrival.from).then(
      () => (name = `${arrival.name.slice(0, 60)} (${arrival.from})`),
      showFailure,
    );
    picker.hide();
    return name !== undefined;
  };
  bot.pair = pair;
  const expiry = setTimeout(() => picker.hide(), VALID_MS);
  picker.onDidAccept(() =>
    vscode.env.openExternal(
      vscode.Uri.from({ scheme: 'https', authority: 't.me', path: `/${username}`, query: `start=${code}` }),
    ),
  );
  picker.show();
  return new Promise((resolve) =>
    picker.onDidHide(() => {
      clearTimeout(expiry);
      if (bot.pair === pair) bot.pair = undefined;
      picker.dispose();
      resolve(name);
    }),
  );
}
