import * as vscode from 'vscode';
import type { FindingFix } from '../../story/continuity/api';
import type { CurrentStory } from '../current-story';
import type { Feature } from '../feature';
import { inertLabel, plural, registerCommands, showNotice } from '../notices';
import { diagnosticOf, Problems, rangeOfCitation } from './problems';

export const registerContinuity: Feature = (current) => {
  const problems = new Problems(current);
  return vscode.Disposable.from(
    problems,
    vscode.languages.registerCodeActionsProvider(
      { scheme: 'file' },
      { provideCodeActions: ({ uri }, range) => quickFixes(current, problems, uri, range) },
      { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
    ),
    registerCommands({
      async showProblems() {
        await current.required();
        await problems.checkNow();
        if (problems.findings.length === 0) void showNotice('No continuity problems found.');
        await vscode.commands.executeCommand('workbench.actions.view.problems');
      },
      async fixFinding(argument) {
        const { id, merges } = argument as FindingFix;
        const { story } = await current.required();
        try {
          if (merges) await vscode.commands.executeCommand('loreloom.mergeEntries', merges);
          else await story.call('fixFinding', { id });
        } finally {
          await problems.checkNow();
        }
      },
      forgetIntended: () => reviewIntended(current),
    }),
  );
};

function quickFixes(
  { folder }: CurrentStory,
  problems: Problems,
  uri: vscode.Uri,
  range: vscode.Range,
): vscode.CodeAction[] {
  const file = folder?.fileOf(uri);
  if (!folder) return [];
  return problems.findings
    .filter((finding) => finding.file === file && rangeOfCitation(finding).intersection(range))
    .flatMap((finding) =>
      finding.fixes.map((fix) => {
        const title = inertLabel(fix.title) + (fix.merges ? '…' : '');
        const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
        action.diagnostics = [diagnosticOf(folder, finding)];
        action.command = { command: 'loreloom.fixFinding', title, arguments: [fix] };
        return action;
      }),
    );
}

async function reviewIntended(current: CurrentStory): Promise<void> {
  const { story } = await current.required();
  const { intended } = await story.call('check');
  if (intended.length === 0) return void showNotice('Nothing is marked as intended.');
  const chosen = await vscode.window.showQuickPick(
    intended.map(({ id, message, file }) => ({
      id,
      label: inertLabel(message),
      description: inertLabel(file),
    })),
    {
      title: 'Findings Marked as Intended',
      placeHolder: 'Tick those that should be reported again',
      canPickMany: true,
    },
  );
  if (!chosen?.length) return;
  await story.call('forgetIntended', { ids: chosen.map(({ id }) => id) });
  void showNotice(`${plural(chosen.length, 'finding')} will be reported again.`);
}
