import * as vscode from 'vscode';
import { governsAgents, isHidden, isMarkdown } from '../../story/layout';
import type { OwnedStory } from '../../story/owned-story';
import { TextBuffer } from './text-buffer';

/** Keeps every open file of the story attached to its live document. */
export function bindBuffers(
  story: OwnedStory,
  fileOf: (uri: vscode.Uri) => string | undefined,
  uriOf: (file: string) => vscode.Uri,
  log: (error: unknown) => void,
): vscode.Disposable {
  const buffers = new Map<vscode.TextDocument, TextBuffer>();
  let isDisposed = false;

  const attach = async (document: vscode.TextDocument) => {
    const file = fileOf(document.uri);
    if (
      !file ||
      buffers.has(document) ||
      isHidden(file) ||
      !(isMarkdown(file) || /^characters\.json$/i.test(file) || governsAgents(file))
    )
      return;
    const live = await story.document(file);
    if (isDisposed || document.isClosed || buffers.has(document)) return;
    buffers.set(document, new TextBuffer(document, live));
    if (live.disk.encoding.name === 'windows1252' && document.encoding === 'utf8' && !document.isDirty) {
      // Read as UTF-8, its accents show as replacement marks, which the next save would make permanent.
      await vscode.workspace.openTextDocument(document.uri, { encoding: 'windows1252' });
    }
  };
  // A file that cannot be read is reported by the commands that need it. Saving it may have put it right.
  const tryToAttach = (document: vscode.TextDocument) => void attach(document).catch(log);

  // Opening a file brings back what a hot exit kept of it.
  story.restoreBuffer = async (live) => {
    const document = await vscode.workspace.openTextDocument(uriOf(live.file)).then(undefined, log);
    if (isDisposed || !document?.isDirty || buffers.has(document)) return;
    buffers.set(document, new TextBuffer(document, live));
  };
  vscode.workspace.textDocuments.forEach(tryToAttach);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(tryToAttach),
    vscode.workspace.onWillSaveTextDocument(({ document }) => buffers.get(document)?.saveBegan()),
    vscode.workspace.onDidSaveTextDocument((document) => {
      buffers.get(document)?.saveEnded();
      tryToAttach(document);
    }),
    vscode.workspace.onDidChangeTextDocument((event) => buffers.get(event.document)?.hear(event)),
    vscode.workspace.onDidCloseTextDocument((document) => {
      buffers.get(document)?.reports.closed();
      buffers.delete(document);
    }),
    { dispose: () => (isDisposed = true) },
  );
}
