import * as vscode from 'vscode';
import type { Feature } from '../feature';
import { registerCommands } from '../notices';
import { addSources } from './add-source';
import { announceSummaries, openDailyNote, registerPdfDrop } from './daily-note';
import { manageSources, reloadSources } from './manage-sources';
import { searchStory } from './search-story';
import { SourceViewer } from './source-viewer';

export const registerKnowledge: Feature = (current) => {
  const viewer = new SourceViewer();
  return vscode.Disposable.from(
    viewer,
    registerPdfDrop(current),
    registerCommands({
      search: async () => searchStory(await current.required(), viewer),
      addSource: async (chosen) => addSources(await current.required(), chosen),
      manageSources: async () => manageSources(await current.required(), viewer),
      reloadSources: async () => reloadSources(await current.required()),
      openDailyNote: async () => openDailyNote(await current.required()),
    }),
    announceSummaries(current),
  );
};
