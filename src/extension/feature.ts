import * as vscode from 'vscode';
import type { Place } from '../lore/entry';
import { rangeOf } from './buffers/offsets';
import type { CurrentStory } from './current-story';
import type { OpenFolder } from './open-folder';

/** Adds one feature's commands, providers and views to the editor. */
export type Feature = (current: CurrentStory, context: vscode.ExtensionContext) => vscode.Disposable;

/** Opens a file of the story with the place selected. */
export async function revealPlace(
  folder: OpenFolder,
  place: Place,
  viewColumn?: vscode.ViewColumn,
): Promise<void> {
  const document = await vscode.workspace.openTextDocument(folder.uriOf(place.file));
  await vscode.window.showTextDocument(document, { selection: rangeOf(document, place), viewColumn });
}
