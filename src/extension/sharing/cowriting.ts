import { Mutex } from 'async-mutex';
import * as vscode from 'vscode';
import { LoreloomError, messageOf } from '../../errors';
import type { StoryServer } from '../../server/server';
import type { SharingRole, SharingStatus } from '../../story/sharing/api';
import type { CurrentStory } from '../current-story';
import type { OpenFolder } from '../open-folder';
import { host } from './hosting';
import { Memberships, type Membership } from './membership';
import { accessTo, writerName } from './settings';
import { Throttle } from './throttle';

const STATUS_MS = 100;
/** How often a window that should run the server tries again, as when the window before it still holds the port. */
const HOSTING_RETRY_MS = 3000;

/** The open story's tie to its co-writers. It outlasts a reload and a change of owner, and runs the server if need be. */
export class Cowriting implements vscode.Disposable {
  readonly memberships: Memberships;
  membership: Membership | undefined;
  status: SharingStatus | undefined;
  /** Why the story could not be joined again. */
  problem: string | undefined;
  isJoining = false;

  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;

  private hosted: { folder: OpenFolder; server: StoryServer } | undefined;
  private retry: NodeJS.Timeout | undefined;
  private readonly inTurn = new Mutex();
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly current: CurrentStory,
    context: vscode.ExtensionContext,
  ) {
    this.memberships = new Memberships(context);
    const asking = new Throttle(STATUS_MS, () => this.refresh(), current.log);
    const resume = () => void this.resume().catch(current.log);
    this.subscriptions = vscode.Disposable.from(
      this.changes,
      asking,
      context.secrets.onDidChange(({ key }) => key.startsWith('sharing:') && resume()),
      vscode.workspace.onDidGrantWorkspaceTrust(resume),
      vscode.workspace.onDidChangeConfiguration(
        (change) => change.affectsConfiguration('loreloom.sharing') && resume(),
      ),
      current.onEvent(({ type }) => {
        if (type === 'folder' || type === 'owner') resume();
        if (type === 'sharing') asking.request();
      }),
    );
  }

  /** Whether the story has co-writers, reachable or not. */
  get isShared(): boolean {
    return this.membership !== undefined || (this.status !== undefined && this.status.files > 0);
  }

  /** What this writer may do, until they leave or are turned away. */
  get role(): SharingRole | undefined {
    return this.status?.state === 'refused' || this.status?.state === 'alone' ? undefined : this.status?.role;
  }

  /** Shares or joins. An address that refuses is not remembered. */
  begin(folder: OpenFolder, wanted: Membership): Promise<SharingStatus> {
    return this.changing(async () => {
      await this.stopHosting();
      try {
        const membership = await this.startHosting(folder, wanted);
        const status = await this.join(folder, membership);
        await this.memberships.set(folder.story.root, membership);
        this.membership = membership;
        return status;
      } catch (error) {
        await this.stopHosting();
        throw error;
      }
    });
  }

  end(folder: OpenFolder): Promise<void> {
    return this.changing(async () => {
      await folder.story.call('leave');
      await this.memberships.set(folder.story.root, undefined);
      this.membership = undefined;
      await this.stopHosting();
    });
  }

  /**
   * Brings the connection into line with what is remembered. A story that shares no files is not the one that was
   * joined, or has lost its store, and joins only when `isAsked`.
   */
  resume({ isAsked = false } = {}): Promise<void> {
    return this.changing(async () => {
      const { folder } = this.current;
      const saved = folder && (await this.memberships.get(folder.story.root));
      this.membership = saved;
      if (this.hosted?.folder !== folder || !saved?.hosting) await this.stopHosting();
      if (!saved || !vscode.workspace.isTrusted) return;
      const { files, state } = await folder.story.call('sharing');
      if (files === 0 && state === 'alone' && !saved.isNew && !isAsked) return;
      await this.rejoin(folder, saved).catch((error: unknown) => (this.problem = messageOf(error)));
    });
  }

  dispose(): void {
    clearTimeout(this.retry);
    this.subscriptions.dispose();
    this.stopHosting().catch(this.current.log);
  }

  private async rejoin(folder: OpenFolder, saved: Membership): Promise<void> {
    const membership = await this.startHosting(folder, saved).catch((error: unknown) => {
      // Another window on this folder may be running the server, so the story joins all the same.
      this.problem = messageOf(error);
      this.retry = setTimeout(() => void this.resume().catch(this.current.log), HOSTING_RETRY_MS);
      return saved;
    });
    const { state } = await this.join(folder, membership);
    if (membership.url === saved.url && !(saved.isNew && state === 'connected')) return;
    this.membership = { ...membership, isNew: undefined };
    await this.memberships.set(folder.story.root, this.membership);
  }

  private async join(folder: OpenFolder, membership: Membership): Promise<SharingStatus> {
    this.isJoining = true;
    try {
      const name = membership.isOwner ? writerName() : undefined;
      return await folder.story.call('join', { ...accessTo(membership), name });
    } finally {
      this.isJoining = false;
    }
  }

  /** Gives the membership with the port and the address that the server got. */
  private async startHosting(folder: OpenFolder, membership: Membership): Promise<Membership> {
    const { hosting, token } = membership;
    if (!hosting) return membership;
    this.hosted ??= { folder, server: await host(folder.story.root, token, hosting) };
    const { localUrl, port } = this.hosted.server;
    return { ...membership, url: localUrl, hosting: { ...hosting, port } };
  }

  private async stopHosting(): Promise<void> {
    const { hosted } = this;
    this.hosted = undefined;
    await hosted?.server.close();
  }

  private changing<T>(work: () => Promise<T>): Promise<T> {
    return this.inTurn.runExclusive(async () => {
      clearTimeout(this.retry);
      this.problem = undefined;
      try {
        return await work();
      } finally {
        await this.refresh();
      }
    });
  }

  private async refresh(): Promise<void> {
    const { folder } = this.current;
    const status = await folder?.story.call('sharing');
    if (folder !== this.current.folder) return;
    this.status = status;
    const side = this.membership?.isOwner ? 'owner' : 'guest';
    void vscode.commands.executeCommand('setContext', 'loreloom.sharing', this.isShared && side);
    this.changes.fire();
  }
}

export function requireTrust(): void {
  if (vscode.workspace.isTrusted) return;
  throw new LoreloomError(
    'forbidden',
    'A story is shared only from a folder that you trust. Run “Workspaces: Manage Workspace Trust”, then try again.',
  );
}
