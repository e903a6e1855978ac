import { basename } from 'node:path';
import * as vscode from 'vscode';
import { WRITER } from '../../config/parts/editor';
import { renderReport } from '../../story/authorship/wording';
import type { Feature } from '../feature';
import { registerCommands } from '../notices';
import { config } from '../settings';
import { Tints } from './tints';

const IS_SHOWN = 'authorship.isShown';

export const registerAuthorship: Feature = (current, { workspaceState }) => {
  const tints = new Tints(current);
  tints.show(workspaceState.get(IS_SHOWN, false));
  const tellName = () => {
    const { folder } = current;
    const { name = '' } = config.of(WRITER);
    folder?.story.call('writer', { name }).catch(current.log);
  };
  // A window that takes the story over from another starts it afresh.
  let owned = current.folder?.owned;
  tellName();
  return vscode.Disposable.from(
    tints,
    current.onEvent(({ type }) => {
      if (type !== 'folder' && owned === current.folder?.owned) return;
      owned = current.folder?.owned;
      tellName();
    }),
    vscode.workspace.onDidChangeConfiguration(
      (event) => event.affectsConfiguration('loreloom.name') && tellName(),
    ),
    registerCommands({
      async toggleAuthorship() {
        await current.required();
        tints.show(!tints.isShown);
        await workspaceState.update(IS_SHOWN, tints.isShown);
      },
      async authorshipReport() {
        const { story, uri } = await current.required();
        const content = `${renderReport(await story.call('authorship'), basename(uri.fsPath), new Date())}\n`;
        await vscode.window.showTextDocument(
          await vscode.workspace.openTextDocument({ language: 'markdown', content }),
        );
      },
    }),
  );
};
