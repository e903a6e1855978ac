import type * as vscode from 'vscode';
import { AgentActivity } from './agents/activity';
import { registerAgentCommands } from './agents/agent-commands';
import { Connections } from './agents/connections';
import { editorHost } from './agents/editor-host';
import { registerModelCommands } from './agents/model-commands';
import { Participant } from './agents/participant';
import { trackSelection } from './agents/selection';
import { registerArchivistCommands } from './archivist-commands';
import { registerBuilder } from './builder/register';
import { registerBoard } from './board/register';
import { CurrentStory } from './current-story';
import { registerChannels } from './channels/register';
import { registerContext } from './context/register';
import { registerContinuity } from './continuity/register';
import { registerDoctor } from './doctor/register';
import { registerEntry } from './entry/register';
import { registerExchange } from './exchange/register';
import { registerGraph } from './graph/register';
import { registerHistory } from './history/register';
import { registerAuthorship } from './authorship/register';
import { registerSharing } from './sharing/register';
import { registerKnowledge } from './knowledge/register';
import { registerMcp } from './mcp/register';
import { registerNames } from './names/register';
import { registerPanels } from './panels/register';
import { ChatView } from './panel/chat-view';
import { MissionControl } from './panel/mission-control';
import { SidePanel } from './panel/side-panel';
import { Comparison } from './review/comparison';
import { registerDecorations } from './review/decorations';
import { registerLenses } from './review/lenses';
import { Navigator } from './review/navigator';
import { registerReviewCommands } from './review/review-commands';
import { Spots } from './review/spots';
import { registerThreads } from './review/threads';
import { registerSchedules } from './schedules/register';
import { registerStartCommands } from './start-commands';
import { registerStatusBar } from './status-bar';
import { registerWorkflowFiles } from './workflow-files/register';
import { registerWorkflowCommands } from './workflows/commands';
import { WorkflowLookout } from './workflows/lookout';

const FEATURES = [
  registerEntry,
  registerNames,
  registerGraph,
  registerContinuity,
  registerContext,
  registerKnowledge,
  registerHistory,
  registerAuthorship,
  registerSharing,
  registerExchange,
  registerChannels,
  registerMcp,
  registerDoctor,
  registerWorkflowFiles,
  registerBuilder,
  registerWorkflowCommands,
];

let current: CurrentStory | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const connections = new Connections(context.secrets);
  const host = editorHost(connections);
  current = new CurrentStory(host);
  const spots = new Spots(current);
  const comparison = new Comparison(current);
  const navigator = new Navigator(current, spots, comparison);
  const panel = new SidePanel(context.extensionUri, current, navigator);
  const chat = new ChatView(context.extensionUri, current);
  const missionControl = new MissionControl(context.extensionUri, current);
  const participant = new Participant(context.extensionUri, current);
  const views = {
    isShowing: (session: string) => chat.isShowing(session) || participant.isShowing(session),
    show: (session: string) => chat.show({ session }),
  };
  const lookout = new WorkflowLookout(current, context.workspaceState);
  const activity = new AgentActivity(current, views, lookout);

  context.subscriptions.push(
    spots,
    comparison,
    panel,
    chat,
    missionControl,
    participant,
    lookout,
    activity,
    trackSelection(),
    registerPanels(current, views),
    registerDecorations(spots),
    registerLenses(spots),
    registerThreads(spots),
    registerStatusBar(current),
    registerReviewCommands(current, navigator, comparison, panel),
    registerArchivistCommands(current),
    registerBoard(current, context.extensionUri, chat),
    registerAgentCommands(current, navigator, chat, missionControl),
    registerModelCommands(context.globalState, connections, host, current.log),
    registerSchedules(current, missionControl),
    registerStartCommands(context, current),
  );
  for (const register of FEATURES) context.subscriptions.push(register(current, context));
  current.start();
}

/** VS Code waits for this, which gives the store time to take the last keystrokes. */
export async function deactivate(): Promise<void> {
  await current?.stop();
}
