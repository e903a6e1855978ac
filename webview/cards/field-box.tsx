import { useEffect, useId, useRef, type FocusEvent } from 'react';
import type { LoreCard } from '../../src/lore/card-api';
import { Button } from '../controls/button';
import { Icon } from '../controls/icon';
import { Notice } from '../controls/notice';
import { TextBox } from '../controls/text-box';
import type { Box, Draft } from './boxes';
import { usePage } from './lore-page';

interface BoxProps {
  card: LoreCard;
  box: Box;
  draft: Draft | undefined;
  isSaved: boolean;
}

const leaves = ({ currentTarget, relatedTarget }: FocusEvent): boolean =>
  !currentTarget.contains(relatedTarget);

/** One value. Enter or leaving the box saves it, and Escape gives the file's value back. */
export function FieldBox({ card, box, draft, isSaved }: BoxProps) {
  const page = usePage();
  const id = useId();
  const { field } = box;
  const hasNamesake = card.fields.filter(({ key }) => key.toLowerCase() === box.key.toLowerCase()).length > 1;
  const isOvertaken = draft !== undefined && draft.sent === undefined && draft.was !== box.value;
  const andReturn = (action: () => void) => () => {
    document.getElementById(id)?.focus();
    action();
  };
  return (
    <div className="field" onBlur={(event) => leaves(event) && !draft?.problem && page.save(box)}>
      <label htmlFor={id} dir="auto">
        {box.key}
      </label>
      <div className="value">
        <TextBox
          id={id}
          label={`${box.key} of ${card.name}${hasNamesake && field ? ` in ${field.file}` : ''}`}
          placeholder={box.kind === 'aliases' ? 'Other names' : undefined}
          value={draft?.text ?? box.value}
          onChange={(text) => page.type(card, box, { text })}
          onEnter={() => page.save(box)}
          onEscape={() => page.drop(box.id)}
        />
        {hasNamesake && field && (
          <p className="quiet">
            {field.isOutranked ? 'Also written in ' : 'In '}
            <button
              type="button"
              className="link"
              onClick={() => page.send({ type: 'reveal', place: field })}
            >
              {field.file}
            </button>
            {field.isOutranked && '. The value above counts.'}
          </p>
        )}
        {isOvertaken ? (
          <>
            <Notice problem>
              While you typed, this{' '}
              {box.value === '' ? 'was removed from the file' : `became “${box.value}” in the file`}.
            </Notice>
            <div className="row">
              <Button label="Use mine" onPress={andReturn(() => page.save(box, true))} />
              <Button label="Keep the file’s" onPress={andReturn(() => page.drop(box.id))} />
            </div>
          </>
        ) : (
          draft?.problem && <Notice problem>{draft.problem}</Notice>
        )}
      </div>
      <span className="mark" title={isSaved ? 'Saved' : draft && 'Press Enter to save'}>
        {(isSaved || draft) && <Icon name={isSaved ? 'check' : 'circle-filled'} />}
      </span>
    </div>
  );
}

/** A name and a value for a field that the entry does not have yet. */
export function NewField({ card, box, draft, onClose }: Omit<BoxProps, 'isSaved'> & { onClose: () => void }) {
  const page = usePage();
  const form = useRef<HTMLDivElement>(null);
  const boxAt = (position: number) => form.current?.querySelectorAll('textarea')[position];
  useEffect(() => boxAt(0)?.focus(), []);
  const cancel = () => {
    onClose();
    page.drop(box.id);
  };
  return (
    <div className="field new-field" ref={form}>
      <TextBox
        label={`Name of the new field of ${card.name}`}
        placeholder="Field"
        value={draft?.key ?? ''}
        onChange={(key) => page.type(card, box, { key })}
        onEnter={() => boxAt(1)?.focus()}
        onEscape={cancel}
      />
      <div className="value">
        <TextBox
          label={`Value of the new field of ${card.name}`}
          placeholder="Value"
          value={draft?.text ?? ''}
          onChange={(text) => page.type(card, box, { text })}
          onEnter={() => page.save(box)}
          onEscape={cancel}
        />
        {draft?.problem && <Notice problem>{draft.problem}</Notice>}
        <div className="row">
          <Button label="Add" look="primary" onPress={() => page.save(box)} />
          <Button label="Cancel" onPress={cancel} />
        </div>
      </div>
    </div>
  );
}
