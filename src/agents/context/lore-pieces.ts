// The lore of those who are in the scene or the request, and of those close to them.
import { castOf, circleOf, type Member, type Witness } from '../../knowledge/context/cast';
import { textPiece, type Piece } from '../../knowledge/context/fit';
import { Book } from '../../lore/book';
import type { Entry } from '../../lore/entry';
import { textOf } from '../../markdown/lines';
import { lastStartingBy } from '../../markdown/splices';
import { clipLine, numberedLines } from './excerpt';
import type { VisibleFile } from './reading';
import { currentPlan, wordsAt, type Situation } from './situation';
import { sourceOf } from './visible-lore';

/** In tokens. */
const SIZE = { lore: { brief: 120, most: 1500 }, relation: { brief: 90, most: 400 } };
/** How far from the cursor, in characters, a scene with no break is taken to reach. */
const REACH = { before: 8000, after: 3000 };
const LONGEST_SOURCE = 8000;

export function headline({ name, type, aliases }: Entry): string {
  return clipLine(`${name} (${type})${aliases.length > 0 ? `, also ${aliases.join(', ')}` : ''}`, 300);
}

/** The scene at the cursor, or all those that a selection reaches, and the one before. */
function scenesAt({ book, found, view }: Situation): { scene?: Witness; previous?: Witness } {
  if (!found) return {};
  const { file, from, to } = found.place;
  const known = book.scenes.filter(
    ({ chapter }) => chapter <= found.chapter.position && view.withholding?.knows(chapter) !== false,
  );
  const own = known.filter((scene) => scene.file === file);
  const [first, last] = [
    own[Math.max(0, lastStartingBy(own, from))],
    own[lastStartingBy(own, Math.max(from, to - 1))],
  ];
  if (!first || !last) return {};
  const start = Math.max(first.from, from - REACH.before);
  const text = wordsAt(book, { file, from: start, to: Math.min(last.to, to + REACH.after) });
  const isUnwritten = found.position > found.chapter.position;
  const earlier = isUnwritten ? last : known[known.indexOf(first) - 1];
  const ending =
    earlier && wordsAt(book, { ...earlier, from: Math.max(earlier.from, earlier.to - REACH.after) });
  return {
    scene: isUnwritten ? undefined : { text, at: (from + to) / 2 - start, why: 'In the scene' },
    previous:
      ending === undefined ? undefined : { text: ending, at: ending.length, why: 'In the scene before' },
  };
}

function pieceOf(
  kind: keyof typeof SIZE,
  { entry, why }: Member,
  files: ReadonlyMap<string, VisibleFile>,
): Piece {
  const written = entry.places.flatMap(({ file, from, to }) => {
    const visible = files.get(file)?.visible;
    const range = { from, to: Math.min(to, from + LONGEST_SOURCE) };
    return visible ? { line: visible.lineAt(from), text: `${file}:\n${numberedLines(visible, range)}` } : [];
  });
  const fields = Object.entries(entry.fields).map(([key, value]) => `- ${key}: ${value}`);
  const sources = written.map(({ text }) => text);
  const title = `### ${headline(entry)}`;
  // A sheet has no lines to show. In an entry that is cut short, the facts come before the prose.
  const gist = [title, ...fields, ...sources].join('\n');
  const text = written.length < entry.places.length ? gist : [title, ...sources].join('\n');
  const item = { kind, name: entry.name, file: entry.file, line: written[0]?.line, why };
  return textPiece(item, text, { ...SIZE[kind], gist });
}

export function lorePieces(situation: Situation): { cast: Piece[]; circle: Piece[] } {
  const { view, book, lore, outline } = situation;
  const files = [...(lore.bible ? [lore.bible] : []), ...lore.notes];
  const known = new Book({ manuscript: book.manuscript, lore: files.map(sourceOf), entries: lore.entries });
  const { scene, previous } = scenesAt(situation);
  const planned = currentPlan(situation).map((part) => textOf(outline?.visible.text ?? '', part));
  const isPeopled = scene !== undefined && known.matcher.inText(scene.text).length > 0;
  const witnesses = [
    { text: view.focus?.asked ?? '', why: 'Named in the request' },
    scene,
    { text: planned.join('\n'), why: 'In the outline of this chapter' },
    isPeopled ? undefined : previous,
  ];
  const cast = castOf(
    known,
    witnesses.filter((witness) => witness !== undefined),
  );
  const byName = new Map(files.map((file) => [file.file, file]));
  return {
    cast: cast.map((member) => pieceOf('lore', member, byName)),
    circle: circleOf(known, cast).map((member) => pieceOf('relation', member, byName)),
  };
}
