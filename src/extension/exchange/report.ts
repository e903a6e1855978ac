import * as vscode from 'vscode';
import type { Report } from '../../story/exchange/wording';
import { inertMessage, showNotice } from '../notices';

export function withProgress<T>(title: string, work: () => Promise<T>): Thenable<T> {
  return vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: inertMessage(title) },
    work,
  );
}

/** A notification shows one line and then goes away, so anything that was left out gets a dialog. */
export async function showReport({ headline, details }: Report): Promise<void> {
  if (details.length === 0) return void showNotice(headline);
  await showDialog({ headline, details }, 'OK');
}

/** Resolves to whether the writer chose `action`. */
export async function showDialog({ headline, details }: Report, action: string): Promise<boolean> {
  const detail = inertMessage(details.map((line) => `• ${line}`).join('\n'));
  const item = { title: action, isCloseAffordance: action === 'OK' };
  return (
    (await vscode.window.showInformationMessage(inertMessage(headline), { modal: true, detail }, item)) !==
    undefined
  );
}
