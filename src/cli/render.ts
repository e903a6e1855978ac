// Results as people read them.
import { ENTRY_TYPES } from '../lore/entry';
import { GROUP_TITLES } from '../lore/type-words';
import type { DiffPart, Hunk, Suggestion } from '../review/suggestion';
import type { LoreEntry } from '../story/api';
import { colors, count, inert, inertLine } from './terminal';

export function renderSuggestions(suggestions: Suggestion[]): string {
  if (suggestions.length === 0) return 'No open suggestions.';
  const lines: string[] = [];
  let group: string | undefined;
  for (const suggestion of suggestions) {
    if (groupOf(suggestion) !== group) {
      group = groupOf(suggestion);
      lines.push(colors.bold(colors.underline(inertLine(group))), '');
    }
    lines.push(...renderSuggestion(suggestion), '');
  }
  lines.push(
    `${count(suggestions.length, 'open suggestion')}. Use "accept" or "reject" with their ids, or with --all.`,
  );
  return lines.join('\n');
}

export function renderLore(entries: LoreEntry[]): string {
  if (entries.length === 0)
    return 'The lore has no entries yet. Use "scan" to have the Archivist suggest some.';
  const groups = ENTRY_TYPES.map((type) => ({
    type,
    members: entries.filter((entry) => entry.type === type),
  }));
  return groups
    .filter(({ members }) => members.length > 0)
    .map(({ type, members }) => [
      colors.bold(colors.underline(GROUP_TITLES[type])),
      ...members.flatMap(renderEntry),
    ])
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

function renderEntry({ name, aliases, fields, mentions }: LoreEntry): string[] {
  const also = aliases.length > 0 ? ` (${inertLine(aliases.join(', '))})` : '';
  return [
    `  ${colors.bold(inertLine(name))}${also}  ${colors.dim(count(mentions, 'mention'))}`,
    ...Object.entries(fields).map(([key, value]) => `      ${inertLine(`${key}: ${value}`)}`),
  ];
}

function groupOf({ subject, file }: Suggestion): string {
  if (!subject) return file;
  return subject.fresh
    ? 'Just written'
    : GROUP_TITLES[ENTRY_TYPES.find((type) => type === subject.type) ?? 'other'];
}

function renderSuggestion({
  id,
  reason,
  author,
  file,
  state,
  subject,
  evidence,
  hunks,
}: Suggestion): string[] {
  const about = [subject && count(subject.mentions, 'mention'), author].filter(Boolean).join(' · ');
  // A new entry quotes its own evidence, which need not be printed twice.
  const unquoted = evidence.filter(({ quote }) => !hunks.some(({ after }) => after.includes(quote)));
  return [
    `${colors.yellow(id)}  ${colors.bold(inertLine(reason))}  ${colors.dim(inertLine(about))}`,
    ...(state === 'stale'
      ? [colors.red('    Stale: its passage has changed, so it can only be rejected.')]
      : []),
    ...hunks.flatMap((hunk) => [
      colors.cyan(`    ${inertLine(file)}:${hunk.line}${hunks.length > 1 ? `, change ${hunk.id}` : ''}`),
      ...renderHunk(hunk, subject?.change === 'new').map((line) => `    ${line}`),
    ]),
    ...unquoted.map(({ quote, chapter }) =>
      colors.dim(`    Evidence: ${inertLine(quote)}${chapter ? ` (${inertLine(chapter)})` : ''}`),
    ),
  ];
}

function renderHunk({ before, after, editable, parts, lead, trail }: Hunk, isEntry: boolean): string[] {
  const marked = (sign: string, text: string, paint: (line: string) => string) =>
    inert(text.trim())
      .split('\n')
      .filter((line) => line !== '')
      .map((line) => paint(`${sign} ${line}`));
  const isBlock = (text: string) => text.startsWith('\n') || text.endsWith('\n');
  if (before === '' && (isEntry || isBlock(after))) return marked('+', editable, colors.green);
  if (after === '' && isBlock(before)) return marked('-', before, colors.red);
  return (colors.dim(inert(lead)) + parts.map(renderPart).join('') + colors.dim(inert(trail))).split('\n');
}

/** Without colour, the marks of `git diff --word-diff`. */
export function renderPart({ kind, text }: DiffPart): string {
  const words = inert(text);
  if (kind === 'same') return words;
  if (!colors.isColorSupported) return kind === 'added' ? `{+${words}+}` : `[-${words}-]`;
  return kind === 'added' ? colors.green(words) : colors.red(colors.strikethrough(words));
}
