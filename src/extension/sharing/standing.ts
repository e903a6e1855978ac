import * as vscode from 'vscode';
import { REFUSALS } from '../../sharing/protocol';
import { plural } from '../notices';
import type { Cowriting } from './cowriting';
import { ROLES } from './roles';
import { namingSettings } from './settings';

const NAMES_SHOWN = 2;
const NAME_LENGTH = 16;

/** The connection, in words. `text` and `detail` can hold co-writers' names. */
export interface Standing {
  icon: string;
  text: string;
  detail: string;
  needsAttention: boolean;
}

export function standingOf({ status, membership, problem, role }: Cowriting): Standing {
  const trouble = (icon: string, text: string, detail: string) => ({
    icon,
    text,
    detail,
    needsAttention: true,
  });
  const said = problem ?? status?.problem;
  const cause = said === undefined ? undefined : namingSettings(said);
  if (status?.state === 'connected') {
    const { peers } = status;
    const company =
      peers.length > 0 ? `Connected, with ${peers.join(', ')}.` : 'Connected. Nobody else is here.';
    const text = `${{ write: '', suggest: 'Suggesting · ', read: 'Reading · ' }[role ?? 'write']}${namesOf(peers)}`;
    return {
      icon: 'organization',
      text,
      detail: `${company} ${ROLES[role ?? 'write'].toWriter}`,
      needsAttention: false,
    };
  }
  if (status?.state === 'connecting')
    return {
      icon: 'loading~spin',
      text: 'Connecting',
      detail: 'Reaching your co-writers.',
      needsAttention: false,
    };
  if (status?.state === 'offline') {
    const unsent = status.unsent.length > 0 ? `, ${plural(status.unsent.length, 'file')} unsent` : '';
    const comfort = 'Keep writing: your changes are sent when the connection is back.';
    return trouble('debug-disconnect', `Offline${unsent}`, `${cause ?? ''} ${comfort}`.trim());
  }
  if (status?.state === 'refused') {
    const isRevoked = cause === REFUSALS.revoked;
    const remedy = membership?.hosting ? ' Stop sharing, then share the story again.' : '';
    return trouble(
      'circle-slash',
      isRevoked ? 'Invitation revoked' : 'Refused',
      (cause ?? 'The server refused.') + remedy,
    );
  }
  if (!vscode.workspace.isTrusted)
    return trouble('shield', 'Not connected', 'Trust this folder to reach your co-writers.');
  const why = membership
    ? 'This folder was shared before, but its record of that is gone. Reconnect if it is the same story.'
    : 'This folder is a copy of a shared story, or has moved. Join with an invitation, or leave to make it yours alone.';
  return trouble('debug-disconnect', 'Not connected', cause ?? why);
}

function namesOf(peers: string[]): string {
  if (peers.length === 0) return 'Shared';
  const shown = peers.slice(0, NAMES_SHOWN).map((name) => {
    const letters = Array.from(name);
    return letters.length > NAME_LENGTH ? `${letters.slice(0, NAME_LENGTH).join('')}…` : name;
  });
  return `With ${shown.join(', ')}${peers.length > NAMES_SHOWN ? ` +${peers.length - NAMES_SHOWN}` : ''}`;
}
