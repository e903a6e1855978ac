import * as vscode from 'vscode';
import { inertLabel } from '../notices';

export interface Choice<T> {
  value: T;
  label: string;
  description?: string;
  isTicked?: boolean;
}

type Item = vscode.QuickPickItem & { position: number };

/** Questions in a row, in one quick pick. Between two separate ones, the Lore view would take the keyboard back. */
export class Interview {
  private readonly pick = vscode.window.createQuickPick<Item>();

  private constructor() {
    this.pick.matchOnDescription = true;
    this.pick.ignoreFocusOut = true;
  }

  static async hold<T>(title: string, ask: (interview: Interview) => Promise<T>): Promise<T> {
    const interview = new Interview();
    interview.pick.title = title;
    try {
      return await ask(interview);
    } finally {
      interview.pick.dispose();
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
    const { pick } = this;
    pick.value = '';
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
    });
  }
}
