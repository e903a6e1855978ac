import * as vscode from 'vscode';
import type { Excerpt } from '../../lore/naming/api';
import { Page } from '../../lore/naming/page';
import { BlockIndex } from '../../markdown/block-index';
import { toLf } from '../../markdown/line-ends';
import type { KnownName } from '../../story/names/api';
import { rangeOf } from '../buffers/offsets';
import { revealPlace } from '../feature';
import { inertLabel, plural, showNotice } from '../notices';
import type { OpenFolder } from '../open-folder';
import { entryMeant, unseenDocuments } from './choose';
import type { Names } from './names';
import { byChapter, labelOf, showPlaces, type PlaceItem } from './place-list';

/** The story's answer, with this window's own for the text that only it can see. */
async function mentionsOf(names: Names, folder: OpenFolder, entry: KnownName): Promise<Excerpt[]> {
  const directory = await names.directory(folder);
  let { mentions } = await folder.story.call('mentions', { name: entry.name });
  const [known = entry] = directory.named(entry.name);
  for (const document of unseenDocuments(folder)) {
    const file = folder.fileOf(document.uri) ?? '';
    const page = new Page({ file, index: BlockIndex.of(toLf(document.getText())) });
    const own = directory.mentionsOn(page, known).map((range) => page.excerptOf(range));
    mentions = [...own, ...mentions.filter((mention) => mention.file !== file)];
  }
  return mentions;
}

export async function findMentions(names: Names, given: unknown): Promise<void> {
  const folder = await names.current.required();
  const entry = await entryMeant(names, folder, given, 'Whose mentions?');
  if (!entry) return;
  const mentions = await mentionsOf(names, folder, entry);
  if (mentions.length === 0) return void showNotice(`${entry.name} is not mentioned anywhere yet.`);
  const pick = vscode.window.createQuickPick<PlaceItem<Excerpt>>();
  pick.title = inertLabel(
    `${entry.name}: ${plural(mentions.length, 'place')} in the manuscript, lore and notes`,
  );
  pick.placeholder = 'Type to search the words around the name';
  pick.items = byChapter(mentions, (mention) => ({ label: labelOf(mention, mention.text) }));
  const place = (await showPlaces(folder, pick, names.current.log)) ? pick.activeItems[0]?.place : undefined;
  if (place) await revealPlace(folder, place);
}

export function registerReferences(names: Names, selector: vscode.DocumentSelector): vscode.Disposable {
  const references = async (document: vscode.TextDocument, position: vscode.Position) => {
    const found = await names.at(document, position);
    if (!found) return undefined;
    const locations = new Map<string, vscode.Location>();
    const documents = new Map<string, vscode.TextDocument>();
    for (const entry of found.entries) {
      for (const mention of await mentionsOf(names, found.folder, entry)) {
        const uri = found.folder.uriOf(mention.file);
        const holder = documents.get(mention.file) ?? (await vscode.workspace.openTextDocument(uri));
        documents.set(mention.file, holder);
        locations.set(`${mention.file}:${mention.from}`, new vscode.Location(uri, rangeOf(holder, mention)));
      }
    }
    return [...locations.values()];
  };
  return vscode.languages.registerReferenceProvider(selector, {
    provideReferences: (document, position) => names.quietly(() => references(document, position)),
  });
}
