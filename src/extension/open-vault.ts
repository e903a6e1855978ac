import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import * as vscode from 'vscode';
import { diskError } from '../documents/disk-error';
import { namesIn, pickName, realPathOf } from '../documents/paths';
import { LoreloomError } from '../errors';
import { manuscriptOf } from '../story/layout';
import { StoryConnection } from '../story/open-story';
import { CONFIG, isVault, readVault } from '../story/vault';
import { inertLabel } from './notices';

/** Asks for a vault and makes it a story, by giving it a store. Undefined if the writer thinks better of it. */
export async function adoptVault(here: vscode.Uri | undefined): Promise<string | undefined> {
  const path = here && isVault(here.fsPath) ? here.fsPath : await chooseVault();
  if (path === undefined) return undefined;
  const root = realPathOf(path);
  const manuscript = manuscriptOf(root).length > 0 ? '' : await chooseManuscript(root);
  if (manuscript === undefined) return undefined;

  const story = await StoryConnection.open(root, { watch: false });
  try {
    if (manuscript !== '') {
      const edit = { op: 'setFrontMatter', key: 'manuscript', value: manuscript } as const;
      await story.call('edit', { edits: [{ ...edit, file: configIn(root) }] });
    }
  } finally {
    await story.close();
  }
  return path;
}

async function chooseVault(): Promise<string | undefined> {
  const [chosen] =
    (await vscode.window.showOpenDialog({
      canSelectFiles: false,
      canSelectFolders: true,
      title: 'Choose the folder of an Obsidian vault',
      openLabel: 'Open Vault',
    })) ?? [];
  if (!chosen || isVault(chosen.fsPath)) return chosen?.fsPath;
  throw new LoreloomError(
    'invalid',
    `${basename(chosen.fsPath)} is not an Obsidian vault: it has no .obsidian folder. Choose the vault’s top folder.`,
  );
}

/** Empty when the vault holds only notes. */
async function chooseManuscript(root: string): Promise<string | undefined> {
  const { notes } = readVault(root, false);
  const folders = notes.flatMap((note) => [...note.matchAll(/\//g)].map(({ index }) => note.slice(0, index)));
  const item = (icon: string) => (path: string) => ({ label: `$(${icon}) ${inertLabel(path)}`, path });
  const picked = await vscode.window.showQuickPick(
    [
      { label: 'It has no manuscript yet', path: '' },
      ...[...new Set(folders)].map(item('folder')),
      ...notes.map(item('file')),
    ],
    {
      title: 'Which folder or note is the manuscript?',
      placeHolder: `Your choice is kept in ${CONFIG}. The other notes become the story bible.`,
      ignoreFocusOut: true,
    },
  );
  return picked?.path;
}

function configIn(root: string): string {
  const existing = pickName(namesIn(root), CONFIG);
  try {
    if (existing === undefined) writeFileSync(join(root, CONFIG), '', { flag: 'wx' });
  } catch (error) {
    throw diskError('save', CONFIG, error);
  }
  return existing ?? CONFIG;
}
