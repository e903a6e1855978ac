import * as vscode from 'vscode';
import type { DiskCopy } from '../../documents/disk-copy';
import type { BufferReports, EditorBuffer } from '../../documents/editor-buffer';
import type { Encoding } from '../../documents/encoding';
import type { LiveDocument } from '../../documents/live-document';
import { toLf } from '../../markdown/line-ends';
import type { Splice } from '../../markdown/splices';
import { keepingCursors } from './cursors';
import { lengthOf, rangeOf, splicesOf } from './offsets';

/** Settings that make VS Code alter a file as it saves it. */
const TIDYING = [
  'files.trimTrailingWhitespace',
  'files.insertFinalNewline',
  'files.trimFinalNewlines',
  'editor.formatOnSave',
];

/** A VS Code document, attached to its live document. */
export class TextBuffer implements EditorBuffer {
  readonly reports: BufferReports;
  private eol: vscode.EndOfLine;
  private length: number;
  private savingUntil = 0;

  constructor(
    private readonly document: vscode.TextDocument,
    live: LiveDocument,
  ) {
    this.eol = document.eol;
    this.length = lengthOf(document);
    this.reports = live.attach(this);
  }

  text(): string {
    return toLf(this.document.getText());
  }

  isDirty(): boolean {
    return this.document.isDirty;
  }

  isSaving(): boolean {
    return Date.now() < this.savingUntil;
  }

  /** A save that fails is never reported as over, so it is taken to be after a minute. */
  saveBegan(): void {
    this.savingUntil = Date.now() + 60_000;
  }

  saveEnded(): void {
    this.savingUntil = 0;
    this.reports.saved();
    this.reports.dirtyChanged();
  }

  savesExactly({ raw, encoding }: DiskCopy): boolean {
    const settings = vscode.workspace.getConfiguration(undefined, this.document);
    const actions = Object.keys(settings.get<object | null>('editor.codeActionsOnSave') ?? {});
    return (
      this.document.encoding === encodingId(encoding) &&
      actions.length === 0 &&
      !TIDYING.some((setting) => settings.get(setting)) &&
      this.document.getText() === raw
    );
  }

  async apply(splices: Splice[]): Promise<boolean> {
    const { version } = this.document;
    // A read-only editor reports success and changes nothing.
    return (await this.submit(splices)) && this.document.version !== version;
  }

  // VS Code stamps the edit with the document's version at the call, so nothing may be awaited before it.
  private async submit(splices: Splice[]): Promise<boolean> {
    const edits = splices.map((splice) =>
      vscode.TextEdit.replace(rangeOf(this.document, splice), splice.insert),
    );
    // Some versions of applyEdit let an outdated edit through; an editor's own edit never does.
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    const editor = [activeTextEditor, ...visibleTextEditors].find((each) => each?.document === this.document);
    if (editor) {
      return keepingCursors(editor, splices, () =>
        editor.edit((builder) => edits.forEach(({ range, newText }) => builder.replace(range, newText))),
      );
    }
    const edit = new vscode.WorkspaceEdit();
    edit.set(this.document.uri, edits);
    return vscode.workspace.applyEdit(edit);
  }

  async save(): Promise<void> {
    // On failure VS Code tells the writer why, and the buffer stays dirty with the change in it.
    await this.document.save();
  }

  hear({ contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const [oldEol, oldLength] = [this.eol, this.length];
    [this.eol, this.length] = [this.document.eol, lengthOf(this.document)];
    if (contentChanges.length === 0) return this.reports.dirtyChanged();

    const splices = splicesOf(contentChanges, oldEol);
    const growth = splices.reduce((sum, { from, to, insert }) => sum + insert.length - (to - from), 0);
    const addsUp = oldEol === this.eol && oldLength + growth === this.length;
    this.reports.changed(
      addsUp ? splices : [{ from: 0, to: oldLength, insert: this.text() }],
      reason !== undefined,
    );
  }
}

/** VS Code's name for an encoding, if it has one that saves the same bytes. */
function encodingId({ name, bom }: Encoding): string | undefined {
  if (name === 'utf8') return bom ? 'utf8bom' : 'utf8';
  if (name === 'windows1252') return name;
  return bom && name.startsWith('utf16') ? name : undefined;
}
