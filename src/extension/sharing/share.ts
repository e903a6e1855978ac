// Share Story, Stop Sharing and Leave Story.
import * as vscode from 'vscode';
import { LoreloomError } from '../../errors';
import { newToken } from '../../server/tokens';
import { greet, listInvitations, revoke } from '../../sharing/server-requests';
import type { CurrentStory } from '../current-story';
import { plural, showNotice } from '../notices';
import { requireTrust, type Cowriting } from './cowriting';
import type { Membership } from './membership';
import { acceptsNoEncryption, askOwnName, askServer, confirm, whileWaiting } from './questions';
import { accessTo, serverCertificate } from './settings';

const TITLE = 'Share Story';
const PARTING_SECONDS = 5;

const COMPUTER = {
  label: '$(device-desktop) On this computer only',
  detail: 'For another window here, or a tunnel that you set up yourself.',
};
const NETWORK = {
  label: '$(broadcast) On my network',
  detail: 'Co-writers on the same network or VPN can join while this window is open.',
};
const SERVER = {
  label: '$(server) On a server',
  detail: 'One that runs “loreloom serve”. You need its address and the owner’s token.',
};

export async function shareStory(current: CurrentStory, cowriting: Cowriting): Promise<void> {
  requireTrust();
  const folder = await current.required();
  if (cowriting.isShared) return vscode.commands.executeCommand('loreloom.showCowriters');
  const picked = await vscode.window.showQuickPick([COMPUTER, NETWORK, SERVER], {
    title: TITLE,
    placeHolder: 'Where should co-writers find the story?',
  });
  if (!picked) return;
  const membership = await (picked === SERVER ? onServer() : fromHere(picked === NETWORK));
  if (!membership || !(await askOwnName(TITLE))) return;
  // A rebuilt store can remember a server, though it shares no file.
  await folder.story.call('leave');
  const { state, problem } = await whileWaiting('Sharing the story…', () =>
    cowriting.begin(folder, membership),
  );
  if (state !== 'connected') throw new LoreloomError('unavailable', problem ?? 'The server does not answer.');
  void showNotice('The story is shared. Nobody can see it until you invite them.', 'Invite a Co-writer').then(
    (action) => action && vscode.commands.executeCommand('loreloom.invite'),
  );
}

async function fromHere(onNetwork: boolean): Promise<Membership | undefined> {
  const isEncrypted = onNetwork && serverCertificate() !== undefined;
  const remedy = 'To encrypt it, name a certificate in the setting loreloom.sharing.serverCertificate.';
  if (onNetwork && !isEncrypted && !(await acceptsNoEncryption(remedy))) return undefined;
  return { url: '', token: newToken(), isOwner: true, hosting: { port: 0, onNetwork, isEncrypted } };
}

async function onServer(): Promise<Membership | undefined> {
  const server = await askServer(
    {
      title: TITLE,
      placeHolder: 'The server’s address',
      prompt: 'A server holds one story. Give one that is empty, or that holds this story.',
    },
    { placeHolder: 'The owner’s token', prompt: 'The server printed it, or was given it as LORELOOM_TOKEN.' },
  );
  if (!server) return undefined;
  const membership = { ...server, isOwner: true };
  const { peer } = await whileWaiting('Reaching the server…', () => greet(accessTo(membership)));
  if (peer.role === 'owner') return membership;
  throw new LoreloomError(
    'forbidden',
    'That is an invitation, not the owner’s token. Run “Loreloom: Join Story” with it.',
  );
}

export async function stopSharing(current: CurrentStory, cowriting: Cowriting): Promise<void> {
  const folder = await current.required();
  const { membership } = cowriting;
  if (!cowriting.isShared) throw new LoreloomError('not_found', 'This story is not shared.');
  const isConnected = cowriting.status?.state === 'connected';
  // What cannot be sent in time is named in the question.
  if (isConnected) await folder.story.call('sync', { seconds: PARTING_SECONDS }).catch(current.log);
  const { unsent } = await folder.story.call('sharing');

  const action = membership?.isOwner ? 'Stop Sharing' : 'Leave Story';
  const detail = [
    'Your files stay as they are.',
    unsent.length > 0 &&
      `Your latest changes to ${plural(unsent.length, 'file')} have not reached your co-writers.`,
    membership?.hosting && 'Every invitation is withdrawn, and co-writers keep their own copies.',
    membership?.isOwner &&
      !membership.hosting &&
      'The server keeps the story, and those you invited can go on.',
  ];
  const question = membership?.isOwner ? 'Stop sharing this story?' : 'Leave this story?';
  if (!(await confirm(question, detail.filter(Boolean).join(' '), action))) return;
  if (membership?.hosting && isConnected) {
    const server = accessTo(membership);
    for (const { id } of await listInvitations(server)) await revoke(server, id);
  }
  await cowriting.end(folder);
}
