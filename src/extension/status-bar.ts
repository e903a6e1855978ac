import * as vscode from 'vscode';
import type { CurrentStory } from './current-story';
import { plural } from './notices';
import type { PanelState } from './panel/messages';

/** One item that counts the suggestions and says what the Archivist is doing. Hidden outside a story. */
export function registerStatusBar(current: CurrentStory): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('status', vscode.StatusBarAlignment.Left);
  item.name = 'Loreloom';
  item.command = 'loreloom.showSuggestions';
  const draw = (): void => {
    if (!current.state) return item.hide();
    const { icon, text, tooltip } = describe(current.state);
    item.text = `$(${icon}) ${text}`;
    item.tooltip = tooltip;
    item.accessibilityInformation = { label: `Loreloom: ${text}. ${tooltip}` };
    item.show();
  };
  return vscode.Disposable.from(item, current.onDidChange(draw));
}

function describe(state: PanelState): { icon: string; text: string; tooltip: string } {
  if (state.phase === 'loading')
    return { icon: 'loading~spin', text: 'Loreloom', tooltip: 'Opening the story' };
  if (state.phase === 'failed') return { icon: 'warning', text: 'Loreloom', tooltip: state.message };
  const { suggestions, archivist } = state;
  const text = suggestions.length > 0 ? plural(suggestions.length, 'suggestion') : 'No suggestions';
  if (archivist.problem !== undefined) return { icon: 'warning', text, tooltip: archivist.problem };
  if (archivist.state === 'paused') return { icon: 'debug-pause', text, tooltip: 'The Archivist is paused' };
  if (archivist.state === 'scanning')
    return { icon: 'loading~spin', text, tooltip: 'The Archivist is reading' };
  return { icon: 'book', text, tooltip: 'The Archivist reads when you pause' };
}
