// Focus moves only in answer to the writer's own key press, never because the suggestions changed.
import type { KeyboardEvent } from 'react';
import type { Press } from '../controls/button';

const TITLE = '.card-title';

function titles(): HTMLElement[] {
  return [...document.querySelectorAll<HTMLElement>(TITLE)];
}

/** Moves out of the enclosing `part`, which is about to go: to the next card, else the previous, else the top. */
export function focusPast({ element, byKeyboard }: Press, part: '.card' | '.group' | 'main'): void {
  const leaving = element.closest(part);
  if (!byKeyboard || !leaving) return;
  const others = titles().filter((title) => !leaving.contains(title));
  const next = others.find(
    (title) => leaving.compareDocumentPosition(title) & Node.DOCUMENT_POSITION_FOLLOWING,
  );
  (next ?? others.at(-1) ?? document.querySelector<HTMLElement>('.archivist-state'))?.focus();
}

/** Moves to the title of the enclosing card, which stays. */
export function focusCard({ element, byKeyboard }: Press): void {
  if (byKeyboard) element.closest('.card')?.querySelector<HTMLElement>(TITLE)?.focus();
}

/** The up and down arrows go from one card's title to another's. */
export function stepBetweenCards(event: KeyboardEvent<HTMLElement>): void {
  if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
  event.preventDefault();
  const all = titles();
  all[all.indexOf(event.currentTarget) + (event.key === 'ArrowDown' ? 1 : -1)]?.focus();
}
