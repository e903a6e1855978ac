import { existsSync, readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { diskError, isMissing } from '../documents/disk-error';
import type { DocumentEvent } from '../documents/document-events';
import type { Documents } from '../documents/documents';
import type { LiveDocument } from '../documents/live-document';
import { isLink, spellingOnDisk } from '../documents/paths';
import { LoreloomError } from '../errors';
import { foldPath, pathProblem } from './protocol';

const SKIPPED = /^(?:\.|~\$|node_modules$)/i;
const STORY_FILE = /\.(?:md|markdown)$|^(?:characters|tools|workflows\/[^/]+)\.json$/i;

/** The story's folder as co-writing sees it: which files could be shared, and which are, under what id. */
export class SharedFolder {
  private readonly loaded = new Set<LiveDocument>();
  private listing: string[] | undefined;
  private holdings: { ids: Map<string, string>; files: Map<string, string> } | undefined;

  constructor(private readonly documents: Documents) {}

  /** The files on the disk of a kind that is shared. Links are not followed. */
  get files(): string[] {
    return (this.listing ??= this.filesUnder(''));
  }

  /** Each shared file by its id. One of them may not exist yet, as LORE.md while it has only suggestions. */
  get held(): ReadonlyMap<string, string> {
    return this.shared.files;
  }

  idOf(file: string): string | undefined {
    return this.shared.ids.get(file);
  }

  /** The document if it is in memory, as it stands, with no look at the disk. */
  document(file: string | undefined): LiveDocument | undefined {
    return file === undefined ? undefined : this.documents.known(file);
  }

  loadedDocuments(): LiveDocument[] {
    return [...this.loaded].filter((document) => this.documents.known(document.file) === document);
  }

  follow(event: DocumentEvent): void {
    if (event.type === 'text' || event.type === 'stored') return;
    if (event.type === 'loaded') this.loaded.add(event.document);
    else this.lookAgain();
    this.holdings = undefined;
  }

  /** Whether the file is shared, in memory and still there, so that a change to it can only be to its text. */
  isSteady(file: string): boolean {
    return (
      this.idOf(file) !== undefined &&
      this.documents.isOpen(file) &&
      existsSync(join(this.documents.root, file))
    );
  }

  lookAgain(): void {
    this.listing = undefined;
  }

  /** By the time that it is marked the name may be another file's, so `isMeant` is asked then. */
  async share(
    file: string,
    id: string | undefined,
    isMeant: (document: LiveDocument) => boolean,
  ): Promise<void> {
    await this.documents.shared.share(file, id, isMeant);
    this.holdings = undefined;
  }

  /** The name here for a path in the server's list. Throws if a co-writer may not name it. */
  nameFor(path: string): string {
    const problem = pathProblem(path);
    if (problem !== undefined) throw leftOut(path, problem);
    if (path.split('/').some((part) => SKIPPED.test(part))) throw leftOut(path, 'it is not part of a story');
    const spelled = spellingOnDisk(this.documents.root, path);
    this.checkNoLink(spelled);
    return posix.join(posix.dirname(spelled), posix.basename(path));
  }

  /** A link could lead out of the story, or to a file that governs agents. */
  checkNoLink(file: string): void {
    const parts = file.split('/');
    if (parts.some((_, at) => isLink(join(this.documents.root, ...parts.slice(0, at + 1))))) {
      throw leftOut(file, 'that name leads through a link here');
    }
  }

  /** The file other than `except` that some computer would take for `name`. */
  occupantOf(name: string, except?: string): string | undefined {
    const folded = foldPath(name);
    const rivals = [...this.files, ...this.held.values()].filter(
      (file) => file !== except && foldPath(file) === folded,
    );
    return rivals.includes(name) ? name : rivals[0];
  }

  /** The same, once the disk has been looked at and a file that is there has been given its state. */
  async currentOccupantOf(name: string, except?: string): Promise<string | undefined> {
    const { record } = await this.documents.open(spellingOnDisk(this.documents.root, name));
    // The listing may lack a file that has just come, or hold one that has just gone.
    if (record.exists ?? this.occupantOf(name, except) !== undefined) this.lookAgain();
    return this.occupantOf(name, except);
  }

  private get shared(): NonNullable<SharedFolder['holdings']> {
    if (this.holdings) return this.holdings;
    const ids = this.documents.shared.all();
    return (this.holdings = { ids, files: new Map([...ids].map(([file, id]) => [id, file])) });
  }

  private filesUnder(folder: string): string[] {
    try {
      return readdirSync(join(this.documents.root, folder), { withFileTypes: true })
        .filter(({ name }) => !SKIPPED.test(name))
        .flatMap((item) => {
          const name = posix.join(folder, item.name);
          if (item.isDirectory()) return this.filesUnder(name);
          return item.isFile() && STORY_FILE.test(name) ? [name] : [];
        })
        .sort();
    } catch (error) {
      if (isMissing(error)) return [];
      throw diskError('read', folder || 'the story’s folder', error);
    }
  }
}

/** "Map (2).md", or the first number after it that is not among `taken`. */
export function numberedName(path: string, taken: Iterable<string>): string {
  const folded = new Set(Array.from(taken, foldPath));
  const extension = posix.extname(path);
  for (let number = 2; ; number++) {
    const name = `${path.slice(0, -extension.length)} (${number})${extension}`;
    if (!folded.has(foldPath(name))) return name;
  }
}

function leftOut(path: string, because: string): LoreloomError {
  const name = JSON.stringify(path.slice(0, 100));
  return new LoreloomError('forbidden', `A co-writer’s file ${name} was left out, because ${because}.`);
}
