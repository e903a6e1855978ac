// An edit that names a section, and not its words, would undo what the writer typed there since the model read it.
import { LoreloomError } from '../../errors';
import { textOf } from '../../markdown/lines';
import { findSection, sectionsOf, type Section } from '../../markdown/sections';
import type { Range } from '../../markdown/splices';
import { quoted } from '../../markdown/wording';
import { fingerprint } from '../../review/fingerprint';
import type { VisibleFile } from './reading';

/** A fingerprint of each section as one run last saw it, by file and then by path. Plain JSON; it starts as `{}`. */
export type Seen = Record<string, Record<string, string>>;

const keyOf = ({ path }: Section): string => JSON.stringify(path);

/** Records that `range` was shown, for every section that it lies in or reaches. */
export function markSeen(seen: Seen | undefined, { file, visible }: VisibleFile, range: Range): void {
  if (!seen) return;
  const sections = (seen[file] ??= {});
  for (const section of [findSection(visible.index, []), ...sectionsOf(visible.index)]) {
    const reached = section.from < Math.max(range.to, range.from + 1) && range.from <= section.to;
    if (reached) sections[keyOf(section)] = fingerprint(textOf(visible.text, section));
  }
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
