import { basename } from 'node:path';
import * as vscode from 'vscode';
import { BOT_TOKEN, CHANNELS } from '../../config/parts/channels';
import { LoreloomError } from '../../errors';
import { inertMessage, showNotice } from '../notices';
import type { OpenFolder } from '../open-folder';
import { config } from '../settings';
import { pairAccount } from './pairing';
import type { StoryBot } from './story-bot';

const CHECK_MS = 20_000;
const TITLE = 'Connect Telegram';

function checkMayConnect(folder: OpenFolder): void {
  if (!vscode.workspace.isTrusted) {
    const advice = 'If you trust its files, choose Manage Workspace Trust.';
    throw new LoreloomError('forbidden', `Telegram is off because this folder is not trusted. ${advice}`);
  }
  if (!folder.isOwner)
    throw new LoreloomError('forbidden', 'Another window has this story open. Connect Telegram there.');
}

/** The whole of BotFather's message may be pasted. */
const tokenIn = (text: string) => text.split(/[\s`]+/).find((word) => BOT_TOKEN.test(word));

async function askForToken(): Promise<string | undefined> {
  const text = await vscode.window.showInputBox({
    title: `${TITLE} (1 of 2)`,
    prompt:
      'In Telegram, send /newbot to @BotFather, and paste the token that it gives you. It is kept in VS Code’s secret storage.',
    placeHolder: 'Bot token',
    password: true,
    ignoreFocusOut: true,
    validateInput: (typed) =>
      tokenIn(typed) ? undefined : 'A token is some digits, a colon, and then about 35 letters and digits.',
  });
  return text === undefined ? undefined : tokenIn(text);
}

/** Gives the bot's username, or undefined if the writer thinks better of it. */
async function chooseBot(root: string, bot: StoryBot): Promise<string | undefined> {
  const token = await askForToken();
  if (token === undefined) return undefined;
  const progress = {
    location: vscode.ProgressLocation.Notification,
    title: 'Checking the token with Telegram…',
  };
  const username = await vscode.window.withProgress(progress, async () =>
    (await bot.adapterFor(token)).username(AbortSignal.timeout(CHECK_MS)),
  );
  const holder = bot.saved.holderOf(username, root);
  if (holder !== undefined) {
    const question = `@${username} belongs to the story “${basename(holder)}”. A bot serves one story. Move it to this one?`;
    if (!(await vscode.window.showWarningMessage(inertMessage(question), { modal: true }, 'Move')))
      return undefined;
    await bot.saved.forget(holder);
  }
  await bot.saved.save(root, username, token);
  return username;
}

export async function connectTelegram(folder: OpenFolder, bot: StoryBot): Promise<void> {
  checkMayConnect(folder);
  const { root } = folder.story;
  const known = (await bot.saved.tokenOf(root)) === undefined ? undefined : bot.saved.usernameOf(root);
  const choices = [
    { label: `Carry on with @${known ?? ''}`, action: 'keep' },
    { label: 'Allow another Telegram account', action: 'pair' },
    { label: 'Enter a new token', action: 'token' },
    { label: 'Disconnect', action: 'disconnect' },
  ] as const;
  const action =
    known === undefined ? 'token' : (await vscode.window.showQuickPick(choices, { title: TITLE }))?.action;
  if (action === undefined) return;
  if (action === 'disconnect') return disconnectTelegram(folder, bot);
  const username = action === 'token' ? await chooseBot(root, bot) : known;
  if (username === undefined) return;
  await bot.review();
  const hasSenders = (config.of(CHANNELS).senders.telegram?.length ?? 0) > 0;
  if (action === 'keep' && hasSenders) return;
  const name = await pairAccount(bot, username);
  void showNotice(
    name !== undefined
      ? `Telegram is connected. What ${name} sends to @${username} goes into today’s note, and /ask asks about the story.`
      : hasSenders
        ? `@${username} takes messages from the accounts that you allowed before.`
        : `@${username} admits nobody yet. Run “Loreloom: ${TITLE}” again to allow your account.`,
    'OK',
  );
}

export async function disconnectTelegram({ story: { root } }: OpenFolder, bot: StoryBot): Promise<void> {
  const username = bot.saved.usernameOf(root);
  if (username === undefined) return void showNotice('This story has no Telegram bot.');
  await bot.saved.forget(root);
  await bot.review();
  void showNotice(`@${username} is disconnected from this story, and its token is forgotten.`);
}
