import { z } from 'zod';
import type { Entry } from '../../lore/entry';
import { nameKey } from '../../lore/names';
import { outlineOf } from '../../lore/outline';
import { readLore } from '../../lore/read-lore';
import type { Range } from '../../markdown/splices';
import { clip, firstPart, linesOf, numberedLines } from '../context/excerpt';
import { headline } from '../context/lore-pieces';
import { unreadable, type VisibleFile } from '../context/reading';
import { markSeen, type Seen } from '../context/seen';
import { sourceOf, visibleLore, type VisibleLore } from '../context/visible-lore';
import { countInput, readInput } from './arguments';
import { pageOf } from './page';
import { answer, type Tool } from './tool';

const MOST = { names: 300, entries: 5, sources: 3 };
const LONGEST = 3000;

export const lookupLore: Tool = async (input, { story, seen }) => {
  const { name, skip = 0 } = readInput(input, { name: z.string().optional(), skip: countInput.optional() });
  const lore = await visibleLore(story);
  const notRead = unreadable(lore.problems);
  if (lore.entries.length === 0) return answer('The story bible has no entries yet.', ...notRead);
  if (name === undefined) return answer(...pageOf(lore.entries, skip, MOST.names, headline), ...notRead);
  const matches = entriesNamed(lore.entries, name);
  if (matches.length === 0) {
    return answer(
      'No entry has that name or alias. Leave "name" out to list them all, or use search.',
      ...notRead,
    );
  }
  return answer(...pageOf(matches, skip, MOST.entries, (entry) => describe(entry, lore, seen)), ...notRead);
};

/** The entries called exactly that, or else those with a name that holds it or is part of it, in whole words. */
function entriesNamed(entries: readonly Entry[], name: string): Entry[] {
  const wanted = nameKey(name.replace(/^\[\[|\]\]$/g, ''));
  const keysOf = (entry: Entry): string[] => [entry.name, ...entry.aliases].map(nameKey);
  const exact = entries.filter((entry) => keysOf(entry).includes(wanted));
  const holds = (whole: string, part: string): boolean => ` ${whole} `.includes(` ${part} `);
  return exact.length > 0
    ? exact
    : entries.filter((entry) => keysOf(entry).some((key) => holds(key, wanted) || holds(wanted, key)));
}

function describe(entry: Entry, { bible, notes }: VisibleLore, seen: Seen | undefined): string {
  const isIt = ({ name }: { name: string }): boolean => nameKey(name) === nameKey(entry.name);
  const sections = bible
    ? outlineOf(bible.visible.index)
        .entries.filter(({ topic }) => isIt(topic))
        .map(({ topic }) => excerpt(bible, topic, topic.path, seen))
    : [];
  const ownNotes = notes
    .filter((note) => readLore({ notes: [sourceOf(note)] }).some(isIt))
    .map((note) => excerpt(note, { from: 0, to: note.visible.text.length }, [], seen));
  const sources = [...sections, ...ownNotes].slice(0, MOST.sources);
  const fields = Object.entries(entry.fields).map(([key, value]) => `\n- ${key}: ${value}`);
  const written = sources.length > 0 ? sources : [`From ${entry.file}, which only the writer may change.`];
  return `${[headline(entry) + clip(fields.join(''), LONGEST), ...written].join('\n\n')}\n`;
}

function excerpt({ file, visible }: VisibleFile, range: Range, path: readonly string[], seen?: Seen): string {
  const shown = firstPart(visible.text, range, LONGEST);
  markSeen(seen, { file, visible }, shown);
  const section = path.length > 0 ? `, section ${JSON.stringify(path)}` : '';
  const rest =
    shown.to < range.to ? `\n[It goes on. Use read_section from line ${visible.lineAt(shown.to)}.]` : '';
  return `${file}${section}, ${linesOf(visible, shown)}:\n${numberedLines(visible, shown)}${rest}`;
}
