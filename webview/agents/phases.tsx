import './agents.css';
import { useSyncExternalStore, type ReactNode } from 'react';
import type { ViewState } from '../../src/views/agent-messages';
import { Button } from '../controls/button';
import { Icon } from '../controls/icon';
import { Spinner } from '../controls/spinner';
import { LinkContext, useLink, type ViewLink } from './link';

interface PhasesProps<Content> {
  link: ViewLink<Content>;
  title: string;
  className: string;
  children: (content: Content) => ReactNode;
}

/** A view's content once there is some, and until then the reason why not. */
export function Phases<Content>({ link, title, className, children }: PhasesProps<Content>) {
  const state = useSyncExternalStore(link.subscribe, link.current);
  return (
    <LinkContext value={link}>
      <main className={className}>
        <h1 className="for-screen-readers">{title}</h1>
        {state.phase === 'ready' ? children(state.content) : <Placeholder state={state} />}
      </main>
    </LinkContext>
  );
}

function Placeholder({ state }: { state: Exclude<ViewState<never>, { phase: 'ready' }> }) {
  const link = useLink();
  switch (state.phase) {
    case 'loading':
      return (
        <div className="placeholder" role="status">
          <Spinner />
          <p>Opening your story…</p>
        </div>
      );
    case 'untrusted':
      return (
        <div className="placeholder">
          <Icon name="shield" />
          <h2>Agents are off</h2>
          <p>
            You have not trusted this folder. Its files can instruct agents, which send your text to a model
            and may cost money.
          </p>
          <Button label="Manage Trust" look="primary" onPress={() => link.send({ type: 'manageTrust' })} />
        </div>
      );
    case 'failed':
      return (
        <div className="placeholder" role="alert">
          <Icon name="warning" />
          <h2>The agents cannot be shown</h2>
          <p>{state.message}</p>
          <Button label="Try Again" look="primary" onPress={() => link.send({ type: 'reload' })} />
        </div>
      );
  }
}
