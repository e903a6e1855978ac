import * as vscode from 'vscode';
import type { Contributor } from '../../story/authorship/api';

/** Cool for people, with the blue of a selection last, and warm for AI. The underline tells the kinds apart without colour. */
const LOOKS = {
  human: { colours: ['#2da44e', '#8b6cf0', '#14b8c4', '#2f81f7'], underline: undefined },
  ai: { colours: ['#f0801a', '#e5489a', '#d4b106', '#e5484d'], underline: 'dashed' },
  rules: { colours: ['#a1785a'], underline: 'dotted' },
  unknown: { colours: ['#8c8c8c'], underline: 'dotted' },
};

export interface Look {
  colour: string;
  decoration: vscode.TextEditorDecorationType;
}

/** An author keeps their colour while the window is open. Beyond four of a kind, colours are shared. */
export class Palette implements vscode.Disposable {
  private readonly names = new Map<string, string[]>();
  private readonly looks = new Map<string, Look>();

  get all(): Look[] {
    return [...this.looks.values()];
  }

  lookOf(author: Contributor | undefined): Look {
    const [kind, name] = [author?.kind ?? 'unknown', author?.name ?? ''] as const;
    const names = this.names.get(kind) ?? [];
    if (!names.includes(name)) names.push(name);
    this.names.set(kind, names);
    const { colours, underline } = LOOKS[kind];
    const colour = colours[names.indexOf(name) % colours.length] ?? '';
    const look = this.looks.get(colour) ?? {
      colour,
      // The text keeps the theme's own colour, over a tint that is mostly the theme's own background.
      decoration: vscode.window.createTextEditorDecorationType({
        rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
        light: { backgroundColor: colour + (author ? '38' : '14') },
        dark: { backgroundColor: colour + (author ? '4d' : '1a') },
        ...(underline && { borderColor: colour, borderStyle: underline, borderWidth: '0 0 1px 0' }),
      }),
    };
    this.looks.set(colour, look);
    return look;
  }

  dispose(): void {
    for (const { decoration } of this.all) decoration.dispose();
  }
}
