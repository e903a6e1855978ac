// Lets a model add to a group of LORE.md by its usual name, whatever the file calls it and whether or not it exists.
import { inFile } from '../../errors';
import { isBible } from '../../lore/lore-files';
import { plainName } from '../../lore/description';
import { nameKey } from '../../lore/names';
import { typeNamedBy } from '../../lore/type-words';
import { planAroundNotes } from '../../markdown/around-notes';
import { BlockIndex } from '../../markdown/block-index';
import { trimBlankLines } from '../../markdown/blocks';
import type { Edit } from '../../markdown/edit';
import { foldName, sectionsOf } from '../../markdown/sections';
import type { StoryView } from '../context/story-view';
import { visibleLore } from '../context/visible-lore';
import type { ProposedEntry } from '../story-access';
import type { Candidate, QuotedEdit } from './edit-input';

export interface NewEntry {
  name: string;
  /** The heading that the model named. */
  group: string;
  markdown: string;
}

/** The entry that an edit adds, if it appends a heading to a group of LORE.md. */
export function newEntryOf(edit: Edit): NewEntry | undefined {
  if (edit.op !== 'appendToSection' || !isBible(edit.file ?? '')) return undefined;
  const group = edit.section.at(-1) ?? '';
  const type = typeNamedBy(group);
  // "History" under a character is an aspect of that character, and not the group of events.
  const isNested = edit.section
    .slice(0, -1)
    .some((title) => typeNamedBy(title) && !/lore|world/i.test(title));
  const name = plainName(BlockIndex.of(edit.markdown).blocks[0]?.heading?.title ?? '');
  return type && !isNested && name !== '' ? { name, group, markdown: edit.markdown } : undefined;
}

/** One edit for each entry, so that each stands or falls by its own evidence. */
export function splitEntries({ edit, quote }: QuotedEdit): QuotedEdit[] {
  const entry = newEntryOf(edit);
  if (!entry || edit.op !== 'appendToSection') return [{ edit, quote }];
  const headings = sectionsOf(BlockIndex.of(entry.markdown));
  const repeatsGroup = foldName(entry.name) === foldName(entry.group) && headings.length > 1;
  const own = headings.slice(Number(repeatsGroup));
  const starts = own.filter(({ depth }) => depth <= (own[0]?.depth ?? 0));
  return starts.map(({ from }, position) => ({
    edit: { ...edit, markdown: trimBlankLines(entry.markdown.slice(from, starts[position + 1]?.from)) },
    quote: position === 0 ? quote : undefined,
  }));
}

/** Sorts new entries from edits. An edit to an entry that the same call adds becomes part of that entry. */
export async function separateEntries(
  candidates: readonly Candidate[],
  story: StoryView,
  dropped: string[],
): Promise<{ edits: Candidate[]; entries: ProposedEntry[] }> {
  const lore = candidates.some(({ edit }) => newEntryOf(edit)) ? (await visibleLore(story)).entries : [];
  const homes = new Map(lore.map(({ name, file }) => [nameKey(name), file]));
  const entries = new Map<string, ProposedEntry>();
  const edits: Candidate[] = [];
  for (const candidate of candidates) {
    const { edit, evidence, label } = candidate;
    const { file = '' } = edit;
    const entry = newEntryOf(edit);
    if (!entry) {
      if (!amend(entries, candidate)) edits.push(candidate);
      continue;
    }
    const key = nameKey(entry.name);
    const home = homes.get(key) ?? entries.get(key)?.file;
    if (home === undefined && story.withholdsEntry(entry.name)) {
      dropped.push(`${label}: the writer has reserved that name. Leave it to them.`);
    } else if (home === undefined) {
      const markdown = edited('', { op: 'appendToSection', file, section: [], markdown: entry.markdown });
      entries.set(key, { ...entry, file, markdown, evidence });
    } else dropped.push(`${label}: ${home} has that entry already. Add facts to it with setField.`);
  }
  return { edits, entries: [...entries.values()] };
}

/** Makes the edit in the new entry that its section names. False if it names none. */
function amend(entries: ReadonlyMap<string, ProposedEntry>, { edit, evidence }: Candidate): boolean {
  if (!('section' in edit) || ['renameHeading', 'removeSection', 'moveSection'].includes(edit.op))
    return false;
  const section = edit.section ?? [];
  const at = section.findIndex((title) => entries.has(nameKey(title)));
  const entry = entries.get(nameKey(section[at] ?? ''));
  if (!entry || entry.file !== edit.file) return false;
  entry.markdown = edited(entry.markdown, { ...edit, section: section.slice(at) });
  entry.evidence = [...entry.evidence, ...evidence];
  return true;
}

/** An entry is held to the rules of any edit: no private note, no placeholder, no fence left open. */
function edited(markdown: string, edit: Edit): string {
  const { index } = inFile(edit.file ?? '', () => planAroundNotes(BlockIndex.of(markdown), [edit]));
  return trimBlankLines(index.text);
}
