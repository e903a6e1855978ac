import * as vscode from 'vscode';
import { inertLabel } from '../notices';

const MOST_SHOWN = 6;
const LONGEST_LABEL = 32;

/** Right of the other items on the left of the status bar. */
const PRIORITY = -100;

/** The authors on screen, in the status bar. A swatch is an item of its own, so that names keep the bar's colour. */
export class Legend implements vscode.Disposable {
  private readonly items: vscode.StatusBarItem[] = [];

  show(authors: { label: string; colour: string }[]): void {
    const shown = authors.slice(0, MOST_SHOWN);
    shown.forEach(({ label, colour }, at) => {
      const name =
        label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 1).toWellFormed()}…` : label;
      this.draw(2 * at, '$(circle-large-filled)', label, colour);
      this.draw(2 * at + 1, inertLabel(name), label);
    });
    for (const item of this.items.slice(2 * shown.length)) item.hide();
  }

  dispose(): void {
    for (const item of this.items) item.dispose();
  }

  private draw(at: number, text: string, label: string, colour?: string): void {
    const item = (this.items[at] ??= vscode.window.createStatusBarItem(
      `authorship.${at}`,
      vscode.StatusBarAlignment.Left,
      PRIORITY - at,
    ));
    item.name = 'Authorship Legend';
    item.text = text;
    item.color = colour;
    item.tooltip = 'Who wrote the tinted text. Click to hide the tints.';
    item.accessibilityInformation = { label: `Authorship: ${label}` };
    item.command = 'loreloom.toggleAuthorship';
    item.show();
  }
}
