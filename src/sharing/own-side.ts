import { createHash } from 'node:crypto';
import * as Y from 'yjs';
import type { DocumentEvent } from '../documents/document-events';
import type { Documents } from '../documents/documents';
import type { Store } from '../documents/store';
import type { Review } from '../review/review';
import { KeptCopies } from './kept-copies';
import { Membership, type Member } from './membership';
import { foldPath, type InvitedRole } from './protocol';
import { SharedFolder } from './shared-folder';

export interface SharingHost {
  documents: Documents;
  store: Store;
  review: Review;
  governsAgents(file: string): boolean;
  /** The status is different. */
  changed(): void;
  notice(message: string): void;
  failed(error: unknown): void;
}

export function fingerprintOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

/** This story's half of co-writing. It lasts while the story is open, whether or not there is a connection. */
export class OwnSide {
  readonly folder: SharedFolder;
  readonly membership: Membership;
  readonly kept: KeptCopies;
  /** The ids of the files that are being removed because a co-writer deleted them. */
  readonly removing = new Set<string>();

  private readonly moved = new Set<string>();

  constructor(readonly host: SharingHost) {
    this.folder = new SharedFolder(host.documents);
    this.membership = new Membership(host.store);
    this.kept = new KeptCopies(host.documents.root, host.store, () => host.changed());
    host.review.person.role = this.role ?? 'write';
  }

  /** It holds from joining to leaving, with or without a connection. */
  get role(): InvitedRole | undefined {
    const role = this.membership.member?.role;
    return role === 'owner' ? 'write' : role;
  }

  enrol(member: Member): void {
    this.membership.member = member;
    this.host.review.person.role = this.role ?? 'write';
  }

  governs(name: string): boolean {
    return this.host.governsAgents(foldPath(name));
  }

  /** Whether this writer's role lets them change a file that goes by these names. */
  mayChange(...names: string[]): boolean {
    const role = this.membership.member?.role;
    return role === 'owner' || (role === 'write' && !names.some((name) => this.governs(name)));
  }

  follow(event: DocumentEvent): void {
    this.folder.follow(event);
    if (event.type === 'moved' || event.type === 'returned') this.moved.add(event.to);
    if (event.type === 'moved') this.kept.followMove(event.from, event.to);
    if (event.type !== 'deleted' || event.sharedAs === undefined) return;
    // A state whose file was never written has only made way for another, and is fetched again.
    if (!event.existed) return this.membership.places.set(event.sharedAs, undefined);
    if (this.removing.has(event.sharedAs)) return;
    const state = Buffer.from(Y.encodeStateAsUpdate(event.state)).toString('base64');
    // Words that arrived as the file went have been on no disk and no screen here.
    const document = this.folder.document(event.file);
    const seen = fingerprintOf(document?.disk.exists && !document.link ? document.disk.text : event.text);
    this.membership.deletions.set(event.sharedAs, { file: event.file, state, seen });
  }

  /** The files that the server has never heard of, or knows by another name or text. */
  unsent(): string[] {
    const { folder, membership } = this;
    const changed = [...folder.held]
      .filter(([id, file]) => membership.unsent.has(id) || membership.places.get(id)?.file !== file)
      .map(([, file]) => file);
    const deleted = membership.deletions.all().map(([, { file }]) => file);
    const added = folder.files.filter((file) => folder.idOf(file) === undefined);
    return [...new Set([...changed, ...deleted, ...added])].sort();
  }

  /** A file that lacks co-writers' words cannot be merged with what another program does to it before the next start. */
  async writeFiles(): Promise<void> {
    const { folder, host } = this;
    const open = (file: string) => host.documents.open(file).catch((error: unknown) => host.failed(error));
    for (const document of folder.loadedDocuments()) {
      if (document.sharedAs !== undefined && !document.isUnsaved && document.differsFromDisk)
        await open(document.file);
    }
    // A state that has followed a rename may not have been opened under its new name.
    for (const file of [...this.moved]) if (folder.idOf(file) !== undefined) await open(file);
  }

  /** The files become the writer's alone. Their Yjs state stays, so that joining again can tell what is new. */
  async leave(): Promise<void> {
    // First, so that after a crash whatever is still marked counts as the writer's own copy.
    this.membership.forget();
    this.host.review.person.role = 'write';
    const { documents } = this.host;
    for (const file of documents.shared.all().keys()) {
      try {
        const document = await documents.open(file);
        // Once the file is not shared the disk outranks this text, which the disk could not take.
        if (document.owesDisk)
          this.kept.keep('copy', file, document.text, `${file} lacks some of the shared text.`);
        await this.folder.share(file, undefined, () => true);
      } catch (error) {
        this.host.failed(error);
      }
    }
  }
}
