import * as vscode from 'vscode';
import { inertLabel, inertMessage } from '../notices';
import type { Cowriting } from './cowriting';
import { standingOf } from './standing';

/** One item that says whether co-writers are in reach, and who is here. Hidden while the story is not shared. */
export function registerStatusItem(cowriting: Cowriting): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('sharing', vscode.StatusBarAlignment.Left);
  item.name = 'Loreloom Co-writers';
  item.command = 'loreloom.showCowriters';
  let wasConnected = false;

  const draw = (): void => {
    const { status, isShared } = cowriting;
    const waiting = status?.waiting.length ?? 0;
    if (!status || (!isShared && waiting === 0)) return item.hide();
    const { icon, text, detail, needsAttention } = standingOf(cowriting);
    const label = waiting > 0 ? `${text} · ${waiting} to review` : text;
    item.text = `$(${icon}) ${inertLabel(label)}`;
    item.tooltip = detail;
    item.accessibilityInformation = { label: `Co-writers: ${label}. ${detail}` };
    item.backgroundColor = needsAttention
      ? new vscode.ThemeColor('statusBarItem.warningBackground')
      : undefined;
    item.show();
    if (status.state === 'refused' && wasConnected)
      void vscode.window.showWarningMessage(inertMessage(detail));
    if (status.state !== 'offline' && status.state !== 'connecting')
      wasConnected = status.state === 'connected';
  };
  return vscode.Disposable.from(item, cowriting.onDidChange(draw));
}
