import { DndContext, DragOverlay, PointerSensor, useSensor, useSensors } from '@dnd-kit/core';
import { useEffect, useMemo, useRef } from 'react';
import type { Column } from '../../src/board/board';
import { useBoardLink, useBoardState } from './board-link';
import { nameOf } from './card';
import { NewColumn, TaskColumn } from './column';
import { pressOnCard, putBack } from './keys';
import { findCard, isSamePlace, placeAt, withCardAt } from './places';

const POINTER = { activationConstraint: { distance: 5 } };

/** The board has announcements of its own, which cover the keyboard too. */
const silence = () => undefined;
const ACCESSIBILITY = {
  announcements: { onDragStart: silence, onDragOver: silence, onDragEnd: silence, onDragCancel: silence },
  screenReaderInstructions: { draggable: '' },
  restoreFocus: false,
};

/** The columns side by side, and the carrying of a card among them. */
export function Columns({ columns }: { columns: Column[] }) {
  const link = useBoardLink();
  const sensors = useSensors(useSensor(PointerSensor, POINTER));
  // Under the pointer only a line marks the place, so that the cards hold still.
  const placed = useBoardState(({ carry }) => (carry?.by === 'pointer' ? undefined : carry));
  const dragged = useBoardState(({ carry }) => (carry?.by === 'pointer' ? carry.card : undefined));
  const shown = useMemo(
    () => (placed ? withCardAt(columns, placed.card, placed) : columns),
    [columns, placed],
  );
  const ghost = dragged === undefined ? undefined : findCard(columns, dragged)?.card;
  const pointer = usePointer();

  const follow = (card: string) => {
    const place = placeAt(...pointer.current, card) ?? findCard(columns, card)?.place;
    const { carry } = link.current();
    if (place && !(carry?.by === 'pointer' && isSamePlace(carry, place)))
      link.set({ carry: { ...place, card, by: 'pointer' } });
  };
  const drop = (card: string) => {
    follow(card);
    const { carry } = link.current();
    if (carry && !isSamePlace(carry, findCard(columns, card)?.place)) void link.drop(carry);
    else link.set({ carry: undefined });
  };
  return (
    <DndContext
      sensors={sensors}
      accessibility={ACCESSIBILITY}
      onDragStart={({ active }) => follow(String(active.id))}
      onDragMove={({ active }) => follow(String(active.id))}
      onDragEnd={({ active }) => drop(String(active.id))}
      onDragCancel={() => link.set({ carry: undefined })}
    >
      <div
        className="board-columns"
        onKeyDown={(event) => pressOnCard(link, columns, event)}
        onPointerDown={() => putBack(link)}
      >
        {shown.map((column) => (
          <TaskColumn key={column.id} column={column} />
        ))}
        <NewColumn />
      </div>
      <DragOverlay dropAnimation={null}>
        {ghost && <div className="task task-ghost">{nameOf(ghost)}</div>}
      </DragOverlay>
    </DndContext>
  );
}

/** Where the pointer is in the window. The library's own figure includes any scrolling. */
function usePointer() {
  const pointer = useRef<[number, number]>([0, 0]);
  useEffect(() => {
    const note = ({ clientX, clientY }: PointerEvent) => (pointer.current = [clientX, clientY]);
    addEventListener('pointermove', note, true);
    return () => removeEventListener('pointermove', note, true);
  }, []);
  return pointer;
}
