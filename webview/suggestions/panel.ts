import { createContext, use } from 'react';
import type { WebviewApi } from 'vscode-webview';
import type { FromPanel, PanelState, ToPanel } from '../../src/extension/panel/messages';
import type { Suggestion } from '../../src/review/suggestion';
import { draftOf, isEditable, isWorthKeeping, keyOf, type Draft, type Wording } from './drafts';
import { headingOf } from './groups';

const VERDICTS = new Set<FromPanel['type']>(['accept', 'reject', 'acceptAll', 'rejectAll', 'undo']);

/** What VS Code keeps while the view is hidden. */
interface Remembered {
  drafts: Draft[];
  /** Cards that the writer opened or closed, by suggestion. */
  opened: Record<string, boolean>;
  collapsedGroups: string[];
  /** What the writer has typed to explain a rejection, by suggestion. */
  reasons: Record<string, string | undefined>;
}

export interface Snapshot extends Remembered {
  state: PanelState;
  /** A card to scroll to, and perhaps a hunk whose text box takes the cursor. Cleared once that is done. */
  spotlight?: { id: string; hunk?: number };
}

/** The panel's state, and its line to the extension host. */
export class Panel {
  private snapshot: Snapshot;
  private readonly listeners = new Set<() => void>();
  /** A `show` that came before any suggestions did. */
  private waiting?: ToPanel;
  private isUsingMouse = false;

  constructor(private readonly api: WebviewApi<unknown>) {
    addEventListener('pointerdown', () => (this.isUsingMouse = true), true);
    addEventListener('keydown', () => (this.isUsingMouse = false), true);
    const remembered = api.getState() as Remembered | undefined;
    this.snapshot = {
      drafts: [],
      opened: {},
      collapsedGroups: [],
      reasons: {},
      ...remembered,
      state: { phase: 'loading' },
    };
  }

  readonly current = (): Snapshot => this.snapshot;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  send(message: FromPanel): void {
    this.api.postMessage(message);
    if (this.isUsingMouse && VERDICTS.has(message.type))
      this.api.postMessage({ type: 'backToText' } satisfies FromPanel);
  }

  receive(message: ToPanel): void {
    if (message.type === 'state') this.setState(message.state);
    else if (message.type === 'accepted') this.closeAccepted(message);
    else if (this.snapshot.state.phase === 'ready') this.show(message.id, message.edit?.hunk);
    else this.waiting = message;
  }

  /** Opens a card and brings it into view; given a hunk, starts editing that. */
  show(id: string, hunkId?: number): void {
    const suggestion = this.suggestions.find((each) => each.id === id);
    if (!suggestion) return;
    const { drafts, opened, collapsedGroups } = this.snapshot;
    const hunk = isEditable(suggestion) ? suggestion.hunks.find((each) => each.id === hunkId) : undefined;
    const isNew = hunk && !drafts.some((draft) => draft.id === id && draft.hunk === hunk.id);
    this.update({
      drafts: isNew ? [...drafts, draftOf(suggestion, hunk)] : drafts,
      opened: { ...opened, [id]: true },
      collapsedGroups: collapsedGroups.filter((key) => key !== headingOf(suggestion).key),
      spotlight: { id, hunk: hunk?.id },
    });
  }

  clearSpotlight(): void {
    this.update({ spotlight: undefined });
  }

  setOpen(id: string, isOpen: boolean): void {
    this.update({ opened: { ...this.snapshot.opened, [id]: isOpen } });
  }

  setReason(id: string, why: string | undefined): void {
    this.update({ reasons: { ...this.snapshot.reasons, [id]: why } });
  }

  toggleGroup(key: string): void {
    const keys = this.snapshot.collapsedGroups;
    this.update({
      collapsedGroups: keys.includes(key) ? keys.filter((each) => each !== key) : [...keys, key],
    });
  }

  reword(draft: Draft, wording: Partial<Wording>): void {
    this.changeDraft(draft, wording);
  }

  acceptDraft(draft: Draft): void {
    const { id, hunk, text, type, proposed } = draft;
    this.send({ type: 'accept', ids: [id], hunk, text, ...(type !== proposed.type && { group: type }) });
  }

  dismiss(draft: Draft): void {
    this.update({ drafts: this.snapshot.drafts.filter((each) => keyOf(each) !== keyOf(draft)) });
  }

  /** Anything typed after Accept was pressed is not in the file, so that box stays. */
  private closeAccepted(accepted: Pick<Draft, 'id' | 'hunk' | 'text'>): void {
    const draft = this.snapshot.drafts.find((each) => keyOf(each) === keyOf(accepted));
    if (draft?.text === accepted.text) this.dismiss(draft);
  }

  private get suggestions(): Suggestion[] {
    const { state } = this.snapshot;
    return state.phase === 'ready' ? state.suggestions : [];
  }

  private setState(state: PanelState): void {
    if (state.phase !== 'ready') return this.update({ state });
    const ids = new Set(state.suggestions.map(({ id }) => id));
    this.update({
      state: { ...state, suggestions: reusing(this.suggestions, state.suggestions) },
      drafts: this.snapshot.drafts.filter((draft) => isWorthKeeping(draft, state)),
      opened: Object.fromEntries(Object.entries(this.snapshot.opened).filter(([id]) => ids.has(id))),
      reasons: Object.fromEntries(Object.entries(this.snapshot.reasons).filter(([id]) => ids.has(id))),
    });
    const { waiting } = this;
    this.waiting = undefined;
    if (waiting) this.receive(waiting);
  }

  private changeDraft(draft: Draft, change: Partial<Draft>): void {
    const changed = (each: Draft) => (keyOf(each) === keyOf(draft) ? { ...each, ...change } : each);
    this.update({ drafts: this.snapshot.drafts.map(changed) });
  }

  private update(change: Partial<Snapshot>): void {
    this.snapshot = { ...this.snapshot, ...change };
    const { drafts, opened, collapsedGroups, reasons } = this.snapshot;
    this.api.setState({ drafts, opened, collapsedGroups, reasons } satisfies Remembered);
    for (const listener of this.listeners) listener();
  }
}

/** Keeps the old object of each suggestion that looks the same, so its card is not drawn again. */
function reusing(before: Suggestion[], after: Suggestion[]): Suggestion[] {
  const withoutOffsets = (key: string, value: unknown) =>
    key === 'from' || key === 'to' ? undefined : value;
  const known = new Map(before.map((suggestion) => [JSON.stringify(suggestion, withoutOffsets), suggestion]));
  return after.map((suggestion) => known.get(JSON.stringify(suggestion, withoutOffsets)) ?? suggestion);
}

export const PanelContext = createContext<Panel | undefined>(undefined);

export function usePanel(): Panel {
  const panel = use(PanelContext);
  if (!panel) throw new Error('This component belongs inside the suggestions view.');
  return panel;
}
