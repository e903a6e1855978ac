import * as vscode from 'vscode';
import type { Mission, MissionRequest } from '../../views/agent-messages';
import { concernsMission, MissionReader } from '../../views/mission-reader';
import type { CurrentStory } from '../current-story';
import type { OpenFolder } from '../open-folder';
import { AgentPage } from './agent-page';

/** The host's side of Mission Control, which opens among the editors. */
export class MissionControl implements vscode.Disposable {
  private readonly page: AgentPage<Mission, MissionRequest>;
  private readonly reader = new MissionReader();
  private readonly subscription: vscode.Disposable;
  private panel: vscode.WebviewPanel | undefined;

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly current: CurrentStory,
  ) {
    this.page = new AgentPage<Mission, MissionRequest>(extensionUri, current, {
      view: 'mission',
      read: (folder, shared) => this.reader.read(folder, shared),
      hear: (request, folder) => this.hear(request, folder),
      forget: (event) => this.reader.forget(event),
    });
    this.subscription = current.onEvent((event) => {
      if (event.type === 'folder' || !concernsMission(event)) return;
      this.reader.forget(event);
      this.page.feed.updateSoon();
    });
  }

  /** Brings Mission Control into view, at the steps of one run if given. */
  async show(run?: string): Promise<void> {
    await this.current.required();
    if (this.panel) this.panel.reveal();
    else this.open();
    if (run === undefined) return;
    this.reader.inspected = run;
    await this.page.tell({ type: 'showRun', run });
  }

  async showSchedules(): Promise<void> {
    this.reader.desk.show();
    await this.show();
    this.page.feed.updateSoon();
  }

  dispose(): void {
    this.panel?.dispose();
    this.page.dispose();
    this.subscription.dispose();
  }

  private async hear(request: MissionRequest, { story }: OpenFolder): Promise<void> {
    if (request.type === 'inspect') this.reader.inspected = request.run;
    else if (request.type === 'schedule') await this.reader.desk.hear(story, request);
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
    panel.onDidDispose(() => {
      [this.panel, this.reader.inspected] = [undefined, undefined];
      this.reader.desk.shown = null;
    });
    this.panel = panel;
    this.page.loadInto(panel);
  }
}

export function isMissionControlShowing(): boolean {
  return vscode.window.tabGroups.all.some(
    ({ activeTab }) =>
      activeTab?.input instanceof vscode.TabInputWebview &&
      activeTab.input.viewType.endsWith('loreloom.missionControl'),
  );
}
