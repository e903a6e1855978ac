import { createContext, use, useSyncExternalStore } from 'react';
import type { WebviewApi } from 'vscode-webview';
import type { BoardEdit } from '../../src/board/board';
import type { BoardContent, FromBoard, ToBoard } from '../../src/extension/board/messages';
import type { ViewState } from '../../src/views/agent-messages';
import type { Place } from './places';

/** A card on its way to a place. */
export interface Carry extends Place {
  card: string;
  by: 'pointer' | 'keyboard' | 'host';
}

export interface BoardState {
  view: ViewState<BoardContent>;
  /** The open text boxes, by name. Words leave one only when the host says that they are in the file. */
  drafts: Record<string, string>;
  carry?: Carry;
  /** Why the last change was not made. */
  problem?: string;
  /** For screen readers. */
  announcement: string;
  /** The card that is to get the keyboard once it is drawn. */
  wanted?: { card: string };
}

type Edited = Extract<ToBoard, { type: 'edited' }>;

/** What the board shows, and its line to the extension host. */
export class BoardLink {
  private state: BoardState;
  private readonly listeners = new Set<() => void>();
  private readonly waiting = new Map<number, (edited: Edited | undefined) => void>();
  private readonly sending = new Set<string>();
  private tickets = 0;

  constructor(private readonly api: WebviewApi<unknown>) {
    const drafts = (api.getState() as BoardState['drafts'] | undefined) ?? {};
    this.state = { view: { phase: 'loading' }, drafts, announcement: '' };
    addEventListener('message', ({ data }: MessageEvent<ToBoard>) => this.hear(data));
    this.send({ type: 'ready' });
  }

  readonly current = (): BoardState => this.state;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  send(message: FromBoard): void {
    this.api.postMessage(message);
  }

  set(changes: Partial<BoardState>): void {
    this.state = { ...this.state, ...changes };
    for (const listener of this.listeners) listener();
  }

  /** Undefined closes the box. */
  draft(name: string, text: string | undefined): void {
    const others = Object.fromEntries(Object.entries(this.state.drafts).filter(([each]) => each !== name));
    const drafts = text === undefined ? others : { ...others, [name]: text };
    this.api.setState(drafts);
    this.set({ drafts });
  }

  /** Resolves to undefined if the edit was refused. */
  edit(edit: BoardEdit): Promise<Edited | undefined> {
    return this.ask((ticket) => ({ type: 'edit', ticket, edit }));
  }

  undo(): void {
    void this.ask((ticket) => ({ type: 'undo', ticket }));
  }

  /** Sends a box's words once. What is typed meanwhile stays in it. */
  async submit(
    name: string,
    editOf: (text: string) => BoardEdit,
    staysOpen = false,
  ): Promise<Edited | undefined> {
    const text = this.state.drafts[name] ?? '';
    if (text.trim() === '' || this.sending.has(name)) return undefined;
    this.sending.add(name);
    const edited = await this.edit(editOf(text));
    this.sending.delete(name);
    const typed = this.state.drafts[name];
    if (!edited || typed === undefined) return edited;
    if (staysOpen) this.draft(name, typed.startsWith(text) ? typed.slice(text.length) : typed);
    else if (typed === text) this.draft(name, undefined);
    return edited;
  }

  /** The card shows in its new place at once, and goes back if the move is refused. */
  async drop({ card, column, before, by }: Carry): Promise<void> {
    const carry: Carry = { card, column, before, by: 'host' };
    const keep = (id: string) => (by === 'keyboard' ? { card: id } : undefined);
    this.set({ carry, wanted: keep(card) });
    const edited = await this.edit({ action: 'move', card, column, before });
    if (this.state.carry === carry) this.set({ carry: undefined, wanted: keep(edited?.card ?? card) });
  }

  private ask(message: (ticket: number) => FromBoard): Promise<Edited | undefined> {
    const ticket = ++this.tickets;
    this.send(message(ticket));
    return new Promise((resolve) => this.waiting.set(ticket, resolve));
  }

  private hear(message: ToBoard): void {
    const { view } = this.state;
    if (message.type === 'state') this.set({ view: message.state });
    if (message.type === 'change' && view.phase === 'ready')
      this.set({ view: { phase: 'ready', content: { ...view.content, ...message.content } } });
    if (message.type !== 'edited' && message.type !== 'refused') return;
    if (message.type === 'edited') this.set({ problem: undefined, announcement: `${message.change}.` });
    else this.set({ problem: message.problem });
    this.waiting.get(message.ticket)?.(message.type === 'edited' ? message : undefined);
    this.waiting.delete(message.ticket);
  }
}

export const BoardContext = createContext<BoardLink | undefined>(undefined);

export function useBoardLink(): BoardLink {
  const link = use(BoardContext);
  if (!link) throw new Error('This component belongs inside the task board.');
  return link;
}

/** Draws again only when the chosen part changes, which keeps a thousand cards still. */
export function useBoardState<Part>(choose: (state: BoardState) => Part): Part {
  const link = useBoardLink();
  return useSyncExternalStore(link.subscribe, () => choose(link.current()));
}
