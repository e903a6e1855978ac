// An edit that names a section, and not its words, would undo what the writer typed there since the model read it.
import { LoreloomError } from '../../errors';
import type { Edit } from '../../markdown/edit';
import { lineEnd, lineStart, textOf } from '../../markdown/lines';
import { planEdits, type PlannedEdits } from '../../markdown/plan-edits';
import { findSection, sectionsOf, type Section } from '../../markdown/sections';
import type { Range } from '../../markdown/splices';
import { quoted } from '../../markdown/wording';
import { fingerprint } from '../../review/fingerprint';
import type { VisibleFile } from './reading';

/** By file: a fingerprint of each section as it was last shown, and of each line ever shown. Plain JSON. */
export type Seen = Record<string, Record<string, string>>;

const LINE = 'line:';

const lineKey = (line: string): string => LINE + fingerprint(line.trim()).slice(0, 10);

const keyOf = ({ path }: Section): string => JSON.stringify(path);

/** Records that `range` was shown, for every section that it lies in or reaches. */
export function markSeen(seen: Seen | undefined, { file, visible }: VisibleFile, range: Range): void {
  if (!seen) return;
  const sections = (seen[file] ??= {});
  for (const section of [findSection(visible.index, []), ...sectionsOf(visible.index)]) {
    const reached = section.from < Math.max(range.to, range.from + 1) && range.from <= section.to;
    if (reached) sections[keyOf(section)] = fingerprint(textOf(visible.text, section));
  }
  // A line that was cut short has another fingerprint than the whole one, and so does not count.
  for (const line of textOf(visible.text, range).split('\n')) sections[lineKey(line)] = '';
}

export function addSeen(seen: Seen, more: Seen): void {
  for (const [file, marks] of Object.entries(more)) seen[file] = { ...seen[file], ...marks };
}

/** What the agent has just changed itself is no news to it. The lines it has not read stay unread. */
export function forgetSections(seen: Seen, file: string): void {
  seen[file] = Object.fromEntries(Object.entries(seen[file] ?? {}).filter(([key]) => key.startsWith(LINE)));
}

/**
 * Whether the model has been shown every line that these edits would take words from. Throws `stale` if it has seen
 * only some of the text they replace: it then takes the part for the whole.
 */
export function checkLinesRead(seen: Seen, { file, visible }: VisibleFile, edits: Edit[]): boolean {
  const { text } = visible;
  let plan: PlannedEdits;
  try {
    plan = planEdits(visible.index, edits);
  } catch (error) {
    // Proposing says what is wrong with them.
    if (error instanceof LoreloomError) return false;
    throw error;
  }
  const linesOf = ({ from, to }: Range) =>
    text
      .slice(lineStart(text, from), lineEnd(text, to))
      .split('\n')
      .filter((line) => /[\p{L}\p{N}]/u.test(line) && !line.startsWith('#'));
  const isRead = (line: string) => seen[file]?.[lineKey(line)] !== undefined;
  const trimmed = ({ from, to }: Range): Range[] => {
    const removed = text.slice(from, to);
    const start = to - removed.trimStart().length;
    return start < to ? [{ from: start, to: from + removed.trimEnd().length }] : [];
  };
  const unread = plan.splices
    .flatMap(trimmed)
    .flatMap(linesOf)
    .find((line) => !isRead(line));
  if (unread === undefined) return true;
  if (!plan.targets.flatMap(linesOf).some(isRead)) return false;
  throw new LoreloomError(
    'stale',
    `That would remove text of ${file} that you have not read, starting ${quoted(unread)}, so nothing was proposed. ` +
      'Read the whole section with read_section, or change only your passage with replaceText.',
  );
}

/** Throws `stale` if the section that `path` names was shown and has changed since. */
export function checkSeen(seen: Seen, { file, visible }: VisibleFile, path: readonly string[]): void {
  let section: Section;
  try {
    section = findSection(visible.index, path);
  } catch (error) {
    // An earlier edit in the call may make the section. If none does, proposing says so.
    if (error instanceof LoreloomError) return;
    throw error;
  }
  const shown = seen[file]?.[keyOf(section)];
  if (shown === undefined || shown === fingerprint(textOf(visible.text, section))) return;
  throw new LoreloomError(
    'stale',
    `${path.length > 0 ? `${quoted(section.title)} in ` : ''}${file} has changed since you read it, so nothing was ` +
      'proposed. Read it again with read_section, and keep what the writer has changed.',
  );
}
