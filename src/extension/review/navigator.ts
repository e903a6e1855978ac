import { existsSync } from 'node:fs';
import * as vscode from 'vscode';
import { LoreloomError } from '../../errors';
import { findPassages } from '../../markdown/find';
import { toLf } from '../../markdown/line-ends';
import type { Suggestion } from '../../review/suggestion';
import { offsetOf, rangeOf } from '../buffers/offsets';
import type { CurrentStory } from '../current-story';
import { inertLabel, showNotice } from '../notices';
import { Comparison } from './comparison';
import { lensLine, type Spot, type Spots, type Target } from './spots';

/** Takes the writer to suggestions and their evidence, and tells which one they are looking at. */
export class Navigator {
  constructor(
    private readonly current: CurrentStory,
    private readonly spots: Spots,
    private readonly comparison: Comparison,
  ) {}

  find(id: string): Suggestion {
    const suggestion = this.current.suggestions.find((each) => each.id === id);
    if (!suggestion) throw new LoreloomError('not_found', 'That suggestion is no longer open.');
    return suggestion;
  }

  focus(target: Target): void {
    this.spots.setFocus(target);
  }

  async reveal(target: Target): Promise<void> {
    const folder = await this.current.required();
    await this.current.refresh();
    const suggestion = this.find(target.id);
    const hunk = suggestion.hunks.find(({ id }) => id === target.hunk) ?? suggestion.hunks[0];
    if (!hunk) return;
    this.focus({ id: suggestion.id, hunk: hunk.id });
    const uri = folder.uriOf(suggestion.file);
    // The first accept creates the file; looking at a suggestion must not.
    if (!existsSync(uri.fsPath)) return this.comparison.open(suggestion);
    const document = await vscode.workspace.openTextDocument(uri);
    await show(
      document,
      rangeOf(document, { from: hunk.from, to: hunk.from }),
      suggestion.subject !== undefined,
    );
  }

  async revealEvidence(id: string, position: number): Promise<void> {
    const folder = await this.current.required();
    const evidence = this.find(id).evidence[position];
    if (!evidence) return;
    const { file } = await folder.story.call('read', { file: evidence.file });
    const document = await vscode.workspace.openTextDocument(folder.uriOf(file));
    const [passage] = findPassages(toLf(document.getText()), evidence.quote);
    if (!passage) throw new LoreloomError('stale', `That sentence is no longer in ${file}.`);
    await show(document, rangeOf(document, passage), false);
  }

  /** Goes to the next or previous hunk, through every file and round again. */
  async step(direction: 1 | -1): Promise<void> {
    const folder = await this.current.required();
    await this.current.refresh();
    const stops = this.current.suggestions
      .flatMap(({ id, file, hunks }) => hunks.map((hunk) => ({ id, hunk: hunk.id, file, from: hunk.from })))
      .sort(inReadingOrder);
    if (stops.length === 0) return void showNotice('There are no suggestions.');

    const editor = vscode.window.activeTextEditor;
    const file = editor && folder.fileOf(editor.document.uri);
    const cursor =
      editor && file ? { file, from: offsetOf(editor.document, editor.selection.start) } : undefined;
    const { focus } = this.spots;
    const at = stops.findIndex((stop) => stop.id === focus?.id && stop.hunk === focus.hunk);
    const focused = stops[at];
    let next = at + direction;
    if (!focused || (cursor && inReadingOrder(focused, cursor) !== 0)) {
      const ahead = cursor ? stops.filter((stop) => inReadingOrder(stop, cursor) < 0).length : 0;
      next = direction === 1 ? ahead : ahead - 1;
    }
    const stop = stops.at(next % stops.length);
    if (stop) await this.reveal(stop);
  }

  /** The hunk at the cursor or in the diff editor. Failing that, the writer picks a suggestion from a list. */
  async choose(prompt: string): Promise<Target | undefined> {
    await this.current.required();
    const editor = vscode.window.activeTextEditor;
    const compared = Comparison.idOf(editor?.document.uri);
    if (compared !== undefined) return { id: compared };
    const spot = editor && (await this.spotAtCursor(editor));
    if (spot) return { id: spot.suggestion.id, hunk: spot.hunk.id };

    await this.current.refresh();
    const items = this.current.suggestions.map(({ id, reason, file, state, evidence, hunks }) => ({
      id,
      label: inertLabel(reason),
      description: inertLabel(state === 'stale' ? `${file}, stale` : file),
      detail: inertLabel(evidence[0]?.quote ?? hunks[0]?.after ?? ''),
    }));
    if (items.length === 0) return void showNotice('There are no suggestions.');
    const picked = await vscode.window.showQuickPick(items, { placeHolder: prompt });
    return picked && { id: picked.id };
  }

  private async spotAtCursor({ document, selection }: vscode.TextEditor): Promise<Spot | undefined> {
    const cursor = selection.active;
    const places = await this.spots.freshPlacesIn(document);
    const onLine = ({ range }: Spot) => range.start.line <= cursor.line && cursor.line <= range.end.line;
    const place =
      places.find(({ spots }) => spots.some(onLine)) ??
      places.find(({ shown }) => lensLine(document, shown) === cursor.line);
    // A paragraph is one line, and may hold several changes.
    return (
      place && ([place.shown, ...place.spots].find(({ range }) => range.contains(cursor)) ?? place.shown)
    );
  }
}

function inReadingOrder(a: { file: string; from: number }, b: { file: string; from: number }): number {
  return a.file.localeCompare(b.file, 'en', { numeric: true }) || a.from - b.from;
}

/** Uses the editor that already shows the document. With `beside`, the draft stays in view. */
async function show(document: vscode.TextDocument, range: vscode.Range, beside: boolean): Promise<void> {
  const { visibleTextEditors } = vscode.window;
  const viewColumn =
    visibleTextEditors.find((editor) => editor.document === document)?.viewColumn ??
    (beside && visibleTextEditors.length > 0 ? vscode.ViewColumn.Two : vscode.ViewColumn.One);
  const editor = await vscode.window.showTextDocument(document, { viewColumn, selection: range });
  const centre = () => {
    if (editor.selection.isEqual(range)) editor.revealRange(range, vscode.TextEditorRevealType.InCenter);
  };
  // Lenses and boxes are laid out after the text, with no event to say so, and push the lines below them down.
  for (const delay of [0, 250, 800]) setTimeout(centre, delay);
}
