import { Fragment, useMemo, type ReactNode } from 'react';
import type { Run } from '../../src/agents/run';
import type { Chat } from '../../src/views/agent-messages';
import { ModelText } from '../agents/model-text';
import { SuggestionsLink } from '../agents/run-notes';
import { STATUSES } from '../agents/wording';
import { Icon } from '../controls/icon';
import { PanelFrame } from '../panels/panel-frame';
import { linesOf, type Line } from './lines';

interface Entry {
  key: string;
  turn: number;
  run?: string;
  element: ReactNode;
}

/** One keyed list, so that a panel keeps its fields and its focus when it is finished or moves down. */
export function Turns({ chat, current }: { chat: Chat; current: Run | undefined }) {
  const { turns, tools, runs, openSuggestions } = chat;
  const said = useMemo(
    () => linesOf(turns, tools.tools).map((line) => ({ ...line, element: <Said line={line} /> })),
    [turns, tools],
  );
  const entries = [...said, ...panelsOf(chat, current)].sort((a, b) => a.turn - b.turn);
  return entries.map(({ key, run, element }, position) => {
    const isLast = run !== current?.id && run !== entries[position + 1]?.run;
    const ended = isLast ? runs.find(({ id }) => id === run) : undefined;
    return (
      <Fragment key={key}>
        {element}
        {ended && <SuggestionsLink run={ended} open={openSuggestions} />}
        {ended && ended.status !== 'done' && (
          <Note
            icon={STATUSES[ended.status].icon}
            text={ended.error?.message ?? STATUSES[ended.status].word}
          />
        )}
      </Fragment>
    );
  });
}

/** A toast lasts until the conversation's next run. */
function panelsOf({ session, panels }: Chat, current: Run | undefined): Entry[] {
  if (session === null) return [];
  const end = Number.MAX_SAFE_INTEGER;
  const entries = panels
    .filter(({ isToast, run }) => !isToast || run === current?.id)
    .map((panel) => {
      const isAsking = current?.question?.panels?.includes(panel.id) ?? false;
      const element = <PanelFrame session={session} panel={panel} isAsking={isAsking} />;
      return { key: `panel/${panel.id}`, turn: panel.turn ?? end, run: panel.run, element };
    });
  const text = current?.live?.text;
  if (!text || !entries.some(({ turn }) => turn === end)) return entries;
  return [{ key: 'live', turn: end, run: current.id, element: <ModelText text={text} /> }, ...entries];
}

function Said({ line }: { line: Line }) {
  switch (line.kind) {
    case 'writer':
      return (
        <p className="from-writer" dir="auto">
          {line.text}
        </p>
      );
    case 'speaker':
      return <p className="speaker quiet">{line.text}</p>;
    case 'agent':
      return <ModelText text={line.text} />;
    case 'note':
      if (line.problem === undefined) return <Note icon="circle-small-filled" text={line.text} />;
      return <Note icon="circle-slash" text={`Did not work · ${line.text}`} tooltip={line.problem} />;
  }
}

function Note({ icon, text, tooltip = text }: { icon: string; text: string; tooltip?: string }) {
  return (
    <p className="tool-note quiet" title={tooltip}>
      <Icon name={icon} />
      {text}
    </p>
  );
}
