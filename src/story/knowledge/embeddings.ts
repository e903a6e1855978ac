import { createHash } from 'node:crypto';
import { Mutex } from 'async-mutex';
import { BudgetSpent, type Spender } from '../../agents/budgets/budgets';
import type { AgentHost } from '../../agents/host';
import { LoreloomError } from '../../errors';
import type { Excerpt } from '../../knowledge/search/excerpt';
import { vectorOf, type Embedded, type Vector } from '../../knowledge/search/meaning';
import { pace, type Work } from '../../lore/pace';
import type { EmbeddingRequest } from '../../models/embed';
import { modelOrDefault } from '../../models/model-name';
import { priceOf } from '../../models/prices';
import { estimateInput } from '../../models/usage';
import type { KnowledgeParts } from './parts';

const VECTOR = 'knowledge/vector/';
const BATCH = 64;
const LONGEST_QUERY = 2000;
const QUERIES_KEPT = 100;
/** After a failure, so that each search does not wait for it to happen again. */
const REST_MS = 60_000;
/** Of each daily budget. The rest is left for the agents, however long the book. */
const SHARE = 0.5;

const prefixOf = (model: string) =>
  `${VECTOR}${createHash('sha256').update(model).digest('hex').slice(0, 12)}/`;

/** The embeddings of a story's excerpts, each asked for once and kept by model and content. */
export class Embeddings {
  private readonly turn = new Mutex();
  private held = { model: '', vectors: new Map<string, Vector>(), queries: new Map<string, Vector>() };
  private failure: { host: AgentHost; model: string; error: LoreloomError; until: number } | undefined;

  constructor(
    private readonly parts: KnowledgeParts,
    private readonly signal: AbortSignal,
  ) {}

  /** Rejects with a `LoreloomError` that says why they cannot be had. What it got before that is kept. */
  of(query: string, excerpts: readonly Excerpt[], chosen: string, host: AgentHost): Promise<Embedded> {
    return this.turn.runExclusive(async () => {
      if (!host.isTrusted()) {
        throw new LoreloomError(
          'forbidden',
          'Nothing is sent to a model from a folder that you have not trusted.',
        );
      }
      const model = modelOrDefault(chosen, host);
      const { failure } = this;
      if (failure?.host === host && failure.model === model && Date.now() < failure.until)
        throw failure.error;
      if (this.held.model !== model) this.held = { model, vectors: new Map(), queries: new Map() };
      try {
        const vector = await this.ofQuery(query.slice(0, LONGEST_QUERY).toWellFormed(), host);
        await this.complete(excerpts, vector.length, host);
        return { query: vector, vectors: this.held.vectors };
      } catch (error) {
        if (error instanceof BudgetSpent) throw overBudget(error);
        if (error instanceof LoreloomError)
          this.failure = { host, model, error, until: Date.now() + REST_MS };
        throw error;
      }
    });
  }

  /** Lets the next search try again at once. */
  forgetFailure(): void {
    this.failure = undefined;
  }

  /** Drops those of text that the story no longer has. */
  keepOnly(keys: ReadonlySet<string>): void {
    const { store } = this.parts;
    const orphans = store.keysAfter(VECTOR).filter((name) => !keys.has(name.slice(name.indexOf('/') + 1)));
    if (orphans.length > 0)
      store.transaction(() => orphans.forEach((name) => store.write(VECTOR + name, undefined)));
    for (const key of this.held.vectors.keys()) if (!keys.has(key)) this.held.vectors.delete(key);
  }

  settled(): Promise<void> {
    return this.turn.runExclusive(() => undefined);
  }

  private async ofQuery(query: string, host: AgentHost): Promise<Vector> {
    const { model, queries } = this.held;
    const [vector = new Int8Array()] = queries.has(query)
      ? [queries.get(query)]
      : await this.ask({ model, texts: [query], purpose: 'query' }, host);
    if (queries.size >= QUERIES_KEPT) queries.clear();
    queries.set(query, vector);
    return vector;
  }

  private async complete(excerpts: readonly Excerpt[], length: number, host: AgentHost): Promise<void> {
    const { store } = this.parts;
    const { model, vectors } = this.held;
    const missing = await pace(this.load(excerpts, length), this.signal);
    for (let at = 0; at < missing.length; at += BATCH) {
      const batch = missing.slice(at, at + BATCH);
      const texts = batch.map(({ origin, text }) => `${origin.heading}\n${text}`.trim().toWellFormed());
      const answers = await this.ask({ model, texts, purpose: 'passage' }, host);
      store.transaction(() =>
        answers.forEach((vector, position) => {
          const key = batch[position]?.key ?? '';
          store.write(prefixOf(model) + key, Buffer.from(vector.buffer).toString('base64'));
          vectors.set(key, vector);
        }),
      );
    }
  }

  /** Takes what the store has, and gives the rest. One of another length is from another model of the same name. */
  private *load(excerpts: readonly Excerpt[], length: number): Work<Excerpt[]> {
    const { model, vectors } = this.held;
    const prefix = prefixOf(model);
    const missing = new Map<string, Excerpt>();
    for (const excerpt of excerpts) {
      if (vectors.get(excerpt.key)?.length === length) continue;
      const stored = this.parts.store.read(prefix + excerpt.key);
      const vector = new Int8Array(Buffer.from(typeof stored === 'string' ? stored : '', 'base64'));
      if (vector.length === length) vectors.set(excerpt.key, vector);
      else missing.set(excerpt.key, excerpt);
      yield;
    }
    return [...missing.values()];
  }

  private async ask(request: EmbeddingRequest, host: AgentHost): Promise<Vector[]> {
    const { budgets, models, emit } = this.parts;
    const { model } = request;
    const shared = host.dailyBudget();
    const own = {
      tokens: shared.tokens && shared.tokens * SHARE,
      dollars: shared.dollars && shared.dollars * SHARE,
    };
    const spender: Spender = { agent: 'embeddings', own, shared };
    const cost = { model, system: request.texts.join('\n'), messages: [], tools: [], maxOutputTokens: 1 };
    // `within` limits dollars by cutting the output, and an embedding has none.
    const dollars =
      shared.dollars === undefined ? 0 : estimateInput(cost) * ((await priceOf(model))?.input ?? 0);
    if (
      dollars > 0 &&
      budgets.meters(spender).some(({ unit, used, limit }) => unit === 'dollars' && used + dollars > limit)
    ) {
      throw new BudgetSpent();
    }
    return budgets.within(spender, cost, this.signal, async () => {
      const { embeddings, usage } = await models.embed(request, host, this.signal);
      for (const message of budgets.charge({ ...spender, own: {} }, model, usage))
        emit({ type: 'problem', message });
      return embeddings.map(vectorOf);
    });
  }
}

function overBudget(cause: BudgetSpent): LoreloomError {
  return new LoreloomError(
    'unavailable',
    'Too little of today’s budget is left for embeddings, which may use half of it. Raise it, or search again tomorrow.',
    { cause },
  );
}
