import * as vscode from 'vscode';
import type { DiffPart } from '../../review/suggestion';
import type { Spot, Spots } from './spots';

const STYLES = {
  added: ['ins', 'diffEditor-insertedTextBackground'],
  removed: ['del', 'diffEditor-removedTextBackground'],
} as const;

const WORD = /([\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|[^\s\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]+)/u;

/** Shows paragraph-sized changes as a wrapped box under their line, which a decoration cannot do. */
export function registerThreads(spots: Spots): vscode.Disposable {
  const controller = vscode.comments.createCommentController('loreloom', 'Loreloom');
  const drawn = new Map<
    string,
    { thread: vscode.CommentThread; document: vscode.TextDocument; content?: string }
  >();

  const draw = () => {
    const wanted = new Set<string>();
    for (const { document } of vscode.window.visibleTextEditors) {
      const places = spots.placesIn(document);
      if (!places) for (const [key, entry] of drawn) if (entry.document === document) wanted.add(key);
      for (const { shown } of places ?? []) {
        if (shown.size !== 'paragraphs' || shown.suggestion.state === 'stale') continue;
        const key = `${shown.suggestion.id}/${shown.hunk.id}`;
        const range = new vscode.Range(shown.range.end, shown.range.end);
        const entry = drawn.get(key) ?? { thread: newThread(controller, document.uri, range), document };
        drawn.set(key, entry);
        wanted.add(key);
        if (entry.thread.range?.start.line !== range.start.line) entry.thread.range = range;
        const html = htmlOf(shown);
        if (entry.content === shown.suggestion.reason + html) continue;
        entry.content = shown.suggestion.reason + html;
        fill(entry.thread, shown, html);
      }
    }
    for (const [key, { thread }] of drawn) {
      if (wanted.has(key)) continue;
      thread.dispose();
      drawn.delete(key);
    }
  };
  return vscode.Disposable.from(controller, spots.onDidChange(draw));
}

function newThread(
  controller: vscode.CommentController,
  uri: vscode.Uri,
  range: vscode.Range,
): vscode.CommentThread {
  const thread = controller.createCommentThread(uri, range, []);
  thread.canReply = false;
  thread.collapsibleState = vscode.CommentThreadCollapsibleState.Expanded;
  return thread;
}

function fill(thread: vscode.CommentThread, { suggestion }: Spot, html: string): void {
  const body = new vscode.MarkdownString(html);
  body.supportHtml = true;
  thread.label = suggestion.reason;
  thread.comments = [{ author: { name: suggestion.author }, body, mode: vscode.CommentMode.Preview }];
}

/** One line of HTML, inside which Markdown is not read. */
function htmlOf({ hunk }: Spot): string {
  const isBlock = hunk.before === '' && /^\n|\n$/.test(hunk.after);
  const parts: DiffPart[] = isBlock
    ? [{ kind: 'added', text: hunk.after.replace(/^\n+|\n+$/g, '') }]
    : [{ kind: 'same', text: hunk.lead }, ...hunk.parts, { kind: 'same', text: hunk.trail }];
  const html = parts.map(({ kind, text }) => {
    if (kind === 'same') return escaped(text);
    const [tag, background] = STYLES[kind];
    const tint = (word: string) =>
      `<span style="background-color:var(--vscode-${background});">${word}</span>`;
    // VS Code never wraps inside a span, so each word has its own.
    const words = text.split(WORD).map((piece, at) => (at % 2 === 1 ? tint(escaped(piece)) : escaped(piece)));
    return isBlock ? words.join('') : `<${tag}>${words.join('')}</${tag}>`;
  });
  return `<p>${html.join('').replaceAll('</del><ins>', '</del> <ins>')}</p>`;
}

function escaped(text: string): string {
  return text.replace(/[&<>"'$\\]/g, (mark) => `&#${mark.charCodeAt(0)};`).replaceAll('\n', '<br>');
}
