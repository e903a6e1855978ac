import * as vscode from 'vscode';
import type { Run, RunEvent, RunStatus } from '../../agents/run';
import { ownerOf } from '../../workflows/engine/conversation';
import type { CurrentStory } from '../current-story';
import { plural, showFailure } from '../notices';
import type { OpenFolder } from '../open-folder';
import { isMissionControlShowing } from '../panel/mission-control';
import type { WorkflowLookout } from '../workflows/lookout';
import { command, offer } from './offers';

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
  private statuses = new Map<string, Pick<Run, 'status' | 'session'>>();
  /** Many agents may meet the same limit or fault at once, and the writer hears of it once. */
  private readonly told = new Set<string>();
  private followed: { folder: OpenFolder; stop: () => void } | undefined;

  constructor(
    current: CurrentStory,
    private readonly views: Views,
    private readonly workflows: WorkflowLookout,
  ) {
    this.item.name = 'Loreloom Agents';
    this.subscription = vscode.Disposable.from(
      current.onDidChange(() => void this.follow(current.folder).catch(current.log)),
      workflows.onDidChange(() => this.draw()),
    );
  }

  dispose(): void {
    this.followed?.stop();
    this.subscription.dispose();
    this.item.dispose();
  }

  private async follow(folder: OpenFolder | undefined): Promise<void> {
    if (folder === this.followed?.folder) return;
    this.followed?.stop();
    const statuses = (this.statuses = new Map<string, Pick<Run, 'status' | 'session'>>());
    this.draw();
    this.followed = folder && {
      folder,
      stop: folder.story.on(
        (event) => event.type === 'run' && void this.hear(folder, event).catch(showFailure),
      ),
    };
    if (!folder) return;
    const { runs } = await folder.story.call('runs', {});
    for (const { id, status, session } of runs) if (!statuses.has(id)) statuses.set(id, { status, session });
    this.draw();
  }

  private async hear(folder: OpenFolder, event: RunEvent): Promise<void> {
    const isInSight = () => this.views.isShowing(event.session) || isMissionControlShowing();
    // A budget concerns every agent, so its warning is given even to a writer who is watching this one.
    if (event.kind === 'warning' && (BUDGET.test(event.message) || !isInSight())) this.warn(event.message);
    if (event.kind !== 'status' && event.kind !== 'final') return;
    const status = event.kind === 'final' ? event.result.status : event.status;
    const isNew = status !== this.statuses.get(event.run)?.status;
    // When work begins after a lull, an old message is news again.
    if (this.count('pending', 'running') === 0 && ['pending', 'running'].includes(status)) this.told.clear();
    this.statuses.set(event.run, { status, session: event.session });
    this.draw();

    if (isInSight()) return;
    // A step's failures and questions are its workflow's to tell.
    const isStep = ownerOf(event.session) !== undefined;
    if (event.kind === 'final') {
      if (!isStep) this.tellOfFailure(event.result);
      return;
    }
    if (isNew && status === 'paused' && event.detail && BUDGET.test(event.detail)) this.warn(event.detail);
    if (!isNew || status !== 'waiting' || isStep) return;
    const { runs } = await folder.story.call('runs', { session: event.session });
    const run = runs.find(({ id }) => id === event.run);
    if (!run?.question) return;
    const { panels, text } = run.question;
    offer('information', panels ? `${run.agent} has a panel for you.` : `${run.agent} asks: ${text}`, {
      [panels ? 'Show Panel' : 'Answer']: () => this.views.show(run.session),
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
    return [...this.statuses.values()].filter(({ status }) => wanted.includes(status)).length;
  }

  /** A workflow that is paused between its steps has no paused agent to be counted by. */
  private get heldWorkflows(): number {
    const paused = [...this.statuses.values()].filter(({ status }) => status === 'paused');
    const counted = new Set(paused.map(({ session }) => ownerOf(session)?.run));
    return this.workflows.paused.filter((run) => !counted.has(run)).length;
  }

  private draw(): void {
    const { item, heldWorkflows } = this;
    const { checkpoints } = this.workflows;
    const [working, paused, asking] = [
      this.count('pending', 'running'),
      this.count('paused'),
      this.count('waiting'),
    ];
    const counts: [count: number, noun: string, state: string][] = [
      [working, 'agent', 'working'],
      [paused, 'agent', 'paused'],
      [heldWorkflows, 'workflow', 'paused'],
      [asking, 'agent', 'waiting for you'],
      [checkpoints.length, 'checkpoint', 'waiting for you'],
    ];
    const states = counts
      .filter(([count]) => count > 0)
      .map(([count, noun, state]) => `${plural(count, noun)} ${state}`)
      .join(', ');
    if (states === '') return item.hide();
    const [held, waiting] = [paused + heldWorkflows, asking + checkpoints.length];
    const [icon, action, name] = buttonFor(working, held);
    const isOnlyCheckpoint = working + held + asking === 0 && checkpoints.length === 1;
    item.text = `$(${icon}) ${action} (${working || held || waiting})`;
    item.command = isOnlyCheckpoint
      ? { title: action, command: 'loreloom.showWorkflowRuns', arguments: checkpoints }
      : `loreloom.${name}`;
    item.tooltip = states;
    item.accessibilityInformation = { label: `Loreloom: ${action}. ${states}`, role: 'button' };
    item.show();
  }
}

function buttonFor(working: number, paused: number): [icon: string, action: string, command: string] {
  if (working > 0) return ['debug-pause', 'Pause All', 'pauseAllAgents'];
  return paused > 0
    ? ['debug-continue', 'Resume All', 'resumeAllAgents']
    : ['question', 'Answer', 'missionControl'];
}
