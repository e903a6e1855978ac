import { isDeepStrictEqual } from 'node:util';
import { Mutex } from 'async-mutex';
import type { Runner } from '../../agents/runner/runner';
import type { DocumentEvent } from '../../documents/document-events';
import { LoreloomError } from '../../errors';
import { OwnSide } from '../../sharing/own-side';
import { oneLine, Presence, type Where } from '../../sharing/presence';
import { readLink } from '../../sharing/protocol';
import type { Session } from '../../sharing/session';
import type { FeatureParts } from '../command-table';
import { governsAgents } from '../layout';
import type { JoinInput, Presence as Someone, SharingStatus, Waiting } from './api';
import { compareKept, restoreKept } from './kept-texts';
import { showWorkingAgents } from './working-agents';

/** Typing changes what is unsent many times a second. */
const STATUS_PACE_MS = 50;

/** Co-writing in the process that owns the story. */
export class Sharing {
  private readonly own: OwnSide;
  private readonly presence: Presence;
  private readonly joining = new Mutex();
  private session: Session | undefined;
  private stopShowingAgents: (() => void) | undefined;
  private announcing: NodeJS.Timeout | undefined;
  private announced = '';
  private isClosed = false;

  constructor(private readonly parts: FeatureParts) {
    const { documents, store, review, emit, failed } = parts;
    const changed = () => this.announceSoon();
    const notice = (message: string) => emit({ type: 'notice', message });
    this.own = new OwnSide({ documents, store, review, governsAgents, changed, notice, failed });
    this.presence = new Presence(this.own.folder, () => {
      emit({ type: 'presence' });
      changed();
    });
    documents.on((event) => this.follow(event));
  }

  async join({ url, token, name, tls }: JoinInput, runner: Runner): Promise<SharingStatus> {
    const shown = oneLine((name ?? this.parts.review.person.name).slice(0, 60)) || undefined;
    const address = { url: readLink(url).url, token, name: shown, tls };
    const session = await this.joining.runExclusive(async () => {
      if (this.session?.state !== 'refused' && isDeepStrictEqual(this.session?.address, address))
        return this.session;
      const { Session } = await import('../../sharing/session');
      await this.disconnect();
      this.stopShowingAgents = showWorkingAgents(this.parts, runner, this.presence);
      this.announceSoon();
      return (this.session = new Session(address, this.own, this.presence));
    });
    await session?.started();
    if (session?.state === 'refused' && session.problem) throw session.problem;
    return this.status();
  }

  leave(): Promise<SharingStatus> {
    return this.joining.runExclusive(async () => {
      await this.disconnect();
      await this.own.leave();
      this.announceSoon();
      return this.status();
    });
  }

  async sync(seconds: number): Promise<SharingStatus> {
    if (!this.session) {
      throw new LoreloomError('unavailable', 'This story is not connected to co-writers. Join it first.');
    }
    await this.session.settle(AbortSignal.timeout(Math.ceil(seconds * 1000)));
    return this.status();
  }

  status(): SharingStatus {
    const { session, own } = this;
    const held = (session?.exchange?.held.all() ?? []).map(({ id, file, message }): Waiting => ({
      id,
      kind: 'held',
      file,
      message,
    }));
    const kept = own.kept.waiting.all().map(([id, copy]) => ({ id, ...copy }));
    const problem = session?.problem?.message ?? own.host.documents.shared.unwritten().join(' ');
    return {
      state: session?.state ?? 'alone',
      ...(session && { url: session.address.url }),
      ...(own.role && { role: own.role }),
      ...(problem && { problem }),
      files: own.folder.held.size,
      unsent: own.membership.member ? own.unsent() : [],
      peers: this.presence.names(),
      waiting: [...held, ...kept].sort((a, b) => a.file.localeCompare(b.file)),
    };
  }

  async compare(id: string): Promise<{ file: string; mine: string; theirs: string }> {
    const held = this.heldChange(id);
    return held
      ? { file: held.file, mine: held.mine, theirs: held.theirs }
      : compareKept(this.own, this.keptCopy(id));
  }

  async decide(id: string, use: 'mine' | 'theirs'): Promise<SharingStatus> {
    const held = this.heldChange(id);
    if (held) await this.session?.exchange?.held.decide(held, use === 'theirs');
    else {
      const kept = this.keptCopy(id);
      if (use === 'mine') await restoreKept(this.own, kept);
      this.own.kept.settle(id);
      this.fileChanged();
    }
    this.announceSoon();
    return this.status();
  }

  select(where: Where): void {
    this.presence.select(where);
  }

  everyone(): Someone[] {
    return this.presence.everyone(this.own.membership.member?.name ?? this.parts.review.person.name);
  }

  /** Another program added, changed or removed something in the folder. */
  fileChanged(file?: string): void {
    if (file !== undefined && this.own.folder.isSteady(file)) return;
    this.own.folder.lookAgain();
    this.session?.exchange?.look('soon');
    if (this.own.membership.member) this.announceSoon();
  }

  /** Comes before the documents are stored for the last time. */
  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.announcing);
    try {
      // Storing is what sends the last words.
      if (this.own.membership.member) this.parts.documents.persist();
    } catch (error) {
      this.parts.failed(error);
    }
    await this.joining.runExclusive(() => this.disconnect());
    await this.own.writeFiles();
    try {
      if (this.own.membership.member) this.own.membership.saveUnsent();
    } catch (error) {
      this.parts.failed(error);
    }
  }

  private async disconnect(): Promise<void> {
    this.stopShowingAgents?.();
    await this.session?.stop();
    this.session = this.stopShowingAgents = undefined;
  }

  private follow(event: DocumentEvent): void {
    this.own.follow(event);
    if (!this.own.membership.member || event.type === 'text') return;
    const exchange = this.session?.exchange;
    if (exchange) exchange.follow(event);
    else if (event.type === 'stored' && event.document.sharedAs !== undefined) {
      this.own.membership.unsent.add(event.document.sharedAs);
    }
    if (event.type !== 'stored' || !exchange) this.announceSoon();
  }

  private heldChange(id: string) {
    return this.session?.exchange?.held.all().find((held) => held.id === id);
  }

  private keptCopy(id: string) {
    const kept = this.own.kept.waiting.get(id);
    if (kept) return kept;
    throw new LoreloomError(
      'not_found',
      `Nothing with the id ${id} is waiting. It may have been changed again.`,
    );
  }

  private announceSoon(): void {
    if (this.isClosed) return;
    this.announcing ??= setTimeout(() => {
      this.announcing = undefined;
      try {
        const status = JSON.stringify(this.status());
        if (status !== this.announced) this.parts.emit({ type: 'sharing' });
        this.announced = status;
      } catch (error) {
        this.parts.failed(error);
      }
    }, STATUS_PACE_MS);
  }
}
