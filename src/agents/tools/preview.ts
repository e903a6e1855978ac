import { LoreloomError } from '../../errors';
import { VisibleText } from '../../markdown/around-notes';
import type { BlockIndex } from '../../markdown/block-index';
import { findSection } from '../../markdown/sections';
import type { DiffPart } from '../../review/suggestion';
import { clip, wholeCharacter, withoutLineNumbers } from '../context/excerpt';
import { manuscriptOf } from '../context/reading';
import type { EditPreview } from '../run';
import type { StoryAccess } from '../story-access';
import { asPath, isRecord } from './arguments';
import { growingDiff } from './growing-diff';
import { readLooseJson, type LooseJson } from './loose-json';

/** The latest edits are shown, and of each the latest characters. */
const MOST_EDITS = 12;
const LONGEST = 24_000;
const LONGEST_ENDING = 6000;
const LISTING_LIFE_MS = 5000;
const MOST_BODIES = 64;

/** A section's visible text, and what tells that it still stands after the writer has typed elsewhere. */
interface Body {
  text: string;
  /** The last version of the file in which it was found. */
  index: WeakRef<BlockIndex>;
  /** The real text from its heading to a little past its end. */
  source: string;
  endsFile: boolean;
}

const manuscripts = new WeakMap<StoryAccess, { file: string; until: number }>();
const bodies = new WeakMap<StoryAccess, Map<string, Body>>();

/** The word diff of `propose_edit` arguments that are still streaming. It is for show, and checks nothing. */
export async function previewOf(partialInput: string, story: StoryAccess): Promise<EditPreview[]> {
  const outer = readLooseJson(partialInput);
  if (!isRecord(outer.value)) return [];
  const { edits, file: shared } = outer.value;
  const { value, open } = typeof edits === 'string' ? readLooseJson(edits) : { ...outer, value: edits };
  const records = (Array.isArray(value) ? (value as unknown[]) : [value]).filter(isRecord);

  const previews: EditPreview[] = [];
  let room = LONGEST;
  for (const edit of records.slice(-MOST_EDITS).reverse()) {
    const named = [open.get(edit) === 'file' ? '' : edit.file, shared].map(textIn).find(Boolean);
    const file = named ?? soleManuscript(story);
    const parts = latest(await partsOf(edit, open, file, story), room);
    if (parts.length > 0) previews.unshift({ file: clip(file, 300), parts });
    room -= parts.reduce((sum, { text }) => sum + text.length, 0);
    if (room <= 0) break;
  }
  return previews;
}

/** Listing the files walks the folder, which is too much to do for every few streamed words. */
function soleManuscript(story: StoryAccess): string {
  const known = manuscripts.get(story);
  if (known && Date.now() < known.until) return known.file;
  const [first = '', another] = manuscriptOf(story);
  const file = another === undefined ? first : '';
  manuscripts.set(story, { file, until: Date.now() + LISTING_LIFE_MS });
  return file;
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
    const { index } = await story.read(file);
    const known = bodies.get(story) ?? new Map<string, Body>();
    bodies.set(story, known);
    const key = JSON.stringify([file, path]);
    const last = known.get(key);
    if (last?.index.deref() === index) return last.text;
    if (known.size >= MOST_BODIES) known.clear();
    const stands =
      last && (last.endsFile ? index.text.endsWith(last.source) : index.text.includes(last.source));
    const body = stands ? last : readBody(VisibleText.of(index), path.map(textIn));
    known.set(key, { ...body, index: new WeakRef(index) });
    return body.text;
  } catch (error) {
    if (error instanceof LoreloomError) return '';
    throw error;
  }
}

function readBody(visible: VisibleText, path: readonly string[]): Omit<Body, 'index'> {
  const { from, heading, to } = findSection(visible.index, path);
  const real = visible.real.text;
  const end = visible.toReal(to, 'right') + 40;
  return {
    text: visible.text.slice(heading.to, to).trim(),
    source: real.slice(visible.toReal(from, 'left'), end),
    endsFile: end >= real.length,
  };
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
