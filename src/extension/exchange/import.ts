import { basename } from 'node:path';
import * as vscode from 'vscode';
import { realPathOf } from '../../documents/paths';
import { startStoryFrom } from '../../story/exchange/import';
import { reportImport } from '../../story/exchange/wording';
import { isStory } from '../../story/layout';
import { StoryConnection } from '../../story/open-story';
import type { CurrentStory } from '../current-story';
import { inertLabel } from '../notices';
import { showDialog, showReport, withProgress } from './report';

export async function importLorebook(current: CurrentStory): Promise<void> {
  const folder = await current.required();
  const path = await chooseFile('Choose a SillyTavern or NovelAI lorebook, or a character card', {
    'Lorebooks and character cards': ['json', 'lorebook', 'scenario', 'png'],
  });
  if (path === undefined) return;
  const result = await withProgress(`Importing ${basename(path)}…`, () =>
    folder.story.call('import', { path, only: 'lorebook' }),
  );
  if (result.file !== undefined)
    await vscode.window.showTextDocument(folder.uriOf(result.file), { preview: false });
  await showReport(reportImport(result, basename(path)));
}

export async function importManuscript(current: CurrentStory): Promise<void> {
  // An old .doc is offered too, so that the writer learns what to do with it.
  const path = await chooseFile('Choose a Word manuscript', { 'Word documents': ['docx', 'docm', 'doc'] });
  if (path === undefined) return;
  await current.look();
  const home = await chooseHome(current);
  if (!home) return;
  const result = await withProgress(`Importing ${basename(path)}…`, () => importInto(current, home, path));
  const report = reportImport(result, basename(path));
  if (!vscode.workspace.workspaceFolders?.some(({ uri }) => uri.fsPath === home.fsPath)) {
    // Opening a folder may reload this window, and the report with it.
    if (!(await showDialog(report, 'Open the Story'))) return;
    await vscode.commands.executeCommand('vscode.openFolder', home, {
      forceNewWindow: current.state !== undefined,
    });
    return;
  }
  if (result.file !== undefined) {
    await vscode.window.showTextDocument(vscode.Uri.joinPath(home, result.file), { preview: false });
  }
  await current.look();
  await showReport(report);
}

async function importInto(current: CurrentStory, home: vscode.Uri, path: string) {
  const input = { path, only: 'manuscript' } as const;
  if (current.folder?.uri.fsPath === home.fsPath) return current.folder.story.call('import', input);
  const started = isStory(realPathOf(home.fsPath))
    ? undefined
    : await startStoryFrom(home.fsPath, path, input.only);
  if (started) return started;
  const story = await StoryConnection.open(home.fsPath, { watch: false });
  return story.call('import', input).finally(() => story.close());
}

async function chooseFile(title: string, filters: Record<string, string[]>): Promise<string | undefined> {
  return (await vscode.window.showOpenDialog({ title, openLabel: 'Import', filters }))?.[0]?.fsPath;
}

async function chooseHome({ folder }: CurrentStory): Promise<vscode.Uri | undefined> {
  const here = folder?.uri ?? vscode.workspace.workspaceFolders?.[0]?.uri;
  if (here) {
    const inHere = {
      label: folder ? 'In this story' : 'In this folder',
      description: inertLabel(basename(here.fsPath)) + (folder ? ', beside the manuscript that it has' : ''),
    };
    const picked = await vscode.window.showQuickPick([inHere, { label: 'In another folder…' }], {
      placeHolder: 'Where should the manuscript go? Nothing is replaced.',
      ignoreFocusOut: true,
    });
    if (!picked) return undefined;
    if (picked === inHere) return here;
  }
  const chosen = await vscode.window.showOpenDialog({
    canSelectFiles: false,
    canSelectFolders: true,
    title: 'Choose or create a folder for the story',
    openLabel: 'Import Here',
  });
  return chosen?.[0];
}
