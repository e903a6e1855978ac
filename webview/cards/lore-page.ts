// What the Lore view knows: the host's last word, the writer's search, and whatever they have typed and not yet saved.
import { createContext, use } from 'react';
import type { WebviewApi } from 'vscode-webview';
import type { CardsState, FromCards, Search, ToCards } from '../../src/extension/entry/messages';
import type { LoreCard } from '../../src/lore/card-api';
import { boxesOf, withDrafts, type Box, type Draft, type Drafts } from './boxes';

export interface Snapshot {
  state: CardsState | undefined;
  search: Search;
  /** The host's cards, and any that are gone but still being typed in. */
  cards: LoreCard[];
  drafts: Drafts;
  /** The box whose value was saved last. */
  saved: string | undefined;
  /** A new object each time the keyboard is to move. */
  focus: { on: 'search' | 'card' } | undefined;
}

export class LorePage {
  private snapshot: Snapshot;
  private readonly listeners = new Set<() => void>();

  /** VS Code throws a hidden page away, so drafts are left in its care. */
  constructor(private readonly api: WebviewApi<unknown>) {
    const kept = Object.entries((api.getState() ?? {}) as Drafts);
    const drafts = Object.fromEntries(
      kept.map(([id, draft]) => [id, draft && { ...draft, sent: undefined }]),
    );
    const search = { query: '', page: 0 };
    this.snapshot = { state: undefined, search, cards: [], drafts, saved: undefined, focus: undefined };
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  readonly current = (): Snapshot => this.snapshot;

  send(message: FromCards): void {
    this.api.postMessage(message);
  }

  receive(message: ToCards): void {
    switch (message.type) {
      case 'state':
        return this.take(message.state);
      case 'show':
        return this.update({
          search: { query: message.query, page: 0 },
          saved: undefined,
          focus: { on: message.query === '' ? 'search' : 'card' },
        });
      case 'saved':
        return this.settle(message.box);
      case 'refused':
        return this.change(message.box, { sent: undefined, problem: message.message });
    }
  }

  find(search: Search): void {
    this.update({ search });
    this.send({ type: 'search', search });
  }

  type(card: LoreCard, box: Box, words: Partial<Pick<Draft, 'text' | 'key'>>): void {
    const draft = this.snapshot.drafts[box.id] ?? {
      card,
      box,
      was: box.value,
      key: box.key,
      text: box.value,
    };
    this.setDraft(box.id, { ...draft, ...words, problem: undefined });
  }

  /** Saves a draft unless its value has changed in the file, or, with `over`, in place of that newer value. */
  save(box: Box, over = false): void {
    const draft = this.snapshot.drafts[box.id];
    if (!draft) return;
    if (draft.sent !== undefined) return this.change(box.id, { isDue: true });
    if (box.kind !== 'new' && draft.text === box.value) return this.drop(box.id);
    if (draft.was !== box.value && !over) return;
    if (box.kind === 'new' && (draft.key.trim() === '' || draft.text.trim() === ''))
      return this.change(box.id, { problem: 'Give the field a name and a value.' });
    this.change(box.id, { was: box.value, sent: draft.text, isDue: false, problem: undefined });
    const field = {
      name: draft.card.name,
      key: draft.key,
      value: draft.text,
      was: box.value,
      file: box.file,
    };
    this.send({ type: 'save', box: box.id, field });
  }

  drop(id: string): void {
    this.setDraft(id, undefined);
  }

  private take(state: CardsState): void {
    const isFirst = this.snapshot.state === undefined;
    const { found, search } = state;
    this.update({ state, ...(isFirst && { search }) });
    // The last page can empty under the writer, as after a merge.
    if (found?.cards.length === 0 && search.page > 0 && search.page === this.snapshot.search.page)
      this.find({ ...this.snapshot.search, page: search.page - 1 });
  }

  /** Words typed while a value was on its way stay in the box, as a change to the value that was saved. */
  private settle(id: string): void {
    const draft = this.snapshot.drafts[id];
    const box = this.snapshot.cards.flatMap(boxesOf).find((each) => each.id === id);
    if (!draft || !box || draft.text === draft.sent || box.kind === 'new') {
      this.drop(id);
      return this.update({ saved: id });
    }
    this.change(id, { was: box.value, sent: undefined });
    if (draft.isDue) this.save(box);
  }

  private change(id: string, change: Partial<Draft>): void {
    const draft = this.snapshot.drafts[id];
    if (draft) this.setDraft(id, { ...draft, ...change });
  }

  private setDraft(id: string, draft: Draft | undefined): void {
    const drafts = Object.fromEntries(
      Object.entries({ ...this.snapshot.drafts, [id]: draft }).filter(([, each]) => each),
    );
    this.api.setState(drafts);
    this.update({ drafts, saved: undefined });
  }

  private update(change: Partial<Snapshot>): void {
    const next = { ...this.snapshot, ...change };
    this.snapshot = {
      ...next,
      cards: withDrafts(next.state?.found?.cards ?? [], this.snapshot.cards, next.drafts),
    };
    for (const listener of this.listeners) listener();
  }
}

export const PageContext = createContext<LorePage | undefined>(undefined);

export function usePage(): LorePage {
  const page = use(PageContext);
  if (!page) throw new Error('A card is drawn outside the Lore view.');
  return page;
}
