import * as vscode from 'vscode';
import { inertMessage, showFailure } from '../notices';

const SHOW = {
  information: 'showInformationMessage',
  warning: 'showWarningMessage',
  error: 'showErrorMessage',
} as const;

/** A notification with a button for each action. Nothing waits for the writer's answer. */
export function offer(
  level: keyof typeof SHOW,
  message: string,
  actions: Record<string, () => unknown>,
): void {
  Promise.resolve(vscode.window[SHOW[level]](inertMessage(message), ...Object.keys(actions)))
    .then((answer) => (answer === undefined ? undefined : actions[answer]?.()))
    .catch(showFailure);
}

export function command(name: string): () => unknown {
  return () => vscode.commands.executeCommand(name);
}
