import { useDraggable } from '@dnd-kit/core';
import { memo, useLayoutEffect, useRef, useState } from 'react';
import type { Card } from '../../src/board/board';
import { Icon } from '../controls/icon';
import { useBoardLink, useBoardState } from './board-link';
import { DraftBox } from './draft-box';
import { rewordBox } from './keys';
import { Tool } from './tool';
import { isBusy, Work } from './work';

const SUB_TASKS_SHOWN = 8;

export const nameOf = ({ text }: Card): string => text || 'Untitled card';

interface CardProps {
  card: Card;
  /** Tab stops at one card in each column. */
  isStop: boolean;
}

/** Every card hears of a drag, so this part does as little as it can. */
export const TaskCard = memo(function TaskCard({
  card,
  isStop,
  isTarget,
}: CardProps & { isTarget: boolean }) {
  const { setNodeRef, listeners } = useDraggable({ id: card.id });
  const carried = useBoardState(({ carry }) => (carry?.card === card.id ? carry.by : undefined));
  const [isHovered, setHovered] = useState(false);
  const [hasFocus, setFocus] = useState(false);
  return (
    <li
      ref={setNodeRef}
      className="task"
      data-card={card.id}
      data-carried={carried}
      data-target={isTarget || undefined}
      data-done={card.done || undefined}
      {...listeners}
      onPointerEnter={() => setHovered(true)}
      onPointerLeave={() => setHovered(false)}
      onFocus={() => setFocus(true)}
      onBlur={({ currentTarget, relatedTarget }) => setFocus(currentTarget.contains(relatedTarget))}
    >
      <Inside card={card} isStop={isStop || hasFocus} hasTools={(isHovered || hasFocus) && !carried} />
    </li>
  );
}, isSameDrawing);

function isSameDrawing(one: CardProps, other: CardProps): boolean {
  const drawing = (props: CardProps) => JSON.stringify({ ...props, card: { ...props.card, line: 0 } });
  return drawing(one) === drawing(other);
}

const Inside = memo(function Inside({ card, isStop, hasTools }: CardProps & { hasTools: boolean }) {
  const link = useBoardLink();
  const { id, done, work } = card;
  const [name, box] = [nameOf(card), rewordBox(id)];
  const isReworded = useBoardState(({ drafts }) => box in drafts);
  const wanted = useBoardState((state) => (state.wanted?.card === id ? state.wanted : undefined));
  const grip = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => {
    if (!wanted || !grip.current) return;
    if (document.hasFocus()) grip.current.focus();
    grip.current.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    link.set({ wanted: undefined });
  }, [link, wanted, isReworded]);

  const reword = async () => {
    const edited = await link.submit(box, (text) => ({ action: 'reword', card: id, text }));
    if (edited?.card !== undefined) link.set({ wanted: { card: edited.card } });
  };
  const startRewording = () => link.draft(box, card.wording);
  const tabIndex = isStop ? 0 : -1;
  if (isReworded) {
    const back = () => link.set({ wanted: { card: id } });
    return (
      <DraftBox
        name={box}
        label="The card’s words"
        verb="Save"
        onSubmit={() => void reword()}
        onClose={back}
      />
    );
  }
  return (
    <>
      {card.group && <p className="quiet task-group">{card.group}</p>}
      <div className="task-head">
        <button
          className="task-box"
          role="checkbox"
          aria-checked={done}
          aria-label={`Done: ${name}`}
          tabIndex={tabIndex}
          onClick={() => void link.edit({ action: 'tick', card: id, done: !done })}
        >
          <Icon name={done ? 'pass-filled' : 'circle-large-outline'} />
        </button>
        <button
          ref={grip}
          className="task-words"
          dir="auto"
          data-grip={id}
          tabIndex={tabIndex}
          aria-roledescription="movable card"
          aria-describedby="board-keys"
          onDoubleClick={startRewording}
        >
          {name}
        </button>
      </div>
      <Particulars card={card} />
      {hasTools && (
        <div className="task-tools">
          {!isBusy(work) && (
            <Tool
              label="Hand to an Agent"
              about={name}
              icon="sparkle"
              onPress={() => link.send({ type: 'hand', card: id })}
            />
          )}
          <Tool label="Reword" about={name} icon="edit" onPress={startRewording} />
          <Tool
            label="Go to Line"
            about={name}
            icon="go-to-file"
            onPress={() => link.send({ type: 'openFile', card: id })}
          />
          <Tool
            label="Remove"
            about={name}
            icon="trash"
            onPress={() => void link.edit({ action: 'remove', card: id })}
          />
        </div>
      )}
      {work && <Work work={work} task={name} />}
    </>
  );
});

function Particulars({ card: { details, subTasks } }: { card: Card }) {
  const more = subTasks.length - SUB_TASKS_SHOWN;
  return (
    <>
      {details.length > 0 && (
        <p className="quiet task-detail" dir="auto">
          {details.join(' ')}
        </p>
      )}
      {subTasks.length > 0 && (
        <ul className="quiet task-parts">
          {subTasks.slice(0, SUB_TASKS_SHOWN).map(({ text, done, depth }, at) => (
            <li key={at} style={{ marginInlineStart: `${Math.min(depth, 4)}em` }}>
              <Icon name={done === undefined ? 'dash' : done ? 'check' : 'circle'} />
              <span dir="auto">
                {text}
                {done && <span className="for-screen-readers">, done</span>}
              </span>
            </li>
          ))}
          {more > 0 && <li>and {more} more</li>}
        </ul>
      )}
    </>
  );
}
