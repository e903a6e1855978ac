import { Mutex } from 'async-mutex';
import * as vscode from 'vscode';
import { TELEGRAM } from '../../config/parts/channels';
import type { ChannelParts, OpenChannel } from '../../gateway/channels/open-channel';
import type { CurrentStory } from '../current-story';
import { inertMessage, showFailure } from '../notices';
import type { OpenFolder } from '../open-folder';
import { config } from '../settings';
import { SavedBots, SECRET_PREFIX } from './saved-bots';

interface Running {
  folder: OpenFolder;
  token: string;
  channel: OpenChannel;
}

/** Runs the open story's Telegram bot for as long as this window owns the story and its folder is trusted. */
export class StoryBot implements vscode.Disposable {
  readonly saved: SavedBots;
  /** Set while the writer is being asked to send a code. */
  pair: ChannelParts['pair'];
  private running: Running | undefined;
  private closed: Promise<void> | undefined;
  private status: vscode.StatusBarItem | undefined;
  private readonly turn = new Mutex();
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly current: CurrentStory,
    context: vscode.ExtensionContext,
  ) {
    this.saved = new SavedBots(context);
    const review = () => void this.review().catch(showFailure);
    this.subscriptions = vscode.Disposable.from(
      current.onEvent(({ type }) => {
        // At once, while the story that is closing still takes commands.
        if (type === 'folder') this.stop();
        if (type === 'folder' || type === 'owner') review();
      }),
      vscode.workspace.onDidGrantWorkspaceTrust(review),
      context.secrets.onDidChange(({ key }) => key.startsWith(SECRET_PREFIX) && review()),
    );
  }

  /** Starts or stops the bot, as things now stand. */
  review(): Promise<void> {
    return this.turn.runExclusive(async () => {
      const { folder } = this.current;
      const username = folder && this.saved.usernameOf(folder.story.root);
      void vscode.commands.executeCommand('setContext', 'loreloom.hasTelegram', username !== undefined);
      const mayRun = folder?.isOwner === true && vscode.workspace.isTrusted;
      const token = mayRun ? await this.saved.tokenOf(folder.story.root) : undefined;
      if (this.running?.folder === folder && this.running?.token === token) return;
      this.stop();
      await this.closed;
      if (folder && token !== undefined) await this.start(folder, token, username ?? '');
    });
  }

  async adapterFor(token: string) {
    const { Telegram } = await import('../../gateway/channels/telegram/telegram');
    return new Telegram({ token, apiRoot: config.of(TELEGRAM).apiRoot }, this.current.log);
  }

  dispose(): void {
    this.subscriptions.dispose();
    this.stop();
  }

  private async start(folder: OpenFolder, token: string, username: string): Promise<void> {
    const { OpenChannel } = await import('../../gateway/channels/open-channel');
    const adapter = await this.adapterFor(token);
    if (folder !== this.current.folder) return;
    const { story } = folder;
    const pair: ChannelParts['pair'] = async (arrival) => (await this.pair?.(arrival)) ?? false;
    const channel = new OpenChannel(adapter, {
      story,
      root: story.root,
      config,
      warn: this.current.log,
      pair,
    });
    this.running = { folder, token, channel };
    this.status = vscode.window.createStatusBarItem('telegram', vscode.StatusBarAlignment.Right);
    Object.assign(this.status, {
      name: 'Loreloom Telegram',
      text: '$(device-mobile) Telegram',
      tooltip: `Messages to @${username} come to this story.`,
      command: 'loreloom.connectTelegram',
    }).show();
    void channel.ended.then(async (reason) => {
      if (reason === undefined || this.running?.channel !== channel) return;
      this.stop();
      if (await vscode.window.showErrorMessage(inertMessage(reason), 'Connect Again'))
        await vscode.commands.executeCommand('loreloom.connectTelegram');
    });
  }

  private stop(): void {
    if (!this.running) return;
    this.closed = this.running.channel.close().catch(this.current.log);
    this.status?.dispose();
    this.running = this.status = undefined;
  }
}
