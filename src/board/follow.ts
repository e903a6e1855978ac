// Which card is which, after the file was changed by typing or by another program.
import { WORD } from '../markdown/diff';
import { groupsOf, type PlacedBoard, type PlacedCard, type PlacedColumn } from './read-board';

/** From the strongest evidence to the weakest. */
const LIKENESSES: ((card: PlacedCard) => unknown[])[] = [
  ({ source, column, previous }) => [source, column.id, previous?.key],
  ({ source, column }) => [source, column.id],
  ({ key, column }) => [key, column.id],
  ({ source }) => [source],
  ({ key }) => [key],
];

/** Gives the card that an older one has become. One that could be either of two has become neither. */
export function followCards(
  before: PlacedBoard,
  now: PlacedBoard,
): (card: PlacedCard) => PlacedCard | undefined {
  const became = new Map<PlacedCard, PlacedCard>();
  const [gone, fresh] = [new Set(before.cards), new Set(now.cards)];
  for (const likeness of LIKENESSES) {
    const keyOf = (card: PlacedCard) => JSON.stringify(likeness(card));
    const candidates = groupsOf(fresh, keyOf);
    for (const [key, olds] of groupsOf(gone, keyOf)) {
      const news = candidates.get(key) ?? [];
      if (news.length !== olds.length) continue;
      olds.forEach((old, at) => {
        const card = news[at] as PlacedCard;
        became.set(old, card);
        gone.delete(old);
        fresh.delete(card);
      });
    }
  }
  const reworded = (old: PlacedCard) => {
    const isAlike = (one: PlacedCard, other: PlacedCard) => isSameTask(one.face.text, other.face.text);
    const inItsPlace = [...fresh].find(
      ({ column, previous }) =>
        column.id === old.column.id &&
        (old.previous ? previous && previous === became.get(old.previous) : !previous),
    );
    const [alike, ...others] = [...fresh].filter((card) => isAlike(old, card));
    if (!alike) return gone.size === 1 ? inItsPlace : undefined;
    const hasRival = others.length > 0 || [...gone].some((other) => other !== old && isAlike(other, alike));
    if (!hasRival) return alike;
    return gone.size === fresh.size && inItsPlace && isAlike(old, inItsPlace) ? inItsPlace : undefined;
  };
  return (card) => became.get(card) ?? reworded(card);
}

/** The column of that id, or the one that has taken its place under a new name. */
export function followColumn(before: PlacedBoard, now: PlacedBoard, id: string): PlacedColumn | undefined {
  const same = now.columns.find((column) => column.id === id);
  if (same || before.columns.length !== now.columns.length) return same;
  const renamed = now.columns[before.columns.findIndex((column) => column.id === id)];
  return before.columns.some((column) => column.id === renamed?.id) ? undefined : renamed;
}

const WORDS = new RegExp(WORD, 'gu');

/** Whether more than half of the words of the shorter are in the other. */
export function isSameTask(one: string, other: string): boolean {
  const wordsOf = (text: string) =>
    new Set(
      text
        .toLowerCase()
        .match(WORDS)
        ?.filter((word) => /[\p{L}\p{N}]/u.test(word)),
    );
  const [ours, theirs] = [wordsOf(one), wordsOf(other)];
  const shared = [...ours].filter((word) => theirs.has(word)).length;
  return one === other || shared * 2 > Math.min(ours.size, theirs.size);
}
