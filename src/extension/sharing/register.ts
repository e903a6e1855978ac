import * as vscode from 'vscode';
import type { Feature } from '../feature';
import { registerCommands } from '../notices';
import { Cowriting } from './cowriting';
import { Cursors } from './cursors';
import { inviteCowriter, manageInvitations } from './invitations';
import { joinStory } from './join';
import { showCowriters } from './menu';
import { publishOwnPlace } from './own-place';
import { lockForReaders } from './read-only';
import { SetAside } from './set-aside';
import { shareStory, stopSharing } from './share';
import { registerStatusItem } from './status-item';
import { SharedUndo } from './undo';

export const registerSharing: Feature = (current, context) => {
  const cowriting = new Cowriting(current, context);
  const setAside = new SetAside(current, cowriting);
  return vscode.Disposable.from(
    cowriting,
    setAside,
    new SharedUndo(current),
    new Cursors(current, cowriting),
    publishOwnPlace(current, cowriting),
    lockForReaders(current, cowriting),
    registerStatusItem(cowriting),
    registerCommands({
      shareStory: () => shareStory(current, cowriting),
      joinStory: () => joinStory(current, cowriting, setAside),
      invite: () => inviteCowriter(cowriting),
      manageInvitations: () => manageInvitations(cowriting),
      showCowriters: () => showCowriters(current, cowriting, setAside),
      stopSharing: () => stopSharing(current, cowriting),
      leaveStory: () => stopSharing(current, cowriting),
    }),
  );
};
