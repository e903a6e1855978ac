import * as vscode from 'vscode';
import { isInLink, linkCompletions, nameCompletions, type Completion } from '../../lore/naming/completion';
import type { KnownName } from '../../story/names/api';
import { inertLabel } from '../notices';
import { summaryOf } from './card';
import type { Names } from './names';

/** How VS Code is set to suggest while the writer types prose. For Markdown it is `never` unless they changed it. */
function habitOf(document: vscode.TextDocument): 'never' | 'enterAccepts' | 'enterIsSafe' {
  const settings = vscode.workspace.getConfiguration('editor', document);
  const quick = settings.get<unknown>('quickSuggestions');
  const modes: unknown[] = typeof quick === 'object' && quick ? Object.values(quick) : [quick];
  if (modes.every((mode) => mode === false || mode === 'off')) return 'never';
  const isSafe =
    settings.get('acceptSuggestionOnEnter') === 'off' ||
    ['never', 'whenTriggerCharacter'].includes(settings.get('suggest.selectionMode', ''));
  return isSafe ? 'enterIsSafe' : 'enterAccepts';
}

class Item extends vscode.CompletionItem {
  readonly entry: KnownName | undefined;

  constructor(
    { label, insert, from, to, entry, file }: Completion<KnownName>,
    position: vscode.Position,
    typed?: string,
  ) {
    const description = entry ? (entry.name === label ? entry.type : entry.name) : file;
    super(
      { label: inertLabel(label), description: description && inertLabel(description) },
      entry ? vscode.CompletionItemKind.Reference : vscode.CompletionItemKind.File,
    );
    this.entry = entry;
    this.insertText = insert;
    this.range = new vscode.Range(position.line, from, position.line, to);
    this.sortText = `${entry ? (entry.name === label ? 0 : 1) : 2}${label}`;
    // VS Code would not match "Eo" to "Éowyn".
    this.filterText =
      typed && !label.toLowerCase().includes(typed.toLowerCase()) ? typed + label.slice(typed.length) : label;
  }
}

export function registerCompletion(names: Names, selector: vscode.DocumentSelector): vscode.Disposable {
  /** Where the last keystroke ended, at each cursor, until suggestions have been asked for there. */
  let typedAt: vscode.Position[] = [];

  /** VS Code asks in the same way for a keystroke and for Ctrl+Space, but for a keystroke once, and only in a word. */
  const isForKeystroke = (before: string, position: vscode.Position): boolean => {
    const isFirst = typedAt.some((end) => end.isEqual(position));
    if (isFirst) typedAt = [];
    const isOvertaken = !vscode.window.activeTextEditor?.selection.active.isEqual(position);
    return (isFirst || isOvertaken) && /[\p{L}\p{M}\p{N}]$/u.test(before);
  };

  const complete = async (document: vscode.TextDocument, position: vscode.Position, isTriggered: boolean) => {
    const { folder } = names.fileOf(document) ?? {};
    const { text } = document.lineAt(position);
    const before = text.slice(Math.max(0, position.character - 70), position.character);
    const inLink = isInLink(before);
    if (!folder || (isTriggered && !inLink)) return undefined;
    const habit = isForKeystroke(before, position) ? habitOf(document) : 'never';
    if (!inLink && habit === 'enterAccepts') return undefined;

    const directory = await names.directory(folder);
    if (inLink)
      return linkCompletions(directory, text, position.character).map((each) => new Item(each, position));
    return nameCompletions(directory, text, position.character).flatMap((each) => {
      const typed = text.slice(each.from, position.character);
      return habit === 'never' || /^\p{Lu}./u.test(typed) ? new Item(each, position, typed) : [];
    });
  };

  return vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0 && document === vscode.window.activeTextEditor?.document) {
        typedAt = contentChanges.map(({ range, text }) => range.start.translate(0, text.length));
      }
    }),
    vscode.languages.registerCompletionItemProvider(
      selector,
      {
        provideCompletionItems: (document, position, _token, { triggerCharacter }) =>
          names.quietly(() => complete(document, position, triggerCharacter !== undefined)),
        resolveCompletionItem(item) {
          if (item instanceof Item && item.entry)
            item.documentation = new vscode.MarkdownString(summaryOf(item.entry).join('\n\n'));
          return item;
        },
      },
      '[',
    ),
  );
}
