// Questions that several of the commands ask.
import * as vscode from 'vscode';
import { LoreloomError } from '../../errors';
import type { KnownName } from '../../story/names/api';
import { inertLabel } from '../notices';
import type { OpenFolder } from '../open-folder';
import type { Names } from './names';

export const entryItem = (entry: KnownName) => ({
  label: inertLabel(entry.name),
  description: inertLabel([entry.type, entry.aliases.join(', ')].filter(Boolean).join(' · ')),
  entry,
});

export async function pickEntry(
  entries: readonly KnownName[],
  placeHolder: string,
): Promise<KnownName | undefined> {
  if (entries.length === 0) {
    throw new LoreloomError(
      'not_found',
      'The lore has no entries yet. Run “Loreloom: Scan Draft”, or select a name and add it to the lore.',
    );
  }
  return (
    await vscode.window.showQuickPick(entries.map(entryItem), { placeHolder, matchOnDescription: true })
  )?.entry;
}

/** The entry that a command was given, else the one under the cursor, else the one that the writer picks. */
export async function entryMeant(
  names: Names,
  folder: OpenFolder,
  given: unknown,
  question: string,
): Promise<KnownName | undefined> {
  const directory = await names.directory(folder);
  const editor = vscode.window.activeTextEditor;
  const found =
    typeof given === 'string'
      ? undefined
      : editor && (await names.at(editor.document, editor.selection.start));
  const meant = typeof given === 'string' ? directory.named(given) : (found?.entries ?? []);
  return meant.length === 1
    ? meant[0]
    : await pickEntry(meant.length > 0 ? meant : directory.entries, question);
}

/** This window's documents whose text the story's owner cannot see. */
export function unseenDocuments(folder: OpenFolder): vscode.TextDocument[] {
  const isStory = (file = '') => /\.(?:md|markdown)$|^characters\.json$/i.test(file);
  return folder.isOwner
    ? []
    : vscode.workspace.textDocuments.filter(({ isDirty, uri }) => isDirty && isStory(folder.fileOf(uri)));
}

/** Whether the story can be changed without leaving unsaved text behind. It asks before it saves anything. */
export async function isSeenByOwner(folder: OpenFolder): Promise<boolean> {
  const unseen = unseenDocuments(folder);
  if (unseen.length === 0) return true;
  const files = unseen.map(({ uri }) => folder.fileOf(uri)).join(', ');
  const save = 'Save and Continue';
  const answer = await vscode.window.showWarningMessage(
    'Another window or program has this story open, and cannot see your unsaved changes.',
    { modal: true, detail: `Save ${files} first?` },
    save,
  );
  return answer === save && (await Promise.all(unseen.map((document) => document.save()))).every(Boolean);
}
