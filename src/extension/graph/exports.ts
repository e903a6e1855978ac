import * as vscode from 'vscode';
import { asItStood } from '../../lore/graph/as-it-stood';
import { withSharedScenes } from '../../lore/graph/company';
import { jsonExport, saveExport, type Export } from '../../story/graph/save-export';
import { showNotice } from '../notices';
import type { OpenFolder } from '../open-folder';

/** The dialog asks before it names a file that exists. */
async function save(folder: OpenFolder, exported: Export): Promise<void> {
  const { format } = exported;
  const uri = await vscode.window.showSaveDialog({
    title: 'Export the knowledge graph',
    defaultUri: folder.uriOf(`graph.${format}`),
    filters: { [format.toUpperCase()]: [format] },
  });
  if (!uri) return;
  await saveExport(folder.story.root, uri.fsPath, exported, true);
  void showNotice(`Saved the graph as ${folder.fileOf(uri) ?? uri.fsPath}.`);
}

export async function exportJson(folder: OpenFolder, chapter?: number): Promise<void> {
  const whole = await folder.story.call('graph', { sharedScenes: false });
  await save(folder, jsonExport(withSharedScenes(chapter === undefined ? whole : asItStood(whole, chapter))));
}

export async function exportPicture(folder: OpenFolder, png: string | undefined): Promise<void> {
  if (png === undefined) void showNotice('The graph shows nothing, so there is no picture to export.');
  else await save(folder, { format: 'png', content: Buffer.from(png, 'base64') });
}
