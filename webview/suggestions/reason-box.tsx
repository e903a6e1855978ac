import { useSyncExternalStore } from 'react';
import type { Suggestion } from '../../src/review/suggestion';
import { Button, type Press } from '../controls/button';
import { TextBox } from '../controls/text-box';
import { nameOf } from './drafts';
import { focusCard, focusPast } from './focus';
import { usePanel } from './panel';

/** It works by rules, so it cannot learn from a reason. */
const ARCHIVIST = 'Archivist';

/** Rejects a model's suggestion and tells the agent why. */
export function ReasonBox({ suggestion }: { suggestion: Suggestion }) {
  const panel = usePanel();
  const { id, author } = suggestion;
  const why = useSyncExternalStore(panel.subscribe, () => panel.current().reasons[id]);
  const boxId = `reason-${id}`;
  if (author === ARCHIVIST) return null;

  if (why === undefined) {
    const begin = () => {
      panel.setReason(id, '');
      requestAnimationFrame(() => document.getElementById(boxId)?.focus());
    };
    return (
      <button type="button" className="link say-why" onClick={begin}>
        Say why not…<span className="for-screen-readers"> {nameOf(suggestion)}</span>
      </button>
    );
  }

  const reject = (press: Press) => {
    panel.send({ type: 'reject', ids: [id], ...(why.trim() !== '' && { why: why.trim() }) });
    focusPast(press, '.card');
  };
  const cancel = (press: Press) => {
    focusCard(press);
    panel.setReason(id, undefined);
  };
  return (
    <div className="draft">
      <TextBox
        id={boxId}
        label={`Why you reject ${nameOf(suggestion)}`}
        placeholder={`Tell ${author} what is wrong`}
        value={why}
        onChange={(text) => panel.setReason(id, text)}
        onEnter={(element) => reject({ element, byKeyboard: true })}
        onEscape={why === '' ? (element) => cancel({ element, byKeyboard: true }) : undefined}
      />
      <div className="row">
        <Button label="Reject with This Reason" onPress={reject} />
        <Button label="Cancel" about="your reason" onPress={cancel} />
      </div>
    </div>
  );
}
