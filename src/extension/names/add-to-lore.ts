import * as vscode from 'vscode';
import { LoreloomError } from '../../errors';
import { ENTRY_TYPES, type EntryType } from '../../lore/entry';
import { capitalise, nameKey } from '../../lore/names';
import { checkedName, faultOfName, nameInSelection } from '../../lore/naming/new-name';
import { listed } from '../../markdown/wording';
import type { KnownName } from '../../story/names/api';
import { offsetOf } from '../buffers/offsets';
import { revealPlace } from '../feature';
import { inertLabel, inertMessage, showFailure, showNotice } from '../notices';
import { entryItem, isSeenByOwner, pickEntry } from './choose';
import { homeOf } from './look-up';
import type { Names } from './names';

const GO = 'Go to Entry';

type Choice = vscode.QuickPickItem & { type?: EntryType; entry?: KnownName };

/** The selected words, else what the writer makes of the word under the cursor. */
async function nameMeant(editor: vscode.TextEditor | undefined): Promise<string | undefined> {
  if (editor && !editor.selection.isEmpty) {
    const words = editor.document.getText(editor.selection).trim();
    if (words.length > 200 || /\n\s*\n/.test(words))
      throw new LoreloomError('invalid', 'Select only the name, then add it to the lore.');
    return checkedName(nameInSelection(words));
  }
  const word = editor?.document.getWordRangeAtPosition(editor.selection.active);
  const typed = await vscode.window.showInputBox({
    prompt: 'The name to add to the lore',
    value: word && editor?.document.getText(word),
    validateInput: (text) => {
      const fault = faultOfName(text);
      return fault && inertMessage(fault);
    },
  });
  return typed === undefined ? undefined : checkedName(typed);
}

async function chooseRole(name: string, entries: readonly KnownName[]): Promise<Choice | undefined> {
  const words = new Set(nameKey(name).split(' '));
  const likely = entries.filter((entry) =>
    nameKey(entry.name)
      .split(' ')
      .some((word) => word.length > 2 && words.has(word)),
  );
  const separator = (label: string) => ({ label, kind: vscode.QuickPickItemKind.Separator });
  const choice = await vscode.window.showQuickPick<Choice>(
    [
      separator('A new entry'),
      ...ENTRY_TYPES.map((type) => ({ label: capitalise(type), type })),
      separator('An alias'),
      ...likely
        .slice(0, 5)
        .map((entry) => ({ ...entryItem(entry), label: inertLabel(`Another name for ${entry.name}`) })),
      ...(entries.length > 0 ? [{ label: 'Another name for…' }] : []),
    ],
    { title: inertLabel(`Add “${name}” to the lore`), placeHolder: 'What is it?' },
  );
  if (!choice || choice.type || choice.entry) return choice;
  const entry = await pickEntry(entries, `“${name}” is another name for…`);
  return entry && { ...choice, entry };
}

export async function addToLore(names: Names): Promise<void> {
  const folder = await names.current.required();
  const editor = vscode.window.activeTextEditor;
  const file = editor && folder.fileOf(editor.document.uri);
  const near =
    editor && file ? { file, offset: offsetOf(editor.document, editor.selection.start) } : undefined;
  const name = await nameMeant(editor);
  if (name === undefined) return;
  const offer = (notice: string, go: () => Promise<unknown>) =>
    void showNotice(notice, GO).then((answer) => answer && go().catch(showFailure));

  const directory = await names.directory(folder);
  const known = directory.named(name);
  const [first] = known;
  if (first) {
    const as =
      nameKey(first.name) === nameKey(name) ? '' : `, as a name of ${listed(known, (entry) => entry.name)}`;
    offer(`“${name}” is already in the lore${as}.`, async () => {
      const home = await homeOf(folder, first);
      if (home) await vscode.window.showTextDocument(home.uri, { selection: home.range });
    });
    return;
  }
  const { type, entry } = (await chooseRole(name, directory.entries)) ?? {};
  if (!(type ?? entry) || !(await isSeenByOwner(folder))) return;
  const added = await folder.story.call(
    'addToLore',
    entry ? { name, aliasOf: entry.name } : { name: name.replace(/^the (?=\p{Lu})/u, 'The '), type, near },
  );
  const quotation =
    added.quote === undefined
      ? '. The manuscript has no sentence to quote for it yet'
      : ', with its sentence';
  offer(
    entry
      ? `“${name}” is now another name for ${added.name}.`
      : `Added ${added.name} to ${added.place.file}${quotation}.`,
    () => revealPlace(folder, added.place),
  );
}
