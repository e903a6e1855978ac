import { existsSync } from 'node:fs';
import * as vscode from 'vscode';
import { LoreloomError, messageOf } from '../../errors';
import { toLf } from '../../markdown/line-ends';
import type { CurrentStory } from '../current-story';
import { showFailure } from '../notices';
import { Page } from '../panel/page';
import { RunFollower } from '../workflows/follow-run';
import type { ToRunPane } from '../../views/run-messages';
import { EditQueue } from './edit-queue';
import type { FromBuilder, Origin, ToBuilder } from './messages';
import { createFile, newTemplate, openTemplate } from './new-files';
import { openWorkflow, RUN_SCHEME, SHIPPED_SCHEME, type Shown } from './open';
import type { RunHost } from './run-host';
import { choicesIn, problemsIn } from './story-facts';

const CHECK_MS = 120;

const ORIGINS: Partial<Record<string, Origin>> = {
  file: 'own',
  [SHIPPED_SCHEME]: 'shipped',
  [RUN_SCHEME]: 'run',
};

/** The host's side of one open Builder. The document is the only copy of the workflow. */
export class BuilderEditor implements RunHost {
  readonly origin: Origin;
  private readonly page: Page<ToBuilder, FromBuilder>;
  private readonly queue: EditQueue;
  private readonly follower: RunFollower;
  private checking: NodeJS.Timeout | undefined;
  private areChoicesOld = true;
  /** A page that has just loaded numbers its gestures afresh, so it is told nothing until the queue does too. */
  private isGreeted = false;

  constructor(
    readonly document: vscode.TextDocument,
    readonly panel: vscode.WebviewPanel,
    private readonly current: CurrentStory,
    extensionUri: vscode.Uri,
  ) {
    this.origin = ORIGINS[document.uri.scheme] ?? 'other';
    this.queue = new EditQueue(document, {
      settled: () => this.sendText(),
      refused: (error) =>
        this.isShowing ? this.page.post({ type: 'refused', reason: messageOf(error) }) : showFailure(error),
    });
    this.page = new Page({
      extensionUri,
      view: 'builder',
      onReady: () => this.greet(),
      hear: (message) => Promise.resolve(this.hear(message)),
    });
    this.follower = new RunFollower(current, this);
    if (this.origin === 'run') this.show({ run: document.uri.query });
    const subscriptions = this.listen();
    panel.onDidDispose(() => {
      subscriptions.dispose();
      clearTimeout(this.checking);
      void this.queue.flush();
    });
    this.page.loadInto(panel);
  }

  get file(): string | undefined {
    const { uri } = this.document;
    const { folder } = this.current;
    if (this.origin !== 'shipped') return folder?.fileOf(uri);
    // Once the story has a file of this name, the name means that file.
    return folder && existsSync(folder.uriOf(uri.path).fsPath) ? undefined : uri.path.slice(1);
  }

  get isInSight(): boolean {
    return this.panel.visible;
  }

  get isShowing(): boolean {
    return this.page.isListening;
  }

  post(message: ToRunPane): void {
    this.page.post({ type: 'run', message });
  }

  async save(): Promise<boolean> {
    await this.queue.flush();
    return !this.document.isDirty || this.document.save();
  }

  show({ run, node }: Shown): void {
    this.follower.show(run, node);
  }

  async showText(): Promise<void> {
    await this.queue.flush();
    await vscode.commands.executeCommand('vscode.openWith', this.document.uri, 'default');
  }

  private listen(): vscode.Disposable {
    return vscode.Disposable.from(
      this.follower,
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (document === this.document && contentChanges.length > 0) this.sendText();
      }),
      vscode.workspace.onWillSaveTextDocument((event) => {
        if (event.document === this.document) event.waitUntil(this.queue.flush());
      }),
      this.panel.onDidChangeViewState(() => {
        if (this.panel.active) this.checkSoon(true);
        else void this.queue.flush();
      }),
      this.current.onEvent((event) => {
        const isChoice = event.type === 'text' && /^(?:agents|prompts)\//i.test(event.file);
        if (isChoice || event.type === 'folder' || event.type === 'owner') this.checkSoon(true);
      }),
    );
  }

  private greet(): void {
    this.isGreeted = false;
    this.areChoicesOld = true;
    this.follower.ready();
    void this.queue.afterGestures(() => {
      this.queue.serial = 0;
      this.isGreeted = true;
    });
  }

  private sendText(): void {
    if (!this.isShowing || !this.isGreeted || this.queue.isBusy) return;
    const text = toLf(this.document.getText());
    this.page.post({ type: 'text', text, serial: this.queue.serial, origin: this.origin });
    this.checkSoon();
  }

  private checkSoon(areChoicesOld = false): void {
    this.areChoicesOld ||= areChoicesOld;
    clearTimeout(this.checking);
    if (this.origin !== 'run') this.checking = setTimeout(() => void this.check(), CHECK_MS);
  }

  private async check(): Promise<void> {
    if (!this.isShowing) return;
    const { version } = this.document;
    try {
      const folder = await this.current.required();
      if (this.areChoicesOld) {
        this.areChoicesOld = false;
        this.page.post({ type: 'choices', choices: await choicesIn(folder, this.current.log) });
      }
      const problems = await problemsIn(folder, toLf(this.document.getText()));
      if (version === this.document.version) this.page.post({ type: 'problems', problems });
    } catch (error) {
      this.areChoicesOld = true;
      const message = `The workflow could not be checked. ${messageOf(error)}`;
      this.page.post({ type: 'problems', problems: [{ at: '', message }] });
    }
  }

  private hear(message: Exclude<FromBuilder, { type: 'ready' }>): unknown {
    switch (message.type) {
      case 'gesture':
        if (this.origin === 'own') this.queue.add(message);
        return undefined;
      case 'undo':
      case 'redo':
        // These commands act on the active editor, whichever that is by then.
        return this.queue.afterGestures(
          () => this.panel.active && vscode.commands.executeCommand(message.type),
        );
      case 'save':
        return this.save();
      case 'run':
        return this.follower.hear(message.message);
      case 'choose':
        return this.choose(message);
      case 'openTemplate':
        return this.current.required().then((folder) => openTemplate(folder, message.name));
      case 'showText':
        return this.showText();
      case 'export':
        return vscode.commands.executeCommand('loreloom.exportWorkflow', this.document.uri);
      case 'makeCopy':
        return this.makeCopy();
    }
  }

  private async choose({ at, key, was }: Extract<FromBuilder, { type: 'choose' }>): Promise<void> {
    const folder = await this.current.required();
    const value = await (key === 'model'
      ? vscode.commands.executeCommand<string | undefined>('loreloom.chooseModel')
      : newTemplate(folder));
    if (value === undefined) return;
    this.page.post({ type: 'chosen', change: { op: 'set', at, key: [key], was, value } });
    if (key === 'template') await openTemplate(folder, value);
  }

  /** The copy has the shipped workflow's file name, and so takes its place in this story. */
  private async makeCopy(): Promise<void> {
    if (this.origin !== 'shipped') throw new LoreloomError('invalid', 'This workflow is already your own.');
    const { story } = await this.current.required();
    if (this.file !== undefined) createFile(story.root, this.file, this.document.getText());
    await openWorkflow(this.document.uri.path.slice(1));
    this.panel.dispose();
  }
}
