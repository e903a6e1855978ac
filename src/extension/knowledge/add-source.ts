import { basename } from 'node:path';
import * as vscode from 'vscode';
import type { Source } from '../../story/knowledge/api';
import { inertMessage, plural, showFailure, showNotice } from '../notices';
import type { OpenFolder } from '../open-folder';

export function whileReading<T>(what: string, work: () => Promise<T>): Thenable<T> {
  return vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: `Reading ${what}` },
    work,
  );
}

/** Undefined for a file that could not be added, which the writer is told. */
export async function addFile({ story }: OpenFolder, path: string): Promise<Source | undefined> {
  try {
    const { source } = await whileReading('a source', () => story.call('addSource', { path }));
    if (source.notice !== undefined) {
      void vscode.window.showWarningMessage(inertMessage(`${basename(source.file)}: ${source.notice}`));
    }
    return source;
  } catch (error) {
    showFailure(error);
    return undefined;
  }
}

/** `chosen` is the file whose menu in the Explorer was used, if any. */
export async function addSources(folder: OpenFolder, chosen?: unknown): Promise<void> {
  const uris =
    chosen instanceof vscode.Uri
      ? [chosen]
      : await vscode.window.showOpenDialog({
          title: 'Add Source',
          openLabel: 'Add to Research',
          canSelectMany: true,
          filters: { Documents: ['pdf', 'docx', 'html', 'htm', 'md', 'markdown', 'txt'], 'All files': ['*'] },
        });
  const added: Source[] = [];
  for (const { fsPath } of uris ?? []) {
    const source = await addFile(folder, fsPath);
    if (source) added.push(source);
  }
  const [first] = added;
  if (!first) return;
  const what = added.length === 1 ? first.file : plural(added.length, 'source');
  void showNotice(`Added ${what}. You and your agents can now search ${added.length === 1 ? 'it' : 'them'}.`);
}
