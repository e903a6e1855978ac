import * as vscode from 'vscode';
import type { Run } from '../../agents/run';
import { messageOf } from '../../errors';
import type { CurrentStory } from '../current-story';
import type { OpenFolder } from '../open-folder';
import { StepNames } from '../workflows/step-names';
import type { Mission, MissionRequest, Shared } from './agent-messages';
import { AgentPage } from './agent-page';
import { Cached } from './cached';

/** The host's side of Mission Control, which opens among the editors. */
export class MissionControl implements vscode.Disposable {
  private readonly page: AgentPage<Mission, MissionRequest>;
  private readonly steps = new Cached<Mission['inspected']>();
  private readonly stepNames = new StepNames();
  private readonly subscription: vscode.Disposable;
  private panel: vscode.WebviewPanel | undefined;
  private inspected: string | undefined;

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly current: CurrentStory,
  ) {
    this.page = new AgentPage<Mission, MissionRequest>(extensionUri, current, {
      view: 'mission',
      read: (folder, shared) => this.read(folder, shared),
      hear: (request) => this.hear(request),
      forget: (event) => {
        if (!event || (event.type === 'run' && event.run === this.inspected)) this.steps.forget();
      },
    });
    this.subscription = current.onEvent(({ type }) => type === 'workflow' && this.page.feed.updateSoon());
  }

  /** Brings Mission Control into view, at the steps of one run if given. */
  async show(run?: string): Promise<void> {
    await this.current.required();
    if (this.panel) this.panel.reveal();
    else this.open();
    if (run === undefined) return;
    this.inspected = run;
    await this.page.tell({ type: 'showRun', run });
  }

  dispose(): void {
    this.panel?.dispose();
    this.page.dispose();
    this.subscription.dispose();
  }

  private async hear(request: MissionRequest): Promise<void> {
    if (request.type === 'inspect') this.inspected = request.run;
    else if (request.type === 'showWorkflow')
      await vscode.commands.executeCommand('loreloom.showWorkflowRuns', request);
    else await vscode.commands.executeCommand('loreloom.showAgents', request.session);
  }

  private open(): void {
    const panel = vscode.window.createWebviewPanel(
      'loreloom.missionControl',
      'Mission Control',
      vscode.ViewColumn.Active,
      { enableFindWidget: true },
    );
    panel.iconPath = vscode.Uri.joinPath(this.extensionUri, 'media', 'icon.png');
    panel.onDidDispose(() => ([this.panel, this.inspected] = [undefined, undefined]));
    this.panel = panel;
    this.page.loadInto(panel);
  }

  private async read(folder: OpenFolder, shared: Shared): Promise<Mission> {
    const { runs, totals, budgets } = await folder.story.call('runs', {});
    const inspected = runs.find(({ id }) => id === this.inspected);
    const { runs: workflows } = await folder.story.call('workflowRuns');
    return {
      ...shared,
      workflows,
      workflowSteps: await this.stepNames.of(folder.story, runs, workflows),
      runs: runs.map((run) => ({ ...run, text: '', live: undefined })),
      totals,
      budgets,
      inspected: inspected ? await this.readSteps(folder, inspected) : null,
    };
  }

  /** Steps are long, so they are read again when a reply begins to arrive but not with each of its words. */
  private readSteps({ story }: OpenFolder, { id, steps, live }: Run): Promise<Mission['inspected']> {
    const isReplying = live !== undefined && (live.text !== '' || live.edits.length > 0);
    return this.steps.get(JSON.stringify([id, steps, live !== undefined, isReplying]), async () => {
      try {
        return { run: id, ...(await story.call('steps', { run: id })) };
      } catch (error) {
        return { run: id, steps: [], problem: messageOf(error) };
      }
    });
  }
}

export function isMissionControlShowing(): boolean {
  return vscode.window.tabGroups.all.some(
    ({ activeTab }) =>
      activeTab?.input instanceof vscode.TabInputWebview &&
      activeTab.input.viewType.endsWith('loreloom.missionControl'),
  );
}
