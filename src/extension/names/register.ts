import * as vscode from 'vscode';
import type { Feature } from '../feature';
import { registerCommands } from '../notices';
import { addToLore } from './add-to-lore';
import { registerCompletion } from './completion';
import { findMentions, registerReferences } from './find-mentions';
import { registerLookUp } from './look-up';
import { Names } from './names';
import { registerRenameKey, renameEntry, undoRename } from './rename-entry';

const MARKDOWN = { language: 'markdown', scheme: 'file' };

export const registerNames: Feature = (current) => {
  const names = new Names(current);
  return vscode.Disposable.from(
    names,
    registerLookUp(names, MARKDOWN),
    registerReferences(names, MARKDOWN),
    registerCompletion(names, MARKDOWN),
    registerRenameKey(names, MARKDOWN),
    registerCommands({
      addToLore: () => addToLore(names),
      findMentions: (given) => findMentions(names, given),
      renameEntry: (given) => renameEntry(names, given),
      undoRename: () => undoRename(names),
    }),
  );
};
