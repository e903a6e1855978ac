import * as vscode from 'vscode';
import { realPathOf } from '../../documents/paths';
import { LoreloomError } from '../../errors';
import { greet } from '../../sharing/server-requests';
import { manuscriptOf } from '../../story/layout';
import { prepareToJoin } from '../../story/sharing/joining-folder';
import type { CurrentStory } from '../current-story';
import { inertLabel, showNotice } from '../notices';
import { requireTrust, type Cowriting } from './cowriting';
import type { Membership } from './membership';
import { askOwnName, askServer, whileWaiting } from './questions';
import { accessTo } from './settings';
import { ROLES } from './roles';
import type { SetAside } from './set-aside';

const TITLE = 'Join Story';

export async function joinStory(
  current: CurrentStory,
  cowriting: Cowriting,
  setAside: SetAside,
): Promise<void> {
  requireTrust();
  const server = await askServer(
    {
      title: TITLE,
      placeHolder: 'Paste your invitation',
      prompt: 'It is one line that begins with ws:// or wss://.',
    },
    { placeHolder: 'Your token', prompt: 'That address came without its token.' },
  );
  if (!server) return;
  const { peer } = await whileWaiting('Reaching the story…', () => greet(accessTo(server)));
  const membership = { ...server, isOwner: peer.role === 'owner' };
  if (membership.isOwner && !(await askOwnName(TITLE))) return;

  await current.look();
  const here = current.folder?.uri ?? vscode.workspace.workspaceFolders?.[0]?.uri;
  const uri = await chooseFolder(here, current.folder !== undefined);
  if (!uri) return;
  const root = realPathOf(uri.fsPath);
  if ((await cowriting.memberships.get(root))?.hosting) {
    throw new LoreloomError(
      'invalid',
      'You share this folder yourself. Join in another, or run “Loreloom: Stop Sharing” first.',
    );
  }
  prepareToJoin(root);
  if (uri.fsPath !== here?.fsPath) return joinElsewhere(cowriting, uri, membership, here !== undefined);

  const folder = await current.required();
  const status = await whileWaiting('Joining the story…', () => cowriting.begin(folder, membership));
  if (status.state !== 'connected')
    throw new LoreloomError('unavailable', status.problem ?? 'The server does not answer.');
  const as = membership.isOwner ? '' : ` as ${peer.name}`;
  void showNotice(
    `You have joined the story${as}. ${ROLES[status.role ?? 'write'].toWriter}`,
    'Show Co-writers',
  ).then((action) => action && vscode.commands.executeCommand('loreloom.showCowriters'));
  const [first] = manuscriptOf(root);
  const differing = status.waiting.find(({ kind }) => kind === 'copy');
  if (differing) await setAside.open(differing);
  else if (first && !vscode.window.activeTextEditor)
    await vscode.window.showTextDocument(folder.uriOf(first), { preview: false });
}

/** The window that opens the folder does the joining. */
async function joinElsewhere(
  cowriting: Cowriting,
  uri: vscode.Uri,
  membership: Membership,
  forceNewWindow: boolean,
) {
  await cowriting.memberships.set(realPathOf(uri.fsPath), { ...membership, isNew: true });
  await vscode.commands.executeCommand('vscode.openFolder', uri, { forceNewWindow });
}

/** The open story is never taken for granted: it may be another book, whose files joining would send. */
async function chooseFolder(here: vscode.Uri | undefined, isStory: boolean): Promise<vscode.Uri | undefined> {
  if (here) {
    const inHere = {
      label: isStory ? 'This folder is my copy of that story' : 'In this folder',
      description: inertLabel(here.path.split('/').at(-1) ?? ''),
      detail: isStory
        ? 'Where your text differs, it is kept and shown. Files that only you have are sent to your co-writers.'
        : 'It must be empty.',
    };
    const elsewhere = { label: 'In another folder…', detail: 'An empty one, or your own copy of the story.' };
    const picked = await vscode.window.showQuickPick(isStory ? [elsewhere, inHere] : [inHere, elsewhere], {
      title: TITLE,
      placeHolder: 'Where should the shared story live?',
      ignoreFocusOut: true,
    });
    if (picked !== elsewhere) return picked && here;
  }
  const chosen = await vscode.window.showOpenDialog({
    canSelectFiles: false,
    canSelectFolders: true,
    title: 'Choose an empty folder, or your own copy of the story',
    openLabel: 'Join Here',
  });
  return chosen?.[0];
}
