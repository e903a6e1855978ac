// Accepting, rejecting and undoing, the same from a lens, a key, the palette or the panel.
import * as vscode from 'vscode';
import { LoreloomError } from '../../errors';
import type { Commands } from '../../story/api';
import type { CurrentStory } from '../current-story';
import { inertLabel, plural, showFailure, showNotice } from '../notices';
import type { OpenFolder } from '../open-folder';

export async function accept(current: CurrentStory, input: Commands['accept']['input'] & { ids: string[] }) {
  const folder = await current.required();
  for (const { id, file } of current.suggestions) if (input.ids.includes(id)) checkSeenByOwner(folder, file);
  const isBatch = input.ids.length > 1;
  const { accepted, skipped } = await folder.story.call('accept', { ...input, skipStale: isBatch });
  await current.refresh();
  const left = skipped.length > 0 ? ` ${plural(skipped.length, 'stale one')} could not be applied.` : '';
  if (isBatch) offerUndo(current, `Accepted ${plural(accepted.length, 'suggestion')}.${left}`, accepted);
}

export async function reject(
  current: CurrentStory,
  input: { ids: string[]; hunk?: number; why?: string },
): Promise<void> {
  const { rejected } = await (await current.required()).story.call('reject', input);
  await current.refresh();
  if (rejected.length > 1) offerUndo(current, `Rejected ${plural(rejected.length, 'suggestion')}.`, rejected);
}

export async function acceptAll(current: CurrentStory): Promise<void> {
  const ids = await idsOnShow(current);
  if (ids.length > 0) await accept(current, { ids });
}

export async function rejectAll(current: CurrentStory): Promise<void> {
  const ids = await idsOnShow(current);
  if (ids.length > 0) await reject(current, { ids });
}

export async function undo(current: CurrentStory): Promise<void> {
  const { undone } = await (await current.required()).story.call('undo');
  await current.refresh();
  vscode.window.setStatusBarMessage(inertLabel(`Undone: ${undone}`), 4000);
}

/** "All" means those the writer could see, not any that arrive a moment later. */
async function idsOnShow(current: CurrentStory): Promise<string[]> {
  await current.required();
  if (current.suggestions.length === 0) void showNotice('There are no suggestions.');
  return current.suggestions.map(({ id }) => id);
}

function offerUndo(current: CurrentStory, message: string, settled: string[]): void {
  const latest = () => (current.state?.phase === 'ready' ? current.state.undo : undefined);
  const offered = latest();
  void showNotice(message, ...(settled.length > 0 ? ['Undo'] : [])).then((answer) => {
    if (answer === undefined) return;
    if (latest() === offered) undo(current).catch(showFailure);
    else
      void showNotice(
        'You have decided on other suggestions since. Undo in the side panel goes back step by step.',
      );
  });
}

function checkSeenByOwner(folder: OpenFolder, file: string): void {
  const isDirty = vscode.workspace.textDocuments.some(
    ({ uri, isDirty }) => isDirty && folder.fileOf(uri) === file,
  );
  if (isDirty && !folder.isOwner) {
    throw new LoreloomError(
      'stale',
      `Save ${file} first: this story is also open in another window or program.`,
    );
  }
}
