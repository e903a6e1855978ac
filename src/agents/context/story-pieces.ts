// The writer's standing files, the outline, the chapters in brief, and passages found by search.
import briefingText from '../../../media/prompts/briefing.md';
import { textPiece, type Piece } from '../../knowledge/context/fit';
import { storySoFar, type Written } from '../../knowledge/context/story-so-far';
import type { SearchHit } from '../../knowledge/search-api';
import type { BookChapter } from '../../lore/book';
import { collapseSpaces } from '../../lore/names';
import { lineNumber, textOf } from '../../markdown/lines';
import { unlessBroken } from './readable-book';
import type { VisibleFile } from './reading';
import { currentPlan, wordsAt, type Situation } from './situation';
import { templatesIn } from './template';

const prompt = templatesIn(briefingText);

/** In tokens. */
const SIZE = {
  standing: { brief: 2200, most: 2200 },
  outline: { brief: 600, most: 2500 },
  passage: { brief: 650, most: 650 },
};
const SUMMARY_SHARE = 0.4;
const MOST_PASSAGES = 6;
/** In characters: what the opening message shows before the cursor, and what a search takes of it. */
const SHOWN_BEFORE = 3000;
const SOUGHT = 400;

const framed = (tag: string, file: string) => (text: string, isCut: boolean) =>
  prompt('file', { tag, file, text }) + (isCut ? `\n${prompt('cut', { file })}` : '');

export function standingPiece(kind: 'memory' | 'themes', source: VisibleFile | undefined): Piece[] {
  const text = source?.visible.text.trim();
  if (!source || !text) return [];
  const { file } = source;
  const [tag, why] =
    kind === 'memory' ? ['preferences', 'Your standing preferences'] : ['themes', 'What you intend'];
  return [
    textPiece({ kind, name: file, file, line: 1, why }, text, { ...SIZE.standing, frame: framed(tag, file) }),
  ];
}

/** The plan for this chapter, then the rest of what may be known, less what stands in for a summary. */
export function outlinePieces(situation: Situation): Piece[] {
  const { outline, book, view, here } = situation;
  if (!outline) return [];
  const { file, visible, parts } = outline;
  const current = currentPlan(situation);
  const isSummary = ({ isOwn, position }: (typeof parts)[number]): boolean => {
    const chapter = book.chapters[position];
    return (
      isOwn &&
      position !== here &&
      chapter !== undefined &&
      isTold(situation, chapter) &&
      !view.summaries.of(book, chapter)
    );
  };
  const general = [
    { from: 0, to: parts[0]?.from ?? visible.text.length },
    ...parts.filter((part) => !current.includes(part) && !isSummary(part)),
  ];
  const groups = [
    { ranges: current, why: 'The plan for this chapter' },
    { ranges: general, why: 'The rest of the plan' },
  ];
  return groups.flatMap(({ ranges, why }) => {
    const text = ranges
      .map((range) => textOf(visible.text, range).trim())
      .filter(Boolean)
      .join('\n\n');
    if (!/^[^#\s]/m.test(text) && ranges !== current && !text.includes('\n')) return [];
    const item = {
      kind: 'outline',
      name: file,
      file,
      line: visible.lineAt(ranges[0]?.from ?? 0),
      why,
    } as const;
    return text === '' ? [] : textPiece(item, text, { ...SIZE.outline, frame: framed('outline', file) });
  });
}

function isTold({ view }: Situation, chapter: BookChapter): boolean {
  return chapter.passages.length > 0 && view.withholding?.knows(chapter.position) !== false;
}

export function summaryPieces(situation: Situation, budget: number): Piece[] {
  const { view, book, found, here, outline } = situation;
  const chapters = book.chapters.flatMap((chapter): BookChapter[] => {
    if (!isTold(situation, chapter)) return [];
    if (chapter.position !== found?.position) return [chapter];
    const passages = chapter.passages.filter(
      ({ from, text }) => from + text.length < found.place.from - SHOWN_BEFORE,
    );
    const to = found.place.from;
    return passages.length > 0 ? [{ ...chapter, label: `Earlier in ${chapter.label}`, to, passages }] : [];
  });
  const written: Written = (chapter) => {
    if (chapter.position === found?.position) return undefined;
    const kept = view.summaries.of(book, chapter);
    if (kept !== undefined) return { text: collapseSpaces(kept), by: 'model' };
    const own = outline?.parts.filter(({ isOwn, position }) => isOwn && position === chapter.position) ?? [];
    const text = own.map((part) => textOf(outline?.visible.text ?? '', part)).join('\n');
    const words = collapseSpaces(
      text.replace(/^[ \t]*(?:#+|[-*+]|\d+[.)])[ \t]+/gm, '').replace(/(?<=[\p{L}\p{N}])\n/gu, '.\n'),
    );
    return words.length > chapter.title.length + 3 ? { text: words, by: 'outline' } : undefined;
  };
  return chapters.length > 0
    ? [storySoFar(book, chapters, { here, written, most: budget * SUMMARY_SHARE })]
    : [];
}

/** How a model cites a hit. Only a line of a text file can be opened from a citation. */
export function citationOf({ file, page }: SearchHit, line: number | undefined): string {
  if (page !== undefined) return `[${file}, page ${page}]`;
  return line === undefined ? `[${file}]` : `[${file}:${line}]`;
}

/** What the writer asked leads for an agent that only answers. For one that writes, the scene does. */
function queriesOf({ view, book, found }: Situation): string[] {
  const asked = view.focus?.asked.slice(-SOUGHT) ?? '';
  const place = found?.place;
  const start = place && Math.max(found.chapter.from, Math.min(place.from, place.to - SOUGHT));
  const scene =
    place && start !== undefined
      ? wordsAt(book, { ...place, from: start, to: Math.min(place.to, start + SOUGHT) })
      : '';
  const queries = view.agent.tools.includes('propose_edit') ? [`${scene} ${asked}`] : [asked, scene];
  // Quotation marks would make a phrase of the words between them.
  return queries.map((query) => query.replace(/["“”]/g, ' ').toWellFormed().trim()).filter(Boolean);
}

/** `told` are the entries that the briefing has in any case. */
export async function passagePieces(situation: Situation, told: readonly string[]): Promise<Piece[]> {
  const { view, book, found } = situation;
  const text = found && book.source(found.place.file)?.index.text;
  const lines =
    text &&
    [Math.max(0, found.place.from - SHOWN_BEFORE), found.chapter.to].map((at) => lineNumber(text, at));
  const [first = Infinity, last = Infinity] = lines || [];
  const isNews = ({ file, kind, line = 0, title, text: words }: SearchHit): boolean => {
    if (/^(?:memory|themes|outline)\.\w+$/i.test(file)) return false;
    if (kind === 'lore') return !found && !told.includes(title);
    return file !== found?.place.file || line + lineNumber(words, words.length) <= first || line >= last;
  };
  const hits: SearchHit[] = [];
  for (const query of queriesOf(situation)) {
    hits.push(
      ...((await unlessBroken(view.search({ query, limit: 3 * MOST_PASSAGES, byMeaning: false }))) ?? []),
    );
  }
  const distinct = new Map(hits.filter(isNews).map((hit) => [hit.file + hit.text, hit]));
  return [...distinct.values()].slice(0, MOST_PASSAGES).map((hit) => {
    const { file, line, title } = hit;
    const name = citationOf(hit, line).slice(1, -1);
    const why = `${collapseSpaces(title)}: shares words with ${found ? 'the scene or ' : ''}the request`;
    return textPiece(
      { kind: 'passage', name, file, line, why },
      `[${name}] (${collapseSpaces(title)})\n${hit.text}`,
      SIZE.passage,
    );
  });
}
