import { dirname } from 'node:path';
import * as vscode from 'vscode';
import { realPathOf } from '../../documents/paths';
import { LoreloomError } from '../../errors';
import { isOrWasStory } from '../../story/layout';
import type { Feature } from '../feature';
import { inertLabel, plural, registerCommands } from '../notices';
import type { OpenFolder } from '../open-folder';
import { BuilderEditor } from './builder-editor';
import { newWorkflow } from './new-files';
import {
  activeEditor,
  awaited,
  editors,
  openWorkflow,
  RUN_SCHEME,
  SHIPPED_SCHEME,
  shippedText,
  story,
  VIEW_TYPE,
} from './open';

export const registerBuilder: Feature = (current, { extensionUri }) => {
  story.folder = async () => (await current.required()).uri;

  async function resolveCustomTextEditor(document: vscode.TextDocument, panel: vscode.WebviewPanel) {
    const { uri } = document;
    // Other programs keep JSON files in a folder called workflows too.
    if (uri.scheme === 'file' && !isOrWasStory(realPathOf(dirname(dirname(uri.fsPath)))))
      return void handToTextEditor(uri, panel);
    await current.look();
    const editor = new BuilderEditor(document, panel, current, extensionUri);
    editors.add(editor);
    panel.onDidDispose(() => editors.delete(editor));
    const show = awaited.get(uri.toString());
    awaited.delete(uri.toString());
    if (show) editor.show(show);
  }

  const create = async () => {
    const file = await newWorkflow(await current.required());
    if (file !== undefined) await openWorkflow(file);
  };

  return vscode.Disposable.from(
    vscode.window.registerCustomEditorProvider(VIEW_TYPE, { resolveCustomTextEditor }),
    vscode.workspace.registerTextDocumentContentProvider(SHIPPED_SCHEME, {
      provideTextDocumentContent: ({ path }) => shippedText(path),
    }),
    vscode.workspace.registerTextDocumentContentProvider(RUN_SCHEME, {
      provideTextDocumentContent: () => '',
    }),
    registerCommands({
      newWorkflow: create,
      async openWorkflow() {
        const file = await pickWorkflow(await current.required(), 'Choose the workflow to open');
        if (file !== undefined) await openWorkflow(file);
      },
      exportWorkflow: async (uri) => exportWorkflow(await current.required(), uri),
      showWorkflowText: () => activeEditor()?.showText(),
      showWorkflowBuilder: (given) => {
        const uri = given instanceof vscode.Uri ? given : vscode.window.activeTextEditor?.document.uri;
        return uri && vscode.commands.executeCommand('vscode.openWith', uri, VIEW_TYPE);
      },
    }),
  );
};

async function handToTextEditor(uri: vscode.Uri, panel: vscode.WebviewPanel): Promise<void> {
  await vscode.commands.executeCommand('vscode.openWith', uri, 'default', panel.viewColumn);
  panel.dispose();
}

async function pickWorkflow({ story }: OpenFolder, placeHolder: string): Promise<string | undefined> {
  const { workflows } = await story.call('workflows');
  const items = workflows.map(({ file, name, description = '', isShipped, problems }) => ({
    file,
    label: inertLabel(name),
    description: inertLabel(isShipped ? 'comes with Loreloom' : file),
    detail:
      problems.length > 0 ? `$(warning) ${plural(problems.length, 'problem')}` : inertLabel(description),
  }));
  return (await vscode.window.showQuickPick(items, { placeHolder, matchOnDescription: true }))?.file;
}

async function exportWorkflow(folder: OpenFolder, uri: unknown): Promise<void> {
  const isMeant = ({ document }: BuilderEditor) => document.uri.toString() === String(uri);
  const editor = [...editors].find(isMeant) ?? activeEditor();
  if (editor && !(await editor.save()))
    throw new LoreloomError('unavailable', 'The workflow could not be saved, so it was not exported.');
  const workflow = editor?.file ?? (await pickWorkflow(folder, 'Choose the workflow to export'));
  if (workflow === undefined) return;
  const { file } = await folder.story.call('exportWorkflow', { file: workflow });
  await vscode.window.showTextDocument(folder.uriOf(file), { preview: false });
}
