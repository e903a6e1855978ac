import * as vscode from 'vscode';
import { inertLabel } from '../notices';

export interface Choice<T> {
  value: T;
  label: string;
  description?: string;
  isTicked?: boolean;
}

type Item = vscode.QuickPickItem & { position: number };

/** Questions in a row. Each stays until the next is up, or the Lore view would take the keyboard back in between. */
export class Interview {
  private pick: vscode.QuickPick<Item> | undefined;

  private constructor(private readonly title: string) {}

  static async hold<T>(title: string, ask: (interview: Interview) => Promise<T>): Promise<T> {
    const interview = new Interview(title);
    try {
      return await ask(interview);
    } finally {
      interview.pick?.dispose();
    }
  }

  /** Undefined if the writer backs out. */
  async one<T>(question: string, choices: readonly Choice<T>[]): Promise<T | undefined> {
    return (await this.ask(question, choices, false, 1))?.[0];
  }

  some<T>(question: string, choices: readonly Choice<T>[], fewest: number): Promise<T[] | undefined> {
    return this.ask(question, choices, true, fewest);
  }

  private ask<T>(
    question: string,
    choices: readonly Choice<T>[],
    many: boolean,
    fewest: number,
  ): Promise<T[] | undefined> {
    const previous = this.pick;
    const pick = (this.pick = vscode.window.createQuickPick<Item>());
    pick.title = this.title;
    pick.matchOnDescription = true;
    pick.ignoreFocusOut = true;
    pick.placeholder = question;
    pick.canSelectMany = many;
    pick.items = choices.map(({ label, description = '' }, position) => ({
      label: inertLabel(label),
      description: inertLabel(description),
      position,
    }));
    if (many) pick.selectedItems = pick.items.filter(({ position }) => choices[position]?.isTicked);
    return new Promise((resolve) => {
      const answer = (values: T[] | undefined) => {
        listeners.dispose();
        resolve(values);
      };
      const listeners = vscode.Disposable.from(
        pick.onDidHide(() => answer(undefined)),
        pick.onDidAccept(() => {
          const chosen = choices.filter((_, at) =>
            pick.selectedItems.some(({ position }) => position === at),
          );
          if (chosen.length >= fewest) answer(chosen.map(({ value }) => value));
        }),
      );
      pick.show();
      previous?.dispose();
    });
  }
}
