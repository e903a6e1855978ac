import type { Run } from '../../src/agents/run';
import { Icon } from '../controls/icon';
import { Notice } from '../controls/notice';
import { useLink } from './link';
import { ModelText } from './model-text';
import { countOf, isUnderWay } from './wording';

/** What a run has to tell the writer. A chosen answer that cannot be sent is reported beside `box`. */
export function RunNotes({ run, box }: { run: Run; box: string }) {
  const link = useLink();
  const { warnings, queued, error, question, session, continuedBy } = run;
  return (
    <>
      {warnings.map((warning, position) => (
        <Notice key={position}>{warning}</Notice>
      ))}
      {queued.map((text, position) => (
        <p key={position} className="queued" dir="auto">
          <span className="quiet">{isUnderWay(run) ? 'It will read this next' : 'It did not read this'}</span>
          {text}
        </p>
      ))}
      {error && <Notice problem={continuedBy === undefined}>{error.message}</Notice>}
      {question && (
        <div className="question" role="group" aria-label={`A question from ${run.agent}`}>
          <ModelText text={question.text} />
          {question.choices.map((choice, position) => (
            <button
              key={position}
              type="button"
              className="choice"
              dir="auto"
              onClick={({ currentTarget, detail }) => {
                // The second half of a double click could land on the next call.
                if (question.approval && detail > 1) return;
                link.say(box, { as: 'message', session }, choice);
                const state = currentTarget.closest('[data-run]')?.querySelector<HTMLElement>('.run-state');
                if (detail === 0) state?.focus();
              }}
            >
              {choice}
            </button>
          ))}
        </div>
      )}
    </>
  );
}

/** The way to a run's suggestions, of which `open` are still undecided, and then to taking them back. */
export function SuggestionsLink({ run, open }: { run: Run; open: string[] }) {
  const link = useLink();
  const { suggestions } = run;
  const undecided = suggestions.filter((id) => open.includes(id));
  const [id] = undecided;
  if (suggestions.length === 0) return null;
  if (id === undefined) {
    return (
      <>
        <p className="quiet">Made {countOf(suggestions.length, 'suggestion')}</p>
        <button
          type="button"
          className="link with-icon"
          onClick={() => link.send({ type: 'revertRun', run: run.id })}
        >
          <Icon name="discard" />
          Revert this run
        </button>
      </>
    );
  }
  return (
    <button
      type="button"
      className="link with-icon"
      onClick={() => link.send({ type: 'showSuggestion', id })}
    >
      <Icon name="diff" />
      Review {countOf(undecided.length, 'suggestion')}
    </button>
  );
}
