import * as vscode from 'vscode';

/**
 * Each has a contrast of at least 4.5 with its label's text and the editor's background. Red and green are left to
 * suggestions.
 */
const COLOURS = [
  { light: '#1a5fb4', dark: '#78b7ff' },
  { light: '#8430ce', dark: '#cfa3ff' },
  { light: '#9a4b00', dark: '#ffb866' },
  { light: '#00707a', dark: '#5fd3dd' },
  { light: '#b0206e', dark: '#ff9bcf' },
  { light: '#5d6200', dark: '#cdd45c' },
];

// A decoration has no option for its position. Taken out of the line's flow, these move none of the writer's text.
const FLOATING = 'none; position: absolute; pointer-events: none; z-index: 1';
const CARET = `${FLOATING}; top: 0; bottom: 0; width: 2px; margin-left: -1px`;
const LABEL =
  `${FLOATING}; margin-left: -1px; padding: 0 3px; border-radius: 2px; white-space: pre; ` +
  'font: 600 0.72em/1.15 system-ui, sans-serif';

export interface CursorStyle {
  caret: vscode.TextEditorDecorationType;
  selection: vscode.TextEditorDecorationType;
}

/** Gives each name a colour, and keeps it. No two share one until all are taken. */
export class CursorStyles implements vscode.Disposable {
  private readonly styles = new Map<number, CursorStyle>();
  private readonly slots = new Map<string, number>();

  get all(): CursorStyle[] {
    return [...this.styles.values()];
  }

  of(name: string): CursorStyle {
    const slot = this.slots.get(name) ?? this.freeSlot(name);
    const style = this.styles.get(slot) ?? styleOf(COLOURS[slot] as Colour);
    this.slots.set(name, slot);
    this.styles.set(slot, style);
    return style;
  }

  dispose(): void {
    for (const { caret, selection } of this.all) vscode.Disposable.from(caret, selection).dispose();
  }

  /** It starts from the name, so that someone usually has the same colour on every computer and every day. */
  private freeSlot(name: string): number {
    const first = Buffer.from(name).reduce((hash, byte) => (hash * 31 + byte) % 65521, 0) % COLOURS.length;
    const order = COLOURS.map((_, step) => (first + step) % COLOURS.length);
    return order.find((slot) => !this.styles.has(slot)) ?? first;
  }
}

export function labelOf(text: string, isBelow: boolean): vscode.DecorationInstanceRenderOptions {
  const textDecoration = `${LABEL}; ${isBelow ? 'top: 100%' : 'bottom: calc(100% - 2px)'}`;
  // VS Code puts the text in a CSS string. It escapes quotes and backslashes, but not a form feed, which ends one.
  return { after: { contentText: text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' '), textDecoration } };
}

type Colour = (typeof COLOURS)[number];

function styleOf({ light, dark }: Colour): CursorStyle {
  const rangeBehavior = vscode.DecorationRangeBehavior.ClosedClosed;
  const caret = (colour: string, text: string): vscode.ThemableDecorationRenderOptions => ({
    overviewRulerColor: colour,
    before: { backgroundColor: colour },
    after: { backgroundColor: colour, color: text },
  });
  // The underline is what shows in a high-contrast theme.
  const selection = (colour: string) => ({ backgroundColor: `${colour}30`, borderColor: colour });
  return {
    caret: vscode.window.createTextEditorDecorationType({
      rangeBehavior,
      overviewRulerLane: vscode.OverviewRulerLane.Right,
      before: { contentText: '', textDecoration: CARET },
      light: caret(light, '#ffffff'),
      dark: caret(dark, '#000000'),
    }),
    selection: vscode.window.createTextEditorDecorationType({
      rangeBehavior,
      borderStyle: 'solid',
      borderWidth: '0 0 1px',
      light: selection(light),
      dark: selection(dark),
    }),
  };
}
