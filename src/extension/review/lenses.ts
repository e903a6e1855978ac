import * as vscode from 'vscode';
import { inertLabel } from '../notices';
import { isChapterSized, lensLine, type Place, type Spot, type Spots, type Target } from './spots';

const TITLE_LENGTH = 70;

/** The row of actions above each suggestion. */
export function registerLenses(spots: Spots): vscode.Disposable {
  return vscode.languages.registerCodeLensProvider(
    { scheme: 'file', pattern: '**/*.{[mM][dD],markdown}' },
    {
      onDidChangeCodeLenses: spots.onDidChange,
      async provideCodeLenses(document) {
        return (await spots.freshPlacesIn(document)).flatMap((place) => {
          const line = lensLine(document, place.shown);
          return actionsAt(place).map(
            (action) => new vscode.CodeLens(new vscode.Range(line, 0, line, 0), action),
          );
        });
      },
    },
  );
}

function actionsAt({ shown, spots }: Place): vscode.Command[] {
  const { suggestion, hunk, size } = shown;
  const whole = { id: suggestion.id };
  const turn = spots.indexOf(shown);
  const next = spots[(turn + 1) % spots.length] ?? shown;
  const others =
    spots.length > 1 ? [action(`${turn + 1} of ${spots.length} here ›`, 'focus', targetOf(next))] : [];
  const reason = inertLabel(suggestion.reason);
  const title = reason.length > TITLE_LENGTH ? `${reason.slice(0, TITLE_LENGTH).toWellFormed()}…` : reason;

  if (suggestion.state === 'stale') {
    const why = action(`Stale, as the passage has changed: ${title}`, 'showSuggestions', whole);
    return [action('Reject', 'rejectSuggestion', whole), ...others, why];
  }
  const count = suggestion.hunks.length;
  const leadsSeveral =
    count > 1 && !suggestion.indivisible && spots.some((spot) => spot.hunk === suggestion.hunks[0]);
  return [
    action('Accept', 'acceptChange', targetOf(shown)),
    action('Reject', 'rejectChange', targetOf(shown)),
    ...(suggestion.indivisible ? [] : [action('Edit', 'editBeforeAccepting', targetOf(shown))]),
    ...others,
    ...(leadsSeveral
      ? [
          action(`Accept all ${count}`, 'acceptSuggestion', whole),
          action(`Reject all ${count}`, 'rejectSuggestion', whole),
        ]
      : []),
    ...(isChapterSized(suggestion) ? [action('Compare', 'compare', whole)] : []),
    // A wrapped box carries the reason in its own title.
    ...(size === 'paragraphs' ? [] : [action(title, 'showSuggestions', { ...whole, hunk: hunk.id })]),
  ];
}

function targetOf({ suggestion, hunk }: Spot): Target {
  return { id: suggestion.id, hunk: hunk.id };
}

function action(title: string, command: string, target: Target): vscode.Command {
  return { title, command: `loreloom.${command}`, arguments: [target] };
}
