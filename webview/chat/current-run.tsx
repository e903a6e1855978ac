import type { Run } from '../../src/agents/run';
import type { Chat } from '../../src/views/agent-messages';
import { useLink } from '../agents/link';
import { ModelText } from '../agents/model-text';
import { RunControls, RunState } from '../agents/run-controls';
import { RunNotes, SuggestionsLink } from '../agents/run-notes';
import { isUnderWay } from '../agents/wording';
import { MESSAGE_BOX, steer } from './composer';
import { LiveDiff } from './live-diff';

export function CurrentRun({ chat, run }: { chat: Chat; run: Run }) {
  const link = useLink();
  const { id, status, live, task, steps } = run;
  const isInTurns = steps > 0 || chat.turns.some((turn) => turn.run === id);
  // A panel asks its own question, and the words that lead up to one that is growing stand above it.
  const question = chat.panels.some((panel) => run.question?.panels?.includes(panel.id))
    ? undefined
    : run.question;
  const isDrawing = chat.panels.some(({ turn }) => turn === undefined);
  const later = chat.runs.filter((each) => each !== run && isUnderWay(each)).toReversed();
  return (
    <div className="current-run" data-run={id} data-status={status}>
      {!isInTurns && !chat.runs.some(({ continuedBy }) => continuedBy === id) && (
        <p className="from-writer" dir="auto">
          {task}
        </p>
      )}
      {live?.text && !isDrawing && <ModelText text={live.text} />}
      {live && live.edits.length > 0 && <LiveDiff edits={live.edits} />}
      <SuggestionsLink run={run} open={chat.openSuggestions} />
      <RunNotes run={{ ...run, question }} box={MESSAGE_BOX} />
      {later.map((each) => (
        <p key={each.id} className="queued" dir="auto">
          <span className="quiet">Next, for {each.agent}</span>
          {each.task}
        </p>
      ))}
      <div className="run-bar" title={`${run.agent}, on ${run.model}`}>
        <RunState run={run} />
        <RunControls run={run} onSteer={(as) => steer(link, run, as)} />
      </div>
    </div>
  );
}
