// The page of "Show What Agents Know Here". It runs no script, and all that comes from the story is escaped.
import type { AssembledContext, ContextItem, DroppedItem } from '../../knowledge/context/api';

const INCLUDED: Record<ContextItem['kind'], string> = {
  cursor: 'Your place',
  lore: 'Who and what is here',
  relation: 'Close to them',
  outline: 'Outline',
  themes: 'Themes',
  memory: 'Preferences',
  summary: 'The story so far',
  passage: 'Passages',
};

const DROPPED: Record<DroppedItem['reason'], [title: string, note: string]> = {
  unreadable: ['Could not be read', 'Correct the file to bring it back'],
  later: ['Kept back as spoilers', 'The agent cannot look these up'],
  filter: ['Kept back by a filter', 'The agent cannot look these up'],
  budget: ['Left out for lack of room', 'The agent can look these up'],
};

/** A longer list starts closed. */
const MOST_OPEN = 8;

const STYLE = `
body { max-width: 46rem; padding: 0.5rem 1.25rem 2rem; line-height: 1.45; overflow-wrap: anywhere; }
h1 { font-size: 1.4em; font-weight: 600; margin-bottom: 0.3em; }
h2 { font-size: 1.1em; font-weight: 600; margin: 1.3em 0 0.3em; padding-bottom: 0.2em; border-bottom: 1px solid var(--vscode-panel-border); }
p { margin: 0.3em 0; }
summary { cursor: pointer; font-weight: 600; padding: 0.25em 0; }
summary small, .quiet { color: var(--vscode-descriptionForeground); font-weight: normal; }
ul { list-style: none; margin: 0 0 0.3em; padding-left: 1.1em; }

li { padding: 0.1em 0; }
li .quiet, summary small { margin-left: 0.5em; }
a { text-decoration: none; }
a:hover { text-decoration: underline; }
progress { width: 100%; height: 6px; appearance: none; }
progress::-webkit-progress-bar { background: var(--vscode-panel-border); }
progress::-webkit-progress-value { background: var(--vscode-progressBar-background); }
pre { white-space: pre-wrap; font: inherit; padding: 0.75em; background: var(--vscode-textCodeBlock-background); }`;

const escaped = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
const number = (value: number): string => value.toLocaleString('en');

function row({ name, file, line, why }: ContextItem): string {
  const canOpen = file !== undefined && line !== undefined && /\.(?:md|markdown)$/i.test(file);
  const target = `command:loreloom.openCitation?${encodeURIComponent(JSON.stringify([{ file, line }]))}`;
  const label = canOpen ? `<a href="${escaped(target)}">${escaped(name)}</a>` : escaped(name);
  return `<li>${label} <span class="quiet">${escaped(why)}</span></li>`;
}

function group(title: string, aside: string, items: readonly ContextItem[]): string {
  if (items.length === 0) return '';
  const open = items.length <= MOST_OPEN ? ' open' : '';
  return `<details${open}><summary>${title} <small>${aside}</small></summary><ul>${items.map(row).join('')}</ul></details>`;
}

export function contextPage(
  { text, included, dropped, tokens, budget, horizon }: AssembledContext,
  nonce: string,
): string {
  const told = Object.entries(INCLUDED).map(([kind, title]) => {
    const items = included.filter((item) => item.kind === kind);
    return group(title, `${number(items.reduce((sum, item) => sum + item.tokens, 0))} tokens`, items);
  });
  const left = Object.entries(DROPPED).map(([reason, [title, note]]) =>
    group(
      title,
      note,
      dropped.filter((item) => item.reason === reason),
    ),
  );
  const reach =
    horizon === undefined
      ? 'From here the co-writer may know the whole book.'
      : `From here the co-writer knows the story up to the end of <strong>${escaped(horizon)}</strong>, and nothing later.`;
  const hasExtracts = included.some(({ kind, why }) => kind === 'summary' && why.startsWith('Sentences'));
  const advice =
    '<p class="quiet">A model can write better summaries: <a href="command:loreloom.summariseChapters">Summarise Chapters</a></p>';
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'nonce-${nonce}'">
<style nonce="${nonce}">${STYLE}</style></head>
<body><main id="root" data-view="context">
<h1>What agents know here</h1>
<p>${reach}</p>
<progress max="${budget}" value="${tokens}" aria-label="Share of the budget used"></progress>
<p class="quiet">About ${number(tokens)} of ${number(budget)} tokens. Private notes are never sent. <a href="command:loreloom.showContext">Refresh</a></p>
<section aria-label="Included"><h2>Included</h2>${told.join('') || '<p>Nothing yet.</p>'}${hasExtracts ? advice : ''}</section>
<section aria-label="Dropped"><h2>Dropped</h2>${left.join('') || '<p>Nothing.</p>'}</section>
<section aria-label="Word for word"><h2>Word for word</h2>
<details><summary>The text that the model gets</summary><pre>${escaped(text)}</pre></details></section>
</main></body></html>`;
}
