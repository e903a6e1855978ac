import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { realPathOf } from '../documents/paths';
import { isStory, manuscriptOf } from '../story/layout';
import { copySample, createStory } from '../story/new-story';
import type { CurrentStory } from './current-story';
import { inertLabel, registerCommands, showFailure } from './notices';
import { adoptVault } from './open-vault';

/** Set once a story has been opened in this workspace. */
const GREETED = 'greeted';

/** New Story, Open Sample Story, Open Obsidian Vault, the welcome view that offers them, and the first sight of a story. */
export function registerStartCommands(
  context: vscode.ExtensionContext,
  current: CurrentStory,
): vscode.Disposable {
  const open = async (path: string) => {
    const isOpen = vscode.workspace.workspaceFolders?.some(({ uri }) => uri.fsPath === path);
    if (isOpen) return showDraft(current);
    const forceNewWindow = current.state !== undefined;
    await vscode.commands.executeCommand('vscode.openFolder', vscode.Uri.file(path), { forceNewWindow });
  };

  let isGreeted = context.workspaceState.get(GREETED, false);
  const greet = () => {
    if (isGreeted || current.state?.phase !== 'ready') return;
    isGreeted = true;
    void context.workspaceState.update(GREETED, true);
    // A writer who has already opened a file is left where they are.
    if (!hasFileOpen()) showDraft(current).catch(showFailure);
  };

  return vscode.Disposable.from(
    current.onDidChange(greet),
    vscode.window.registerTreeDataProvider<vscode.TreeItem>('loreloom.welcome', {
      getChildren: () => [],
      getTreeItem: (item) => item,
    }),
    registerCommands({
      async newStory() {
        const path = await chooseFolder(current);
        if (path === undefined) return;
        createStory(path);
        await open(path);
      },
      async openVault() {
        const path = await adoptVault(
          current.state ? undefined : vscode.workspace.workspaceFolders?.[0]?.uri,
        );
        if (path !== undefined) await open(path);
      },
      async openSampleStory() {
        const documents = join(homedir(), 'Documents');
        const path = join(existsSync(documents) ? documents : homedir(), 'Loreloom Sample');
        // An earlier copy may hold the writer's own words by now.
        if (!isStory(realPathOf(path))) copySample(path, context.asAbsolutePath(join('media', 'sample')));
        await open(path);
      },
    }),
  );
}

function hasFileOpen(): boolean {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  return tabs.some(({ input }) => input instanceof vscode.TabInputText);
}

async function showDraft(current: CurrentStory): Promise<void> {
  const folder = await current.required();
  const [first] = manuscriptOf(folder.story.root);
  await vscode.commands.executeCommand('loreloom.suggestions.focus', { preserveFocus: true });
  if (first) await vscode.window.showTextDocument(folder.uriOf(first), { preview: false });
}

async function chooseFolder(current: CurrentStory): Promise<string | undefined> {
  const here = current.state ? undefined : vscode.workspace.workspaceFolders?.[0];
  if (here) {
    const inHere = { label: 'In this folder', description: inertLabel(here.name) };
    const picked = await vscode.window.showQuickPick([inHere, { label: 'In another folder…' }], {
      placeHolder: 'Where should the story live?',
    });
    if (!picked) return undefined;
    if (picked === inHere) return here.uri.fsPath;
  }
  const chosen = await vscode.window.showOpenDialog({
    canSelectFiles: false,
    canSelectFolders: true,
    title: 'Choose or create a folder for the story',
    openLabel: 'Start the Story Here',
  });
  return chosen?.[0]?.fsPath;
}
