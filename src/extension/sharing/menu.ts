// Show Co-writers: who is here, what waits, and what can be done.
import * as vscode from 'vscode';
import { LoreloomError } from '../../errors';
import type { Presence, Waiting } from '../../story/sharing/api';
import { positionOf } from '../buffers/offsets';
import type { CurrentStory } from '../current-story';
import { inertLabel, showNotice } from '../notices';
import type { OpenFolder } from '../open-folder';
import type { Cowriting } from './cowriting';
import type { SetAside } from './set-aside';
import { standingOf } from './standing';

interface Row extends vscode.QuickPickItem {
  choose?: () => Thenable<unknown>;
}

const WAITING = {
  copy: 'Your copy differs',
  held: 'Waits for your approval',
  deleted: 'Deleted by a co-writer',
};

export async function showCowriters(
  current: CurrentStory,
  cowriting: Cowriting,
  setAside: SetAside,
): Promise<void> {
  const folder = await current.required();
  const { peers } = await folder.story.call('presence');
  const waitingRow = (waiting: Waiting): Row => ({
    label: `$(diff) ${inertLabel(waiting.file)}`,
    description: WAITING[waiting.kind],
    detail: inertLabel(waiting.copy === undefined ? waiting.message : `Kept in ${waiting.copy}`),
    choose: () => setAside.open(waiting),
  });
  const rows = [
    ...section(
      'here now',
      peers.map((peer) => peerRow(folder, peer)),
    ),
    ...section('to review', cowriting.status?.waiting.map(waitingRow) ?? []),
    ...section('sharing', actionsOf(cowriting)),
  ];
  const placeHolder = cowriting.isShared ? standingOf(cowriting).detail : 'This story is not shared.';
  await (await vscode.window.showQuickPick(rows, { title: 'Co-writers', placeHolder }))?.choose?.();
}

function section(label: string, rows: Row[]): Row[] {
  return rows.length > 0 ? [{ label, kind: vscode.QuickPickItemKind.Separator }, ...rows] : [];
}

function peerRow(folder: OpenFolder, { id, kind, name, file }: Presence): Row {
  return {
    label: `$(${kind === 'agent' ? 'hubot' : 'person'}) ${inertLabel(name)}`,
    description: file === undefined ? 'Not in a shared file' : `Go to their place in ${inertLabel(file)}`,
    choose: () => jumpTo(folder, id, name),
  };
}

async function jumpTo(folder: OpenFolder, id: string, name: string): Promise<void> {
  const peer = (await folder.story.call('presence')).peers.find((each) => each.id === id);
  if (peer?.file === undefined) return void showNotice(`${name} is not in a shared file just now.`);
  const document = await vscode.workspace.openTextDocument(folder.uriOf(peer.file));
  const place = positionOf(document, peer.selections[0]?.head ?? 0);
  await vscode.window.showTextDocument(document, { selection: new vscode.Range(place, place) });
}

function actionsOf(cowriting: Cowriting): Row[] {
  const { membership, status, isShared } = cowriting;
  const command = (label: string, name: string): Row => ({
    label,
    choose: () => vscode.commands.executeCommand(`loreloom.${name}`),
  });
  if (!isShared) return [command('$(broadcast) Share Story…', 'shareStory')];
  const reconnect = async () => {
    await cowriting.resume({ isAsked: true });
    if (cowriting.status?.state !== 'connected')
      throw new LoreloomError('unavailable', standingOf(cowriting).detail);
  };
  const isConnected = status?.state === 'connected';
  return [
    isConnected && membership?.isOwner && command('$(person-add) Invite a Co-writer…', 'invite'),
    isConnected && membership?.isOwner && command('$(key) Manage Invitations…', 'manageInvitations'),
    !isConnected && membership && { label: '$(refresh) Reconnect', choose: reconnect },
    !isConnected && !membership?.hosting && command('$(plug) Join with a New Invitation…', 'joinStory'),
    membership?.isOwner
      ? command('$(stop-circle) Stop Sharing', 'stopSharing')
      : command('$(sign-out) Leave Story', 'leaveStory'),
  ].filter((row) => typeof row === 'object');
}
