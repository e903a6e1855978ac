// What a briefing withheld, for the writer. No model is shown this.
import type { DroppedItem } from '../../knowledge/context/api';
import { isOutline } from '../../knowledge/context/plan';
import type { Withholding } from '../../knowledge/context/withholding';
import type { BookChapter } from '../../lore/book';
import { nameKey } from '../../lore/names';
import { unlessBroken } from './readable-book';
import type { Situation } from './situation';

const FILTERED = { reason: 'filter', why: 'Barred by the filter' } as const;

function chapterItems({ book, bounds, barredChapters }: Withholding): DroppedItem[] {
  const runs: { chapters: BookChapter[]; isLater: boolean }[] = [];
  for (const chapter of book.chapters) {
    const isLater = chapter.position > (bounds.horizon ?? Infinity);
    if (!isLater && !barredChapters.has(chapter.position)) continue;
    const last = runs.at(-1);
    if (last?.isLater === isLater && last.chapters.at(-1)?.position === chapter.position - 1)
      last.chapters.push(chapter);
    else runs.push({ chapters: [chapter], isLater });
  }
  return runs.map(({ chapters, isLater }) => ({
    kind: 'passage',
    name: [...new Set([chapters[0]?.label, chapters.at(-1)?.label])].join(' to '),
    ...(isLater ? { reason: 'later', why: 'Later in the book' } : FILTERED),
  }));
}

function loreItems(withholding: Withholding, { lore }: Situation): DroppedItem[] {
  const { book, laterEntries } = withholding;
  const known = new Set(lore.entries.map(({ name }) => nameKey(name)));
  const arriving = new Set(laterEntries);
  const later = new Map(book.lore.map((source) => [source.file, withholding.later(source)]));
  return book.entries.flatMap((entry): DroppedItem[] => {
    const item = { kind: 'lore', name: entry.name, file: entry.file } as const;
    if (arriving.has(entry)) return [{ ...item, reason: 'later', why: 'First appears later' }];
    const count = entry.places.flatMap(
      ({ file, from, to }) => later.get(file)?.filter((range) => range.from < to && from < range.to) ?? [],
    ).length;
    if (count === 0)
      return known.has(nameKey(entry.name)) || !withholding.bounds.filter ? [] : [{ ...item, ...FILTERED }];
    return [
      {
        ...item,
        reason: 'later',
        why: `${count === 1 ? 'A fact or quotation' : `${count} facts or quotations`} from later`,
      },
    ];
  });
}

async function fileItems(withholding: Withholding, { view }: Situation): Promise<DroppedItem[]> {
  const items: DroppedItem[] = [];
  for (const { file } of view.whole.files().filter(({ role }) => role === 'other')) {
    const standing = (['memory', 'themes'] as const).find((kind) => file.toLowerCase() === `${kind}.md`);
    const kind = isOutline(file) ? 'outline' : standing;
    if (withholding.hides(file)) items.push({ kind: kind ?? 'passage', name: file, file, ...FILTERED });
    else if (kind) {
      const source = await unlessBroken(view.read(file));
      const why = 'What it says of later chapters';
      if (source && withholding.later(source).length > 0)
        items.push({ kind, name: file, file, reason: 'later', why });
    }
  }
  return items;
}

export async function withheldItems(situation: Situation): Promise<DroppedItem[]> {
  const { withholding } = situation.view;
  const unread = situation.problems.map((why): DroppedItem => ({
    kind: 'lore',
    name: 'A file that cannot be read',
    reason: 'unreadable',
    why,
  }));
  if (!withholding) return unread;
  return [
    ...unread,
    ...chapterItems(withholding),
    ...(await fileItems(withholding, situation)),
    ...loreItems(withholding, situation),
  ];
}
