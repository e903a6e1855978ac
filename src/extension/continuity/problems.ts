import { isDeepStrictEqual } from 'node:util';
import * as vscode from 'vscode';
import { CONTINUITY } from '../../config/parts/editor';
import { LoreloomError } from '../../errors';
import type { Citation, Finding, FindingKind } from '../../story/continuity/api';
import type { CurrentStory } from '../current-story';
import type { OpenFolder } from '../open-folder';
import { config } from '../settings';

/** How long the writer must have stopped typing. */
const PAUSE_MS = 1000;
/** A link to what is not written yet, or a quotation that has been reworded, is no fault in the story itself. */
const GENTLE: readonly FindingKind[] = ['broken-link', 'missing-evidence'];

export function rangeOfCitation({ line, column, text }: Citation): vscode.Range {
  const lines = text.split('\n');
  const end = (lines.length > 1 ? 0 : column - 1) + (lines.at(-1)?.length ?? 0);
  return new vscode.Range(line - 1, column - 1, line + lines.length - 2, end);
}

export function diagnosticOf(folder: OpenFolder, finding: Finding): vscode.Diagnostic {
  const { kind, message, other } = finding;
  const { Information, Warning } = vscode.DiagnosticSeverity;
  const diagnostic = new vscode.Diagnostic(
    rangeOfCitation(finding),
    message,
    GENTLE.includes(kind) ? Information : Warning,
  );
  diagnostic.source = 'Loreloom';
  if (other) {
    const location = new vscode.Location(folder.uriOf(other.file), rangeOfCitation(other));
    diagnostic.relatedInformation = [new vscode.DiagnosticRelatedInformation(location, other.note)];
  }
  return diagnostic;
}

/** Keeps the story's findings in the Problems panel. */
export class Problems implements vscode.Disposable {
  /** Those that are showing. */
  findings: readonly Finding[] = [];

  private all: readonly Finding[] = [];
  private readonly collection = vscode.languages.createDiagnosticCollection('loreloom');
  private readonly subscriptions: vscode.Disposable;
  private timer: NodeJS.Timeout | undefined;
  /** Counts changes, so that an answer about older text is never shown. */
  private changes = 0;
  private answered = -1;
  /** Where the last keystroke left the cursor, until it moves away. */
  private typing: { uri: vscode.Uri; position: vscode.Position } | undefined;

  constructor(private readonly current: CurrentStory) {
    const files = vscode.workspace.createFileSystemWatcher('**/*', false, true, false);
    const filesChanged = (uri: vscode.Uri) => {
      if (/^(?!(?:.*\/)?\.)/.test(current.folder?.fileOf(uri) ?? '.')) this.checkIn(PAUSE_MS);
    };
    this.subscriptions = vscode.Disposable.from(
      this.collection,
      files,
      files.onDidCreate(filesChanged),
      files.onDidDelete(filesChanged),
      current.onEvent(({ type }) => {
        if (type === 'folder') this.show([]);
        if (type === 'folder' || type === 'intended') this.checkIn(0);
        if (type === 'text') this.checkIn(PAUSE_MS);
      }),
      vscode.workspace.onDidChangeTextDocument((event) => this.typed(event)),
      vscode.window.onDidChangeTextEditorSelection(({ selections: [selection] }) => this.moved(selection)),
      vscode.window.onDidChangeActiveTextEditor(() => this.moved(undefined)),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration('loreloom.continuity')) this.checkIn(0);
      }),
    );
  }

  /** Checks at once, the word being typed included, and again if the text changes meanwhile. */
  async checkNow(): Promise<void> {
    this.typing = undefined;
    do {
      clearTimeout(this.timer);
      await this.check();
    } while (this.current.folder && this.answered !== this.changes);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }

  private checkIn(delay: number): void {
    this.changes++;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.check().catch((error: unknown) => {
        // Findings about text that can no longer be read would mislead.
        if (error instanceof LoreloomError) this.show([]);
        this.current.log(error);
      });
    }, delay);
  }

  private async check(): Promise<void> {
    const { changes, current } = this;
    const { folder } = current;
    if (!folder) return;
    const { findings } = await folder.story.call('check');
    if (changes !== this.changes || folder !== current.folder) return;
    this.answered = changes;
    this.show(findings);
  }

  private typed({ document, contentChanges: [change], reason }: vscode.TextDocumentChangeEvent): void {
    if (!change || this.current.folder?.fileOf(document.uri) === undefined) return;
    const isTyping = reason === undefined && document === vscode.window.activeTextEditor?.document;
    const position = document.positionAt(change.rangeOffset + change.text.length);
    this.typing = isTyping ? { uri: document.uri, position } : undefined;
    this.checkIn(PAUSE_MS);
  }

  private moved(selection: vscode.Selection | undefined): void {
    if (!this.typing || selection?.active.isEqual(this.typing.position)) return;
    this.typing = undefined;
    if (this.answered === this.changes) this.show(this.all);
  }

  private show(findings: readonly Finding[]): void {
    const { folder } = this.current;
    const { kinds } = config.of(CONTINUITY);
    const typedIn = this.typing && folder?.fileOf(this.typing.uri);
    const isBeingTyped = (finding: Finding) =>
      finding.file === typedIn && this.typing && rangeOfCitation(finding).contains(this.typing.position);
    // While another window owns the story, its findings are about the text as it was last saved.
    const unsaved = folder?.isOwner
      ? []
      : vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty).map(({ uri }) => folder?.fileOf(uri));
    this.all = findings;
    const before = this.findings;
    this.findings = findings.filter(
      (each) => kinds[each.kind] !== false && !isBeingTyped(each) && !unsaved.includes(each.file),
    );
    // Setting the same problems again would redraw the panel and restart a request for quick fixes.
    if (isDeepStrictEqual(before, this.findings)) return;
    this.collection.clear();
    if (folder)
      this.collection.set(
        this.findings.map((finding) => [folder.uriOf(finding.file), [diagnosticOf(folder, finding)]]),
      );
  }
}
