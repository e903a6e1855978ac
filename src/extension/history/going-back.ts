// Rolling back and reverting. Each adds versions, so none asks first and each offers its own undo.
import * as vscode from 'vscode';
import { messageOf } from '../../errors';
import type { Version } from '../../history/version';
import { listed } from '../../markdown/wording';
import type { Story } from '../../story/api';
import { inertMessage, plural, showFailure, showNotice } from '../notices';

const filesOf = (versions: Version[]): string =>
  listed([...new Set(versions.map(({ file }) => file))], String);

/** `target` is a version's id or a checkpoint's name, and `name` is what the writer knows it by. */
export async function rollBack(story: Story, target: string, name: string): Promise<void> {
  const { versions, undo } = await story.call('rollback', { version: target });
  if (versions.length === 0) return void showNotice('That is the present text already.');
  const news = `Rolled ${filesOf(versions)} back to ${name}. The later text is still in the timeline.`;
  if (undo === undefined) offerUndo(story, news, versions);
  else offer(news, () => rollBack(story, undo, `“${undo}”`));
}

export async function revert(story: Story, what: { version: string } | { run: string }): Promise<void> {
  const result = await story.call('revert', what).catch(async (error: unknown) => {
    if (!(error instanceof Error && 'code' in error && error.code === 'stale')) throw error;
    const choice = await vscode.window.showWarningMessage(
      'Keep the later writing, and revert the rest?',
      { modal: true, detail: inertMessage(messageOf(error)) },
      'Revert the Rest',
    );
    return choice && story.call('revert', { ...what, partly: true });
  });
  if (!result) return;
  const { versions, kept } = result;
  if (versions.length === 0) {
    return void showNotice(
      kept.length > 0 ? 'There was nothing else to revert.' : 'That has been taken back already.',
    );
  }
  const left = kept.length > 0 ? `, except ${plural(kept.length, 'passage')} changed since` : '';
  offerUndo(
    story,
    `Reverted the ${'run' in what ? 'run' : 'edit'} in ${filesOf(versions)}${left}.`,
    versions,
  );
}

function offerUndo(story: Story, news: string, versions: Version[]): void {
  if (versions.some(({ event }) => event !== 'edited')) return void showNotice(news);
  offer(news, async () => {
    for (const { id } of versions) await story.call('revert', { version: id });
  });
}

function offer(news: string, undo: () => Promise<void>): void {
  Promise.resolve(showNotice(news, 'Undo'))
    .then((choice) => (choice ? undo() : undefined))
    .catch(showFailure);
}
