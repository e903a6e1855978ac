import { Mutex } from 'async-mutex';
import type { Documents } from '../documents/documents';
import type { LiveDocument } from '../documents/live-document';
import type { Store } from '../documents/store';
import { LoreloomError, messageOf } from '../errors';
import { Archivist, type LoreProposal } from '../lore/archivist/archivist';
import type { Proposal } from '../review/proposals';
import type { Review } from '../review/review';
import { checkAgentRead } from './access';
import type { ArchivistStatus } from './api';
import { layoutOf } from './layout';
import { entriesOf, openSources, snapshot } from './sources';

const AUTHOR = 'Archivist';
const PAUSED = 'archivist/paused';
const SEEN = 'archivist/seen';
const ATTEMPTS = 5;

interface ScanOptions {
  minMentions?: number;
  automatic?: boolean;
}

/** Runs the Archivist over the live story, one scan at a time, and turns what it finds into suggestions. */
export class Scanner {
  private readonly archivist = new Archivist();
  private readonly turn = new Mutex();
  private paused: boolean;
  private running: { stop: AbortController; progress: number; automatic: boolean } | undefined;
  private problem: string | undefined;

  constructor(
    private readonly documents: Documents,
    private readonly store: Store,
    private readonly review: Review,
    private readonly onStatus: (status: ArchivistStatus) => void,
  ) {
    this.paused = store.read(PAUSED) === true;
  }

  get status(): ArchivistStatus {
    if (this.running) return { state: 'scanning', progress: this.running.progress };
    return {
      state: this.paused ? 'paused' : 'idle',
      ...(this.problem !== undefined && { problem: this.problem }),
    };
  }

  setPaused(paused: boolean): void {
    this.store.write(PAUSED, paused || undefined);
    this.paused = paused;
    if (paused) this.running?.stop.abort();
    this.onStatus(this.status);
  }

  /** Stops a scan that nobody asked for, so that the story can close. */
  stopAutomatic(): void {
    if (this.running?.automatic) this.running.stop.abort();
  }

  /** Resolves to the number of names left out as minor. */
  scan(options: ScanOptions): Promise<number> {
    return this.turn.runExclusive(async () => {
      const automatic = options.automatic ?? false;
      if (automatic && this.paused) return 0;
      const stop = new AbortController();
      this.running = { stop, progress: 0, automatic };
      this.problem = undefined;
      this.onStatus(this.status);
      try {
        for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
          const withheld = await this.survey(options, stop.signal);
          if (withheld !== undefined) return withheld;
        }
        // The change that got in the way brings on another automatic scan.
        if (automatic) return 0;
        throw new LoreloomError('stale', 'The lore kept changing during the scan. Scan again in a moment.');
      } catch (error) {
        if (stop.signal.aborted && automatic) return 0;
        if (stop.signal.aborted)
          throw new LoreloomError('unavailable', 'The Archivist was paused during the scan.');
        this.problem = messageOf(error);
        throw error;
      } finally {
        this.running = undefined;
        this.onStatus(this.status);
      }
    });
  }

  /** Undefined when the writer changed the lore or gave a verdict meanwhile, which makes the findings unsafe. */
  private async survey(
    { minMentions, automatic }: ScanOptions,
    signal: AbortSignal,
  ): Promise<number | undefined> {
    const { root } = this.documents;
    const layout = layoutOf(root);
    for (const file of [...layout.manuscript, layout.bible, ...layout.notes, layout.sheets ?? []].flat()) {
      checkAgentRead(root, file);
    }
    const sources = await openSources(this.documents, layout);
    const lore = [...new Set([sources.bible, ...sources.notes, ...(await this.review.reviewedDocuments())])];
    const mark = () =>
      JSON.stringify([
        [sources.bible, ...sources.notes].map(({ revision }) => revision),
        [...this.review.memoryOf(AUTHOR, lore).verdicts],
      ]);
    const started = mark();

    const { open, verdicts } = this.review.memoryOf(AUTHOR, lore);
    // An entry that was accepted and then deleted is offered again only when the writer asks for a scan.
    const declined = [...verdicts]
      .filter(([, verdict]) => automatic || verdict !== 'accepted')
      .map(([key]) => key);
    const seen = this.store.read(SEEN) as string[] | undefined;
    const survey = await this.archivist.survey({
      manuscript: sources.manuscript.map(snapshot),
      entries: entriesOf(sources),
      bibleFile: layout.bible,
      minMentions,
      declined: new Set(declined),
      open,
      seen,
      midTyping: automatic,
      signal,
      onProgress: (fraction) => this.report(fraction),
    });
    signal.throwIfAborted();
    if (mark() !== started) return undefined;

    this.review.replaceStanding(AUTHOR, byDocument(lore, survey.proposals));
    if (JSON.stringify(seen) !== JSON.stringify(survey.seen)) this.store.write(SEEN, survey.seen);
    return survey.withheld;
  }

  private report(fraction: number): void {
    if (!this.running || fraction - this.running.progress < 0.02) return;
    this.running.progress = fraction;
    this.onStatus(this.status);
  }
}

function byDocument(documents: LiveDocument[], found: LoreProposal[]): Map<LiveDocument, Proposal[]> {
  const asProposal = (proposal: LoreProposal): Proposal =>
    'edits' in proposal ? proposal : { ...proposal, group: proposal.subject.type };
  return new Map(
    documents.map((document) => [
      document,
      found.filter(({ file }) => file === document.file).map(asProposal),
    ]),
  );
}
