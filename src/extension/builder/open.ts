// How the rest of the extension opens a workflow or a run in the Builder.
import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import * as vscode from 'vscode';
import { spellingOnDisk } from '../../documents/paths';
import { LoreloomError } from '../../errors';
import { shippedTexts } from '../../workflows/files/shipped';
import type { BuilderEditor } from './builder-editor';
import type { RunHost } from './run-host';

export const VIEW_TYPE = 'loreloom.builder';

/** Documents that no file holds: a shipped workflow, and an empty one in whose query is the id of a run. */
export const SHIPPED_SCHEME = 'loreloom-workflow';
export const RUN_SCHEME = 'loreloom-run';

export interface Shown {
  run: string;
  node?: string;
}

export const editors = new Set<BuilderEditor>();

/** What the editors that are still opening should show, by address. */
export const awaited = new Map<string, Shown>();

/** Set when the Builder is registered. */
export const story: { folder?: () => Promise<vscode.Uri> } = {};

export function shippedText(file: string): string | undefined {
  return shippedTexts().find(({ name }) => name === posix.basename(file).toLowerCase())?.text;
}

export const activeEditor = (): BuilderEditor | undefined => [...editors].find(({ panel }) => panel.active);

export const activeWorkflow = (): Pick<RunHost, 'file' | 'save'> | undefined => activeEditor();

async function addressOf(file: string): Promise<vscode.Uri | undefined> {
  const folder = await story.folder?.();
  // A run's record may have come from a stranger.
  if (!folder || !/^workflows\/[^\\]+\.json$/i.test(file) || file.includes('/../')) return undefined;
  const own = spellingOnDisk(folder.fsPath, file);
  if (existsSync(join(folder.fsPath, own))) return vscode.Uri.joinPath(folder, own);
  const isShipped = shippedText(file) !== undefined;
  return isShipped ? vscode.Uri.from({ scheme: SHIPPED_SCHEME, path: `/${file}` }) : undefined;
}

async function open(uri: vscode.Uri, show?: Shown): Promise<void> {
  const editor = [...editors].find(({ document }) => document.uri.toString() === uri.toString());
  if (editor) {
    editor.panel.reveal();
    if (show) editor.show(show);
    return;
  }
  if (show) awaited.set(uri.toString(), show);
  try {
    await vscode.commands.executeCommand('vscode.openWith', uri, VIEW_TYPE, { preview: false });
  } catch (error) {
    awaited.delete(uri.toString());
    throw error;
  }
}

/** Opens the story's own file, or else the shipped workflow of that name. */
export async function openWorkflow(file: string, show?: Shown): Promise<void> {
  const uri = await addressOf(file);
  if (!uri) throw new LoreloomError('not_found', `There is no workflow ${file} in this story.`);
  await open(uri, show);
}

export async function openRun(
  run: { id: string; name: string; file?: string },
  node?: string,
): Promise<void> {
  const uri = run.file === undefined ? undefined : await addressOf(run.file);
  const path = `/${run.name.replace(/[\s/\\]+/g, ' ').trim() || 'Run'}`;
  await open(uri ?? vscode.Uri.from({ scheme: RUN_SCHEME, path, query: run.id }), { run: run.id, node });
}
