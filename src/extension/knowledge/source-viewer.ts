import * as vscode from 'vscode';
import type { SearchHit } from '../../knowledge/search-api';
import type { OpenFolder } from '../open-folder';

const SCHEME = 'loreloom-source';
const MOST_PASSAGES = 1000;
/** How far to either side of a hit a long PDF is shown. */
const PAGES_AROUND = 50;

/** Opens a file of the story at a hit. What VS Code cannot show, such as a PDF, opens as its text, read-only. */
export class SourceViewer implements vscode.Disposable {
  private readonly texts = new Map<string, string>();
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  private readonly registration = vscode.Disposable.from(
    this.changes,
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: this.changes.event,
      provideTextDocumentContent: ({ path }) =>
        this.texts.get(path) ?? 'Run “Loreloom: Search Story” to open this again.',
    }),
  );

  async show(folder: OpenFolder, file: string, hit?: SearchHit): Promise<void> {
    if (/\.(?:pdf|docx|x?html?)$/i.test(file) || !(await exists(folder.uriOf(file))))
      return this.showText(folder, file, hit);
    const document = await vscode.workspace.openTextDocument(folder.uriOf(file));
    const line = Math.min((hit?.match.line ?? 1) - 1, document.lineCount - 1);
    const from = document.offsetAt(new vscode.Position(hit?.line === undefined ? line : hit.line - 1, 0));
    const found = hit && sentenceIn(document.getText(), from, hit);
    const selection = found
      ? new vscode.Range(document.positionAt(found.from), document.positionAt(found.to))
      : new vscode.Range(line, 0, line, 0);
    await vscode.window.showTextDocument(document, { selection });
  }

  dispose(): void {
    this.registration.dispose();
  }

  private async showText(folder: OpenFolder, file: string, hit: SearchHit | undefined): Promise<void> {
    const passages = await passagesOf(folder, file, hit?.page);
    const position = passages.findIndex(({ text, page }) => text === hit?.text && page === hit.page);
    let [text, from] = ['', 0];
    for (const [at, passage] of (hit && position < 0 ? [hit] : passages).entries()) {
      if (passage.page !== undefined && (at === 0 || passage.page !== passages[at - 1]?.page))
        text += `— Page ${passage.page} —\n\n`;
      if (at === position) from = text.length;
      text += `${passage.text}\n\n`;
    }
    const uri = vscode.Uri.from({ scheme: SCHEME, path: `/${file} (text)` });
    const isChanged = this.texts.get(uri.path) !== text;
    this.texts.set(uri.path, text);
    if (isChanged) this.changes.fire(uri);
    const { from: start, to: end } = (hit && sentenceIn(text, from, hit)) ?? { from, to: from };
    await vscode.window.showTextDocument(uri, {
      selection: new vscode.Range(positionIn(text, start), positionIn(text, end)),
    });
  }
}

async function passagesOf(
  { story }: OpenFolder,
  file: string,
  page: number | undefined,
): Promise<SearchHit[]> {
  const near =
    page === undefined
      ? []
      : [{ field: 'page', op: 'between' as const, value: [page - PAGES_AROUND, page + PAGES_AROUND] }];
  const filter = { and: [{ field: 'file', op: 'eq' as const, value: file }, ...near] };
  return (await story.call('search', { query: '', filter, limit: MOST_PASSAGES })).hits.filter(
    (each) => each.file === file,
  );
}

function exists(uri: vscode.Uri): Thenable<boolean> {
  return vscode.workspace.fs.stat(uri).then(
    () => true,
    () => false,
  );
}

function positionIn(text: string, offset: number): vscode.Position {
  const lines = text.slice(0, offset).split('\n');
  return new vscode.Position(lines.length - 1, lines.at(-1)?.length ?? 0);
}

/** Where a hit's sentence stands, however it is wrapped. Undefined if a private note interrupts it. */
function sentenceIn(text: string, from: number, hit: SearchHit): { from: number; to: number } | undefined {
  const words = hit.match.text.replace(/^…|…$/g, '').trim().split(' ');
  const pattern = new RegExp(words.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('\\s+'));
  const found = pattern.exec(text.slice(from, from + hit.text.length + 5000));
  return found ? { from: from + found.index, to: from + found.index + found[0].length } : undefined;
}
