// Which story each Telegram bot belongs to. The list is kept apart from the tokens, so that a story with no bot never
// opens the system's keyring.
import type * as vscode from 'vscode';

const LIST = 'telegram.bots';
export const SECRET_PREFIX = 'telegram:';

export class SavedBots {
  constructor(private readonly context: Pick<vscode.ExtensionContext, 'globalState' | 'secrets'>) {}

  /** The bots' usernames, by story folder. */
  private get list(): Record<string, string> {
    return this.context.globalState.get(LIST, {});
  }

  usernameOf(root: string): string | undefined {
    return this.list[root];
  }

  /** The other story that has this bot. */
  holderOf(username: string, except: string): string | undefined {
    return Object.keys(this.list).find((root) => root !== except && this.list[root] === username);
  }

  async tokenOf(root: string): Promise<string | undefined> {
    return this.usernameOf(root) === undefined ? undefined : this.context.secrets.get(SECRET_PREFIX + root);
  }

  async save(root: string, username: string, token: string): Promise<void> {
    await this.context.globalState.update(LIST, { ...this.list, [root]: username });
    await this.context.secrets.store(SECRET_PREFIX + root, token);
  }

  async forget(root: string): Promise<void> {
    await this.context.secrets.delete(SECRET_PREFIX + root);
    const others = Object.entries(this.list).filter(([each]) => each !== root);
    await this.context.globalState.update(LIST, Object.fromEntries(others));
  }
}
