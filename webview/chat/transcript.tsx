import { useLayoutEffect, useRef } from 'react';
import type { AgentSummary, Run } from '../../src/agents/run';
import type { Chat } from '../../src/views/agent-messages';
import { useLink } from '../agents/link';
import { Button } from '../controls/button';
import { CurrentRun } from './current-run';
import { lacksModel } from './speakers';
import { Turns } from './turns';

/** Within this many pixels of the end, the writer counts as reading the latest words. */
const NEAR_END = 24;

interface TranscriptProps {
  chat: Chat;
  agent: AgentSummary | undefined;
  run: Run | undefined;
}

export function Transcript({ chat, agent, run }: TranscriptProps) {
  const isEmpty = chat.turns.length === 0 && !run;
  const lastSaid = chat.turns.findLast(({ author }) => author === 'writer')?.id;
  const scroller = useFollowedEnd(isEmpty, run?.id, lastSaid);
  return (
    <section ref={scroller} className="transcript" aria-label="Conversation" tabIndex={0}>
      <div className="transcript-content">
        {isEmpty && <Welcome agent={agent} needsModel={lacksModel(chat, agent)} />}
        <Turns chat={chat} current={run} />
        {run && <CurrentRun chat={chat} run={run} />}
      </div>
    </section>
  );
}

/** Keeps the end in view as it grows, unless the writer has scrolled back. A new run or answer brings it back. */
function useFollowedEnd(isEmpty: boolean, run: string | undefined, lastSaid: number | undefined) {
  const scroller = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const element = scroller.current;
    if (isEmpty || !element?.firstElementChild) return;
    let isFollowing = true;
    let top = 0;
    const notePosition = () => {
      const isAtEnd = element.scrollHeight - element.scrollTop - element.clientHeight < NEAR_END;
      isFollowing = isAtEnd || (isFollowing && element.scrollTop >= top);
      top = element.scrollTop;
    };
    const sizes = new ResizeObserver(() => {
      // A field must not slide away from someone who is filling it in.
      if (!isFollowing || element.querySelector('.a2ui-field :focus')) return;
      element.scrollTop = element.scrollHeight;
      top = element.scrollTop;
    });
    sizes.observe(element);
    sizes.observe(element.firstElementChild);
    element.addEventListener('scroll', notePosition);
    return () => {
      sizes.disconnect();
      element.removeEventListener('scroll', notePosition);
    };
  }, [isEmpty, run, lastSaid]);
  return scroller;
}

function Welcome({ agent, needsModel }: { agent: AgentSummary | undefined; needsModel: boolean }) {
  const link = useLink();
  if (needsModel) {
    return (
      <div className="placeholder">
        <h2>Agents need a model</h2>
        <p>Use a provider’s key, GitHub Copilot, or a model on this computer.</p>
        <Button label="Set Up Model" look="primary" onPress={() => link.send({ type: 'setUpModel' })} />
      </div>
    );
  }
  return (
    <div className="placeholder">
      <h2>What shall we work on?</h2>
      <p>{agent?.description}</p>
      {agent?.mode === 'auto-apply' && <p>This agent changes its files without asking you first.</p>}
    </div>
  );
}
