// Everything that puts a story's text into VS Code's own widgets, some of which read markup.
import * as vscode from 'vscode';
import { messageOf } from '../errors';

/** For notifications, which turn `[text](command:...)` into a link. */
export function inertMessage(text: string): string {
  return text.replaceAll('](', ']\u200b(');
}

/** For lenses, quick picks and the status bar, which turn `$(name)` into an icon. */
export function inertLabel(text: string): string {
  return text.replace(/\s+/g, ' ').replaceAll('$(', '$\u200b(');
}

/** For the line under an input box, which makes both links and icons. */
export function inertPrompt(text: string): string {
  return inertLabel(inertMessage(text));
}

export function showFailure(error: unknown): void {
  void vscode.window.showErrorMessage(inertMessage(messageOf(error)));
}

export function showNotice(text: string, ...actions: string[]): Thenable<string | undefined> {
  return vscode.window.showInformationMessage(inertMessage(text), ...actions);
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Registers `loreloom.NAME` for each action, and shows any failure as a plain message. */
export function registerCommands(
  actions: Record<string, (argument?: unknown) => unknown>,
): vscode.Disposable {
  return vscode.Disposable.from(
    ...Object.entries(actions).map(([name, action]) =>
      vscode.commands.registerCommand(`loreloom.${name}`, async (argument?: unknown) => {
        try {
          await action(argument);
        } catch (error) {
          showFailure(error);
        }
      }),
    ),
  );
}
