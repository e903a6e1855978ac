import * as vscode from 'vscode';
import { LoreloomError } from '../../errors';
import type { Version } from '../../history/version';
import type { Story } from '../../story/api';
import type { HistoryCommands } from '../../story/history/api';
import { inertLabel } from '../notices';
import { descriptionOf, iconOf, labelOf } from './wording';

const PAGE = 200;

export interface Choice<Extra> {
  placeHolder: string;
  among: HistoryCommands['history']['input'];
  only?: (version: Version) => boolean;
  /** Listed before the versions. */
  first?: { label: string; value: Extra };
  /** What to say when there is nothing to choose from. */
  none: string;
}

/** Lists versions a page at a time. Undefined if the writer cancels. */
export async function chooseVersion<Extra = never>(
  story: Story,
  { placeHolder, among, only = () => true, first, none }: Choice<Extra>,
): Promise<Version | Extra | undefined> {
  for (let before: string | undefined; ;) {
    const { versions, more } = await story.call('history', { ...among, before, limit: PAGE });
    const items: (vscode.QuickPickItem & { value?: Version | Extra })[] = [
      ...(first ? [first] : []),
      ...versions.filter(only).map((version) => ({
        label: `$(${iconOf(version)}) ${among.deleted ? inertLabel(version.file) : labelOf(version)}`,
        description: descriptionOf(version),
        value: version,
      })),
    ];
    before = versions.at(-1)?.id;
    if (items.length === 0 && more) continue;
    if (items.length === 0) throw new LoreloomError('not_found', none);
    if (more) items.push({ label: '$(ellipsis) Older versions…', alwaysShow: true });
    const chosen = await vscode.window.showQuickPick(items, { placeHolder, matchOnDescription: true });
    if (!chosen || chosen.value !== undefined) return chosen?.value;
  }
}
