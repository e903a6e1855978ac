// A list of places in the quick pick, which shows the one in focus in the editor behind it.
import * as vscode from 'vscode';
import type { Place } from '../../lore/entry';
import type { Excerpt } from '../../lore/naming/api';
import { rangeOf } from '../buffers/offsets';
import { inertLabel } from '../notices';
import type { OpenFolder } from '../open-folder';

export interface PlaceItem<Shown extends Place> extends vscode.QuickPickItem {
  place?: Shown;
}

/** A list's row is short, and the name must be in it. */
const LEAD = 26;

export const oneLine = (words: string): string => words.replace(/\s*\n[ \t>]*/g, ' ');

export function labelOf({ lead, trail }: Excerpt, middle: string): string {
  const near = lead.length > LEAD ? `…${lead.slice(-LEAD).replace(/^\S{0,12}\s/, '')}` : lead;
  return inertLabel(`${near.toWellFormed()}${oneLine(middle)}${trail}`);
}

/** The items, with a heading wherever the chapter or file changes. */
export function byChapter<Shown extends Excerpt>(
  places: readonly Shown[],
  item: (place: Shown) => vscode.QuickPickItem,
): PlaceItem<Shown>[] {
  const heading = (place?: Shown) => place?.chapter ?? place?.file;
  return places.flatMap((place, at) => [
    ...(heading(place) === heading(places[at - 1])
      ? []
      : [{ label: inertLabel(heading(place) ?? ''), kind: vscode.QuickPickItemKind.Separator }]),
    { ...item(place), place },
  ]);
}

/** Shows the list, and resolves to whether it was accepted. The editor is then as it was before. */
export async function showPlaces<Shown extends Place>(
  folder: OpenFolder,
  pick: vscode.QuickPick<PlaceItem<Shown>>,
  log: (error: unknown) => void,
): Promise<boolean> {
  const editor = vscode.window.activeTextEditor;
  const [visible] = editor?.visibleRanges ?? [];
  const highlight = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor('editor.findMatchBackground'),
  });
  let showing: Promise<void> | undefined;
  const show = async (place: Shown | undefined) => {
    if (!place || place !== pick.activeItems[0]?.place) return;
    const document = await vscode.workspace.openTextDocument(folder.uriOf(place.file));
    const shown = await vscode.window.showTextDocument(document, { preserveFocus: true, preview: true });
    const range = rangeOf(document, place);
    shown.setDecorations(highlight, [range]);
    shown.revealRange(range, vscode.TextEditorRevealType.InCenter);
  };
  const isAccepted = await new Promise<boolean>((resolve) => {
    pick.onDidChangeActive(
      ([item]) =>
        (showing = Promise.resolve(showing)
          .then(() => show(item?.place))
          .catch(log)),
    );
    pick.onDidAccept(() => resolve(true));
    pick.onDidHide(() => resolve(false));
    pick.show();
  });
  pick.dispose();
  await showing;
  highlight.dispose();
  if (showing && editor && visible) {
    const back = await vscode.window.showTextDocument(editor.document, {
      viewColumn: editor.viewColumn,
      selection: editor.selection,
    });
    back.revealRange(visible, vscode.TextEditorRevealType.AtTop);
  }
  return isAccepted;
}
