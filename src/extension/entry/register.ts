import * as vscode from 'vscode';
import { z } from 'zod';
import { isMarkdown, roleOf } from '../../story/layout';
import { offsetOf } from '../buffers/offsets';
import type { Feature } from '../feature';
import { registerCommands } from '../notices';
import type { OpenFolder } from '../open-folder';
import { LoreView } from './lore-view';
import { askMerge, askSplit } from './questions';

/** Menus pass arguments of their own, which count as none. */
const nameArgument = z.string().optional().catch(undefined);
const mergeArgument = z.object({ keep: z.string().optional(), merge: z.string().optional() }).catch({});

/** The entry that is named, linked to or described under the cursor. A name that several share stands for itself. */
async function nameAtCursor(folder: OpenFolder): Promise<string | undefined> {
  const editor = vscode.window.activeTextEditor;
  const file = editor && folder.fileOf(editor.document.uri);
  if (!editor || file === undefined || !(isMarkdown(file) || roleOf(folder.story.root, file)))
    return undefined;
  const { document, selection } = editor;
  const at = { file, offset: offsetOf(document, selection.start) };
  // The view itself tells of lore that cannot be read.
  const found = await folder.story.call('loreCards', { at, limit: 2 }).catch(() => undefined);
  const [card, other] = found?.cards ?? [];
  const word = other && document.getWordRangeAtPosition(selection.start);
  return word ? document.getText(word) : card?.name;
}

export const registerEntry: Feature = (current, { extensionUri }) => {
  const view = new LoreView(extensionUri, current);
  return vscode.Disposable.from(
    view,
    registerCommands({
      async showLore(argument) {
        const folder = await current.required();
        await view.show(nameArgument.parse(argument) ?? (await nameAtCursor(folder)) ?? '');
      },
      async mergeEntries(argument) {
        const folder = await current.required();
        const { keep, merge } = mergeArgument.parse(argument);
        if (keep !== undefined && merge !== undefined) return view.propose({ keep, merge });
        const { entries } = await folder.story.call('lore');
        const request = await askMerge(entries, { name: keep, atCursor: await nameAtCursor(folder) });
        if (request) await view.propose(request);
      },
      async splitEntry(argument) {
        const folder = await current.required();
        const { entries } = await folder.story.call('lore');
        const request = await askSplit(entries, {
          name: nameArgument.parse(argument),
          atCursor: await nameAtCursor(folder),
        });
        if (request) await view.propose(request);
      },
      undoEntryChange: () => view.undo(),
    }),
  );
};
