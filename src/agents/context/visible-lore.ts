// The story bible as a model may know it. It is read from the visible text, since a note can span several fields.
import { parseTree, type Node } from 'jsonc-parser';
import { LoreloomError } from '../../errors';
import { joined } from '../../knowledge/context/as-of';
import { isBible } from '../../lore/lore-files';
import type { Entry, SourceFile } from '../../lore/entry';
import { readLore } from '../../lore/read-lore';
import { readSheets, type Sheets } from '../../lore/read-sheets';
import { withoutNotes } from '../../markdown/around-notes';
import { privateRanges } from '../../markdown/private-notes';
import { applySplices, type Range } from '../../markdown/splices';
import type { StoryAccess } from '../story-access';
import { readEach, type VisibleFile } from './reading';

export interface VisibleLore {
  entries: Entry[];
  /** LORE.md. */
  bible?: VisibleFile;
  notes: VisibleFile[];
  problems: string[];
}

export const sourceOf = ({ file, visible }: VisibleFile): SourceFile => ({ file, index: visible.index });

export async function visibleLore(story: StoryAccess): Promise<VisibleLore> {
  const names = story
    .files()
    .flatMap(({ file, role }) => (role === 'lore' && !/\.json$/i.test(file) ? [file] : []));
  const { files, problems } = await readEach(story, names);
  const bible = files.find(({ file }) => isBible(file));
  const notes = files.filter((file) => file !== bible);
  let sheets: Sheets | undefined;
  try {
    const source = await story.readOptional('CHARACTERS.json');
    sheets = source && visibleSheets({ file: source.file, text: source.index.text }, story.withheld(source));
  } catch (error) {
    if (!(error instanceof LoreloomError)) throw error;
    problems.push(error.message);
  }
  const entries = readLore({ bible: bible && sourceOf(bible), notes: notes.map(sourceOf), sheets });
  return { entries, bible, notes, problems };
}

/** The sheets with no note and nothing withheld left in any key or value. A character whose name is in a note is left out. */
function visibleSheets(sheets: Sheets, withheld: readonly Range[]): Sheets {
  // This throws for a broken file, with a line number that still holds.
  readSheets(sheets);
  const notes = joined([...privateRanges(sheets.text), ...withheld]);
  const isNamed = (sheet: unknown): boolean =>
    Object.entries(sheet ?? {}).some(
      ([key, value]) => key.toLowerCase() === 'name' && typeof value === 'string' && value.trim() !== '',
    );
  const root = parseTree(sheets.text, [], { allowTrailingComma: true });
  const kept = (root?.children ?? []).map((sheet) => visibleValue(sheets.text, notes, sheet)).filter(isNamed);
  return { file: sheets.file, text: JSON.stringify(kept) };
}

function visibleValue(text: string, notes: readonly Range[], node: Node): unknown {
  const inner = (child: Node | undefined): unknown => child && visibleValue(text, notes, child);
  const children = node.children ?? [];
  if (node.type === 'array') return children.map(inner);
  if (node.type === 'object') {
    const pairs = children.map(
      ({ children: [key, value] = [] }) => [String(inner(key)).trim(), inner(value)] as const,
    );
    return Object.fromEntries(pairs.filter(([key]) => key !== ''));
  }
  const quote = Number(node.type === 'string');
  const [from, to] = [node.offset + quote, node.offset + node.length - quote];
  const cuts = notes
    .filter((note) => note.from < to && note.to > from)
    .map((note) => ({
      from: Math.max(note.from, from) - from,
      to: Math.min(note.to, to) - from,
      insert: '',
    }));
  const source = applySplices(text.slice(from, to), cuts);
  if (node.type !== 'string') return source === 'null' ? '' : source;
  // Marks may also be written as escapes, which show only once the string is decoded.
  return withoutNotes(String(parseTree(`"${source}"`)?.value ?? ''));
}
