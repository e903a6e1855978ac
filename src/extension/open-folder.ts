import * as vscode from 'vscode';
import { ARCHIVIST } from '../config/parts/editor';
import type { AgentHost } from '../agents/host';
import { nameWithin } from '../documents/paths';
import { roleOf } from '../story/layout';
import { StoryConnection } from '../story/open-story';
import type { OwnedStory } from '../story/owned-story';
import { scanOnPause } from '../story/scan-on-pause';
import { bindBuffers } from './buffers/bind-buffers';
import { config } from './settings';

interface Owner {
  story?: OwnedStory;
  buffers?: vscode.Disposable;
}

/** A workspace folder that is open as a story, with its buffers bound and its Archivist listening. */
export class OpenFolder {
  private stopScanning: (() => void) | undefined;

  private constructor(
    readonly uri: vscode.Uri,
    readonly story: StoryConnection,
    private readonly owner: Owner,
  ) {}

  static async open(uri: vscode.Uri, agents: AgentHost, log: (error: unknown) => void): Promise<OpenFolder> {
    const owner: Owner = {};
    const story = await StoryConnection.open(uri.fsPath, {
      watch: true,
      firesSchedules: true,
      agents,
      onOwned: (owned) => {
        const uriOf = (file: string) => vscode.Uri.joinPath(uri, file);
        owner.story = owned;
        owner.buffers = bindBuffers(owned, (document) => fileIn(uri, document), uriOf, log);
      },
      onReleased: () => {
        owner.buffers?.dispose();
        owner.story = owner.buffers = undefined;
      },
    });
    const folder = new OpenFolder(uri, story, owner);
    const seconds = () => config.of(ARCHIVIST).pauseSeconds;
    folder.stopScanning = scanOnPause(story, story.root, () => seconds() * 1000);
    return folder;
  }

  /** False while another window or program owns the story. It then sees this window's files only as saved. */
  get isOwner(): boolean {
    return this.owner.buffers !== undefined;
  }

  /** The story itself, while this window owns it: for what follows every keystroke. */
  get owned(): OwnedStory | undefined {
    return this.owner.story;
  }

  fileOf(uri: vscode.Uri): string | undefined {
    return fileIn(this.uri, uri);
  }

  readonly isManuscript = (file: string): boolean => roleOf(this.story.root, file) === 'manuscript';

  uriOf(file: string): vscode.Uri {
    return vscode.Uri.joinPath(this.uri, file);
  }

  async close(): Promise<void> {
    this.stopScanning?.();
    await this.story.close();
  }
}

function fileIn(folder: vscode.Uri, uri: vscode.Uri): string | undefined {
  return uri.scheme === 'file' ? nameWithin(folder.fsPath, uri.fsPath) : undefined;
}
