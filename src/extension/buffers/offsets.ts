// A story counts offsets as if every line ended in LF. A VS Code document may count CRLF.
import * as vscode from 'vscode';
import { toLf } from '../../markdown/line-ends';
import { composeSplices, type Range, type Splice } from '../../markdown/splices';

export function offsetOf(document: vscode.TextDocument, position: vscode.Position): number {
  return document.offsetAt(position) - (document.eol === vscode.EndOfLine.CRLF ? position.line : 0);
}

export function lengthOf(document: vscode.TextDocument): number {
  return offsetOf(document, document.lineAt(document.lineCount - 1).range.end);
}

export function positionOf(document: vscode.TextDocument, offset: number): vscode.Position {
  if (document.eol === vscode.EndOfLine.LF) return document.positionAt(offset);
  const startOf = (line: number) => offsetOf(document, new vscode.Position(line, 0));
  let [low, high] = [0, document.lineCount - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (startOf(middle) <= offset) low = middle;
    else high = middle - 1;
  }
  return document.validatePosition(new vscode.Position(low, offset - startOf(low)));
}

export function rangeOf(document: vscode.TextDocument, { from, to }: Range): vscode.Range {
  return new vscode.Range(positionOf(document, from), positionOf(document, to));
}

/** An event's changes apply one after another, and usually run from the end of the text backwards. */
export function splicesOf(
  changes: readonly vscode.TextDocumentContentChangeEvent[],
  eol: vscode.EndOfLine,
): Splice[] {
  const extra = eol === vscode.EndOfLine.CRLF ? 1 : 0;
  const steps = changes.map(({ range, rangeOffset, rangeLength, text }) => ({
    from: rangeOffset - extra * range.start.line,
    to: rangeOffset + rangeLength - extra * range.end.line,
    insert: toLf(text),
  }));
  if (steps.every((step, at) => step.to <= (steps[at - 1]?.from ?? Infinity))) return steps.reverse();
  return steps.reduce<Splice[]>((sofar, step) => composeSplices(sofar, [step]), []);
}
