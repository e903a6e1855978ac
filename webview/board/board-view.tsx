import './board.css';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import type { WebviewApi } from 'vscode-webview';
import type { Board, Card } from '../../src/board/board';
import type { BoardContent } from '../../src/extension/board/messages';
import { Button } from '../controls/button';
import { Icon } from '../controls/icon';
import { Notice } from '../controls/notice';
import { Spinner } from '../controls/spinner';
import { BoardContext, BoardLink, useBoardLink, useBoardState } from './board-link';
import { addBox, COLUMN_BOX } from './column';
import { Columns } from './columns';
import { KEYS_HELP, putBack, rewordBox } from './keys';

export function createBoardView(api: WebviewApi<unknown>): ReactNode {
  return (
    <BoardContext value={new BoardLink(api)}>
      <main className="board">
        <Phases />
        <Announcer />
      </main>
    </BoardContext>
  );
}

function Announcer() {
  return (
    <p className="for-screen-readers board-announcer" aria-live="assertive" aria-atomic="true">
      {useBoardState(({ announcement }) => announcement)}
    </p>
  );
}

function Phases() {
  const link = useBoardLink();
  const view = useBoardState((state) => state.view);
  if (view.phase === 'ready' && view.content.board.columns.length > 0) return <Ready {...view.content} />;
  return (
    <>
      <h1 className="for-screen-readers">Task Board</h1>
      {view.phase === 'ready' ? (
        <Offer board={view.content.board} />
      ) : view.phase === 'failed' ? (
        <div className="placeholder" role="alert">
          <Icon name="warning" />
          <h2>The board cannot be shown</h2>
          <p>{view.message}</p>
          <Button label="Try Again" look="primary" onPress={() => link.send({ type: 'reload' })} />
        </div>
      ) : (
        <div className="placeholder" role="status">
          <Spinner />
          <p>Reading your tasks…</p>
        </div>
      )}
    </>
  );
}

function Offer({ board: { file, exists } }: { board: Board }) {
  const link = useBoardLink();
  return (
    <div className="placeholder">
      <Icon name="project" />
      <h2>{exists ? `${file} has no tasks yet` : 'Keep track of what is left to do'}</h2>
      <p>
        The board is a plain file, {file}, in which a heading is a column and a list item is a card. Drag a
        card, or hand it to an agent.
      </p>
      <Button label="Start a Task Board" look="primary" onPress={() => void link.edit({ action: 'start' })} />
      <Problem />
    </div>
  );
}

function Problem() {
  const link = useBoardLink();
  const problem = useBoardState((state) => state.problem);
  if (problem === undefined) return null;
  return (
    <div className="board-problem">
      <Notice problem>{problem}</Notice>
      <Button label="Dismiss" icon="close" onPress={() => link.set({ problem: undefined })} />
    </div>
  );
}

const folded = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

function holds({ text, details, subTasks, group = '' }: Card, query: string): boolean {
  return folded([text, group, ...details, ...subTasks.map((each) => each.text)].join('\n')).includes(query);
}

function Ready({ board, undo }: BoardContent) {
  const link = useBoardLink();
  const [typed, setTyped] = useState('');
  const query = folded(typed.trim());
  const columns = useMemo(
    () =>
      query
        ? board.columns.map((column) => ({
            ...column,
            cards: column.cards.filter((card) => holds(card, query)),
          }))
        : board.columns,
    [board, query],
  );
  useUndoKey(undo !== null);
  return (
    <>
      <header className="board-bar" onFocus={() => putBack(link)}>
        <h1 dir="auto">{board.title ?? 'Task Board'}</h1>
        <input
          type="search"
          className="text-box"
          aria-label="Find a card"
          placeholder="Find a card"
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
        <Button label="Undo" about={undo ?? undefined} disabled={undo === null} onPress={() => link.undo()} />
        <Button label={`Open ${board.file}`} onPress={() => link.send({ type: 'openFile' })} />
      </header>
      <Problem />
      <StrandedDrafts board={board} />
      <p id="board-keys" hidden>
        {KEYS_HELP}
      </p>
      <Columns columns={columns} />
    </>
  );
}

function useUndoKey(canUndo: boolean): void {
  const link = useBoardLink();
  useEffect(() => {
    const press = (event: KeyboardEvent) => {
      const isUndo = (event.ctrlKey || event.metaKey) && !event.shiftKey && event.key === 'z';
      if (!isUndo || (event.target as Element).matches('input, textarea')) return;
      event.preventDefault();
      event.stopPropagation();
      if (canUndo) link.undo();
    };
    document.addEventListener('keydown', press);
    return () => document.removeEventListener('keydown', press);
  }, [link, canUndo]);
}

/** Words that were being typed for a card or a column which has changed since. */
function StrandedDrafts({ board: { columns } }: { board: Board }) {
  const link = useBoardLink();
  const drafts = useBoardState((state) => state.drafts);
  const boxes = useMemo(
    () =>
      new Set([
        COLUMN_BOX,
        ...columns.flatMap(({ id, cards }) => [addBox(id), ...cards.map((card) => rewordBox(card.id))]),
      ]),
    [columns],
  );
  const wordings = columns.flatMap(({ cards }) => cards.map(({ wording }) => wording));
  return Object.entries(drafts)
    .filter(([name, text]) => !boxes.has(name) && text.trim() !== '' && !wordings.includes(text.trim()))
    .map(([name, text]) => (
      <div className="board-problem" key={name}>
        <Notice problem>
          The file changed while you were typing, so these words are not in it: <q>{text}</q>
        </Notice>
        <Button label="Dismiss" icon="close" onPress={() => link.draft(name, undefined)} />
      </div>
    ));
}
