import * as vscode from 'vscode';
import type { Presence } from '../../story/sharing/api';
import { positionOf } from '../buffers/offsets';
import type { CurrentStory } from '../current-story';
import type { Cowriting } from './cowriting';
import { CursorStyles, labelOf } from './cursor-styles';
import { caughtUp } from './shared-editor';
import { Throttle } from './throttle';

const DRAW_MS = 50;
/** VS Code moves decorations along with typing. Drawing them meanwhile would put them a keystroke behind. */
const AFTER_TYPING_MS = 300;
/** A name covers part of the line above, so a person who has stayed put this long shrinks to an initial. */
const NAME_MS = 8000;
const LABEL_LENGTH = 32;

/** Draws the cursors and selections of co-writers and working agents. */
export class Cursors implements vscode.Disposable {
  private readonly styles = new CursorStyles();
  private readonly drawing: Throttle;
  /** By presence: the text around the cursor when it last moved, and when that was. */
  private moves = new Map<string, { place: string; time: number }>();
  private later: NodeJS.Timeout | undefined;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly current: CurrentStory,
    private readonly cowriting: Cowriting,
  ) {
    this.drawing = new Throttle(DRAW_MS, () => this.draw(), current.log);
    this.subscriptions = vscode.Disposable.from(
      this.styles,
      this.drawing,
      cowriting.onDidChange(this.drawing.request),
      vscode.window.onDidChangeVisibleTextEditors(this.drawing.request),
      vscode.workspace.onDidChangeTextDocument(() => this.isWanted && this.drawIn(AFTER_TYPING_MS)),
      current.onEvent((event) => {
        if (event.type === 'presence' || (event.type === 'text' && event.by !== 'writer' && this.isWanted))
          this.drawing.request();
      }),
    );
  }

  dispose(): void {
    clearTimeout(this.later);
    this.subscriptions.dispose();
  }

  private get isWanted(): boolean {
    return this.cowriting.status !== undefined && this.cowriting.status.state !== 'alone';
  }

  private drawIn(milliseconds: number): void {
    clearTimeout(this.later);
    this.later = setTimeout(this.drawing.request, milliseconds);
  }

  private async draw(): Promise<void> {
    const folder = this.isWanted ? this.current.folder : undefined;
    const editors = vscode.window.visibleTextEditors;
    if (folder) await Promise.all(editors.map(({ document }) => caughtUp(folder, document)));
    const peers = (await folder?.story.call('presence'))?.peers ?? [];
    this.moves = new Map([...this.moves].filter(([id]) => peers.some((peer) => peer.id === id)));
    for (const editor of editors) {
      const file = folder?.fileOf(editor.document.uri);
      this.drawOn(editor, file === undefined ? [] : peers.filter((peer) => peer.file === file));
    }
    const rests = [...this.moves.values()].map(({ time }) => time + NAME_MS - Date.now());
    const next = Math.min(...rests.filter((wait) => wait > 0));
    if (next < Infinity) this.drawIn(next);
  }

  private drawOn(editor: vscode.TextEditor, peers: Presence[]): void {
    const marks = peers.flatMap((peer) => {
      const selections = peer.selections.map(
        ({ anchor, head }) =>
          new vscode.Selection(positionOf(editor.document, anchor), positionOf(editor.document, head)),
      );
      const [style, hoverMessage] = [this.styles.of(peer.name), hoverOf(peer.name)];
      return selections.flatMap((selection, at) => {
        const { active } = selection;
        // An agent often stands where its writer does, and the first line has no room above it.
        const isBelow = peer.kind === 'agent' || active.line === 0;
        const renderOptions =
          at === 0 ? labelOf(this.nameOf(peer, editor.document, selection), isBelow) : undefined;
        return [
          { type: style.caret, range: new vscode.Range(active, active), renderOptions, hoverMessage },
          ...(selection.isEmpty ? [] : [{ type: style.selection, range: selection }]),
        ];
      });
    });
    for (const type of this.styles.all.flatMap(({ caret, selection }) => [caret, selection])) {
      const ofType = marks.filter((mark) => mark.type === type);
      editor.setDecorations(type, ofType);
    }
  }

  /** Moving is told by the text that the cursor follows, since other people's typing changes its offset too. */
  private nameOf({ id, kind, name }: Presence, document: vscode.TextDocument, { active }: vscode.Selection) {
    const place = document.lineAt(active.line).text.slice(0, active.character).slice(-12);
    const last = this.moves.get(id);
    const move = last?.place === place ? last : { place, time: Date.now() };
    this.moves.set(id, move);
    const letters = Array.from(new Intl.Segmenter().segment(name), ({ segment }) => segment);
    if (kind === 'writer' && Date.now() - move.time >= NAME_MS) return letters[0] ?? '';
    return letters.length > LABEL_LENGTH ? `${letters.slice(0, LABEL_LENGTH).join('')}…` : name;
  }
}

/** As an indented code block, in which Markdown finds no link, image or markup. */
function hoverOf(name: string): vscode.MarkdownString {
  return new vscode.MarkdownString(`    ${name.replace(/\s+/g, ' ')}`);
}
