import * as vscode from 'vscode';
import { toLf } from '../../markdown/line-ends';
import type { Hunk, Suggestion } from '../../review/suggestion';
import { rangeOf } from '../buffers/offsets';
import type { CurrentStory } from '../current-story';

/** More added text than this does not fit in a line, where decorations cannot wrap. */
const WORDS_LIMIT = 40;
/** More changed text than this is read in the diff editor. */
const PARAGRAPHS_LIMIT = 3000;

/** Names a suggestion, or one hunk of it, to a command. */
export interface Target {
  id: string;
  hunk?: number;
}

/** One hunk at its place in an open document. */
export interface Spot {
  suggestion: Suggestion;
  hunk: Hunk;
  range: vscode.Range;
  /** How it is shown: within the line, in a wrapped box below it, or in the diff editor. */
  size: 'words' | 'paragraphs' | 'chapter';
}

/** The spots that share a line. They take turns, so that a first scan does not bury the file. */
export interface Place {
  shown: Spot;
  spots: Spot[];
}

/** Where the suggestions stand in the open documents, for lenses, decorations and threads to draw. */
export class Spots implements vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;
  private readonly subscriptions: vscode.Disposable;
  /** Each document's version when the suggestions were last read. After more typing their offsets are off. */
  private readonly versions = new WeakMap<vscode.TextDocument, number>();
  private focused: Target | undefined;

  constructor(private readonly current: CurrentStory) {
    this.subscriptions = vscode.Disposable.from(
      this.changes,
      current.onDidChange(() => {
        for (const document of vscode.workspace.textDocuments) this.versions.set(document, document.version);
        this.changes.fire();
      }),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.catchUp(document)),
      vscode.window.onDidChangeVisibleTextEditors((editors) => {
        for (const { document } of editors) this.catchUp(document);
        this.changes.fire();
      }),
    );
  }

  get focus(): Target | undefined {
    return this.focused;
  }

  /** Gives this hunk the turn at its place. */
  setFocus(target: Target): void {
    this.focused = target;
    this.changes.fire();
  }

  /** Undefined while the document is ahead of what is known; what is drawn then follows the typing by itself. */
  placesIn(document: vscode.TextDocument): Place[] | undefined {
    const suggestions = this.suggestionsIn(document);
    if (suggestions.length > 0 && this.versions.get(document) !== document.version) return undefined;
    const lines = new Map<number, Spot[]>();
    for (const spot of suggestions.flatMap((suggestion) => spotsOf(document, suggestion))) {
      lines.set(spot.range.start.line, [...(lines.get(spot.range.start.line) ?? []), spot]);
    }
    const isFocused = ({ suggestion, hunk }: Spot) =>
      suggestion.id === this.focused?.id && hunk.id === this.focused.hunk;
    return [...lines.values()].flatMap((spots) => {
      // Marks do not wrap, and together must not push the writer's own words out of sight.
      if (spots.reduce((sum, { hunk }) => sum + addedText(hunk).length, 0) > WORDS_LIMIT) {
        for (const spot of spots) if (spot.size === 'words') spot.size = 'paragraphs';
      }
      const shown = spots.find(isFocused) ?? spots[0];
      return shown ? [{ shown, spots }] : [];
    });
  }

  async freshPlacesIn(document: vscode.TextDocument): Promise<Place[]> {
    if (!this.placesIn(document)) await this.current.refresh();
    return this.placesIn(document) ?? [];
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private catchUp(document: vscode.TextDocument): void {
    if (this.suggestionsIn(document).length > 0) this.current.refreshSoon();
  }

  private suggestionsIn(document: vscode.TextDocument): Suggestion[] {
    const file = this.current.folder?.fileOf(document.uri);
    return file === undefined
      ? []
      : this.current.suggestions.filter((suggestion) => suggestion.file === file);
  }
}

export function isChapterSized({ hunks }: Suggestion): boolean {
  return (
    hunks.reduce((sum, { before, after }) => sum + Math.max(before.length, after.length), 0) >
    PARAGRAPHS_LIMIT
  );
}

/** The line above which a spot's lenses go. New lines get theirs where they would appear. */
export function lensLine(document: vscode.TextDocument, { hunk, range }: Spot): number {
  const addsBelow = hunk.before === '' && hunk.after.startsWith('\n');
  return Math.min(range.start.line + (addsBelow ? 1 : 0), document.lineCount - 1);
}

function addedText({ parts }: Hunk): string {
  return parts.map(({ kind, text }) => (kind === 'added' ? text : '')).join('');
}

function spotsOf(document: vscode.TextDocument, suggestion: Suggestion): Spot[] {
  const isStale = suggestion.state === 'stale';
  const isChapter = isChapterSized(suggestion);
  return (isStale ? suggestion.hunks.slice(0, 1) : suggestion.hunks).flatMap((hunk) => {
    const range = rangeOf(document, hunk);
    // The buffer can lag behind the story for a moment, and a mark on the wrong words would mislead.
    if (!isStale && toLf(document.getText(range)) !== hunk.before) return [];
    const added = addedText(hunk);
    const fitsInLine = added.length <= WORDS_LIMIT && !added.includes('\n') && !suggestion.subject;
    return [{ suggestion, hunk, range, size: fitsInLine ? 'words' : isChapter ? 'chapter' : 'paragraphs' }];
  });
}
