import * as vscode from 'vscode';
import type { Run, RunEvent, RunStatus } from '../../agents/run';
import type { CurrentStory } from '../current-story';
import { plural, showFailure } from '../notices';
import type { OpenFolder } from '../open-folder';
import { command, offer } from './offers';

const UNFINISHED: RunStatus[] = ['pending', 'running', 'paused', 'waiting'];
const BUDGET = /\bbudget\b/i;

interface Views {
  /** Whether the writer can see this conversation's runs already. */
  isShowing(session: string): boolean;
  show(session: string): Promise<void>;
}

/** Keeps agents in the corner of the writer's eye: the status bar item, and a word when one needs them. */
export class AgentActivity implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem('agents', vscode.StatusBarAlignment.Left);
  private readonly subscription: vscode.Disposable;
  /** By run. */
  private statuses = new Map<string, RunStatus>();
  /** Many agents may meet the same limit or fault at once, and the writer hears of it once. */
  private readonly told = new Set<string>();
  private followed: { folder: OpenFolder; stop: () => void } | undefined;

  constructor(
    current: CurrentStory,
    private readonly views: Views,
  ) {
    this.item.name = 'Loreloom Agents';
    this.subscription = current.onDidChange(() => void this.follow(current.folder).catch(current.log));
  }

  dispose(): void {
    this.followed?.stop();
    this.subscription.dispose();
    this.item.dispose();
  }

  private async follow(folder: OpenFolder | undefined): Promise<void> {
    if (folder === this.followed?.folder) return;
    this.followed?.stop();
    const statuses = (this.statuses = new Map<string, RunStatus>());
    this.draw();
    this.followed = folder && {
      folder,
      stop: folder.story.on(
        (event) => event.type === 'run' && void this.hear(folder, event).catch(showFailure),
      ),
    };
    if (!folder) return;
    const { runs } = await folder.story.call('runs', {});
    for (const { id, status } of runs) if (!statuses.has(id)) statuses.set(id, status);
    this.draw();
  }

  private async hear(folder: OpenFolder, event: RunEvent): Promise<void> {
    const isInSight = () => this.views.isShowing(event.session) || isMissionControlShowing();
    // A budget concerns every agent, so its warning is given even to a writer who is watching this one.
    if (event.kind === 'warning' && (BUDGET.test(event.message) || !isInSight())) this.warn(event.message);
    if (event.kind !== 'status' && event.kind !== 'final') return;
    const status = event.kind === 'final' ? event.result.status : event.status;
    const isNew = status !== this.statuses.get(event.run);
    // When work begins after a lull, an old message is news again.
    if (this.count('pending', 'running') === 0 && ['pending', 'running'].includes(status)) this.told.clear();
    this.statuses.set(event.run, status);
    this.draw();

    if (isInSight()) return;
    if (event.kind === 'final') {
      this.tellOfFailure(event.result);
      return;
    }
    if (isNew && status === 'paused' && event.detail && BUDGET.test(event.detail)) this.warn(event.detail);
    if (!isNew || status !== 'waiting') return;
    const { runs } = await folder.story.call('runs', { session: event.session });
    const run = runs.find(({ id }) => id === event.run);
    if (!run?.question) return;
    offer('information', `${run.agent} asks: ${run.question.text}`, {
      Answer: () => this.views.show(run.session),
    });
  }

  private warn(message: string): void {
    if (this.isNews(message))
      offer('warning', message, { 'Mission Control': command('loreloom.missionControl') });
  }

  private tellOfFailure({ agent, error, session }: Run): void {
    if (!error || !this.isNews(error.message)) return;
    offer('error', `${agent} could not finish. ${error.message}`, { Show: () => this.views.show(session) });
  }

  private isNews(message: string): boolean {
    return !this.told.has(message) && Boolean(this.told.add(message));
  }

  private count(...wanted: RunStatus[]): number {
    return [...this.statuses.values()].filter((status) => wanted.includes(status)).length;
  }

  private draw(): void {
    const { item } = this;
    if (this.count(...UNFINISHED) === 0) return item.hide();
    const [working, paused, waiting] = [
      this.count('pending', 'running'),
      this.count('paused'),
      this.count('waiting'),
    ];
    const states = Object.entries({ working, paused, 'waiting for you': waiting })
      .filter(([, count]) => count > 0)
      .map(([state, count]) => `${plural(count, 'agent')} ${state}`)
      .join(', ');
    const [icon, action, name] = buttonFor(working, paused);
    item.text = `$(${icon}) ${action} (${working || paused || waiting})`;
    item.command = `loreloom.${name}`;
    item.tooltip = states;
    item.accessibilityInformation = { label: `Loreloom: ${action}. ${states}`, role: 'button' };
    item.show();
  }
}

function isMissionControlShowing(): boolean {
  return vscode.window.tabGroups.all.some(
    ({ activeTab }) =>
      activeTab?.input instanceof vscode.TabInputWebview &&
      activeTab.input.viewType.endsWith('loreloom.missionControl'),
  );
}

function buttonFor(working: number, paused: number): [icon: string, action: string, command: string] {
  if (working > 0) return ['debug-pause', 'Pause All', 'pauseAllAgents'];
  return paused > 0
    ? ['debug-continue', 'Resume All', 'resumeAllAgents']
    : ['question', 'Answer', 'missionControl'];
}
