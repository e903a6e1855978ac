import { useRef } from 'react';
import { textIn } from '../../../src/extension/builder/editing/steps';
import { useBuilder, useLink } from '../link';
import { Box, type BoxElement } from './boxes';
import { Field, useValue, type Spot } from './field';
import { Picker } from './picker';
import { explained, resultsFor, type Result } from './results';

interface PromptFieldProps extends Spot {
  label: string;
  placeholder?: string;
  isNeeded?: boolean;
  isGivenResults?: boolean;
}

/** A text into which the result of an earlier step can be put, at the cursor. That also connects the two. */
export function PromptField({
  label,
  placeholder,
  isNeeded,
  isGivenResults = false,
  ...spot
}: PromptFieldProps) {
  const link = useLink();
  const { origin } = useBuilder();
  const { value, type, typing } = useValue(spot);
  const box = useRef<BoxElement>(null);
  const insert = ({ variable, changes }: Result) => {
    if (!box.current) return;
    const { value: text, selectionEnd } = box.current;
    const [before, after] = [text.slice(0, selectionEnd), text.slice(selectionEnd)];
    const start = `${before}${/\S$/.test(before) ? ' ' : ''}${variable}`;
    box.current.value = `${start}${/^[\p{L}\p{N}]/u.test(after) ? ' ' : ''}${after}`;
    box.current.focus();
    box.current.setSelectionRange(start.length, start.length);
    link.change([typing(box.current.value, isNeeded), ...changes]);
  };
  const items = () => resultsFor(spot.step).map((result) => ({ ...result, pick: () => insert(result) }));
  return (
    <div className="prompt" data-main={isGivenResults || undefined}>
      <Field {...spot} label={label} help={explained(spot.step, textIn(value), isGivenResults)}>
        {(labelled) => (
          <Box
            {...labelled}
            isLong
            ref={box}
            placeholder={placeholder}
            text={textIn(value)}
            onType={(text) => type(text, isNeeded)}
          />
        )}
      </Field>
      {origin === 'own' && (
        <Picker label="Insert an earlier result" items={items} none="No step can come before this one." />
      )}
    </div>
  );
}
