import { LoreloomError } from '../../errors';
import type { BlockIndex } from '../../markdown/block-index';
import { findSection } from '../../markdown/sections';
import type { DiffPart } from '../../review/suggestion';
import { clip, wholeCharacter, withoutLineNumbers } from '../context/excerpt';
import { manuscriptOf, readVisible } from '../context/reading';
import type { EditPreview } from '../run';
import type { StoryAccess } from '../story-access';
import { asPath, isRecord } from './arguments';
import { growingDiff } from './growing-diff';
import { readLooseJson, type LooseJson } from './loose-json';

/** The latest edits are shown, and of each the latest characters. */
const MOST_EDITS = 12;
const LONGEST = 24_000;
const LONGEST_ENDING = 6000;

const bodies = new WeakMap<BlockIndex, Map<string, string>>();

/** The word diff of `propose_edit` arguments that are still streaming. It is for show, and checks nothing. */
export async function previewOf(partialInput: string, story: StoryAccess): Promise<EditPreview[]> {
  const outer = readLooseJson(partialInput);
  if (!isRecord(outer.value)) return [];
  const { edits, file: shared } = outer.value;
  const { value, open } = typeof edits === 'string' ? readLooseJson(edits) : { ...outer, value: edits };
  const records = (Array.isArray(value) ? (value as unknown[]) : [value]).filter(isRecord);

  const previews: EditPreview[] = [];
  let room = LONGEST;
  let implied: string | undefined;
  for (const edit of records.slice(-MOST_EDITS).reverse()) {
    const named = [open.get(edit) === 'file' ? '' : edit.file, shared].map(textIn).find(Boolean);
    const file = named ?? (implied ??= soleManuscript(story));
    const parts = latest(await partsOf(edit, open, file, story), room);
    if (parts.length > 0) previews.unshift({ file: clip(file, 300), parts });
    room -= parts.reduce((sum, { text }) => sum + text.length, 0);
    if (room <= 0) break;
  }
  return previews;
}

function soleManuscript(story: StoryAccess): string {
  const [file = '', another] = manuscriptOf(story);
  return another === undefined ? file : '';
}

function textIn(value: unknown): string {
  return typeof value === 'string' ? withoutLineNumbers(value.replace(/[\ud800-\udbff]$/, '')) : '';
}

async function partsOf(
  edit: Record<string, unknown>,
  open: LooseJson['open'],
  file: string,
  story: StoryAccess,
) {
  const field = ['with', 'markdown', 'to', 'value'].find((name) => textIn(edit[name]) !== '');
  const fresh = field === undefined ? '' : textIn(edit[field]);
  const finished = !open.has(edit) || (field !== undefined && open.get(edit) !== field);
  const hasPath = open.get(edit) !== 'section';
  switch (edit.op ?? (field === 'with' ? 'replaceText' : undefined)) {
    case 'replaceText':
      // The model's own copy of the passage spares a search of the book.
      return growingDiff(textIn(edit.find), fresh, finished);
    case 'replaceSection':
    case 'removeSection':
      return growingDiff(hasPath ? await bodyOf(story, file, edit.section) : '', fresh, finished);
    case 'setField':
    case 'setFrontMatter':
      return growingDiff('', fresh && `${textIn(edit.key)}: ${fresh}`, true);
    case 'appendTableRow':
      return growingDiff('', Array.isArray(edit.cells) ? edit.cells.map(textIn).join(' | ') : '', true);
    default:
      return growingDiff('', fresh, true);
  }
}

/** The visible text under a heading. It is empty where the edit will fail, which the tool then reports. */
async function bodyOf(story: StoryAccess, file: string, section: unknown): Promise<string> {
  try {
    const path = asPath(section);
    if (file === '' || !Array.isArray(path)) return '';
    const { index } = (await readVisible(story, file)).visible;
    const known = bodies.get(index) ?? new Map<string, string>();
    bodies.set(index, known);
    const key = JSON.stringify(path);
    if (!known.has(key)) {
      // Set first, so that a section which is not there is looked for only once.
      known.set(key, '');
      const { heading, to } = findSection(index, path.map(textIn));
      known.set(key, index.text.slice(heading.to, to).trim());
    }
    return known.get(key) ?? '';
  } catch (error) {
    if (error instanceof LoreloomError) return '';
    throw error;
  }
}

/** The end of a diff within `room` characters, with no more than a glimpse of the old text that closes it. */
function latest(parts: readonly DiffPart[], room: number): DiffPart[] {
  const kept: DiffPart[] = [];
  for (const part of parts.toReversed()) {
    const text = kept.length === 0 && part.kind !== 'added' ? clip(part.text, LONGEST_ENDING) : part.text;
    if (text.length > room) {
      kept.push({ kind: part.kind, text: `…${text.slice(wholeCharacter(text, text.length - room))}` });
      break;
    }
    kept.push({ kind: part.kind, text });
    room -= text.length;
  }
  return kept.reverse();
}
