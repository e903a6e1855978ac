import { memo, use } from 'react';
import type { Run } from '../../src/agents/run';
import type { Addressee, Mission, WorkflowStep } from '../../src/views/agent-messages';
import { useBox, useChoice, useLink } from '../agents/link';
import { isSteer, isSteerable, RunControls, RunState, STEERS } from '../agents/run-controls';
import { RunNotes, SuggestionsLink } from '../agents/run-notes';
import { costOf, countOf, timeOf, tokensOf } from '../agents/wording';
import { Button } from '../controls/button';
import { Icon } from '../controls/icon';
import { Notice } from '../controls/notice';
import { TextBox } from '../controls/text-box';
import { InBrowser } from './in-browser';
import { Steps } from './steps';

interface RunRowProps {
  run: Run;
  open: string[];
  step: WorkflowStep | undefined;
  inspected: NonNullable<Mission['inspected']> | undefined;
}

function looksTheSame(before: RunRowProps, after: RunRowProps): boolean {
  const isSameRun = JSON.stringify([before.run, before.step]) === JSON.stringify([after.run, after.step]);
  return isSameRun && before.open === after.open && before.inspected === after.inspected;
}

export const RunRow = memo(function RunRow({ run, open, step, inspected }: RunRowProps) {
  const link = useLink();
  const { id, status, task, agent, model, usage, started, steps } = run;
  const steer = (as: string) => {
    link.choose(id, as);
    requestAnimationFrame(() => document.getElementById(boxId(id))?.focus());
  };
  return (
    <li className="run stack" data-run={id} data-status={status}>
      {step && (
        <button
          type="button"
          className="link with-icon"
          dir="auto"
          onClick={() => link.send({ type: 'showWorkflow', run: step.run, node: step.node })}
        >
          <Icon name="type-hierarchy-sub" />
          {step.title}
        </button>
      )}
      <div className="run-head">
        <h3 dir="auto" title={task}>
          {task}
        </h3>
        <p className="quiet">
          {agent} · {model} · {timeOf(started)}
        </p>
        <p className="quiet run-usage">
          {tokensOf(usage)} · {costOf(usage)}
        </p>
      </div>
      <div className="row run-line">
        <RunState run={run} />
        <RunControls run={run} onSteer={steer} />
      </div>
      <RunNotes run={run} box={id} />
      <Reply run={run} />
      <div className="row run-links">
        <button
          type="button"
          className="link with-icon"
          aria-expanded={inspected !== undefined}
          onClick={() => link.send({ type: 'inspect', run: inspected ? undefined : id })}
        >
          <Icon name={inspected ? 'chevron-down' : 'chevron-right'} />
          What was sent ({countOf(steps, 'step')})
        </button>
        <Onward run={run} open={open} />
      </div>
      {inspected && <Steps {...inspected} />}
    </li>
  );
}, looksTheSame);

/** The ways to what a run has made. Taking it back changes the manuscript, which a browser cannot. */
function Onward({ run, open }: Pick<RunRowProps, 'run' | 'open'>) {
  const link = useLink();
  const { suggestions, question, session } = run;
  const show = () => link.send({ type: 'showConversation', session });
  if (!use(InBrowser)) {
    return (
      <>
        <SuggestionsLink run={run} open={open} />
        {question?.panels && <Button label="Show Panel" onPress={show} />}
      </>
    );
  }
  return (
    <>
      <button type="button" className="link with-icon" onClick={show}>
        <Icon name="comment-discussion" />
        Conversation
      </button>
      {suggestions.some((id) => open.includes(id)) ? (
        <SuggestionsLink run={run} open={open} />
      ) : (
        suggestions.length > 0 && <p className="quiet">Made {countOf(suggestions.length, 'suggestion')}</p>
      )}
    </>
  );
}

function boxId(run: string): string {
  return `words-${run}`;
}

/** The box for an answer, a redirection or context. Words left in it when the run ends can still be sent. */
function Reply({ run }: { run: Run }) {
  const link = useLink();
  const { id, session, status } = run;
  const { text, problem } = useBox(id);
  const [steer, setSteer] = useChoice(id);
  const isAnswer = status === 'waiting';
  const isSteering = !isAnswer && isSteer(steer) && (isSteerable(run) || text !== '');
  const to: Addressee = isSteering ? { as: steer, run: id } : { as: 'message', session };
  const prompt = isSteering ? STEERS[steer].prompt : isAnswer ? 'Your answer' : 'Your message';

  const leave = (element: Element) =>
    element.closest('.run')?.querySelector<HTMLElement>('.run-state')?.focus();
  const send = (element: Element) => {
    if (text.trim() === '') return;
    link.say(id, to);
    leave(element);
  };
  const cancel = (element: Element) => {
    leave(element);
    link.type(id, '');
    setSteer(undefined);
  };
  return (
    <>
      {problem && <Notice problem>{problem}</Notice>}
      {(isAnswer || isSteering || text !== '') && (
        <div className="reply">
          <TextBox
            id={boxId(id)}
            label={prompt}
            placeholder={prompt}
            value={text}
            onChange={(value) => link.type(id, value)}
            onEnter={send}
            onEscape={text === '' && !isAnswer ? cancel : undefined}
          />
          <Button
            label="Send"
            look="primary"
            disabled={text.trim() === ''}
            onPress={({ element }) => send(element)}
          />
          {!isAnswer && <Button label="Cancel" onPress={({ element }) => cancel(element)} />}
        </div>
      )}
    </>
  );
}
