// Runs inside an extension host, on a copy of the sample story. It uses only VS Code's API, so it is the same
// under code-server and under @vscode/test-electron.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';

const SENTENCE = 'Beyond the ridge lay the Shattered Expanse, a plain of broken glass.';

const uriOf = (file) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, file);
const onDisk = (file) => readFileSync(uriOf(file).fsPath, 'utf8');
const command = (name, ...args) => vscode.commands.executeCommand(name, ...args);

async function until(what, check) {
  for (let waited = 0; waited < 60_000; waited += 100) {
    const value = await check();
    if (value) return value;
    await sleep(100);
  }
  assert.fail(`Gave up waiting until ${what}.`);
}

async function lensesOf(document, title) {
  const lenses = await command('vscode.executeCodeLensProvider', document.uri);
  return lenses.filter((lens) => lens.command?.title === title).map((lens) => lens.command);
}

async function append(document, text) {
  const editor = await vscode.window.showTextDocument(document);
  await until('the edit is taken', () =>
    editor.edit((edit) => edit.insert(document.positionAt(Infinity), text)),
  );
}

async function everyDeclaredCommandExists(extension) {
  const known = await vscode.commands.getCommands();
  const { commands, keybindings } = extension.packageJSON.contributes;
  assert.deepEqual(
    [...commands, ...keybindings].map((each) => each.command).filter((name) => !known.includes(name)),
    [],
  );
}

async function rejectingAllChangesNothing(lore) {
  const before = onDisk('LORE.md');
  await command('loreloom.scanDraft');
  await until('lenses appear', async () => (await lensesOf(lore, 'Reject')).length > 0);
  await command('loreloom.rejectAll');
  await command('loreloom.scanDraft');
  assert.deepEqual(await lensesOf(lore, 'Accept'), []);
  assert.equal(onDisk('LORE.md'), before);
}

async function unsavedTypingBringsAnEntry(draft, lore) {
  const before = onDisk('LORE.md');
  await append(draft, `\n${SENTENCE}\n`);
  const accept = await until('the new place is offered', async () => (await lensesOf(lore, 'Accept'))[0]);
  await command(accept.command, ...accept.arguments);
  const entry = `\n### The Shattered Expanse\n\n- First appearance: Chapter 3\n\n> ${SENTENCE} — Chapter 3\n`;
  assert.equal(onDisk('LORE.md'), before + entry);
  await until('the editor shows it', () => lore.getText() === before + entry && !lore.isDirty);
  assert.ok(draft.isDirty);

  await command('loreloom.undo');
  assert.equal(onDisk('LORE.md'), before);
}

async function outsideChangesAndLineEndsMerge(lore) {
  const outside = `Written elsewhere.\n\n${onDisk('LORE.md')}`;
  await vscode.window.showTextDocument(lore);
  writeFileSync(uriOf('LORE.md').fsPath, outside);
  await until('the editor reloads', () => lore.getText() === outside);

  const editor = await vscode.window.showTextDocument(lore);
  await editor.edit((edit) => edit.setEndOfLine(vscode.EndOfLine.CRLF));
  await append(lore, '\nUnsaved.\n');
  const typed = lore.getText();
  await command('loreloom.acceptAll');
  assert.ok(lore.getText().startsWith(`${typed}\r\n### The Shattered Expanse\r\n`), lore.getText());
  assert.equal(onDisk('LORE.md'), outside);
}

export async function run(): Promise<void> {
  const extension = vscode.extensions.getExtension('loreloom.loreloom');
  await until('the story activates the extension', () => extension.isActive);
  const [draft, lore] = await Promise.all(
    ['DRAFT.md', 'LORE.md'].map((file) => vscode.workspace.openTextDocument(uriOf(file))),
  );
  await everyDeclaredCommandExists(extension);
  await rejectingAllChangesNothing(lore);
  await unsavedTypingBringsAnEntry(draft, lore);
  await outsideChangesAndLineEndsMerge(lore);
  for (const document of [draft, lore]) await document.save();
}
