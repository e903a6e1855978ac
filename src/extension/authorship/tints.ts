import * as vscode from 'vscode';
import type { Stretch } from '../../story/authorship/api';
import { describeAuthor } from '../../story/authorship/wording';
import { lengthOf, offsetOf, rangeOf } from '../buffers/offsets';
import type { CurrentStory } from '../current-story';
import { Legend } from './legend';
import { Palette } from './palette';

/** Tints catch up this long after typing or scrolling. Meanwhile the editor moves them with the text. */
const REFRESH_MS = 150;

/** Tints the lines on screen by who wrote them. */
export class Tints implements vscode.Disposable {
  isShown = false;

  private readonly palette = new Palette();
  private readonly legend = new Legend();
  private readonly subscriptions: vscode.Disposable;
  private timer: NodeJS.Timeout | undefined;
  private turn = 0;

  constructor(private readonly current: CurrentStory) {
    const refresh = () => this.isShown && this.refreshSoon();
    this.subscriptions = vscode.Disposable.from(
      this.palette,
      this.legend,
      current.onEvent(({ type }) => (type === 'text' || type === 'folder') && refresh()),
      vscode.workspace.onDidChangeTextDocument(refresh),
      vscode.window.onDidChangeVisibleTextEditors(refresh),
      vscode.window.onDidChangeTextEditorVisibleRanges(refresh),
    );
  }

  show(isShown: boolean): void {
    this.isShown = isShown;
    this.refresh().catch(this.current.log);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.turn++;
    this.subscriptions.dispose();
  }

  private refreshSoon(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.show(this.isShown);
    }, REFRESH_MS);
  }

  private async refresh(): Promise<void> {
    const turn = ++this.turn;
    const authors = new Map<string, string>();
    for (const editor of vscode.window.visibleTextEditors) {
      const { version } = editor.document;
      const stretches = await this.stretchesOn(editor);
      if (turn !== this.turn) return;
      if (version !== editor.document.version) {
        this.refreshSoon();
        return;
      }
      this.draw(editor, stretches);
      for (const { author } of stretches)
        authors.set(describeAuthor(author), this.palette.lookOf(author).colour);
    }
    const legend = [...authors].map(([label, colour]) => ({ label, colour }));
    this.legend.show(legend.sort((a, b) => a.label.localeCompare(b.label)));
  }

  private async stretchesOn({ document, visibleRanges }: vscode.TextEditor): Promise<Stretch[]> {
    const { folder } = this.current;
    const file = folder?.fileOf(document.uri);
    if (!this.isShown || !folder || file === undefined || document.languageId !== 'markdown') return [];
    const stretches = [];
    for (const { start, end } of visibleRanges) {
      const range = { from: offsetOf(document, start), to: offsetOf(document, end) };
      const found = await folder.story.call('whoWrote', { file, ...range }).catch(this.current.log);
      // A window that does not own the story has unsaved text that the story has not seen.
      if (found?.length !== lengthOf(document) || (document.isDirty && !folder.isOwner)) return [];
      stretches.push(...found.stretches);
    }
    return stretches;
  }

  private draw(editor: vscode.TextEditor, stretches: Stretch[]): void {
    const marks = stretches.map(({ author, ...range }) => ({
      look: this.palette.lookOf(author),
      range: rangeOf(editor.document, range),
      hoverMessage: new vscode.MarkdownString().appendText(
        author ? `Written by ${describeAuthor(author)}` : 'Unknown origin: not written in Loreloom',
      ),
    }));
    for (const look of this.palette.all) {
      const own = marks.filter((mark) => mark.look === look);
      editor.setDecorations(
        look.decoration,
        own.map(({ range, hoverMessage }) => ({ range, hoverMessage })),
      );
    }
  }
}
