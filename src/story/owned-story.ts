import { Budgets } from '../agents/budgets/budgets';
import { Ledger } from '../agents/budgets/ledger';
import { ChosenStore } from '../agents/conversations/chosen-store';
import { Conversations } from '../agents/conversations/conversations';
import { environmentHost, guestHost } from '../agents/environment';
import type { AgentHost } from '../agents/host';
import { Reach } from '../agents/reach/reach';
import type { RunnerParts } from '../agents/runner/parts';
import { RunLog } from '../agents/runner/run-log';
import { Runner } from '../agents/runner/runner';
import type { DocumentEvent } from '../documents/document-events';
import { Documents } from '../documents/documents';
import type { LiveDocument } from '../documents/live-document';
import { recover } from '../documents/recovery';
import { DISK, type Origin } from '../documents/shared-text';
import { StoreDamaged } from '../documents/storage/database';
import { Store } from '../documents/store';
import { watchFolder } from '../documents/watcher';
import { messageOf } from '../errors';
import { Person } from '../history/authorship/person';
import { END_OF_NOTE, placeAtEnd } from '../knowledge/daily/note-entry';
import { placeEntry } from '../lore/place-entry';
import { Models } from '../models/models';
import type { Placer } from '../review/records';
import { Review } from '../review/review';
import { checkWriteFromStore, checkWriterAccess, mayWriteFromStore } from './access';
import type { StoryEvent, StoryOptions } from './api';
import { agentAccess } from './agent-access';
import { TaskBoard } from './board/task-board';
import { Books } from './books';
import type { StoryParts } from './command-table';
import { runCommand } from './commands';
import { History } from './history/history';
import { Authorship } from './authorship/authorship';
import { Sharing } from './sharing/sharing';
import { Knowledge } from './knowledge/knowledge';
import { governsAgents, isWatched, markdownFilesOf, roleOf } from './layout';
import { wirePanels } from './panels/wiring';
import { Scanner } from './scanner';
import { wireSchedules } from './schedules/wiring';
import { wireWorkflows } from './workflows/wiring';

/** How long a file rests before it is compared with earlier accepts. It keeps that work off the keystroke. */
const FOLLOW_DELAY_MS = 150;

/** Whose conversations a story's own store holds. */
const WRITER = { app: 'loreloom', user: 'writer' };

const place: Placer = (index, addition) =>
  (addition.group === END_OF_NOTE ? placeAtEnd : placeEntry)(index, addition);

export interface OwnerOptions extends StoryOptions {
  /** Without it, models and budgets come from the environment. */
  agents?: AgentHost;
}

/** A story in the process that owns its folder: the parts, wired together. */
export class OwnedStory {
  /** An editor sets this, to attach a buffer that it has kept unsaved since the story was last open. */
  restoreBuffer: ((document: LiveDocument) => Promise<void>) | undefined;

  readonly parts: StoryParts;
  private readonly listeners = new Set<(event: StoryEvent) => void>();
  private readonly underWay = new Set<Promise<unknown>>();
  private readonly followTimers = new Map<string, NodeJS.Timeout>();
  private isClosed = false;
  private stopWatching: (() => Promise<void>) | undefined;

  private constructor(
    root: string,
    private readonly store: Store,
    { env = process.env, agents: host = environmentHost(env), plugins = [] }: OwnerOptions,
    private readonly announce: (event: StoryEvent) => void,
  ) {
    const { emit } = this;
    const documents = new Documents(root, store, {
      checkAccess: (file) => checkWriterAccess(root, file),
      mayWriteFromStore: (file) => mayWriteFromStore(root, file),
      files: () => markdownFilesOf(root),
      lasting: ['verdicts'],
      restoreBuffer: async (document) => this.restoreBuffer?.(document),
      failed: this.failed,
    });
    documents.on((event) => this.documentChanged(event));
    const review = new Review(documents, store, place, () => emit({ type: 'suggestions' }), new Person(env));
    const scanner = new Scanner(documents, store, review, (status) => emit({ type: 'archivist', status }));
    const books = new Books(documents);
    const ledger = new Ledger(store);
    const [models, budgets] = [new Models(), new Budgets(ledger)];
    const knowledge = new Knowledge({ documents, store, books, review, host, models, budgets, emit });
    const agents: RunnerParts = {
      host,
      story: agentAccess({ documents, review, store, books, knowledge }),
      models,
      conversations: new Conversations(
        new ChosenStore(
          store,
          () => host.config,
          () => this.parts.runner.schedule.isBusy,
          () => emit({ type: 'agents' }),
        ),
        WRITER,
        () => host.conversations(),
        plugins,
      ),
      ledger,
      budgets,
      log: new RunLog(store),
      plugins,
      directors: [],
      rejectionsOf: (agent) => review.rejectionsOf(agent),
      emit,
      failed: this.failed,
    };
    const listen = (listener: (event: StoryEvent) => void) => {
      this.listeners.add(listener);
      return () => void this.listeners.delete(listener);
    };
    const featureParts = { documents, store, books, review, emit, listen, failed: this.failed };
    const runner = new Runner(agents);
    const history = new History(featureParts);
    const workflows = wireWorkflows(featureParts, { runner, agents });
    this.parts = {
      documents,
      store,
      books,
      knowledge,
      emit,
      review,
      scanner,
      history,
      authorship: new Authorship(featureParts),
      sharing: new Sharing(featureParts),
      runner,
      agents,
      workflows,
      ...wireSchedules(featureParts, { agents, workflows }, env),
      board: new TaskBoard({ ...featureParts, runner, agents, history }),
      panels: wirePanels(featureParts, { runner, agents }),
      reach: new Reach(agents, store, env),
      host,
    };
  }

  static async open(
    root: string,
    storeFolder: string,
    options: OwnerOptions,
    emit: (event: StoryEvent) => void,
  ): Promise<OwnedStory> {
    const notify = (message: string) => emit({ type: 'notice', message });
    // Damage that shows only once the store is read is mended by opening it again.
    for (let isRetry = false; ; isRetry = true) {
      let store: Store | undefined;
      try {
        store = await Store.open(storeFolder, notify);
        await recover({ root, store, notify, checkAccess: (file) => checkWriteFromStore(root, file) });
        return new OwnedStory(root, store, options, emit);
      } catch (error) {
        store?.close();
        if (isRetry || !(error instanceof StoreDamaged)) throw error;
      }
    }
  }

  /** Commands read the disk for themselves; watching is what brings events for changes made by other programs. */
  async watch(firesSchedules = false): Promise<void> {
    const { documents, knowledge } = this.parts;
    this.stopWatching = await watchFolder(documents.root, {
      wants: (name) => isWatched(documents.root, name),
      changed: (file) => {
        knowledge.fileChanged(file);
        this.parts.sharing.fileChanged(file);
        if (!documents.refreshSoon(file) && (roleOf(documents.root, file) ?? governsAgents(file)))
          this.textChanged(file, DISK);
      },
      failed: this.failed,
    });
    knowledge.lookSoon();
    // A process that stays is also the one to carry on interrupted runs.
    this.parts.workflows.carryOn();
    this.parts.board.carryOn();
    this.parts.runner.schedule.review();
    if (firesSchedules) this.parts.timekeeper.start();
  }

  call(command: string, input: unknown, environment?: Record<string, string>): Promise<unknown> {
    const parts = environment ? { ...this.parts, host: guestHost(this.parts.host, environment) } : this.parts;
    return this.track(runCommand(parts, command, input));
  }

  /** The live document, for an editor to attach its buffer to. */
  document(file: string): Promise<LiveDocument> {
    return this.track(this.parts.documents.open(file));
  }

  /** Ends work that nobody asked for, so that closing need not wait for it. */
  stopAutomaticWork(): void {
    this.parts.scanner.stopAutomatic();
    this.parts.timekeeper.stop();
    // An editor that is closing cannot wait for a model, and carries its runs on when it is back.
    if (this.parts.host.installation !== undefined) this.interrupt();
  }

  /** Breaks off all that waits for a model, leaving it to be carried on when the story next opens. */
  interrupt(): void {
    this.parts.workflows.close();
    this.parts.runner.schedule.interrupt();
    this.parts.knowledge.stop();
  }

  async close(): Promise<void> {
    await this.stopWatching?.();
    while (this.underWay.size > 0) await Promise.allSettled(this.underWay);
    const { workflows, runner, knowledge, authorship, sharing, documents } = this.parts;
    const timers = { close: () => this.stopFollowing() };
    const failures: unknown[] = [];
    // On a full disk one part's failure must not leave the others open.
    const parts: { close(): unknown }[] = [
      this.parts.timekeeper,
      workflows,
      runner.schedule,
      this.parts.reach,
      this.parts.board,
      knowledge,
      sharing,
      authorship,
      timers,
      this.parts.agents.conversations,
      documents,
    ];
    for (const part of [...parts, this.store]) {
      try {
        await part.close();
      } catch (error) {
        failures.push(error);
      }
    }
    this.isClosed = true;
    if (failures.length > 0) throw failures[0];
  }

  private async stopFollowing(): Promise<void> {
    while (this.underWay.size > 0) await Promise.allSettled(this.underWay);
    for (const timer of this.followTimers.values()) clearTimeout(timer);
  }

  private documentChanged(event: DocumentEvent): void {
    if (event.type === 'text' && this.parts.documents.isOpen(event.document.file))
      this.textChanged(event.document.file, event.origin);
    if (event.type === 'deleted') this.textChanged(event.file, DISK);
    if (event.type !== 'moved' && event.type !== 'returned') return;
    this.parts.review.followMove(event.from, event.to);
    for (const file of new Set([event.from, event.to])) this.textChanged(file, DISK);
  }

  private textChanged(file: string, origin: Origin): void {
    this.emit({ type: 'text', file, by: origin.kind });
    if (governsAgents(file)) this.emit({ type: 'agents' });
    if (!this.parts.review.hasSuggestionsIn(file)) return;
    this.emit({ type: 'suggestions' });
    clearTimeout(this.followTimers.get(file));
    const follow = () => void this.track(this.parts.review.followText(file)).catch(this.failed);
    this.followTimers.set(file, setTimeout(follow, FOLLOW_DELAY_MS));
  }

  private track<T>(work: Promise<T>): Promise<T> {
    this.underWay.add(work);
    return work.finally(() => this.underWay.delete(work));
  }

  private readonly emit = (event: StoryEvent): void => {
    this.announce(event);
    for (const listener of this.listeners) queueMicrotask(() => listener(event));
  };

  private readonly failed = (error: unknown): void => {
    // Work that outlasts the story finds the store closed, and is done again at the next opening.
    if (!this.isClosed) this.emit({ type: 'problem', message: messageOf(error) });
  };
}
