import * as vscode from 'vscode';
import { rangeOf } from '../buffers/offsets';
import type { Spot, Spots } from './spots';

const color = (id: string) => new vscode.ThemeColor(id);

/** Strikes through the words a suggestion removes, and shows short additions in the line. */
export function registerDecorations(spots: Spots): vscode.Disposable {
  const rangeBehavior = vscode.DecorationRangeBehavior.ClosedClosed;
  const removed = vscode.window.createTextEditorDecorationType({
    rangeBehavior,
    textDecoration: 'line-through',
    backgroundColor: color('diffEditor.removedTextBackground'),
  });
  const added = vscode.window.createTextEditorDecorationType({
    rangeBehavior,
    overviewRulerColor: color('editorOverviewRuler.addedForeground'),
    overviewRulerLane: vscode.OverviewRulerLane.Left,
    after: {
      backgroundColor: color('diffEditor.insertedTextBackground'),
      color: color('editor.foreground'),
      textDecoration: 'underline',
    },
  });

  const draw = () => {
    for (const editor of vscode.window.visibleTextEditors) {
      const places = spots.placesIn(editor.document);
      if (!places) continue;
      const marks = places
        .flatMap((place) => apart([place.shown, ...place.spots]))
        .filter(({ suggestion }) => suggestion.state === 'pending')
        .map((spot) => marksOf(editor.document, spot));
      editor.setDecorations(
        removed,
        marks.flatMap((each) => each.removed),
      );
      editor.setDecorations(
        added,
        marks.flatMap((each) => each.added),
      );
    }
  };
  return vscode.Disposable.from(removed, added, spots.onDidChange(draw));
}

/** Of rival changes to the same words, only the earlier in the list is drawn. */
function apart(spots: Spot[]): Spot[] {
  const kept: Spot[] = [];
  for (const spot of spots) if (!kept.some(({ range }) => range.intersection(spot.range))) kept.push(spot);
  return kept;
}

function marksOf(document: vscode.TextDocument, { hunk, size }: Spot) {
  const removed: vscode.Range[] = [];
  const added: vscode.DecorationOptions[] = [];
  let at = hunk.from;
  for (const { kind, text } of hunk.parts) {
    const range = rangeOf(document, { from: at, to: kind === 'added' ? at : at + text.length });
    if (kind === 'removed') removed.push(range);
    if (kind !== 'added') at += text.length;
    else if (size !== 'words') added.push({ range });
    else added.push({ range, renderOptions: { after: { contentText: text.replaceAll(' ', '\u00a0') } } });
  }
  return { removed, added };
}
