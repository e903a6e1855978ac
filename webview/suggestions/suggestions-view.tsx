import './suggestions.css';
import './card.css';
import { useSyncExternalStore, type ReactNode } from 'react';
import type { WebviewApi } from 'vscode-webview';
import type { PanelState, PanelStory, ToPanel } from '../../src/extension/panel/messages';
import { Button } from '../controls/button';
import { Icon } from '../controls/icon';
import { Spinner } from '../controls/spinner';
import { DraftBox } from './draft-box';
import { hunkOf, keyOf, type Draft } from './drafts';
import { focusPast } from './focus';
import { Panel, PanelContext, usePanel } from './panel';
import { SuggestionList } from './suggestion-list';
import { ArchivistBar, ReviewBar } from './toolbar';

const WHEN_EMPTY: Record<PanelStory['archivist']['state'], string> = {
  idle: 'Keep writing. New people, places and things will appear here, for you to accept or reject.',
  scanning: 'Whatever the Archivist finds will appear here.',
  paused: 'Resume the Archivist, or scan the draft, when you want suggestions again.',
};

export function createSuggestionsView(api: WebviewApi<unknown>): ReactNode {
  const panel = new Panel(api);
  addEventListener('message', ({ data }: MessageEvent<ToPanel>) => panel.receive(data));
  panel.send({ type: 'ready' });
  return (
    <PanelContext value={panel}>
      <SuggestionsView />
    </PanelContext>
  );
}

function SuggestionsView() {
  const panel = usePanel();
  const snapshot = useSyncExternalStore(panel.subscribe, panel.current);
  const { state, drafts } = snapshot;
  const story = state.phase === 'ready' ? state : undefined;
  const suggestions = story?.suggestions ?? [];
  return (
    <main>
      <h1 className="for-screen-readers">Suggestions</h1>
      {story && <ArchivistBar archivist={story.archivist} />}
      {story && <ReviewBar suggestions={suggestions} undo={story.undo} />}
      {drafts
        .filter((draft) => !hunkOf(draft, suggestions))
        .map((draft) => (
          <KeptDraft key={keyOf(draft)} draft={draft} isGone={story !== undefined} />
        ))}
      <SuggestionList suggestions={suggestions} snapshot={snapshot} />
      {suggestions.length === 0 && <Placeholder state={state} />}
    </main>
  );
}

/** The writer's wording of a suggestion that is not in the list. */
function KeptDraft({ draft, isGone }: { draft: Draft; isGone: boolean }) {
  return (
    <section className="card kept">
      <h2>
        Your wording for <strong>{draft.name}</strong>
      </h2>
      {isGone && <p className="quiet">The suggestion is no longer open. Copy anything you want to keep.</p>}
      <DraftBox draft={draft} onDismiss={(press) => focusPast(press, '.card')} />
    </section>
  );
}

function Placeholder({ state }: { state: PanelState }) {
  const panel = usePanel();
  switch (state.phase) {
    case 'loading':
      return (
        <div className="placeholder" role="status">
          <Spinner />
          <p>Opening your story…</p>
        </div>
      );
    case 'failed':
      return (
        <div className="placeholder" role="alert">
          <Icon name="warning" />
          <h2>The story could not be opened</h2>
          <p>{state.message}</p>
          <Button label="Try Again" look="primary" onPress={() => panel.send({ type: 'retry' })} />
        </div>
      );
    case 'ready':
      return (
        <div className="placeholder">
          <Icon name="book" />
          <h2>Nothing to review</h2>
          <p>{WHEN_EMPTY[state.archivist.state]}</p>
        </div>
      );
  }
}
