import * as vscode from 'vscode';
import { mayRun, offerSetUp } from '../agents/agent-commands';
import { plural, showNotice } from '../notices';
import type { OpenFolder } from '../open-folder';

/** Asks first, since it sends the whole manuscript to a provider. Resolves to how many summaries were written. */
export async function summariseChapters({ story }: OpenFolder): Promise<number> {
  if (!mayRun()) return 0;
  const { remaining: total, remainingTokens } = await story.call('summariseChapters', { limit: 0 });
  if (total === 0) {
    void showNotice('No chapter needs a summary: each has one, or is too short for one.');
    return 0;
  }
  const { model } = await story.call('agents');
  if (model === undefined) {
    offerSetUp();
    return 0;
  }
  const cost = `This sends about ${remainingTokens.toLocaleString('en')} tokens to ${model}.`;
  if (!(await showNotice(`Summarise ${plural(total, 'chapter')}? ${cost}`, 'Summarise'))) return 0;

  const options = { location: vscode.ProgressLocation.Notification, title: 'Summarising', cancellable: true };
  const done = await vscode.window.withProgress(options, async (progress, token) => {
    let count = 0;
    for (let remaining = total; remaining > 0 && count < total && !token.isCancellationRequested;) {
      progress.report({
        message: `chapter ${count + 1} of ${total}`,
        increment: count > 0 ? 100 / total : 0,
      });
      const result = await story.call('summariseChapters', { limit: 1 });
      remaining = result.remaining;
      count += result.written.length;
    }
    return count;
  });
  void showNotice(`Summarised ${plural(done, 'chapter')}. Agents use the summaries from now on.`);
  return done;
}
