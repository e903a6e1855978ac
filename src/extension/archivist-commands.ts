import * as vscode from 'vscode';
import type { CurrentStory } from './current-story';
import { plural, registerCommands, showNotice } from './notices';

export function registerArchivistCommands(current: CurrentStory): vscode.Disposable {
  const scan = async (minMentions?: number): Promise<void> => {
    const { story } = await current.required();
    const known = new Set(current.suggestions.map(({ id }) => id));
    const { suggestions, withheld } = await story.call('scan', { minMentions });
    await current.refresh();
    if (suggestions.length > 0)
      await vscode.commands.executeCommand('loreloom.suggestions.focus', { preserveFocus: true });
    const found = suggestions.filter(({ id }) => !known.has(id)).length;
    const summary = `The Archivist found ${found > 0 ? plural(found, 'new suggestion') : 'nothing new'}.`;
    if (withheld === 0) return void vscode.window.setStatusBarMessage(summary, 5000);
    void showNotice(`${summary} It left out ${plural(withheld, 'minor name')}.`, 'Suggest Minor Names').then(
      (answer) => answer && vscode.commands.executeCommand('loreloom.scanMinorNames'),
    );
  };

  return registerCommands({
    scanDraft: () => scan(),
    async scanMinorNames() {
      const answer = await vscode.window.showInputBox({
        prompt: 'Suggest every name that is mentioned at least this many times',
        value: '3',
        validateInput: (text) =>
          /^[1-9]\d{0,5}$/.test(text.trim()) ? undefined : 'Type a whole number, 1 or more.',
      });
      if (answer !== undefined) await scan(Number(answer));
    },
    pauseArchivist: async () => (await current.required()).story.call('pauseArchivist'),
    resumeArchivist: async () => (await current.required()).story.call('resumeArchivist'),
  });
}
