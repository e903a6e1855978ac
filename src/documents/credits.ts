// Who wrote each character, and who was behind each change. It is kept by Yjs id in a map beside the text.
import * as Y from 'yjs';
import { z } from 'zod';
import { idSpanSchema, SpanMap, spanOf, type IdSpan } from './id-spans';
import type { Origin } from './origin';

/** `rules` is a tool that uses no model, such as the Archivist. Plain JSON. */
export interface Author {
  kind: 'human' | 'ai' | 'rules';
  name: string;
}

/** A stretch of characters. With no author, their origin is unknown. */
export interface Credit {
  length: number;
  author?: Author;
}

const authorSchema = z.object({ kind: z.enum(['human', 'ai', 'rules']), name: z.string().max(200) });

export const creditsSchema = z.array(
  z.object({ length: z.int().nonnegative(), author: authorSchema.optional() }),
);

const entrySchema = z.object({
  /** Higher than that of every entry its maker had seen. The highest has the last word on a character. */
  order: z.number(),
  credits: z.array(z.tuple([authorSchema.nullable(), z.array(idSpanSchema)])).optional(),
  deed: z
    .object({
      by: z.object({
        kind: z.enum(['writer', 'agent', 'disk']),
        name: z.string().optional(),
        reason: z.string().optional(),
        run: z.string().optional(),
        acceptedBy: z.string().optional(),
      }),
      inserted: z.array(idSpanSchema),
      removed: z.array(idSpanSchema),
    })
    .optional(),
});

type Entry = z.infer<typeof entrySchema>;

/** A document's entries, read into tables. One that is malformed counts for nothing. */
class Ledger {
  authors = new SpanMap<Author | null>();
  inserters = new SpanMap<Origin>();
  removers = new SpanMap<Origin>();
  private order = 0;
  private readonly map: Y.Map<unknown>;
  private readonly known = new Map<string, unknown>();

  constructor(private readonly doc: Y.Doc) {
    const map = (this.map = doc.getMap('credits'));
    this.takeIn([...map.keys()]);
    // The text's observers must find the tables up to date, and may be called before the map's.
    doc.on('beforeObserverCalls', ({ changed }) => {
      for (const [type, keys] of changed) {
        if (Object.is(type, map)) this.takeIn([...keys].filter((key) => key !== null));
      }
    });
  }

  add(content: Omit<Entry, 'order'>): void {
    const { doc } = this;
    const key = `${doc.clientID}:${Y.getState(doc.store, doc.clientID)}`;
    this.map.set(key, { order: this.order + 1, ...content });
    this.takeIn([key]);
  }

  private takeIn(changed: string[]): void {
    const keys = changed.filter((key) => this.known.get(key) !== this.map.get(key));
    const isReplaced = keys.some((key) => this.known.has(key));
    let entries = this.read(keys);
    if (isReplaced || (entries[0] && entries[0].order <= this.order)) {
      [this.authors, this.inserters, this.removers] = [new SpanMap(), new SpanMap(), new SpanMap()];
      entries = this.read([...this.map.keys()]);
    }
    for (const { order, credits = [], deed } of entries) {
      this.order = Math.max(this.order, order);
      for (const [author, spans] of credits) for (const span of spans) this.authors.set(span, author);
      if (!deed) continue;
      for (const span of deed.inserted) this.inserters.set(span, deed.by);
      for (const span of deed.removed) this.removers.set(span, deed.by);
    }
  }

  private read(keys: string[]): Entry[] {
    for (const key of keys) this.known.set(key, this.map.get(key));
    return keys
      .toSorted()
      .flatMap((key) => entrySchema.safeParse(this.map.get(key)).data ?? [])
      .sort((a, b) => a.order - b.order);
  }
}

const ledgers = new WeakMap<Y.Doc, Ledger>();

function ledgerOf(doc: Y.Doc): Ledger {
  const ledger = ledgers.get(doc) ?? new Ledger(doc);
  ledgers.set(doc, ledger);
  return ledger;
}

export function hasCredit(doc: Y.Doc): boolean {
  return doc.getMap('credits')._map.size > 0;
}

export function isSameAuthor(a: Author | undefined, b: Author | undefined): boolean {
  return a?.kind === b?.kind && a?.name === b?.name;
}

/** Adds to the end of a list, joining neighbours of one author. */
export function pushCredit(credits: Credit[], length: number, author: Author | undefined): void {
  const last = credits.at(-1);
  if (last && isSameAuthor(last.author, author)) last.length += length;
  else if (length > 0) credits.push(author ? { length, author } : { length });
}

export function creditsOfSpans(doc: Y.Doc, spans: readonly IdSpan[]): Credit[] {
  const { authors } = ledgerOf(doc);
  const credits: Credit[] = [];
  for (const span of spans) {
    for (const { length, value } of authors.get(span)) pushCredit(credits, length, value ?? undefined);
  }
  return credits;
}

/** Who wrote these characters, in order. They may have been deleted. */
export function creditsOf(doc: Y.Doc, items: readonly Y.Item[]): Credit[] {
  return creditsOfSpans(doc, items.map(spanOf));
}

/** Whether the span's first character has been credited, if only as of unknown origin. */
export function isCredited(doc: Y.Doc, span: IdSpan): boolean {
  return ledgerOf(doc).authors.get(span)[0]?.value !== undefined;
}

/** Call inside a transaction. A span may reach beyond the characters that its client has made so far. */
export function giveCredit(doc: Y.Doc, given: [IdSpan, Author | undefined][]): void {
  const byAuthor = new Map<string, [Author | null, IdSpan[]]>();
  for (const [span, author] of given) {
    if (span[2] <= 0) continue;
    const plain = author ? { kind: author.kind, name: author.name.slice(0, 200).toWellFormed() } : null;
    const group = byAuthor.get(JSON.stringify(plain)) ?? [plain, []];
    byAuthor.set(JSON.stringify(plain), group);
    const last = group[1].at(-1);
    if (last?.[0] === span[0] && last[1] + last[2] === span[1]) last[2] += span[2];
    else group[1].push([...span]);
  }
  if (byAuthor.size > 0) ledgerOf(doc).add({ credits: [...byAuthor.values()] });
}

/** Credits the characters at each `to` like those at its `from`. Call inside the transaction that makes them. */
export function keepCredit(doc: Y.Doc, copies: { from: Y.ID; to: Y.ID; length: number }[]): void {
  const given: [IdSpan, Author | undefined][] = [];
  for (const { from, to, length: whole } of copies) {
    let { clock } = to;
    for (const { length, author } of creditsOfSpans(doc, [[from.client, from.clock, whole]])) {
      given.push([[to.client, clock, length], author]);
      clock += length;
    }
  }
  giveCredit(doc, given);
}

/** Tells co-writers who was behind a change, since an update does not say. Call inside a transaction. */
export function noteDeed(doc: Y.Doc, origin: Origin, inserted: IdSpan[], removed: IdSpan[]): void {
  const by = entrySchema.shape.deed.unwrap().shape.by.parse(JSON.parse(JSON.stringify(origin)));
  ledgerOf(doc).add({ deed: { by, inserted, removed } });
}

/**
 * The origin, as it was on the computer where the change was made, of the insertion or removal of these characters
 * of a shared file. Removal by typing leaves no trace of who typed.
 */
export function whoChanged(
  doc: Y.Doc,
  items: readonly Y.Item[],
  how: 'inserted' | 'removed',
): { length: number; by?: Origin }[] {
  const { inserters, removers } = ledgerOf(doc);
  const table = how === 'inserted' ? inserters : removers;
  return items.flatMap((item) => table.get(spanOf(item))).map(({ length, value }) => ({ length, by: value }));
}

/** The same for the insertion of the span's first character. */
export function whoInserted(doc: Y.Doc, span: IdSpan): Origin | undefined {
  return ledgerOf(doc).inserters.get(span)[0]?.value;
}
