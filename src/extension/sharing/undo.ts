import { Mutex } from 'async-mutex';
import * as vscode from 'vscode';
import { OwnUndo, type Direction } from '../../documents/own-undo';
import type { OwnedStory } from '../../story/owned-story';
import { positionOf } from '../buffers/offsets';
import type { CurrentStory } from '../current-story';
import { showFailure } from '../notices';
import { liveDocumentOf } from './shared-editor';

const DIRECTIONS: Direction[] = ['undo', 'redo'];

/**
 * Stands in for VS Code's `undo` and `redo` commands while a shared file is the active editor, which covers the keys,
 * the Edit menu and the palette. Key bindings in package.json send the keys to VS Code's own commands when they are
 * pressed in an input box, a view or a webview.
 */
export class SharedUndo implements vscode.Disposable {
  private story: { owned: OwnedStory; undo: OwnUndo } | undefined;
  private standIns: vscode.Disposable | undefined;
  private readonly inTurn = new Mutex();
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly current: CurrentStory) {
    this.subscriptions = vscode.Disposable.from(
      current.onEvent(() => this.update()),
      vscode.window.onDidChangeActiveTextEditor(() => this.update()),
      vscode.window.onDidChangeTextEditorSelection(() => this.update()),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
    this.standIns?.dispose();
    this.story?.undo.stop();
  }

  private update(): void {
    const owned = this.current.folder?.owned;
    if (owned !== this.story?.owned) {
      this.story?.undo.stop();
      this.story = owned && { owned, undo: new OwnUndo(owned.parts.documents) };
    }
    const isWanted = this.target() !== undefined;
    if (isWanted === (this.standIns !== undefined)) return;
    this.standIns?.dispose();
    this.standIns = isWanted ? vscode.Disposable.from(...DIRECTIONS.flatMap(this.standIn)) : undefined;
    void vscode.commands.executeCommand('setContext', 'loreloom.ownUndo', isWanted);
  }

  private readonly standIn = (direction: Direction): vscode.Disposable[] => {
    try {
      return [vscode.commands.registerCommand(direction, () => this.take(direction).catch(showFailure))];
    } catch (error) {
      // Another extension has taken the command over.
      this.current.log(error);
      return [];
    }
  };

  private target() {
    const editor = vscode.window.activeTextEditor;
    const live = liveDocumentOf(this.current.folder, editor?.document);
    const undo = this.story?.undo;
    return editor && live && undo?.covers(live) ? { editor, live, undo } : undefined;
  }

  private async take(direction: Direction): Promise<void> {
    const target = this.target();
    if (!target) return vscode.commands.executeCommand(`default:${direction}`);
    const { editor, live, undo } = target;
    await this.inTurn.runExclusive(async () => {
      const { revision } = live;
      const cursor = await undo.take(live, direction);
      if (live.revision === revision)
        vscode.window.setStatusBarMessage(`Nothing of yours to ${direction} in this file`, 3000);
      if (cursor === undefined || editor.document.isClosed) return;
      const place = positionOf(editor.document, cursor);
      const selection = new vscode.Selection(place, place);
      if (!editor.selection.isEqual(selection)) editor.selection = selection;
      editor.revealRange(selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    });
  }
}
