import { useEffect, useRef, useState } from 'react';
import type { SchedulesContent } from '../../../src/story/schedules/messages';
import { Button } from '../../controls/button';
import { Notice } from '../../controls/notice';
import { inputOf } from './draft';
import { Choice, Field } from './field';
import { useRequests } from './requests';
import { Timing, type DraftProps } from './timing';

type FormProps = DraftProps & { content: SchedulesContent };

export function ScheduleForm({ close, ...props }: FormProps & { close: () => void }) {
  const { draft, content } = props;
  const form = useRef<HTMLFormElement>(null);
  const { ask, reply, isWaiting, forget } = useRequests('form', content.answer);
  const [isSent, setSent] = useState(false);
  const leave = () => {
    forget();
    close();
  };
  useEffect(() => {
    if (reply && reply.problem === undefined) leave();
  });
  const isSaving = isSent && isWaiting;
  const change: DraftProps['change'] = (changes) => {
    if (reply) forget();
    props.change(changes);
  };
  const save = () => {
    if (isSaving || !form.current?.reportValidity()) return;
    setSent(true);
    ask({ action: 'save', schedule: inputOf(draft) });
  };
  const set = (name: keyof typeof draft) => (value: string) => change({ [name]: value });
  return (
    <form
      ref={form}
      className="stack schedule"
      aria-label={draft.id === undefined ? 'New schedule' : 'Edit schedule'}
      onKeyDown={({ key, target, nativeEvent }) => {
        if (key === 'Enter' && target instanceof HTMLInputElement && !target.list && !nativeEvent.isComposing)
          save();
      }}
    >
      <Work {...props} change={change} />
      <Timing draft={draft} change={change} />
      <div className="schedule-fields">
        <Field
          label="Cap a run, in dollars"
          type="number"
          min="0.0001"
          step="any"
          placeholder="No cap"
          value={draft.dollars}
          onChange={set('dollars')}
        />
        <Field
          label="Cap a run, in tokens"
          type="number"
          min="1"
          placeholder="No cap"
          value={draft.tokens}
          onChange={set('tokens')}
        />
        <Field label="Model" placeholder="Your usual one" value={draft.model} onChange={set('model')} />
        <Field
          label="Name"
          dir="auto"
          placeholder="Optional"
          maxLength={200}
          value={draft.name}
          onChange={set('name')}
        />
      </div>
      <p className="quiet">
        Each run sends your text to a model, and may cost money. Your daily budgets hold too.
      </p>
      {reply?.problem !== undefined && <Notice problem>{reply.problem}</Notice>}
      <div className="row">
        <Button label="Save" look="primary" onPress={save} />
        <Button label="Cancel" look="secondary" onPress={leave} />
      </div>
    </form>
  );
}

function Work({ draft: { work, words }, change, content: { agents, workflows } }: FormProps) {
  const isAgent = work.startsWith('agent:');
  const workflow = workflows.find(({ file }) => work === `workflow:${file}`);
  const isKnown = workflow !== undefined || agents.some((name) => work === `agent:${name}`);
  const question = isAgent ? 'What to ask of it' : (workflow?.asks ?? (words ? 'Input' : undefined));
  return (
    <>
      <Choice label="What to run" autoFocus value={work} onChange={(value) => change({ work: value })}>
        {!isKnown && <option value={work}>{work.slice(work.indexOf(':') + 1)} (missing)</option>}
        <optgroup label="Workflows">
          {workflows.map(({ file, name }) => (
            <option key={file} value={`workflow:${file}`}>
              {name}
            </option>
          ))}
        </optgroup>
        <optgroup label="Agents">
          {agents.map((name) => (
            <option key={name} value={`agent:${name}`}>
              {name}
            </option>
          ))}
        </optgroup>
      </Choice>
      {question !== undefined && (
        <label className="schedule-field">
          {question}
          <textarea
            dir="auto"
            rows={2}
            required={isAgent}
            value={words}
            onChange={({ target }) => change({ words: target.value })}
          />
        </label>
      )}
    </>
  );
}
