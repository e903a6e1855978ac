// Lets a model add to a group of LORE.md by its usual name, whatever the file calls it and whether or not it exists.
import { LoreloomError } from '../../errors';
import { plainName } from '../../lore/description';
import type { EntryType } from '../../lore/entry';
import { outlineOf } from '../../lore/outline';
import { placeEntry } from '../../lore/place-entry';
import { typeNamedBy } from '../../lore/type-words';
import { blockAt, BlockIndex } from '../../markdown/block-index';
import { trimBlankLines } from '../../markdown/blocks';
import type { Edit } from '../../markdown/edit';
import { textOf } from '../../markdown/lines';
import { planEdits } from '../../markdown/plan-edits';
import { foldName, sectionsOf } from '../../markdown/sections';
import { applySplices, type Splice } from '../../markdown/splices';
import { isBible } from '../context/visible-lore';
import type { QuotedEdit } from './edit-input';

export interface NewEntry {
  name: string;
  type: EntryType;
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
  return type && !isNested && name !== '' ? { name, type, group, markdown: edit.markdown } : undefined;
}

/** One edit for each entry, so that each stands or falls by its own evidence. */
export function splitEntries({ edit, quote }: QuotedEdit): QuotedEdit[] {
  const entry = newEntryOf(edit);
  if (!entry || edit.op !== 'appendToSection') return [{ edit, quote }];
  const headings = BlockIndex.of(entry.markdown).blocks.filter(({ heading }) => heading);
  const repeatsGroup = foldName(entry.name) === foldName(entry.group) && headings.length > 1;
  const own = headings.slice(Number(repeatsGroup));
  const starts = own.filter(({ heading }) => (heading?.depth ?? 0) <= (own[0]?.heading?.depth ?? 0));
  return starts.map(({ from }, position) => ({
    edit: { ...edit, markdown: trimBlankLines(entry.markdown.slice(from, starts[position + 1]?.from)) },
    quote: position === 0 ? quote : undefined,
  }));
}

/** The edit that puts an entry where it belongs in `bible`. Undefined if an entry of that name is there. */
export function editToAdd(bible: BlockIndex, entry: NewEntry, asked: Edit): Edit | undefined {
  const splice = placeEntry(bible, { group: entry.type, markdown: entry.markdown });
  if (!splice) return undefined;
  const groups = outlineOf(bible).groups.filter(({ type }) => type === entry.type);
  const choseAmongSeveral =
    groups.length > 1 && groups.some(({ name }) => foldName(name) === foldName(entry.group));
  return choseAmongSeveral ? asked : { ...editFor(bible, splice), file: asked.file };
}

/** An edit that makes an insertion of whole blocks, or adds them at the end if none can name the place. */
function editFor(bible: BlockIndex, splice: Splice): Edit {
  const markdown = trimBlankLines(splice.insert);
  const previous = blockAt(bible, bible.text.slice(0, splice.from).trimEnd().length);
  const ending = sectionsOf(bible).filter(({ to }) => to === previous?.to);
  const depth = BlockIndex.of(markdown).blocks[0]?.heading?.depth ?? 0;
  const candidates: Edit[] = [
    ...ending.filter((section) => section.depth < depth).reverse(),
    ...ending.filter((section) => section.depth >= depth),
  ].map(({ path }) => ({ op: 'appendToSection', section: path, markdown }));
  if (previous) candidates.push({ op: 'insertAfter', find: textOf(bible.text, previous), markdown });
  const wanted = applySplices(bible.text, [splice]);
  const fitting = candidates.find((edit) => afterEdit(bible, edit).text === wanted);
  return fitting ?? { op: 'appendToSection', section: [], markdown };
}

/** An edit that fails changes nothing here. It is reported when the edits are proposed. */
export function afterEdit(index: BlockIndex, edit: Edit): BlockIndex {
  try {
    return planEdits(index, [edit]).index;
  } catch (error) {
    if (error instanceof LoreloomError) return index;
    throw error;
  }
}
