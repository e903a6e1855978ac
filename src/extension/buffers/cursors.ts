import * as vscode from 'vscode';
import { toLf } from '../../markdown/line-ends';
import { mapOffset, type Splice } from '../../markdown/splices';
import { offsetOf, positionOf } from './offsets';

const LEAD = 60;

/**
 * Makes an edit and leaves each cursor after the words it stood after. Left to itself, VS Code carries a cursor to the
 * end of text inserted at it, and strands one whose section is moved.
 */
export async function keepingCursors(
  editor: vscode.TextEditor,
  splices: Splice[],
  edit: () => Thenable<boolean>,
): Promise<boolean> {
  const { document } = editor;
  const { version } = document;
  const cursorsNow = () =>
    editor.selections.map(({ anchor, active }) =>
      [anchor, active].map((at) => cursorAt(document, document.validatePosition(at))),
    );
  let cursors = cursorsNow();
  const isTouched = ({ offset, lead }: Cursor) =>
    splices.some(({ from, to }) => from <= offset && to >= offset - lead.length);
  const { Keyboard, Mouse } = vscode.TextEditorSelectionChangeKind;
  const moves: unknown[] = [];
  const watching = vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
    if (textEditor !== editor) return;
    // A cursor is reported after the keystroke that moved it, so news of where the edit found it can still be on its way.
    if (document.version === version) cursors = cursorsNow();
    else if (kind === Keyboard || kind === Mouse) moves.push(kind);
  });
  const applied = await Promise.resolve(edit()).finally(() => void watching.dispose());
  // After another keystroke or a click, the cursor is the writer's again.
  if (!applied || moves.length > 0 || document.version !== version + 1 || !cursors.flat().some(isTouched))
    return applied;

  const text = toLf(document.getText());
  const find = ({ offset, lead }: Cursor) => {
    const mapped = mapOffset(offset, splices, 'left');
    const moved = text.endsWith(lead, mapped) || lead.trim() === '' ? -1 : text.indexOf(lead);
    return positionOf(document, moved >= 0 && !text.includes(lead, moved + 1) ? moved + lead.length : mapped);
  };
  const wanted = cursors.flatMap(([anchor, active]) =>
    anchor && active ? [new vscode.Selection(find(anchor), find(active))] : [],
  );
  // Setting selections is a round trip that typing could overtake, so it is done only when they are wrong.
  if (!wanted.every((selection, at) => editor.selections[at]?.isEqual(selection))) editor.selections = wanted;
  return applied;
}

interface Cursor {
  offset: number;
  /** The words before it on its line. */
  lead: string;
}

function cursorAt(document: vscode.TextDocument, position: vscode.Position): Cursor {
  const lead = document
    .lineAt(position.line)
    .text.slice(Math.max(0, position.character - LEAD), position.character);
  return { offset: offsetOf(document, position), lead };
}
