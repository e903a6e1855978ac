import * as vscode from 'vscode';
import { pathProblem } from '../../sharing/protocol';
import type { CurrentStory } from '../current-story';
import type { Cowriting } from './cowriting';

/** Makes a reader's editors read-only. VS Code allows that only for the active editor, and forgets it with the window. */
export function lockForReaders(current: CurrentStory, cowriting: Cowriting): vscode.Disposable {
  const locked = new Set<string>();
  const update = () => {
    const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
    if (!(input instanceof vscode.TabInputText)) return;
    const [file, key] = [current.folder?.fileOf(input.uri), input.uri.toString()];
    // Unsaved text could not be saved from a read-only editor.
    const isUnsaved = vscode.window.activeTextEditor?.document.isDirty && !locked.has(key);
    const isLocked =
      cowriting.role === 'read' && file !== undefined && pathProblem(file) === undefined && !isUnsaved;
    if (isLocked === locked.has(key)) return;
    if (isLocked) locked.add(key);
    else locked.delete(key);
    const command = `workbench.action.files.${isLocked ? 'set' : 'reset'}ActiveEditorReadonlyInSession`;
    vscode.commands.executeCommand(command).then(undefined, current.log);
  };
  return vscode.Disposable.from(
    cowriting.onDidChange(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.window.tabGroups.onDidChangeTabs(update),
  );
}
