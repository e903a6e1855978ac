import { posix } from 'node:path';
import * as vscode from 'vscode';
import { messageOf } from '../../errors';
import type { Version } from '../../history/version';
import { isMarkdown, roleOf } from '../../story/layout';
import type { CurrentStory } from '../current-story';
import { inertMessage } from '../notices';
import { OldTexts } from './old-texts';
import { descriptionOf, iconOf, labelOf } from './wording';

const PAGE = 50;

/** The list catches up this long after a change, however fast the writer types. */
const REFRESH_MS = 400;

/** A row of the list, and what its commands are given. */
export type Item = { version: Version } | { isOlder: true };

/** The versions of the file that the writer is looking at, or last looked at. */
export class TimelineView implements vscode.TreeDataProvider<Item>, vscode.Disposable {
  file: string | undefined;

  private readonly changes = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changes.event;

  private readonly view = vscode.window.createTreeView('loreloom.timeline', { treeDataProvider: this });
  private readonly subscriptions: vscode.Disposable;
  private shown = PAGE;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly current: CurrentStory) {
    this.subscriptions = vscode.Disposable.from(
      this.changes,
      this.view,
      vscode.window.onDidChangeActiveTextEditor(() => this.follow()),
      current.onEvent((event) => {
        if (event.type === 'folder') {
          this.turnTo(undefined);
          this.follow();
        }
        if (event.type === 'history' && event.file === this.file) this.refreshSoon();
      }),
    );
    this.follow();
  }

  async getChildren(parent?: Item): Promise<Item[]> {
    const { file } = this;
    const story = this.current.folder?.story;
    if (parent) return [];
    if (file === undefined || !story)
      return this.say(
        'Open a file of the story to see its versions. To bring back a deleted file, use the … menu above.',
      );
    try {
      const { versions, more } = await story.call('history', { file, limit: this.shown });
      if (versions.length === 0) return this.say('Versions will appear here as you write.');
      this.view.message = undefined;
      return [...versions.map((version) => ({ version })), ...(more ? [{ isOlder: true as const }] : [])];
    } catch (error) {
      return this.say(messageOf(error));
    }
  }

  getTreeItem(item: Item): vscode.TreeItem {
    if ('version' in item) return rowOf(item.version);
    const row = new vscode.TreeItem('Show older versions');
    row.id = `older ${this.shown}`;
    row.iconPath = new vscode.ThemeIcon('ellipsis');
    row.command = { command: 'loreloom.showOlderVersions', title: 'Show Older Versions' };
    return row;
  }

  showOlder(): void {
    this.shown += PAGE;
    this.changes.fire(undefined);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }

  private follow(): void {
    const uri = vscode.window.activeTextEditor?.document.uri;
    const { folder } = this.current;
    if (!uri || !folder) return;
    const file = OldTexts.fileOf(uri) ?? folder.fileOf(uri);
    if (file === undefined || file === this.file) return;
    if (isMarkdown(file) || roleOf(folder.story.root, file)) this.turnTo(file);
  }

  private turnTo(file: string | undefined): void {
    this.file = file;
    this.shown = PAGE;
    // A view that has a side bar to itself shows its title there, and no description.
    this.view.title = file === undefined ? 'Story Timeline' : posix.basename(file);
    this.changes.fire(undefined);
  }

  private refreshSoon(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.changes.fire(undefined);
    }, REFRESH_MS);
  }

  private say(message: string): Item[] {
    this.view.message = inertMessage(message);
    return [];
  }
}

function rowOf(version: Version): vscode.TreeItem {
  const { id, author, acceptedBy, reason, summary, time, event, run, checkpoints } = version;
  const who = acceptedBy === undefined ? author : `${author}, accepted by ${acceptedBy}`;
  const facts = [
    ...checkpoints,
    reason,
    `${who}, ${new Date(time).toLocaleString()}`,
    `Version ${id}: ${summary}`,
  ];
  const row = new vscode.TreeItem(labelOf(version));
  row.id = id;
  row.description = descriptionOf(version);
  // A string, unlike a MarkdownString, is never read as markup.
  row.tooltip = facts.join('\n');
  row.iconPath = new vscode.ThemeIcon(iconOf(version));
  row.contextValue = `version${event === 'edited' ? ' edit' : ''}${run === undefined ? '' : ' run'}`;
  row.command = { command: 'loreloom.showVersion', title: 'Show Changes', arguments: [{ version }] };
  return row;
}
