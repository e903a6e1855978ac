import { Mutex } from 'async-mutex';
import * as vscode from 'vscode';
import { LoreloomError } from '../../errors';
import { diffText } from '../../markdown/diff';
import { toLf } from '../../markdown/line-ends';
import { rangeOf } from '../buffers/offsets';
import { applyChanges } from './editing/apply-changes';
import type { Gesture } from './messages';

/** A pause this long ends a burst, and with it a step of undo. */
const PAUSE_MS = 600;

/** VS Code refuses an edit when another has just come before it. */
const ATTEMPTS = 10;

interface Listener {
  /** The gestures up to `serial` are in the document, or never will be. */
  settled(): void;
  refused(error: unknown): void;
}

/**
 * Makes the page's gestures in the document, in order, each as one edit worked out from the text of that moment.
 * A burst waits here and not in the page, which VS Code throws away without warning.
 */
export class EditQueue {
  serial = 0;
  private readonly turns = new Mutex();
  private held: Gesture | undefined;
  private pause: NodeJS.Timeout | undefined;

  constructor(
    private readonly document: vscode.TextDocument,
    private readonly listener: Listener,
  ) {}

  /** Meanwhile the document may hold a gesture that `serial` does not yet count. */
  get isBusy(): boolean {
    return this.turns.isLocked();
  }

  add(gesture: Gesture): void {
    if (gesture.burst === undefined || gesture.burst !== this.held?.burst) void this.flush();
    this.held = { ...gesture, changes: joined(this.held?.changes ?? [], gesture.changes) };
    clearTimeout(this.pause);
    if (gesture.burst === undefined) void this.flush();
    else this.pause = setTimeout(() => void this.flush(), PAUSE_MS);
  }

  /** Resolves once every gesture so far has been made or refused. */
  async flush(): Promise<void> {
    const { held } = this;
    this.held = undefined;
    clearTimeout(this.pause);
    if (held) await this.inTurn(() => this.make(held));
    else await this.turns.waitForUnlock();
  }

  /** Does something else to the document, after the gestures so far and before any later one. */
  async afterGestures(work: () => unknown): Promise<void> {
    void this.flush();
    await this.inTurn(work);
  }

  private async inTurn(work: () => unknown): Promise<void> {
    try {
      await this.turns.runExclusive(work);
    } catch (error) {
      this.listener.refused(error);
    }
    this.listener.settled();
  }

  private async make({ serial, changes }: Gesture): Promise<void> {
    try {
      const document = this.document.isClosed
        ? await vscode.workspace.openTextDocument(this.document.uri)
        : this.document;
      for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
        const text = toLf(document.getText());
        const edits = diffText(text, applyChanges(text, changes).text).map((splice) =>
          vscode.TextEdit.replace(rangeOf(document, splice), splice.insert),
        );
        const { version } = document;
        // A read-only editor reports success and changes nothing.
        if (edits.length === 0 || ((await submit(document, edits)) && document.version !== version)) return;
      }
      throw new LoreloomError('unavailable', 'The workflow’s file could not be changed. Is it read-only?');
    } finally {
      this.serial = serial;
    }
  }
}

/** Keystrokes in one box are one change. */
function joined(earlier: Gesture['changes'], later: Gesture['changes']): Gesture['changes'] {
  const [last, next] = [earlier.at(-1), later[0]];
  if (last?.op !== 'type' || next?.op !== 'type' || next.was !== last.text) return [...earlier, ...later];
  return [...earlier.slice(0, -1), { ...next, was: last.was }, ...later.slice(1)];
}

// VS Code stamps the edit with the document's version at the call, so nothing may be awaited before it.
function submit(document: vscode.TextDocument, edits: vscode.TextEdit[]): Thenable<boolean> {
  // Some versions of applyEdit let an outdated edit through; an editor's own edit never does.
  const editor = vscode.window.visibleTextEditors.find((each) => each.document === document);
  if (editor)
    return editor.edit((builder) => edits.forEach(({ range, newText }) => builder.replace(range, newText)));
  const edit = new vscode.WorkspaceEdit();
  edit.set(document.uri, edits);
  return vscode.workspace.applyEdit(edit);
}
