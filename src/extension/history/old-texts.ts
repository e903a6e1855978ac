import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import * as vscode from 'vscode';
import type { Version } from '../../history/version';
import type { CurrentStory } from '../current-story';
import { when } from './wording';

const SCHEME = 'loreloom-version';

type Side = 'before' | 'after' | 'nothing';

/** Shows earlier texts, read-only, in VS Code's diff editor. */
export class OldTexts implements vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly current: CurrentStory) {
    this.subscriptions = vscode.Disposable.from(
      this.changes,
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
        onDidChange: this.changes.event,
        provideTextDocumentContent: (uri) => this.contentOf(uri),
      }),
    );
  }

  /** The file whose earlier text an editor shows. */
  static fileOf(uri: vscode.Uri): string | undefined {
    return uri.scheme === SCHEME ? uri.path.slice(1) : undefined;
  }

  /** What the version changed. */
  show(version: Version): Promise<void> {
    const after = uriOf(version, version.event === 'deleted' ? 'nothing' : 'after');
    return this.open(uriOf(version, 'before'), after, version, `${version.author}, ${when(version.time)}`);
  }

  /** The older of the two goes on the left. */
  async compare(version: Version, other: Version | 'now'): Promise<void> {
    const name = ({ checkpoints, time }: Version) => checkpoints[0] ?? when(time);
    if (other === 'now') {
      const live = (await this.current.required()).uriOf(version.file);
      const now = existsSync(live.fsPath) ? live : uriOf(version, 'nothing');
      return this.open(uriOf(version, 'after'), now, version, `${name(version)} ↔ now`);
    }
    const [older, newer] = Number(version.id) < Number(other.id) ? [version, other] : [other, version];
    return this.open(
      uriOf(older, 'after'),
      uriOf(newer, 'after'),
      version,
      `${name(older)} ↔ ${name(newer)}`,
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async open(left: vscode.Uri, right: vscode.Uri, { file }: Version, what: string): Promise<void> {
    // A stretch of typing may have grown since it was last shown.
    for (const uri of [left, right]) if (uri.scheme === SCHEME) this.changes.fire(uri);
    await vscode.commands.executeCommand('vscode.diff', left, right, `${posix.basename(file)} (${what})`);
  }

  private async contentOf({ query }: vscode.Uri): Promise<string> {
    const [version = '', side] = query.split(' ');
    if (side === 'nothing') return '';
    const { story } = await this.current.required();
    return (await story.call('readVersion', { version, before: side === 'before' })).text;
  }
}

function uriOf({ id, file }: Version, side: Side): vscode.Uri {
  return vscode.Uri.from({ scheme: SCHEME, path: `/${file}`, query: `${id} ${side}` });
}
