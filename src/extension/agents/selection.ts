import * as vscode from 'vscode';
import type { Selection } from '../../agents/run';
import { mapOffset, type Range } from '../../markdown/splices';
import { isHidden, isMarkdown } from '../../story/layout';
import { offsetOf, splicesOf } from '../buffers/offsets';
import type { OpenFolder } from '../open-folder';

/** An editor's selection at one moment, which then follows its text. Typing at either edge stays outside it. */
class Mark implements vscode.Disposable {
  private readonly following: vscode.Disposable;

  constructor(
    readonly document: vscode.TextDocument,
    public range: Range,
  ) {
    this.following = vscode.workspace.onDidChangeTextDocument((event) => {
      if (event.document !== document) return;
      const splices = splicesOf(event.contentChanges, document.eol);
      const from = mapOffset(this.range.from, splices, 'right');
      this.range = { from, to: Math.max(from, mapOffset(this.range.to, splices, 'left')) };
    });
  }

  selectionIn(folder: OpenFolder): Selection | undefined {
    const file = storyFileOf(folder, this.document);
    return file === undefined ? undefined : { file, ...this.range };
  }

  dispose(): void {
    this.following.dispose();
  }
}

/** Where the writer last was. VS Code has no active editor while a webview fills the editor area. */
let latest: Mark | undefined;

export function trackSelection(): vscode.Disposable {
  const note = (editor: vscode.TextEditor | undefined) => {
    if (!editor || editor !== vscode.window.activeTextEditor) return;
    const { uri } = editor.document;
    if (uri.scheme !== 'file' || !isMarkdown(uri.path) || !vscode.workspace.getWorkspaceFolder(uri)) return;
    latest?.dispose();
    latest = new Mark(editor.document, selectedIn(editor));
  };
  note(vscode.window.activeTextEditor);
  return vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor(note),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => note(textEditor)),
    { dispose: () => latest?.dispose() },
  );
}

/** The selection or cursor in the file of this story that the writer last used. */
export function currentSelection(folder: OpenFolder): Selection | undefined {
  const editor = vscode.window.activeTextEditor;
  const file = editor && storyFileOf(folder, editor.document);
  return editor && file !== undefined ? { file, ...selectedIn(editor) } : latest?.selectionIn(folder);
}

/** Runs `work` with a function that says where the passage selected at the start is by then. */
export async function holdingSelection<T>(
  folder: OpenFolder,
  work: (selection: () => Selection | undefined) => Promise<T>,
): Promise<T> {
  const start = currentSelection(folder);
  const document = start && documentOf(folder, start.file);
  const mark = document && new Mark(document, { from: start.from, to: start.to });
  try {
    return await work(() => mark?.selectionIn(folder));
  } finally {
    mark?.dispose();
  }
}

export function documentOf(folder: OpenFolder, file: string): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find(({ uri }) => folder.fileOf(uri) === file);
}

function selectedIn({ document, selection }: vscode.TextEditor): Range {
  return { from: offsetOf(document, selection.start), to: offsetOf(document, selection.end) };
}

function storyFileOf(folder: OpenFolder, document: vscode.TextDocument): string | undefined {
  const file = document.isClosed ? undefined : folder.fileOf(document.uri);
  return file !== undefined && isMarkdown(file) && !isHidden(file) ? file : undefined;
}
