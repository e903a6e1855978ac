import * as vscode from 'vscode';
import { renderCheckup } from '../../story/doctor/wording';
import type { Feature } from '../feature';
import { registerCommands } from '../notices';

const REPORT = vscode.Uri.from({ scheme: 'loreloom-doctor', path: '/Loreloom Set-Up.txt' });

export const registerDoctor: Feature = (current) => {
  const changed = new vscode.EventEmitter<vscode.Uri>();
  let report = 'Run “Loreloom: Check Set-Up” again.';
  return vscode.Disposable.from(
    changed,
    vscode.workspace.registerTextDocumentContentProvider(REPORT.scheme, {
      onDidChange: changed.event,
      provideTextDocumentContent: () => report,
    }),
    registerCommands({
      async checkSetUp() {
        const { story } = await current.required();
        const progress = { location: vscode.ProgressLocation.Window, title: 'Checking the set-up' };
        report = `${renderCheckup(await vscode.window.withProgress(progress, () => story.call('doctor')))}\n`;
        changed.fire(REPORT);
        await vscode.window.showTextDocument(REPORT);
      },
    }),
  );
};
