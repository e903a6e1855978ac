import * as vscode from 'vscode';
import { Directory, type Reference } from '../../lore/naming/directory';
import { isMarkdown, roleOf } from '../../story/layout';
import type { KnownName } from '../../story/names/api';
import type { CurrentStory } from '../current-story';
import type { OpenFolder } from '../open-folder';

/** A name is looked for this many lines and characters to each side of the cursor. */
const LINES = 2;
const REACH = 400;
/** A count that takes longer than this is not waited for again. */
const QUICK_MS = 60;
const PAUSE_MS = 3000;

type Tallies = Map<string, KnownName['mentions']>;

export interface Found extends Reference<KnownName> {
  folder: OpenFolder;
  range: vscode.Range;
  /** The words of a name, on one line. */
  text: string;
}

/** The story's names, kept until the lore changes, and matched against this window's own text. */
export class Names implements vscode.Disposable {
  private known: Promise<Directory<KnownName>> | undefined;
  private counting: Promise<Tallies> | undefined;
  /** The latest count, in a book too long to count for every hover. */
  private slowCount: Tallies | undefined;
  private recount: NodeJS.Timeout | undefined;
  private readonly subscriptions: vscode.Disposable;

  constructor(readonly current: CurrentStory) {
    const files = vscode.workspace.createFileSystemWatcher('**/*', false, true, false);
    const moved = (uri: vscode.Uri) => {
      const file = current.folder?.fileOf(uri);
      if (file && !/(?:^|\/)\./.test(file)) this.forget(true);
    };
    this.subscriptions = vscode.Disposable.from(
      files,
      files.onDidCreate(moved),
      files.onDidDelete(moved),
      current.onEvent((event) => {
        if (event.type === 'folder') this.slowCount = undefined;
        const role = event.type === 'text' ? roleOf(current.folder?.story.root ?? '', event.file) : undefined;
        if (event.type === 'folder' || role) this.forget(role !== 'manuscript');
      }),
    );
  }

  directory({ story }: OpenFolder): Promise<Directory<KnownName>> {
    const known = (this.known ??= story
      .call('names')
      .then(({ entries, files }) => new Directory(entries, files)));
    known.catch(() => (this.known = this.known === known ? undefined : this.known));
    return known;
  }

  /** By name. In a long book they are as of the last pause in typing. */
  async tallies(folder: OpenFolder, names: readonly string[]): Promise<Tallies> {
    const { slowCount } = this;
    return slowCount && names.every((name) => slowCount.has(name)) ? slowCount : this.count(folder);
  }

  /** The story's file that a document shows, if names are looked for in it. */
  fileOf(document: vscode.TextDocument): { folder: OpenFolder; file: string } | undefined {
    const { folder } = this.current;
    const file = folder?.fileOf(document.uri);
    return folder && file && isMarkdown(file) ? { folder, file } : undefined;
  }

  /** The name or link at a position. */
  async at(document: vscode.TextDocument, position: vscode.Position): Promise<Found | undefined> {
    const { folder, file } = this.fileOf(document) ?? {};
    if (!folder || !file) return undefined;
    const directory = await this.directory(folder);
    const offset = document.offsetAt(position);
    const start = Math.max(
      offset - REACH,
      document.offsetAt(new vscode.Position(Math.max(0, position.line - LINES), 0)),
    );
    const end = Math.min(
      offset + REACH,
      document.offsetAt(new vscode.Position(position.line + LINES + 1, 0)),
    );
    // A space for each carriage return keeps the document's offsets.
    const text = document
      .getText(new vscode.Range(document.positionAt(start), document.positionAt(end)))
      .replaceAll('\r', ' ');
    const reference = directory
      .referencesIn(text, file)
      .findLast(({ from, to }) => start + from <= offset && offset <= start + to);
    if (!reference) return undefined;
    const range = new vscode.Range(
      document.positionAt(start + reference.from),
      document.positionAt(start + reference.to),
    );
    const words = text
      .slice(reference.from, reference.to)
      .replace(/[*_~[\]\\]/g, '')
      .replace(/\s[\s>]*/g, ' ');
    return { ...reference, folder, range, text: words };
  }

  /** For a provider, which answers nothing while the lore cannot be read. The commands say why. */
  async quietly<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      this.current.log(error);
      return undefined;
    }
  }

  dispose(): void {
    clearTimeout(this.recount);
    this.subscriptions.dispose();
  }

  private count({ story }: OpenFolder): Promise<Tallies> {
    if (this.counting) return this.counting;
    const began = performance.now();
    const counting = story.call('names', { counted: true }).then(({ entries }) => {
      const tallies = new Map(entries.map(({ name, mentions }) => [name, mentions]));
      if (this.counting === counting)
        this.slowCount = performance.now() - began > QUICK_MS ? tallies : undefined;
      return tallies;
    });
    counting.catch(() => (this.counting = this.counting === counting ? undefined : this.counting));
    return (this.counting = counting);
  }

  private forget(isLore: boolean): void {
    if (isLore) this.known = undefined;
    this.counting = undefined;
    clearTimeout(this.recount);
    const { folder } = this.current;
    if (folder && this.slowCount)
      this.recount = setTimeout(() => void this.quietly(() => this.count(folder)), PAUSE_MS);
  }
}
