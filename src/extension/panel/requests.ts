// All that the chat and Mission Control have in common to ask of the host. A page cannot name a command.
import * as vscode from 'vscode';
import type { Run } from '../../agents/run';
import { currentSelection } from '../agents/selection';
import type { CurrentStory } from '../current-story';
import type { OpenFolder } from '../open-folder';
import type { Addressee, SharedRequest } from './agent-messages';

const SHARED: Record<SharedRequest['type'], true> = {
  say: true,
  control: true,
  setTool: true,
  openCitation: true,
  showSuggestion: true,
  revertRun: true,
  setUpModel: true,
  manageTrust: true,
  reload: true,
  pauseAll: true,
  resumeAll: true,
};

export function isShared(request: { type: string }): request is SharedRequest {
  return Object.hasOwn(SHARED, request.type);
}

export function deliver(folder: OpenFolder, text: string, to: Addressee): Promise<Run> {
  const { story } = folder;
  switch (to.as) {
    case 'request': {
      const selection = to.withSelection ? currentSelection(folder) : undefined;
      return story.call('startRun', { agent: to.agent, prompt: text, session: to.session, selection });
    }
    case 'message':
      return story.call('message', { session: to.session, text });
    case 'redirect':
    case 'inject':
      return story.call('intervene', { run: to.run, action: to.as, text });
  }
}

export async function carryOut(
  request: Exclude<SharedRequest, { type: 'say' }>,
  current: CurrentStory,
  folder: () => Promise<OpenFolder>,
): Promise<unknown> {
  switch (request.type) {
    case 'control':
      return control(await folder(), request);
    case 'setTool':
      return (await folder()).story.call('setTool', { name: request.name, enabled: request.enabled });
    case 'pauseAll':
    case 'resumeAll':
      return (await folder()).story.call(request.type);
    case 'openCitation':
      return vscode.commands.executeCommand('loreloom.openCitation', {
        file: request.file,
        line: request.line,
      });
    case 'showSuggestion':
      return vscode.commands.executeCommand('loreloom.showSuggestions', { id: request.id });
    case 'revertRun':
      return vscode.commands.executeCommand('loreloom.revertRun', { run: request.run });
    case 'setUpModel':
      return vscode.commands.executeCommand('loreloom.setUpModel');
    case 'manageTrust':
      return vscode.commands.executeCommand('workbench.trust.manage');
    case 'reload':
      return current.look({ retry: true });
  }
}

async function control({ story }: OpenFolder, { run, action }: Extract<SharedRequest, { type: 'control' }>) {
  if (action !== 'swapModel') return story.call('intervene', { run, action });
  const model = await vscode.commands.executeCommand<string | undefined>('loreloom.chooseModel');
  return model === undefined ? undefined : story.call('intervene', { run, action, model });
}
