import * as vscode from 'vscode';
import { LoreloomError } from '../../errors';
import { invitationLink, INVITED_ROLES } from '../../sharing/protocol';
import { invite, listInvitations, revoke } from '../../sharing/server-requests';
import { inertLabel, showNotice } from '../notices';
import { requireTrust, type Cowriting } from './cowriting';
import { addressesOf } from './hosting';
import type { Membership } from './membership';
import { askName, confirm } from './questions';
import { ROLES } from './roles';
import { accessTo } from './settings';

const TITLE = 'Invite a Co-writer';

export async function inviteCowriter(cowriting: Cowriting): Promise<void> {
  const membership = ownersMembership(cowriting);
  const name = await askName(TITLE, 'Everyone sees it beside their cursor.', 'Your co-writer’s name');
  if (name === undefined) return;
  const picked = await vscode.window.showQuickPick(
    INVITED_ROLES.map((role) => ({ role, label: ROLES[role].label, detail: ROLES[role].toOwner })),
    { title: TITLE, placeHolder: `What may ${name} do?` },
  );
  const url = picked && (await chooseAddress(membership));
  if (!picked || url === undefined) return;
  const { token } = await invite(accessTo(membership), { name, role: picked.role });
  const copy = () => vscode.env.clipboard.writeText(invitationLink(url, token));
  await copy();
  const reach = membership.hosting?.onNetwork === false ? ' It works only on this computer.' : '';
  const news = `The invitation for ${name} is copied. Send it privately, like a password; they paste it into Join Story.`;
  void showNotice(news + reach, 'Copy Again').then((action) => (action ? copy() : undefined));
}

export async function manageInvitations(cowriting: Cowriting): Promise<void> {
  const server = accessTo(ownersMembership(cowriting));
  const invitations = (await listInvitations(server)).map((invitation) => ({
    invitation,
    label: inertLabel(invitation.name),
    description: `${ROLES[invitation.role].label} · invited ${new Date(invitation.created).toLocaleDateString(vscode.env.language, { dateStyle: 'medium' })}`,
  }));
  const picked = await vscode.window.showQuickPick(
    [...invitations, { invitation: undefined, label: `$(add) ${TITLE}…` }],
    {
      title: 'Manage Invitations',
      placeHolder: invitations.length > 0 ? 'Choose an invitation to revoke' : 'Nobody is invited',
    },
  );
  if (!picked) return;
  if (!picked.invitation) return inviteCowriter(cowriting);
  const { id, name } = picked.invitation;
  const detail = 'They are disconnected at once and cannot join again. They keep the copy that they have.';
  if (!(await confirm(`Revoke the invitation for ${name}?`, detail, 'Revoke'))) return;
  await revoke(server, id);
  void showNotice(`The invitation for ${name} is revoked.`);
}

function ownersMembership({ membership, isShared }: Cowriting): Membership {
  requireTrust();
  if (membership?.isOwner) return membership;
  throw isShared
    ? new LoreloomError('forbidden', 'Only whoever shared this story can invite people to it.')
    : new LoreloomError('not_found', 'This story is not shared yet. Run “Loreloom: Share Story” first.');
}

async function chooseAddress({ url, hosting }: Membership): Promise<string | undefined> {
  const addresses = hosting ? addressesOf(hosting) : [url];
  if (addresses.length === 0)
    throw new LoreloomError(
      'unavailable',
      'This computer is on no network. Connect it, and invite them again.',
    );
  if (addresses.length === 1) return addresses[0];
  return vscode.window.showQuickPick(addresses, {
    title: TITLE,
    placeHolder: 'Which address can they reach?',
  });
}
