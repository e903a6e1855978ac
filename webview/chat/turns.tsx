import { Fragment, useMemo } from 'react';
import type { Run } from '../../src/agents/run';
import type { Chat } from '../../src/extension/panel/agent-messages';
import { ModelText } from '../agents/model-text';
import { SuggestionsLink } from '../agents/run-notes';
import { STATUSES } from '../agents/wording';
import { Icon } from '../controls/icon';
import { linesOf, type Line } from './lines';

export function Turns({ chat, current }: { chat: Chat; current: Run | undefined }) {
  const { turns, tools, runs, openSuggestions } = chat;
  const lines = useMemo(
    () => linesOf(turns, tools.tools).map((line) => ({ ...line, element: <Said line={line} /> })),
    [turns, tools],
  );
  return lines.map(({ key, run, element }, position) => {
    const isLast = run !== current?.id && run !== lines[position + 1]?.run;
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
