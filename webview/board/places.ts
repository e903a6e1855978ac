// Places between cards, and the ways from one to the next.
import type { Card, Column } from '../../src/board/board';

export interface Place {
  column: string;
  /** Absent at the end of the column. */
  before?: string;
}

export function findCard(columns: Column[], id: string): { card: Card; place: Place } | undefined {
  for (const { id: column, cards } of columns) {
    const at = cards.findIndex((card) => card.id === id);
    const card = cards[at];
    if (card) return { card, place: { column, before: cards[at + 1]?.id } };
  }
  return undefined;
}

export function isSamePlace(one: Place | undefined, other: Place | undefined): boolean {
  return one?.column === other?.column && one?.before === other?.before;
}

const othersIn = ({ cards }: Column, id: string): Card[] => cards.filter((card) => card.id !== id);

function positionAmong(cards: Card[], { before }: Place): number {
  const at = cards.findIndex(({ id }) => id === before);
  return at < 0 ? cards.length : at;
}

export function withCardAt(columns: Column[], id: string, place: Place): Column[] {
  const card = findCard(columns, id)?.card;
  if (!card || !columns.some((column) => column.id === place.column)) return columns;
  return columns.map((column) => {
    const cards = othersIn(column, id);
    if (column.id === place.column) cards.splice(positionAmong(cards, place), 0, card);
    return { ...column, cards };
  });
}

/** Across, then down. */
export const STEPS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
  PageUp: [0, -10],
  PageDown: [0, 10],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

const within = (value: number, most: number): number => Math.max(0, Math.min(value, most));

/** Where a key takes a card that is being carried. */
export function stepFrom(
  columns: Column[],
  id: string,
  place: Place,
  [across, down]: [number, number],
): Place {
  const at = columns.findIndex((column) => column.id === place.column);
  const [from, to] = [columns[at], columns[within(at + across, columns.length - 1)]];
  if (!from || !to) return place;
  const cards = othersIn(to, id);
  const position = within(positionAmong(othersIn(from, id), place) + down, cards.length);
  return { column: to.id, before: cards[position]?.id };
}

/** The card to which a key leads. Empty columns are passed over. */
export function cardBeside(
  columns: Column[],
  id: string,
  [across, down]: [number, number],
): Card | undefined {
  const filled = columns.filter(({ cards }) => cards.length > 0);
  const at = filled.findIndex(({ cards }) => cards.some((card) => card.id === id));
  const position = filled[at]?.cards.findIndex((card) => card.id === id) ?? 0;
  const cards = filled[within(at + across, filled.length - 1)]?.cards ?? [];
  return cards[within(position + down, cards.length - 1)];
}

export function describePlace(columns: Column[], id: string, place: Place): string {
  const column = columns.find((each) => each.id === place.column);
  const cards = column ? othersIn(column, id) : [];
  return `${column?.title ?? place.column}, ${positionAmong(cards, place) + 1} of ${cards.length + 1}`;
}

/** The place under the pointer, which is in a column if it is anywhere above or below it on the board. */
export function placeAt(x: number, y: number, id: string): Place | undefined {
  if (y < 0 || y > innerHeight) return undefined;
  const column = [...document.querySelectorAll<HTMLElement>('[data-column]')].find((each) => {
    const { left, right } = each.getBoundingClientRect();
    return x >= left - 6 && x <= right + 6;
  });
  if (column?.dataset.column === undefined) return undefined;
  const before = [...column.querySelectorAll<HTMLElement>('[data-card]')].find((card) => {
    const { top, height } = card.getBoundingClientRect();
    return card.dataset.card !== id && y < top + height / 2;
  });
  return { column: column.dataset.column, before: before?.dataset.card ?? column.dataset.next };
}
