// The keyboard on a card: arrows lead from card to card, and carry the card once Space has picked it up.
import type { KeyboardEvent } from 'react';
import type { Column } from '../../src/board/board';
import type { BoardLink } from './board-link';
import { cardBeside, describePlace, findCard, isSamePlace, stepFrom, STEPS } from './places';

export const KEYS_HELP =
  'Arrow keys go from card to card. Space picks a card up, the arrows carry it, Space drops it and Escape puts it back. ' +
  'Enter rewords it and Delete removes it.';

export const rewordBox = (card: string): string => `reword ${card}`;

export function putBack(link: BoardLink): void {
  if (link.current().carry?.by === 'keyboard') link.set({ carry: undefined, announcement: 'Put back.' });
}

export function pressOnCard(link: BoardLink, columns: Column[], event: KeyboardEvent): void {
  const id = (event.target as HTMLElement).dataset.grip;
  const found = id === undefined ? undefined : findCard(columns, id);
  if (!found || event.ctrlKey || event.metaKey || event.altKey) return;
  const { card, place } = found;
  const { carry } = link.current();
  const step = STEPS[event.key];
  const wanted = { card: card.id };

  if (carry?.by === 'keyboard' && carry.card === card.id) {
    const isDrop = event.key === ' ' || event.key === 'Enter';
    if (step) {
      const next = stepFrom(columns, card.id, carry, step);
      link.set({
        carry: { ...carry, ...next },
        wanted,
        announcement: `${describePlace(columns, card.id, next)}.`,
      });
    } else if (isDrop && !isSamePlace(carry, place)) void link.drop(carry);
    else {
      putBack(link);
      link.set({ wanted });
    }
  } else if (step) link.set({ wanted: { card: cardBeside(columns, card.id, step)?.id ?? card.id } });
  else if (event.key === ' ') {
    const announcement = `Picked up ${card.text}. ${describePlace(columns, card.id, place)}.`;
    link.set({ carry: { ...place, card: card.id, by: 'keyboard' }, announcement });
  } else if (event.key === 'Enter' || event.key === 'F2') link.draft(rewordBox(card.id), card.wording);
  else if (event.key === 'Delete' && !event.repeat) void removeCard(link, columns, card.id);
  else return;
  event.preventDefault();
}

async function removeCard(link: BoardLink, columns: Column[], id: string): Promise<void> {
  const ways: [number, number][] = [
    [0, 1],
    [0, -1],
    [1, 0],
    [-1, 0],
  ];
  const next = ways.map((way) => cardBeside(columns, id, way)).find((card) => card?.id !== id);
  if ((await link.edit({ action: 'remove', card: id })) && next) link.set({ wanted: { card: next.id } });
}
