// Shows what is wrong with each open workflow file, as it is typed.
import * as vscode from 'vscode';
import type { FileProblem } from '../../workflows/files/listing';
import type { Feature } from '../feature';

/** How long the writer must have stopped typing. */
const PAUSE_MS = 400;

export const registerWorkflowFiles: Feature = (current) => {
  const collection = vscode.languages.createDiagnosticCollection('loreloom-workflows');
  let timer: NodeJS.Timeout | undefined;

  const isWorkflow = ({ uri }: vscode.TextDocument) =>
    /^workflows\/[^/]+\.json$/i.test(current.folder?.fileOf(uri) ?? '');

  async function check(document: vscode.TextDocument): Promise<void> {
    const { folder } = current;
    const { version } = document;
    const result = await folder?.story.call('checkWorkflow', { text: document.getText() });
    if (!result || folder !== current.folder || document.isClosed || document.version !== version) return;
    collection.set(
      document.uri,
      result.problems.map((problem) => diagnosticOf(document, problem)),
    );
  }

  function checkSoon(): void {
    clearTimeout(timer);
    const open = vscode.workspace.textDocuments.filter(isWorkflow);
    if (open.length === 0) return;
    timer = setTimeout(() => {
      for (const document of open) check(document).catch(current.log);
    }, PAUSE_MS);
  }

  return vscode.Disposable.from(
    collection,
    { dispose: () => clearTimeout(timer) },
    vscode.workspace.onDidOpenTextDocument((document) => isWorkflow(document) && checkSoon()),
    vscode.workspace.onDidChangeTextDocument(({ document }) => isWorkflow(document) && checkSoon()),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => collection.delete(uri)),
    // An agent, a template or a chapter may have come or gone while the writer was elsewhere.
    vscode.window.onDidChangeActiveTextEditor(
      (editor) => editor && isWorkflow(editor.document) && checkSoon(),
    ),
    current.onEvent((event) => {
      if (event.type === 'folder') collection.clear();
      const isTemplate = event.type === 'text' && /^prompts\//i.test(event.file);
      if (event.type === 'folder' || event.type === 'agents' || isTemplate) checkSoon();
    }),
  );
};

function diagnosticOf(document: vscode.TextDocument, { from, to, message }: FileProblem): vscode.Diagnostic {
  const range = new vscode.Range(document.positionAt(from), document.positionAt(to));
  return Object.assign(new vscode.Diagnostic(range, message), { source: 'Loreloom' });
}
