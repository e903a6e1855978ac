import { memo, useEffect, useRef, useState, type KeyboardEvent, type MouseEvent } from 'react';
import type { Graph } from '../../src/lore/graph/graph';
import { moved, shadeOf, ticksOf, type Cursor, type HeatRow } from './heat';
import type { GraphLink } from './link';
import { plural } from './looks';

const NAMES_WIDTH = 180;
const WIDE_COLUMN = 26;
const NARROWEST_COLUMN = 2;

interface HeatGridProps {
  link: GraphLink;
  graph: Graph;
  rows: readonly HeatRow[];
  title: string;
  isWide: boolean;
  onPoint: (cursor: Cursor) => void;
}

export function cellName({ chapters }: Graph, { cells }: HeatRow, chapter: number): string {
  const mentions = cells.get(chapter)?.mentions;
  return `${chapters[chapter]?.label ?? ''} · ${mentions ? plural(mentions, 'mention') : 'not mentioned'}`;
}

const cellId = ({ row, chapter }: Cursor) => `heat-${row}-${chapter}`;

/** A grid that holds only the cells with a mention and the one at the cursor, since most of a long book's are empty. */
export function HeatGrid({ link, graph, rows, title, isWide, onPoint }: HeatGridProps) {
  const box = useRef<HTMLDivElement>(null);
  const [wanted, setCursor] = useState<Cursor>({ row: 0, chapter: 0 });
  const count = graph.chapters.length;
  const cursor = { row: Math.min(wanted.row, rows.length - 1), chapter: Math.min(wanted.chapter, count - 1) };
  const fitting = Math.max(NARROWEST_COLUMN, Math.min((useWidth(box) - NAMES_WIDTH - 2) / count, 56));
  const column = isWide ? Math.max(WIDE_COLUMN, fitting) : fitting;
  useEffect(() => {
    document.getElementById(cellId(wanted))?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [wanted, isWide]);
  const open = ({ row, chapter }: Cursor) => {
    const [own, scene] = [rows[row], rows[row]?.cells.get(chapter)?.scene];
    if (own && scene !== undefined) link.send({ type: 'open', node: own.node.id, scene });
  };
  const go = (next: Cursor) => {
    setCursor(next);
    onPoint(next);
  };
  const press = (event: KeyboardEvent) => {
    const next = moved(cursor, event.key, event.ctrlKey || event.metaKey, rows, count);
    if (next) go(next);
    else if (event.key === 'Enter' || event.key === ' ') open(cursor);
    else return;
    event.preventDefault();
  };
  const click = (event: MouseEvent) => {
    const next = cursorAt(event, column, count);
    if (!next) return;
    go(next);
    open(next);
  };
  const point = (event: MouseEvent) => onPoint(cursorAt(event, column, count) ?? cursor);
  const sizes = { '--column': `${column}px`, '--names': `${NAMES_WIDTH}px`, '--chapters': count };
  return (
    <div
      ref={box}
      className="heat-grid"
      style={sizes as object}
      data-roomy={column >= 8}
      tabIndex={0}
      role="grid"
      aria-label={title}
      aria-colcount={count + 1}
      aria-activedescendant={cellId(cursor)}
      onKeyDown={press}
      onClick={click}
      onMouseMove={point}
    >
      <Ticks graph={graph} column={column} />
      {rows.map((row, at) => (
        <Row
          key={row.node.id}
          graph={graph}
          row={row}
          at={at}
          cursor={at === cursor.row ? cursor.chapter : undefined}
          hasNumbers={column >= WIDE_COLUMN}
        />
      ))}
    </div>
  );
}

function useWidth(box: { current: HTMLElement | null }): number {
  const [width, setWidth] = useState(innerWidth);
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry?.contentRect.width ?? 0));
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, [box]);
  return width;
}

function cursorAt({ target, clientX }: MouseEvent, column: number, count: number): Cursor | undefined {
  const track = target instanceof Element ? target.closest<HTMLElement>('[data-row]') : null;
  if (!track) return undefined;
  const chapter = Math.floor((clientX - track.getBoundingClientRect().left) / column);
  return { row: Number(track.dataset.row), chapter: Math.min(Math.max(chapter, 0), count - 1) };
}

const placed = (chapter: number, span = 1) => ({
  left: `calc(${chapter} * var(--column))`,
  width: `calc(${span} * var(--column))`,
});

/** Each cell names its own chapter, so these are for the eye alone. */
function Ticks({ graph, column }: { graph: Graph; column: number }) {
  const { parts, numbers } = ticksOf(graph, column);
  return (
    <div className="heat-ticks" aria-hidden="true">
      {[parts, numbers].map(
        (ticks, line) =>
          ticks.length > 0 && (
            <div key={line} className="heat-track">
              {ticks.map(({ chapter, text }, at) => (
                <span
                  key={chapter}
                  title={text}
                  style={placed(chapter, (ticks[at + 1]?.chapter ?? graph.chapters.length) - chapter)}
                >
                  {text}
                </span>
              ))}
            </div>
          ),
      )}
    </div>
  );
}

const Row = memo(function Row(props: {
  graph: Graph;
  row: HeatRow;
  at: number;
  cursor?: number;
  hasNumbers: boolean;
}) {
  const { graph, row, at, cursor } = props;
  const { name, suggestion } = row.node;
  const chapters = [...new Set([...row.cells.keys(), ...(cursor === undefined ? [] : [cursor])])].sort(
    (a, b) => a - b,
  );
  return (
    <div role="row" className="heat-row">
      <div role="rowheader" aria-colindex={1} data-suggested={suggestion !== undefined} title={name}>
        <span className="one-line" dir="auto">
          {name}
        </span>
        {suggestion !== undefined && <span className="for-screen-readers">, suggested</span>}
        <span className="quiet">{row.node.mentions.toLocaleString('en')}</span>
      </div>
      <div role="presentation" className="heat-track" data-row={at}>
        {chapters.map((chapter) => {
          const mentions = row.cells.get(chapter)?.mentions;
          return (
            <div
              key={chapter}
              id={cellId({ row: at, chapter })}
              role="gridcell"
              className="heat-cell"
              aria-colindex={chapter + 2}
              aria-label={cellName(graph, row, chapter)}
              aria-selected={chapter === cursor}
              data-shade={mentions && shadeOf(mentions)}
              style={placed(chapter)}
            >
              {props.hasNumbers && mentions}
            </div>
          );
        })}
      </div>
    </div>
  );
});
