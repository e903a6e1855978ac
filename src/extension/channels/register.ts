import * as vscode from 'vscode';
import type { Feature } from '../feature';
import { registerCommands } from '../notices';
import { connectTelegram, disconnectTelegram } from './connect';
import { StoryBot } from './story-bot';

export const registerChannels: Feature = (current, context) => {
  const bot = new StoryBot(current, context);
  return vscode.Disposable.from(
    bot,
    registerCommands({
      connectTelegram: async () => connectTelegram(await current.required(), bot),
      disconnectTelegram: async () => disconnectTelegram(await current.required(), bot),
    }),
  );
};
