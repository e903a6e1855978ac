import * as vscode from 'vscode';
import { LoreloomError } from '../../errors';
import { nameKey } from '../../lore/names';
import { faultOfName } from '../../lore/naming/new-name';
import type { KnownName } from '../../story/names/api';
import { inertMessage, inertPrompt, plural, showFailure, showNotice } from '../notices';
import type { OpenFolder } from '../open-folder';
import { entryMeant, isSeenByOwner } from './choose';
import type { Found, Names } from './names';
import { confirmPlaces } from './preview';

/** The alias under the cursor if it is this entry's alone, else the entry's name. */
function formAt({ name, aliases }: KnownName, found: Found | undefined): string {
  const words = found?.entries.length === 1 ? nameKey(found.link?.target ?? found.text) : undefined;
  return [name, ...aliases].find((each) => nameKey(each) === words) ?? name;
}

/** Puts each moved note in the place of its tab, which would otherwise show a deleted file. */
async function followMoves(
  folder: OpenFolder,
  moves: readonly { from: string; to: string }[],
): Promise<void> {
  for (const tab of vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs)) {
    const { input, isDirty, isActive, group } = tab;
    const move = moves.find(
      ({ from }) => input instanceof vscode.TabInputText && folder.fileOf(input.uri) === from,
    );
    if (!move || isDirty) continue;
    if (isActive)
      await vscode.window.showTextDocument(folder.uriOf(move.to), {
        viewColumn: group.viewColumn,
        preview: false,
      });
    if (group.tabs.includes(tab)) await vscode.window.tabGroups.close(tab, true);
  }
}

const working = <T>(title: string, work: () => Promise<T>): Thenable<T> =>
  vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title }, work);

async function rename(names: Names, folder: OpenFolder, name: string, to: string): Promise<void> {
  if (!(await isSeenByOwner(folder))) return;
  const plan = await working('Finding the name', () => folder.story.call('previewRename', { name, to }));
  if (plan.warnings.length > 0) {
    const detail = plan.warnings.slice(0, 8).join('\n\n');
    if (
      !(await vscode.window.showWarningMessage(
        `Rename ${name} to ${to}?`,
        { modal: true, detail },
        'Show the Places',
      ))
    )
      return;
  }
  const places = await confirmPlaces(folder, plan, names.current.log);
  if (!places || !(await isSeenByOwner(folder))) return;
  try {
    const done = await working('Renaming', () =>
      folder.story.call('rename', { name, to, preview: plan.preview, places }),
    );
    await followMoves(folder, done.moves);
    const notice = `Renamed ${name} to ${to}: ${plural(done.changed, 'place')} in ${plural(done.files.length, 'file')}.`;
    void showNotice(notice, 'Undo').then(
      (answer) => answer && vscode.commands.executeCommand('loreloom.undoRename'),
    );
  } catch (error) {
    if (!(error instanceof LoreloomError) || error.code !== 'stale') throw error;
    void vscode.window
      .showWarningMessage(inertMessage(error.message), 'Preview Again')
      .then((answer) => answer && rename(names, folder, name, to).catch(showFailure));
  }
}

export async function renameEntry(names: Names, given: unknown): Promise<void> {
  const folder = await names.current.required();
  const entry = await entryMeant(names, folder, given, 'Which entry is to be renamed?');
  if (!entry) return;
  const { name } = entry;
  const to = await vscode.window.showInputBox({
    prompt: inertPrompt(`The new name of ${name}. You will see every place before anything changes.`),
    value: name,
    validateInput: (text) => {
      const fault = faultOfName(text);
      return fault && inertPrompt(fault);
    },
  });
  if (to !== undefined && to.trim() !== name) await rename(names, folder, name, to.trim());
}

export async function undoRename(names: Names): Promise<void> {
  const folder = await names.current.required();
  if (!(await isSeenByOwner(folder))) return;
  const { from, to, restored, kept, moves } = await folder.story.call('undoRename');
  await followMoves(folder, moves);
  const left = kept > 0 ? ` Left ${plural(kept, 'place')} that had changed since.` : '';
  void showNotice(`${to} is ${from} again in ${plural(restored, 'place')}.${left}`);
}

/**
 * F2 on a known name. Anywhere else it answers nothing, which leaves headings and links to VS Code's own Markdown
 * support. It gives VS Code no edits: those would skip the preview, and saving them could alter line ends.
 */
export function registerRenameKey(names: Names, selector: vscode.DocumentSelector): vscode.Disposable {
  const nameAt = async (document: vscode.TextDocument, position: vscode.Position) => {
    const found = await names.quietly(() => names.at(document, position));
    const [entry] = found?.entries ?? [];
    return found && entry && { found, entry, name: formAt(entry, found) };
  };
  return vscode.languages.registerRenameProvider(selector, {
    async prepareRename(document, position) {
      const { found, name } = (await nameAt(document, position)) ?? {};
      if (!found || name === undefined) return undefined;
      if (found.entries.length > 1) {
        throw new Error(`“${found.text}” names more than one entry. Run “Loreloom: Rename Entry” to choose.`);
      }
      return {
        range: found.range.intersection(document.lineAt(position).range) ?? found.range,
        placeholder: name,
      };
    },
    async provideRenameEdits(document, position, to) {
      const { found, name } = (await nameAt(document, position)) ?? {};
      if (!found || name === undefined) return undefined;
      rename(names, found.folder, name, to.trim()).catch(showFailure);
      return new vscode.WorkspaceEdit();
    },
  });
}
