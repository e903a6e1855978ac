import * as vscode from 'vscode';
import { offsetOf } from '../buffers/offsets';
import type { CurrentStory } from '../current-story';
import type { Cowriting } from './cowriting';
import { caughtUp } from './shared-editor';
import { Throttle } from './throttle';

const PUBLISH_MS = 80;
const MAX_SELECTIONS = 16;

/** Tells co-writers where this writer's cursors and selections are. */
export function publishOwnPlace(current: CurrentStory, cowriting: Cowriting): vscode.Disposable {
  const publish = async () => {
    const { folder } = current;
    const editor = vscode.window.activeTextEditor;
    if (!folder || cowriting.status?.state !== 'connected') return;
    const file = editor && folder.fileOf(editor.document.uri);
    if (!editor || file === undefined) {
      await folder.story.call('select', {});
      return;
    }

    const { document } = editor;
    await caughtUp(folder, document);
    const selections = editor.selections.slice(0, MAX_SELECTIONS).map(({ anchor, active }) => ({
      anchor: offsetOf(document, anchor),
      head: offsetOf(document, active),
    }));
    await folder.story.call('select', { file, selections });
  };
  const throttle = new Throttle(PUBLISH_MS, publish, current.log);
  const request = () => cowriting.status?.state === 'connected' && throttle.request();
  return vscode.Disposable.from(
    throttle,
    cowriting.onDidChange(request),
    vscode.window.onDidChangeActiveTextEditor(request),
    vscode.window.onDidChangeTextEditorSelection(request),
  );
}
