import type * as vscode from 'vscode';
import type { LiveDocument } from '../../documents/live-document';
import type { OpenFolder } from '../open-folder';

/** The live document behind an editor's, while this window owns the story. */
export function liveDocumentOf(
  folder: OpenFolder | undefined,
  document: vscode.TextDocument | undefined,
): LiveDocument | undefined {
  const file = document && folder?.fileOf(document.uri);
  return file === undefined ? undefined : folder?.owned?.parts.documents.known(file);
}

/** Resolves when nothing is on its way to the buffer, so that an offset means the same in it and in the story. */
export async function caughtUp(folder: OpenFolder, document: vscode.TextDocument): Promise<void> {
  const live = liveDocumentOf(folder, document);
  if (live?.sharedAs !== undefined && live.link?.isInStep) await live.link.deliver();
}
