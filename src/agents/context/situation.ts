// The story around a run's place, read once for a briefing.
import { findBookmark, type Found } from '../../knowledge/context/bookmark';
import { planOf, type PlanPart } from '../../knowledge/context/plan';
import type { Book } from '../../lore/book';
import type { Place } from '../../lore/entry';
import { blankOut } from '../../lore/prose';
import { textOf } from '../../markdown/lines';
import { notesOf } from '../../markdown/private-notes';
import type { Range } from '../../markdown/splices';
import { readEach, type VisibleFile } from './reading';
import type { StoryView } from './story-view';
import { visibleLore, type VisibleLore } from './visible-lore';

export interface Situation {
  view: StoryView;
  /** It holds what is withheld too. */
  book: Book;
  /** Undefined with no cursor, or with one in a chapter that the agent may not know. */
  found: Found | undefined;
  /** The position of the chapter being worked on. */
  here: number | undefined;
  lore: VisibleLore;
  /** The ranges of `parts` are in the visible text. */
  outline: (VisibleFile & { parts: PlanPart[] }) | undefined;
  memory: VisibleFile | undefined;
  themes: VisibleFile | undefined;
  problems: string[];
}

export async function situationOf(view: StoryView): Promise<Situation> {
  const book = await view.book();
  const lore = await visibleLore(view);
  const problems = [...lore.problems];
  const read = async (name: string): Promise<VisibleFile | undefined> => {
    const own = view.files().filter(({ file }) => file.toLowerCase().replace(/\.markdown$/, '.md') === name);
    const result = await readEach(
      view,
      own.slice(0, 1).map(({ file }) => file),
    );
    problems.push(...result.problems);
    return result.files[0];
  };
  const [memory, themes, plan] = [await read('memory.md'), await read('themes.md'), await read('outline.md')];
  const outline = plan && {
    ...plan,
    parts: planOf(book, { file: plan.file, index: plan.visible.real }).parts.map((part) => ({
      ...part,
      from: plan.visible.toVisible(part.from),
      to: plan.visible.toVisible(part.to),
    })),
  };
  const marked = view.focus?.at && findBookmark(book, view.focus.at);
  const found = marked && view.withholding?.knows(marked.chapter.position) !== false ? marked : undefined;
  const here = found?.position ?? view.withholding?.bounds.horizon;
  return { view, book, found, here, lore, outline, memory, themes, problems };
}

/** The words at a place of the manuscript, with spaces for its private notes. */
export function wordsAt(book: Book, place: Place): string {
  const index = book.source(place.file)?.index;
  if (!index) return '';
  const notes = notesOf(index).flatMap(({ from, to }): Range[] =>
    from < place.to && to > place.from
      ? [{ from: Math.max(from, place.from) - place.from, to: Math.min(to, place.to) - place.from }]
      : [],
  );
  return blankOut(textOf(index.text, place), notes, ' ');
}

/** The parts of the outline that plan the chapter at work, and the next if that may be what is written. */
export function currentPlan({ view, here, outline }: Situation): PlanPart[] {
  if (here === undefined || !outline) return [];
  const last = Math.max(here, Math.min(here + 1, view.withholding?.bounds.planned ?? here));
  return outline.parts.filter(({ position, from, to }) => position >= here && position <= last && from < to);
}
