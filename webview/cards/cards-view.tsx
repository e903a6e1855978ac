import './cards.css';
import { useEffect, useSyncExternalStore, type ReactNode } from 'react';
import type { WebviewApi } from 'vscode-webview';
import type { Search, ToCards } from '../../src/extension/entry/messages';
import { GROUP_TITLES } from '../../src/lore/type-words';
import { Button } from '../controls/button';
import { Icon } from '../controls/icon';
import { Notice } from '../controls/notice';
import { Spinner } from '../controls/spinner';
import { boxesOf } from './boxes';
import { Card } from './card';
import { LorePage, PageContext, usePage, type Snapshot } from './lore-page';
import { ReviewPane } from './review-pane';
import { focusFirstCard, Pager, SEARCH_BOX, SearchBar, totalOf } from './search-bar';

export function createCardsView(api: WebviewApi<unknown>): ReactNode {
  const page = new LorePage(api);
  addEventListener('message', ({ data }: MessageEvent<ToCards>) => page.receive(data));
  page.send({ type: 'ready' });
  return (
    <PageContext value={page}>
      <CardsView />
    </PageContext>
  );
}

function CardsView() {
  const page = usePage();
  const snapshot = useSyncExternalStore(page.subscribe, page.current);
  const { state, search, focus, saved } = snapshot;
  const counts = state?.found?.counts;
  const answered = state?.search;
  const isReviewing = state?.review !== undefined;
  useEffect(() => {
    scrollTo(0, 0);
    if (document.activeElement?.closest('.pager')) focusFirstCard();
  }, [answered?.query, answered?.type, answered?.page, isReviewing]);
  useEffect(() => {
    if (!focus || isReviewing) return;
    document.getElementById(SEARCH_BOX)?.focus();
    if (focus.on === 'card') focusFirstCard();
  }, [focus, isReviewing]);

  return (
    <main className="lore">
      <h1 className="for-screen-readers">Lore</h1>
      {state?.review ? (
        <ReviewPane {...state.review} />
      ) : (
        <>
          <SearchBar search={search} counts={counts} />
          {state?.problem && <Notice problem>{state.problem}</Notice>}
          {state?.done && (
            <div className="row done">
              <span>Done: {state.done}.</span>
              <Button label="Undo" about={state.done} onPress={() => page.send({ type: 'undo' })} />
              <Button label="Dismiss" icon="close" onPress={() => page.send({ type: 'dismiss' })} />
            </div>
          )}
          <Cards {...snapshot} />
          {answered && <Pager search={answered} counts={counts} />}
        </>
      )}
      <p className="for-screen-readers" role="status">
        {saved ? 'Saved.' : counts && `${totalOf(counts, answered?.type)} found.`}
      </p>
    </main>
  );
}

function Cards({ state, cards, drafts, saved }: Snapshot) {
  if (!state) {
    return (
      <div className="placeholder">
        <Spinner />
        <p>Reading the lore…</p>
      </div>
    );
  }
  if (cards.length === 0) return state.problem ? null : <NoCards search={state.search} />;
  const isByType = state.search.query.trim() === '';
  return (
    <div className="lore-cards">
      {!isByType && <h2 className="for-screen-readers">Found</h2>}
      {cards.flatMap((card, position) => {
        const ids = boxesOf(card).map(({ id }) => id);
        const opensGroup = isByType && card.type !== cards[position - 1]?.type;
        return [
          opensGroup && <h2 key={`group ${position}`}>{GROUP_TITLES[card.type]}</h2>,
          <Card
            key={`card ${card.name}`}
            card={card}
            drafts={ids.some((id) => drafts[id]) ? drafts : undefined}
            saved={ids.find((id) => id === saved)}
          />,
        ];
      })}
    </div>
  );
}

function NoCards({ search }: { search: Search }) {
  const page = usePage();
  const isEmpty = search.query.trim() === '' && !search.type;
  return (
    <div className="placeholder">
      <Icon name={isEmpty ? 'book' : 'search'} />
      <h2>{isEmpty ? 'No lore yet' : 'Nothing found'}</h2>
      <p>
        {isEmpty
          ? 'Each person, place and thing in LORE.md gets a card here. The Archivist can suggest the first ones.'
          : 'No name, field or description has these words.'}
      </p>
      {isEmpty ? (
        <Button label="Scan the draft" look="primary" onPress={() => page.send({ type: 'scan' })} />
      ) : (
        <Button label="Show all entries" onPress={() => page.send({ type: 'show', name: '' })} />
      )}
    </div>
  );
}
