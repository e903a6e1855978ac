import { existsSync } from 'node:fs';
import * as vscode from 'vscode';
import { LoreloomError, messageOf } from '../../errors';
import type { WorkflowInput } from '../../story/workflows/api';
import { awaited } from '../builder/open';
import type { RunHost } from '../builder/run-host';
import type { CurrentStory } from '../current-story';
import { revealPlace } from '../feature';
import type { OpenFolder } from '../open-folder';
import { carryOut } from '../panel/requests';
import { askInputs } from './inputs';
import type { FromRunPane } from '../../views/run-messages';
import { RunFeed } from '../../views/run-feed';
import { findWorkflow, isUsable, mayStart, maySteer, startWorkflow } from './start';

const open = new Set<RunFollower>();

/** Whether the writer can see this run in a builder now, or will as soon as that has loaded. */
export function isRunShowing(run: string): boolean {
  const isOpening = [...awaited.values()].some((shown) => shown.run === run);
  return isOpening || [...open].some((follower) => follower.isShowing(run));
}

/** The host's side of one builder's run pane. */
export class RunFollower implements vscode.Disposable {
  private readonly feed: RunFeed;
  private readonly subscriptions: vscode.Disposable;
  /** What the dry run on show was given. */
  private planned: WorkflowInput | undefined;
  private isStarting = false;

  constructor(
    private readonly current: CurrentStory,
    private readonly host: RunHost,
  ) {
    this.feed = new RunFeed(host, async () => ({
      story: (await this.folder()).story,
      suggestions: current.suggestions,
    }));
    this.subscriptions = vscode.Disposable.from(
      current.onEvent((event) => this.feed.notice(event.type === 'folder' ? undefined : event)),
      current.onDidChange(() => this.feed.notice()),
    );
    open.add(this);
  }

  ready(): void {
    this.feed.ready().catch(this.current.log);
  }

  show(run: string, node?: string): void {
    this.feed.show(run, node).catch(this.current.log);
  }

  isShowing(run: string): boolean {
    return this.host.isInSight && this.feed.followed === run;
  }

  async hear(message: FromRunPane): Promise<unknown> {
    switch (message.type) {
      case 'start':
      case 'plan':
        return this.once(message.type);
      case 'steer':
        return this.steer(message);
      case 'swapModel':
        return this.swapModel(message);
      case 'showConversation':
        return vscode.commands.executeCommand('loreloom.showAgents', message.session);
      case 'showSteps':
        return vscode.commands.executeCommand('loreloom.missionControl', message.run);
      case 'showSuggestion':
        return this.showSuggestion(message.id);
      case 'reload':
        await this.current.look({ retry: true });
        return this.feed.ready();
      case 'openCitation':
      case 'setUpModel':
        return carryOut(message, this.current, () => this.folder());
      default:
        return this.feed.hear(message);
    }
  }

  dispose(): void {
    open.delete(this);
    this.subscriptions.dispose();
    this.feed.stop();
  }

  private async folder(): Promise<OpenFolder> {
    return this.current.folder ?? this.current.required();
  }

  /** A second press while the first is being answered must not pay for a second run. */
  private async once(action: 'start' | 'plan'): Promise<void> {
    if (this.isStarting) return;
    this.isStarting = true;
    try {
      await (action === 'start' ? this.start() : this.plan());
    } finally {
      this.isStarting = false;
    }
  }

  private async start(): Promise<void> {
    const folder = await this.folder();
    const workflow = await this.saved(folder);
    if (!workflow || !(await mayStart(folder, workflow))) return;
    const input = (this.feed.plan && this.planned) ?? (await askInputs(folder, workflow));
    const run = input && (await startWorkflow(folder, input));
    if (run) await this.feed.show(run.id);
  }

  private async plan(): Promise<void> {
    const folder = await this.folder();
    const workflow = await this.saved(folder);
    const input = workflow && isUsable(workflow) ? await askInputs(folder, workflow) : undefined;
    if (!input) return;
    this.planned = input;
    await this.feed.showPlan('planning');
    try {
      await this.feed.showPlan(await folder.story.call('planWorkflow', input));
    } catch (error) {
      await this.feed.hear({ type: 'closePlan' });
      throw error;
    }
  }

  private async saved(folder: OpenFolder) {
    const { file } = this.host;
    if (file === undefined)
      throw new LoreloomError(
        'invalid',
        'There is no workflow of this story’s here to start. Use “Loreloom: Run Workflow…”.',
      );
    return (await this.host.save()) ? findWorkflow(folder, file) : undefined;
  }

  /** Its card, and its place in the text unless accepting it would create the file. */
  private async showSuggestion(id: string): Promise<void> {
    const folder = await this.folder();
    await vscode.commands.executeCommand('loreloom.showSuggestions', { id });
    const { file, hunks: [hunk] = [] } = this.current.suggestions.find((each) => each.id === id) ?? {};
    if (file === undefined || !hunk || !existsSync(folder.uriOf(file).fsPath)) return;
    const editor = vscode.window.visibleTextEditors.find(
      ({ document }) => folder.fileOf(document.uri) === file,
    );
    await revealPlace(folder, { file, from: hunk.from, to: hunk.from }, editor?.viewColumn);
  }

  private async steer(request: Extract<FromRunPane, { type: 'steer' }>): Promise<void> {
    const { run, steering, box } = request;
    let problem = 'Nothing was sent.';
    const isWanted = await this.folder()
      .then((folder) => maySteer(folder, run, steering))
      .catch((error: unknown) => {
        if (box === undefined) throw error;
        problem = messageOf(error);
      });
    if (isWanted) await this.feed.hear(request);
    else if (box !== undefined) this.host.post({ type: 'heard', box, text: '', problem });
  }

  private async swapModel({ run, node }: { run: string; node?: string }): Promise<void> {
    const model = await vscode.commands.executeCommand<string | undefined>('loreloom.chooseModel');
    if (model === undefined) return;
    await this.steer({ type: 'steer', run, steering: { node, action: 'swapModel', model } });
  }
}
