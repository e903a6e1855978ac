import { useState } from 'react';
import type { Column, Stage } from '../../src/board/board';
import { countOf } from '../agents/wording';
import { Icon } from '../controls/icon';
import { useBoardLink, useBoardState } from './board-link';
import { TaskCard } from './card';
import { DraftBox } from './draft-box';
import { rewordBox } from './keys';
import { Tool } from './tool';

/** A long column is drawn this many cards at a time. */
const PAGE = 100;

const STAGE_ICONS: Record<Stage, string> = { doing: 'play-circle', review: 'eye', done: 'pass' };

export const addBox = (column: string): string => `add ${column}`;
export const COLUMN_BOX = 'column';

export function TaskColumn({ column: { id, title, stage, line, cards } }: { column: Column }) {
  const link = useBoardLink();
  const [limit, setLimit] = useState(PAGE);
  const target = useBoardState(({ carry }) =>
    carry?.by === 'pointer' && carry.column === id ? (carry.before ?? null) : undefined,
  );
  const needed = useBoardState(({ wanted, carry, drafts }) =>
    cards.findLastIndex(({ id }) => id === wanted?.card || id === carry?.card || rewordBox(id) in drafts),
  );
  if (needed >= limit) setLimit(needed + 1);
  const next = cards[limit]?.id;
  const box = addBox(id);
  const isAdding = useBoardState(({ drafts }) => box in drafts);
  const add = async () => {
    if (await link.submit(box, (text) => ({ action: 'add', column: id, text }), true))
      setLimit(cards.length + PAGE);
  };
  return (
    <div
      className="board-column"
      role="group"
      aria-label={title}
      data-column={id}
      data-next={next}
      data-over={target !== undefined || undefined}
    >
      <header>
        {stage && <Icon name={STAGE_ICONS[stage]} />}
        <h2 dir="auto">{title}</h2>
        <span className="quiet">
          {cards.length.toLocaleString('en')}
          <span className="for-screen-readers"> in all</span>
        </span>
        {line !== undefined && (
          <Tool
            label="What This Column Is For"
            about={title}
            icon="ellipsis"
            onPress={() => link.send({ type: 'chooseStage', column: id })}
          />
        )}
      </header>
      <ul data-target={target === (next ?? null) || undefined}>
        {cards.slice(0, limit).map((card, at) => (
          <TaskCard key={card.id} card={card} isStop={at === 0} isTarget={target === card.id} />
        ))}
      </ul>
      {next !== undefined && (
        <button className="link board-more" onClick={() => setLimit(limit + PAGE)}>
          Show {countOf(Math.min(PAGE, cards.length - limit), 'more card')}
        </button>
      )}
      {isAdding ? (
        <DraftBox name={box} label={`A new card in ${title}`} verb="Add" onSubmit={() => void add()} />
      ) : (
        <button
          className="board-add"
          aria-label={`Add a card to ${title}`}
          onClick={() => link.draft(box, '')}
        >
          <Icon name="add" /> Add a card
        </button>
      )}
    </div>
  );
}

export function NewColumn() {
  const link = useBoardLink();
  const isOpen = useBoardState(({ drafts }) => COLUMN_BOX in drafts);
  const add = () => void link.submit(COLUMN_BOX, (title) => ({ action: 'addColumn', title }));
  return (
    <div className="board-new-column">
      {isOpen ? (
        <DraftBox name={COLUMN_BOX} label="The column’s name" verb="Add" onSubmit={add} />
      ) : (
        <button className="board-add" onClick={() => link.draft(COLUMN_BOX, '')}>
          <Icon name="add" /> Add a column
        </button>
      )}
    </div>
  );
}
