import * as vscode from 'vscode';
import { z } from 'zod';
import type { AgentSummary } from '../../agents/run';
import { LoreloomError } from '../../errors';
import type { CurrentStory } from '../current-story';
import { inertLabel, registerCommands } from '../notices';
import type { OpenFolder } from '../open-folder';
import type { ChatView } from '../panel/chat-view';
import type { MissionControl } from '../panel/mission-control';
import type { Navigator } from '../review/navigator';
import { customiseAgent } from './customise-agent';
import { command, offer } from './offers';
import { checkOwnerSees, REQUESTS, UNTRUSTED, type Request } from './requests';
import { holdingSelection } from './selection';

const citationSchema = z.object({ file: z.string(), line: z.int().positive() });

/** The commands that set agents to work, steer them all at once, and lead to what they did. */
export function registerAgentCommands(
  current: CurrentStory,
  navigator: Navigator,
  chat: ChatView,
  missionControl: MissionControl,
): vscode.Disposable {
  const requests = Object.entries<Request>(REQUESTS).map(
    ([name, request]) => [name, () => start(current, chat, request)] as const,
  );
  return registerCommands({
    ...Object.fromEntries(requests),
    runAgent: () => start(current, chat),
    customiseAgent: async () => customiseAgent(await current.required()),
    rejectWithReason: (target) => rejectWithReason(current, navigator, target),
    pauseAllAgents: async () => (await current.required()).story.call('pauseAll'),
    async resumeAllAgents() {
      if (mayRun()) await (await current.required()).story.call('resumeAll');
    },
    showAgents: (session) => chat.show({ session: z.string().safeParse(session).data }),
    missionControl: (run) => missionControl.show(z.string().safeParse(run).data),
    openCitation: async (citation) => openCitation(await current.required(), citationSchema.parse(citation)),
  });
}

/** Starts a run and shows it, leaving the keyboard in the editor. Without a request, the writer picks the agent. */
async function start(current: CurrentStory, chat: ChatView, given?: Request): Promise<void> {
  if (!mayRun()) return;
  const folder = await current.required();
  await holdingSelection(folder, async (selection) => {
    const { agents, model } = await folder.story.call('agents');
    const canRun = (agent: string | undefined) =>
      model !== undefined || agents.some((each) => (agent ?? each.name) === each.name && each.model);
    if (!canRun(given?.agent)) {
      offerSetUp();
      return;
    }
    const request = given ?? (await chooseRequest(agents));
    if (!request) return;
    const problem = agents.find(({ name }) => name === request.agent)?.problem;
    if (problem !== undefined) throw new LoreloomError('invalid', problem);
    if (!canRun(request.agent)) {
      offerSetUp();
      return;
    }

    // A missing selection is reported before the writer has typed anything.
    let task = request.task(selection(), undefined, folder.isManuscript);
    if (request.question) {
      const answer = await ask(request.question);
      if (answer === undefined) return;
      task = request.task(selection(), answer, folder.isManuscript);
    }
    checkOwnerSees(folder, task.selection);
    const { session } = await folder.story.call('startRun', { agent: request.agent, ...task });
    await chat.show({ session, preserveFocus: true });
  });
}

export function mayRun(): boolean {
  if (vscode.workspace.isTrusted) return true;
  offer('warning', UNTRUSTED, { 'Manage Workspace Trust': command('workbench.trust.manage') });
  return false;
}

export function offerSetUp(): void {
  offer('information', 'Agents need a model, and none is set up. Use a provider’s key, Ollama or Copilot.', {
    'Set Up Model': command('loreloom.setUpModel'),
  });
}

async function chooseRequest(agents: AgentSummary[]): Promise<Request | undefined> {
  const items = agents.map(({ name, description, file, problem }) => ({
    name,
    label: `${problem === undefined ? '' : '$(warning) '}${inertLabel(name)}`,
    description: inertLabel(file ?? ''),
    detail: inertLabel(problem ?? description),
  }));
  const picked = await vscode.window.showQuickPick(items, {
    placeHolder: 'Choose an agent',
    ignoreFocusOut: true,
  });
  if (!picked) return undefined;
  return {
    agent: picked.name,
    question: { title: picked.name, prompt: 'What should it do?' },
    task: (selection, prompt = '') => ({ prompt, selection }),
  };
}

async function ask(options: vscode.InputBoxOptions): Promise<string | undefined> {
  const answer = await vscode.window.showInputBox({
    ...options,
    ignoreFocusOut: true,
    validateInput: (text) => (text.trim() === '' ? 'Type a few words, or press Escape.' : undefined),
  });
  return answer?.trim();
}

async function rejectWithReason(current: CurrentStory, navigator: Navigator, given: unknown): Promise<void> {
  const target =
    z.object({ id: z.string() }).safeParse(given).data ??
    (await navigator.choose('Choose the suggestion to reject'));
  if (!target) return;
  const why = await ask({ prompt: 'Why not? The agent that suggested it will be told.' });
  if (why === undefined) return;
  await (await current.required()).story.call('reject', { ids: [target.id], why });
  await current.refresh();
}

async function openCitation(folder: OpenFolder, cited: z.infer<typeof citationSchema>): Promise<void> {
  const { file } = await folder.story.call('read', { file: cited.file });
  const document = await vscode.workspace.openTextDocument(folder.uriOf(file));
  // Only the cursor goes there: a selected paragraph would be lost to the next keystroke.
  const { start } = document.lineAt(Math.min(cited.line, document.lineCount) - 1).range;
  const selection = new vscode.Range(start, start);
  const viewColumn = vscode.window.visibleTextEditors.find((each) => each.document === document)?.viewColumn;
  const editor = await vscode.window.showTextDocument(document, { viewColumn, selection });
  editor.revealRange(selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}
