import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import * as vscode from 'vscode';
import { diskError } from '../../documents/disk-error';
import { systemCode } from '../../errors';
import { linkTo } from '../../knowledge/daily/note-entry';
import { checkWriterAccess } from '../../story/access';
import { dailyFolder } from '../../story/knowledge/daily-note';
import { LIBRARIAN } from '../../story/knowledge/summaries';
import type { CurrentStory } from '../current-story';
import { showFailure, showNotice } from '../notices';
import type { OpenFolder } from '../open-folder';
import { addFile } from './add-source';

async function openNote(folder: OpenFolder, file: string): Promise<void> {
  checkWriterAccess(folder.story.root, file);
  const path = join(folder.story.root, file);
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, '', { flag: 'wx' });
  } catch (error) {
    if (systemCode(error) !== 'EEXIST') throw diskError('save', file, error);
  }
  await vscode.window.showTextDocument(folder.uriOf(file), { preview: false });
}

export async function openDailyNote(folder: OpenFolder): Promise<void> {
  await openNote(folder, (await folder.story.call('todaysNote')).file);
}

/** Says when a summary is waiting, since the note that it is for may not be open or even exist. */
export function announceSummaries(current: CurrentStory): vscode.Disposable {
  let known: Set<string> | undefined;
  return current.onDidChange(() => {
    if (current.state?.phase === 'loading') known = undefined;
    if (current.state?.phase !== 'ready') return;
    const summaries = current.suggestions.filter(({ author }) => author === LIBRARIAN);
    const fresh = summaries.filter(({ id }) => known?.has(id) === false);
    known = new Set([...(known ?? []), ...summaries.map(({ id }) => id)]);
    const shown = vscode.window.visibleTextEditors.map(({ document }) =>
      current.folder?.fileOf(document.uri),
    );
    if (fresh.every(({ file }) => shown.includes(file))) return;
    const what =
      fresh.length > 1 ? `Summaries of ${fresh.length} new PDFs are` : 'A summary of the new PDF is';
    void showNotice(`${what} suggested for today’s note.`, 'Review').then(
      (answer) => answer && vscode.commands.executeCommand('loreloom.suggestions.focus'),
    );
  });
}

const isPdf = (name: string) => /\.pdf$/i.test(name);

/** In a browser a dropped file has no path, only bytes. */
async function addDropped(folder: OpenFolder, file: vscode.DataTransferFile) {
  const holder = await mkdtemp(join(tmpdir(), 'loreloom-'));
  try {
    const path = join(holder, basename(file.name));
    await writeFile(path, await file.data());
    return await addFile(folder, path);
  } finally {
    await rm(holder, { recursive: true, force: true });
  }
}

/** Adds the PDFs among what was dropped, and gives their names in the story. Undefined if there were none. */
async function addPdfs(folder: OpenFolder, dropped: vscode.DataTransfer): Promise<string[] | undefined> {
  const files = [...dropped].flatMap(([, item]) => item.asFile() ?? []).filter(({ name }) => isPdf(name));
  const list = files.length > 0 ? '' : ((await dropped.get('text/uri-list')?.asString()) ?? '');
  const paths = list
    .split(/\r?\n/)
    .flatMap((line) => (/^file:/.test(line) && isPdf(line) ? vscode.Uri.parse(line).fsPath : []));
  const added = [];
  for (const file of files) added.push(await addDropped(folder, file));
  for (const path of paths) added.push(await addFile(folder, path));
  return added.length > 0 ? added.flatMap((source) => source?.file ?? []) : undefined;
}

/** A PDF that is dropped into a note joins the research, and leaves a link. */
export function registerPdfDrop(current: CurrentStory): vscode.Disposable {
  const kind = vscode.DocumentDropOrPasteEditKind.Empty.append('markdown', 'link', 'loreloom');
  return vscode.languages.registerDocumentDropEditProvider(
    { language: 'markdown', scheme: 'file' },
    {
      async provideDocumentDropEdits(document, _, dropped) {
        const { folder } = current;
        if (!folder?.fileOf(document.uri)?.startsWith(`${dailyFolder(folder.story.root)}/`)) return undefined;
        const files = await addPdfs(folder, dropped).catch(showFailure);
        if (!files) return undefined;
        return Object.assign(new vscode.DocumentDropEdit(files.map(linkTo).join(' ')), {
          kind,
          title: 'Add to Research',
        });
      },
    },
    { dropMimeTypes: ['files', 'application/pdf', 'text/uri-list'], providedDropEditKinds: [kind] },
  );
}
