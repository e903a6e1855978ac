import * as vscode from 'vscode';
import { LoreloomError, messageOf } from '../../errors';
import type { Place } from '../../lore/entry';
import { checkWriterAccess } from '../../story/access';
import type { StoryEvent } from '../../story/api';
import type { CurrentStory } from '../current-story';
import { revealPlace } from '../feature';
import { showNotice } from '../notices';
import { Page } from '../panel/page';
import {
  CARDS_PER_PAGE,
  type CardsState,
  type FromCards,
  type Review,
  type Search,
  type ToCards,
} from './messages';
import { preview, send, type Request } from './requests';

/** The cards catch up this long after the last keystroke. The draft only changes their counts, so it can wait. */
const PAUSE_MS = { lore: 200, draft: 1000 };

/** The host's side of the Lore view, which opens beside the text. */
export class LoreView implements vscode.Disposable {
  private readonly page: Page<ToCards, FromCards>;
  private readonly subscription: vscode.Disposable;
  private panel: vscode.WebviewPanel | undefined;
  private search: Search = { query: '', page: 0 };
  private found: CardsState['found'];
  /** What to show as soon as the page listens. */
  private wanted: string | undefined;
  private pending: { request: Request; review: Review } | undefined;
  private done: string | undefined;
  private timer: NodeJS.Timeout | undefined;
  /** Messages and readings take turns, so that an older reading never follows a newer one. */
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly current: CurrentStory,
  ) {
    this.page = new Page<ToCards, FromCards>({
      extensionUri,
      view: 'cards',
      onReady: () => void this.refresh(),
      hear: (message) => this.hear(message),
    });
    this.subscription = current.onEvent((event) => this.follow(event));
  }

  /** Brings the view into sight, searching for `query`. */
  async show(query: string): Promise<void> {
    this.search = { query, page: 0 };
    this.wanted = query;
    this.pending = undefined;
    this.reveal();
    await this.refresh();
  }

  /** Shows what a merge or split would do, and waits for the writer. */
  async propose(request: Request, problem?: string): Promise<void> {
    const review = await preview(await this.current.required(), request);
    this.pending = { request, review: { ...review, problem } };
    this.reveal();
    await this.refresh();
  }

  async undo(): Promise<void> {
    const { undone } = await (await this.current.required()).story.call('undoEntryChange');
    this.done = undefined;
    void showNotice(`Took back “${undone}”.`);
    await this.refresh();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscription.dispose();
    this.panel?.dispose();
  }

  private reveal(): void {
    if (this.panel) return this.panel.reveal();
    const panel = vscode.window.createWebviewPanel('loreloom.lore', 'Lore', vscode.ViewColumn.Beside);
    panel.iconPath = vscode.Uri.joinPath(this.extensionUri, 'media', 'icon.png');
    panel.onDidDispose(() => ([this.panel, this.pending, this.done] = [undefined, undefined, undefined]));
    this.panel = panel;
    this.page.loadInto(panel);
  }

  private follow(event: StoryEvent | { type: 'folder' }): void {
    if (event.type === 'folder') [this.found, this.pending, this.done] = [undefined, undefined, undefined];
    else if (event.type !== 'text') return;
    const isDraft = event.type === 'text' && this.current.folder?.isManuscript(event.file) === true;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.refresh(), isDraft ? PAUSE_MS.draft : PAUSE_MS.lore);
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.turn.then(work);
    this.turn = result.catch(() => undefined);
    return result;
  }

  private refresh(): Promise<void> {
    const { search } = this;
    return this.inTurn(async () => {
      if (search === this.search) await this.draw();
    });
  }

  /** A file that cannot be read, such as half-typed JSON, leaves the last cards standing. */
  private async draw(): Promise<void> {
    if (!this.page.isListening) return;
    const { search } = this;
    let problem: string | undefined;
    try {
      const { story } = await this.current.required();
      const { page, ...wanted } = search;
      this.found = await story.call('loreCards', {
        ...wanted,
        skip: page * CARDS_PER_PAGE,
        limit: CARDS_PER_PAGE,
      });
    } catch (error) {
      problem = messageOf(error);
    }
    const { found, pending, done } = this;
    this.page.post({ type: 'state', state: { search, found, problem, review: pending?.review, done } });
    if (this.wanted === undefined || search !== this.search) return;
    this.page.post({ type: 'show', query: this.wanted });
    this.wanted = undefined;
  }

  private async hear(message: Exclude<FromCards, { type: 'ready' }>): Promise<unknown> {
    switch (message.type) {
      case 'search':
        this.search = message.search;
        return this.refresh();
      case 'save':
        return this.inTurn(() => this.save(message));
      case 'reveal':
        return this.open(message.place);
      case 'show':
        return this.show(message.name);
      case 'merge':
        return vscode.commands.executeCommand('loreloom.mergeEntries', { keep: message.name });
      case 'split':
        return vscode.commands.executeCommand('loreloom.splitEntry', message.name);
      case 'scan':
        return vscode.commands.executeCommand('loreloom.scanDraft');
      case 'confirm':
        return this.confirm();
      case 'swap':
        return this.swap();
      case 'undo':
        return this.undo();
      case 'cancel':
      case 'dismiss':
        [this.pending, this.done] = [undefined, undefined];
        return this.refresh();
    }
  }

  private async save({ box, field }: Extract<FromCards, { type: 'save' }>): Promise<void> {
    let answer: ToCards = { type: 'saved', box };
    try {
      await (await this.current.required()).story.call('setLoreField', field);
    } catch (error) {
      answer = { type: 'refused', box, message: messageOf(error) };
    }
    await this.draw();
    this.page.post(answer);
  }

  /** The text opens in a column other than the cards', so that both stay in sight. */
  private async open(place: Place): Promise<void> {
    const folder = await this.current.required();
    checkWriterAccess(folder.story.root, place.file);
    const columns = vscode.window.tabGroups.all.map(({ viewColumn }) => viewColumn);
    const other = columns.find((column) => column !== this.panel?.viewColumn);
    await revealPlace(folder, place, other ?? vscode.ViewColumn.Beside);
  }

  private async swap(): Promise<void> {
    const request = this.pending?.request;
    if (request && 'keep' in request) await this.propose({ keep: request.merge, merge: request.keep });
  }

  private async confirm(): Promise<void> {
    const { pending } = this;
    if (!pending) return;
    this.pending = undefined;
    try {
      const { plan } = pending.review.change;
      const { label, name } = await send(await this.current.required(), pending.request, { plan });
      this.done = label;
      await this.show(name);
    } catch (error) {
      if (!(error instanceof LoreloomError) || error.code !== 'stale') throw error;
      await this.propose(
        pending.request,
        'These entries changed while you were reading, so nothing was done yet. This is what would happen now.',
      );
    } finally {
      await this.refresh();
    }
  }
}
