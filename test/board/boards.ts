import { planEdit } from '../../src/board/plan-edit';
import { readBoard } from '../../src/board/read-board';
import { BlockIndex } from '../../src/markdown/block-index';
import { applySplices } from '../../src/markdown/splices';

export const read = (text) => readBoard(BlockIndex.of(text));

/** Each column as "Title: card, card". */
export const outline = ({ columns }) =>
  columns.map(({ id, cards }) => `${id}: ${cards.map((card) => (card.face ?? card).text).join(', ')}`.trim());

/** `card` and `before` are given by their words. */
export function edited(text, edit) {
  const board = read(text);
  const idOf = (words) => board.cards.find(({ face }) => face.text === words).id;
  const ids = {
    ...(edit.card && { card: idOf(edit.card) }),
    ...(edit.before && { before: idOf(edit.before) }),
  };
  return applySplices(text, planEdit(board, { ...edit, ...ids }).splices);
}

export const moved = (text, card, column, before?) => edited(text, { action: 'move', card, column, before });

export const SETTINGS = '%% kanban:settings\n```\n{"kanban-plugin":"board"}\n```\n%%';

export const OBSIDIAN = `---

kanban-plugin: board

---

## Ideas

- [ ] Storm<br>at sea ^a1b2
- [ ] Ask [[Mara Voss|Mara]] @{2026-01-02}


## Doing (3)



## Shipped

**Complete**


***

## Archive

- [x] Old

${SETTINGS}`;

export const TASKS = `# The Salt Road

## To Do

- [ ] Make the door colder %%she is the heir%%
  - [ ] Keep the rain
- [ ] Name the ferry

## In Progress

## Review

## Done

- [x] Outline
`;

/** Drags with the mouse to just inside the top of `to`. */
export async function drag(page, from, to) {
  const [start, end] = [await from.boundingBox(), await to.boundingBox()];
  await page.mouse.move(start.x + 20, start.y + 10);
  await page.mouse.down();
  await page.mouse.move(end.x + 20, end.y + 2, { steps: 4 });
  await to.locator('xpath=ancestor-or-self::*[@data-over]').waitFor();
  await page.mouse.up();
}
