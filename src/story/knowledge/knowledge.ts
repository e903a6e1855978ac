import { Mutex } from 'async-mutex';
import type { AgentHost } from '../../agents/host';
import { LoreloomError, messageOf } from '../../errors';
import type { Filter, SearchField, SearchHit } from '../../knowledge/search-api';
import type { Excerpt } from '../../knowledge/search/excerpt';
import { testOf } from '../../knowledge/search/filter';
import { hitOf } from '../../knowledge/search/hit';
import { fuse, rankByMeaning } from '../../knowledge/search/meaning';
import { parseQuery } from '../../knowledge/search/terms';
import { pace } from '../../lore/pace';
import { untilAborted } from '../../models/abort';
import type { Suggestion } from '../../review/suggestion';
import type { KnowledgeCommands, SearchResult } from './api';
import { Catalogue, type Scope } from './catalogue';
import { Embeddings } from './embeddings';
import { Library } from './library';
import type { KnowledgeParts } from './parts';
import { Summaries } from './summaries';

type Input<Name extends keyof KnowledgeCommands> = KnowledgeCommands[Name]['input'];
type Result<Name extends keyof KnowledgeCommands> = Promise<KnowledgeCommands[Name]['result']>;

export interface SearchRequest extends Scope {
  query: string;
  limit?: number;
  /** False keeps to words, and so sends nothing to any model. */
  byMeaning?: boolean;
}

/** How long an agent waits for embeddings. Those not done by then are finished in the background. */
const AGENTS_PATIENCE_MS = 10_000;
/** Lets a file that is being copied arrive. */
const SETTLE_MS = 500;
/** A file that stays unreadable for this long is no longer being copied. */
const FAILURE_REST_MS = 3000;
/** More PDFs than this at once are an archive, which would bury today's note. */
const MOST_SUMMARIES = 10;
const SEARCHES_BETWEEN_SWEEPS = 50;

/** The story's knowledge base. */
export class Knowledge {
  private readonly stopping = new AbortController();
  /** Covers the library and the catalogue, and never a call to a model. */
  private readonly turn = new Mutex();
  private readonly greeting = new Mutex();
  private readonly library: Library;
  private readonly catalogue: Catalogue;
  private readonly embeddings: Embeddings;
  private readonly summaries: Summaries;
  /** The files that changed while the folder was watched, until they are known to be readable or not. */
  private readonly noticed = new Map<string, number>();
  private timer: NodeJS.Timeout | undefined;
  private searches = 0;

  constructor(private readonly parts: KnowledgeParts) {
    const { signal } = this.stopping;
    this.library = new Library(parts, signal);
    this.catalogue = new Catalogue(parts, this.library, signal);
    this.embeddings = new Embeddings(parts, signal);
    this.summaries = new Summaries(parts, signal);
  }

  async search(request: SearchRequest): Promise<SearchHit[]> {
    return (await this.find(request, this.parts.host, AGENTS_PATIENCE_MS)).hits;
  }

  searchAsWriter(request: SearchRequest, host: AgentHost): Promise<SearchResult> {
    return this.find(request, host);
  }

  /** The fields, and their values, of what is in scope. */
  fields(scope: Scope = {}): Promise<SearchField[]> {
    return this.turn.runExclusive(() => this.catalogue.fields(scope));
  }

  /** For each note and piece of research, whether a filter lets the whole of it through. */
  admits(filter: Filter): Promise<Map<string, boolean>> {
    return this.turn.runExclusive(async () => {
      await this.catalogue.select({ filter });
      const passes = testOf(filter);
      return new Map(this.library.shelf.origins.map(({ file, metadata }) => [file, passes(metadata)]));
    });
  }

  listSources(): Result<'sources'> {
    return this.turn.runExclusive(async () => {
      await this.library.refresh();
      return { sources: this.library.shelf.list(), mode: this.library.mode };
    });
  }

  async addSource(input: Input<'addSource'>, host: AgentHost): Result<'addSource'> {
    return this.greeting.runExclusive(async () => {
      const source = await this.turn.runExclusive(() => this.library.add(input));
      return { source, suggestions: await this.greet(host, source.file) };
    });
  }

  removeSource(file: string): Promise<string> {
    return this.turn.runExclusive(async () => {
      const removed = await this.library.remove(file);
      this.sweep((await this.catalogue.select({})).all);
      return removed;
    });
  }

  reloadSources(input: Input<'reloadSources'>, host: AgentHost): Result<'reloadSources'> {
    return this.greeting.runExclusive(async () => {
      this.embeddings.forgetFailure();
      const reloaded = await this.turn.runExclusive(async () => {
        const synced = await this.library.reload(input);
        this.sweep((await this.catalogue.select({})).all);
        return { ...synced, sources: this.library.shelf.list(), mode: this.library.mode };
      });
      return { ...reloaded, suggestions: await this.greet(host) };
    });
  }

  /** Another program added, changed or removed a file or folder. */
  fileChanged(file: string): void {
    if (!this.library.concerns(file)) return;
    this.noticed.set(file, Date.now());
    this.lookSoon();
  }

  /** Reads what is new, in the background, and proposes its summary. */
  lookSoon(delay = SETTLE_MS): void {
    const { signal } = this.stopping;
    clearTimeout(this.timer);
    if (signal.aborted) return;
    const failed = (error: unknown) =>
      signal.aborted || this.parts.emit({ type: 'problem', message: messageOf(error) });
    this.timer = setTimeout(() => void this.greeting.runExclusive(() => this.look()).catch(failed), delay);
  }

  /** Gives up reading sources and waiting for models. */
  stop(): void {
    clearTimeout(this.timer);
    this.stopping.abort(new LoreloomError('unavailable', 'The story was closed.'));
  }

  async close(): Promise<void> {
    this.stop();
    for (const mutex of [this.greeting, this.turn]) await mutex.runExclusive(() => undefined);
    await this.embeddings.settled();
  }

  private async find(request: SearchRequest, asker: AgentHost, patience?: number): Promise<SearchResult> {
    const query = parseQuery(request.query);
    const { ranked, all, among } = await this.turn.runExclusive(() => this.catalogue.rank(query, request));
    const hitsOf = (ranking: typeof ranked) =>
      ranking.slice(0, request.limit ?? 10).map((each) => hitOf(each, query));
    try {
      const wanted = request.byMeaning !== false && query.terms.length > 0 && among.length > 0;
      const host = wanted && [asker, this.parts.host].find((each) => each.knowledge().embeddingModel);
      if (!host) return { hits: hitsOf(ranked), byMeaning: false };
      if (this.searches++ % SEARCHES_BETWEEN_SWEEPS === 0) this.sweep(all);
      const embedding = this.embeddings.of(request.query, among, host.knowledge().embeddingModel ?? '', host);
      const embedded = await (patience === undefined
        ? embedding
        : untilAborted(embedding, timeout(patience)));
      return {
        hits: hitsOf(fuse(ranked, await pace(rankByMeaning(query, embedded, among)))),
        byMeaning: true,
      };
    } catch (error) {
      if (!(error instanceof LoreloomError)) throw error;
      return { hits: hitsOf(ranked), byMeaning: false, notice: `Searched by words alone. ${error.message}` };
    }
  }

  private sweep(all: Excerpt[]): void {
    this.embeddings.keepOnly(new Set(all.map(({ key }) => key)));
  }

  private async look(): Promise<void> {
    const failures = await this.turn.runExclusive(async () => {
      await this.library.refresh();
      return this.library.failures();
    });
    for (const [file, at] of this.noticed) {
      if (Date.now() - at < FAILURE_REST_MS) continue;
      this.noticed.delete(file);
      const message = failures.find((failure) => failure.file === file)?.problem;
      if (message !== undefined) this.parts.emit({ type: 'problem', message });
    }
    if (failures.some(({ file }) => this.noticed.has(file))) this.lookSoon(FAILURE_REST_MS);
    await this.greet(this.parts.host);
  }

  /** Proposes the summaries that are due, or that of one file. Hold `greeting`. */
  private async greet(asker: AgentHost, only?: string): Promise<Suggestion[]> {
    const host = asker === this.parts.host || asker.knowledge().summariseWithModel ? asker : this.parts.host;
    const greeted = (files: string[]) => this.turn.runExclusive(() => this.library.greeted(files));
    const arrivals = (await this.turn.runExclusive(() => this.library.arrivals())).filter(
      ({ file }) => only === undefined || file === only,
    );
    await greeted(arrivals.slice(MOST_SUMMARIES).map(({ file }) => file));
    const suggestions: Suggestion[] = [];
    for (const arrival of arrivals.slice(0, MOST_SUMMARIES)) {
      try {
        suggestions.push(...(await this.summaries.propose(arrival, host)));
      } catch (error) {
        this.stopping.signal.throwIfAborted();
        const message = `No summary of ${arrival.file} could be proposed. ${messageOf(error)}`;
        this.parts.emit({ type: 'problem', message });
      }
      await greeted([arrival.file]);
    }
    return suggestions;
  }
}

function timeout(ms: number): AbortSignal {
  const controller = new AbortController();
  const reason = new LoreloomError('unavailable', 'The embeddings are still being made.');
  setTimeout(() => controller.abort(reason), ms).unref();
  return controller.signal;
}
