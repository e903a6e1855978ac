// All that the chat and Mission Control have in common to ask of the host. A page cannot name a command.
import * as vscode from 'vscode';
import type { Run } from '../../agents/run';
import { askStory, passOn } from '../../views/story-requests';
import { currentSelection } from '../agents/selection';
import type { CurrentStory } from '../current-story';
import type { OpenFolder } from '../open-folder';
import type { Addressee, SharedRequest } from '../../views/agent-messages';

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
  if (to.as !== 'request') return passOn(story, text, to);
  const selection = to.withSelection ? currentSelection(folder) : undefined;
  return story.call('startRun', { agent: to.agent, prompt: text, session: to.session, selection });
}

export async function carryOut(
  request: Exclude<SharedRequest, { type: 'say' }>,
  current: CurrentStory,
  folder: () => Promise<OpenFolder>,
): Promise<unknown> {
  switch (request.type) {
    case 'control':
    case 'setTool':
    case 'pauseAll':
    case 'resumeAll':
      return askStory((await folder()).story, request, () =>
        vscode.commands.executeCommand<string | undefined>('loreloom.chooseModel'),
      );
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
