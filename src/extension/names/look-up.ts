// Hover cards and Go to Definition.
import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import * as vscode from 'vscode';
import { nameKey } from '../../lore/names';
import { toLf } from '../../markdown/line-ends';
import { listed } from '../../markdown/wording';
import type { KnownName } from '../../story/names/api';
import { positionOf, rangeOf } from '../buffers/offsets';
import type { OpenFolder } from '../open-folder';
import { cardOf, inert, linkTo } from './card';
import type { Found, Names } from './names';

const MOST_CARDS = 5;

/** Where an entry is written. Unsaved typing that the story's owner cannot see may have moved the line. */
export async function homeOf(
  folder: OpenFolder,
  { places: [place] }: KnownName,
): Promise<vscode.Location | undefined> {
  if (!place) return undefined;
  const document = await vscode.workspace.openTextDocument(folder.uriOf(place.file));
  let range = rangeOf(document, place);
  if (document.getText(range) !== place.text) {
    const from = `\n${toLf(document.getText())}\n`.indexOf(`\n${place.text}\n`);
    if (from >= 0) range = rangeOf(document, { from, to: from + place.text.length });
  }
  return new vscode.Location(document.uri, range);
}

/** A picture, PDF or other file that a link names: beside the linking file, at the top, or among the research. */
function attachmentOf({ folder, link }: Found, document: vscode.TextDocument): vscode.Uri | undefined {
  if (!link || posix.extname(link.target) === '') return undefined;
  return [vscode.Uri.joinPath(document.uri, '..'), folder.uri, folder.uriOf('research')]
    .map((base) => vscode.Uri.joinPath(base, link.target))
    .find((uri) => folder.fileOf(uri) !== undefined && existsSync(uri.fsPath));
}

/** The file that a link names, at its heading or block if it has one. */
async function targetOf(found: Found, linker: vscode.TextDocument): Promise<vscode.Location | undefined> {
  const top = new vscode.Position(0, 0);
  const uri = found.file === undefined ? attachmentOf(found, linker) : found.folder.uriOf(found.file);
  const heading = found.link?.heading?.split('#').at(-1);
  if (!uri || !heading || found.file === undefined) return uri && new vscode.Location(uri, top);
  const document = await vscode.workspace.openTextDocument(uri);
  const line = [...toLf(document.getText()).matchAll(/^#{1,6} +(.*)|^.* (\^[\w-]+)$/gm)].find(
    ({ 1: title, 2: block }) =>
      nameKey((title ?? block ?? '').replace(/[*_]|\s#+\s*$/g, '')) === nameKey(heading),
  );
  return new vscode.Location(uri, line ? positionOf(document, line.index) : top);
}

async function hoverOf(names: Names, found: Found, document: vscode.TextDocument): Promise<vscode.Hover> {
  const { folder, entries, range, link } = found;
  if (entries.length === 0) {
    const target = await targetOf(found, document);
    const words = target
      ? linkTo(
          folder.fileOf(target.uri) ?? '',
          target.uri.with({ fragment: `L${target.range.start.line + 1}` }),
        )
      : inert(`No entry or file is called “${link?.target ?? ''}”.`);
    return new vscode.Hover(new vscode.MarkdownString(words), range);
  }
  const shown = entries.slice(0, MOST_CARDS);
  const tallies = await names.tallies(
    folder,
    shown.map(({ name }) => name),
  );
  const cards = [];
  for (const entry of shown) {
    const home = await homeOf(folder, entry);
    if (home)
      cards.push(
        cardOf(entry, tallies.get(entry.name), home.uri.with({ fragment: `L${home.range.start.line + 1}` })),
      );
  }
  // The later cards may be below the fold.
  const all = new vscode.MarkdownString(inert(`Shared by ${listed(entries, ({ name }) => name)}`));
  return new vscode.Hover(entries.length > 1 ? [all, ...cards] : cards, range);
}

async function definitionsOf(found: Found, document: vscode.TextDocument): Promise<vscode.LocationLink[]> {
  const isInFile = found.entries.length === 0 || (found.file !== undefined && Boolean(found.link?.heading));
  const targets = isInFile
    ? [await targetOf(found, document)]
    : await Promise.all(found.entries.map((entry) => homeOf(found.folder, entry)));
  return targets.flatMap((target) =>
    target ? { originSelectionRange: found.range, targetUri: target.uri, targetRange: target.range } : [],
  );
}

export function registerLookUp(names: Names, selector: vscode.DocumentSelector): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.languages.registerHoverProvider(selector, {
      provideHover: (document, position) =>
        names.quietly(async () => {
          const found = await names.at(document, position);
          return found && hoverOf(names, found, document);
        }),
    }),
    vscode.languages.registerDefinitionProvider(selector, {
      provideDefinition: (document, position) =>
        names.quietly(async () => {
          const found = await names.at(document, position);
          return found && definitionsOf(found, document);
        }),
    }),
  );
}
