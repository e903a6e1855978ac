import type { SharingRole } from '../../story/sharing/api';

/** Each role as the owner chooses it, and as it is explained to whoever has it. */
export const ROLES: Record<SharingRole, { label: string; toOwner: string; toWriter: string }> = {
  write: {
    label: 'Write',
    toOwner: 'Types in the story, and accepts or rejects suggestions.',
    toWriter: 'Your co-writers see what you type at once.',
  },
  suggest: {
    label: 'Suggest',
    toOwner: 'Proposes changes, which a writer accepts or rejects.',
    toWriter: 'When you save a file, what you typed becomes a suggestion for a writer to accept or reject.',
  },
  read: {
    label: 'Read',
    toOwner: 'Follows the story, and changes nothing.',
    toWriter: 'You may read it but not change it, so its editors are read-only.',
  },
};
