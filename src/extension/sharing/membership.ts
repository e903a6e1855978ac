import type * as vscode from 'vscode';
import { z } from 'zod';
import { readJson } from '../../sharing/protocol';

const HAS_SHARED = 'hasShared';

/** How one folder reaches its co-writers. */
const Membership = z.object({
  url: z.string(),
  token: z.string(),
  isOwner: z.boolean(),
  /** Set when this computer runs the server. The port is 0 until the server has chosen one. */
  hosting: z.object({ port: z.number(), onNetwork: z.boolean(), isEncrypted: z.boolean() }).optional(),
  /** The writer has asked to join, and the folder has yet to be opened. */
  isNew: z.boolean().optional(),
});
export type Membership = z.infer<typeof Membership>;

/** Memberships are secrets kept by the folder's real path, so a copy of the folder has none. */
export class Memberships {
  constructor(private readonly context: vscode.ExtensionContext) {}

  async get(root: string): Promise<Membership | undefined> {
    // Reading a secret can make the system ask for its keyring, which a writer who has never shared is spared.
    if (!this.context.globalState.get(HAS_SHARED)) return undefined;
    return readJson(Membership, (await this.context.secrets.get(keyOf(root))) ?? '');
  }

  async set(root: string, membership: Membership | undefined): Promise<void> {
    await this.context.globalState.update(HAS_SHARED, true);
    if (membership) await this.context.secrets.store(keyOf(root), JSON.stringify(membership));
    else await this.context.secrets.delete(keyOf(root));
  }
}

/** VS Code spells a Windows drive in either case. */
function keyOf(root: string): string {
  return `sharing:${root.replace(/^[A-Z]:/, (drive) => drive.toLowerCase())}`;
}
