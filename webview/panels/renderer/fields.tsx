import { useId, useState } from 'react';
import { fitted, LONGEST_ENTRY } from '../../../src/panels/fields';
import type { Field as Described, FieldValue, Properties } from '../../../src/panels/panel';
import { Notice } from '../../controls/notice';
import { usePart, type NodeProps } from './drawing';

interface FieldProps<Kind> {
  field: Extract<Described, { kind: Kind }>;
  properties: Properties;
  value: FieldValue;
  onChange: (value: FieldValue) => void;
}

/** Any component that the writer fills in. */
export function Field(props: NodeProps) {
  const { drawing, part, properties, getValue, setValue, style } = usePart(props);
  const field = part?.field;
  if (!field) return null;
  const onChange = (value: FieldValue) => {
    setValue(field.slot, value);
    drawing.onEnter(field.slot, value);
  };
  const shared = { properties, value: fitted(field, getValue(field.slot)), onChange };
  return (
    <div className="a2ui-field" style={style} data-kind={field.kind}>
      {field.kind === 'text' && <Words field={field} {...shared} isDate={part.type === 'DateTimeInput'} />}
      {field.kind === 'tick' && <Tick field={field} {...shared} />}
      {field.kind === 'number' && <Slider field={field} {...shared} />}
      {field.kind === 'choice' && <Choice field={field} {...shared} />}
    </div>
  );
}

const INPUT_TYPES: Partial<Record<string, string>> = { number: 'number', date: 'date', obscured: 'password' };

function Words({ field, properties, value, onChange, isDate }: FieldProps<'text'> & { isDate: boolean }) {
  const id = useId();
  const { textFieldType = '', enableDate = true, enableTime = false } = properties;
  const dateType = enableTime ? (enableDate ? 'datetime-local' : 'time') : 'date';
  const shared = {
    id,
    className: 'text-box',
    dir: 'auto',
    maxLength: LONGEST_ENTRY,
    value: isDate ? forDateBox(String(value), dateType) : String(value),
    'aria-describedby': field.isSecret ? `${id}-warning` : undefined,
    onChange: ({ target }: { target: { value: string } }) => onChange(target.value),
  };
  return (
    <>
      <label htmlFor={id}>{field.label}</label>
      {textFieldType === 'longText' ? (
        <textarea {...shared} />
      ) : (
        <input
          {...shared}
          autoComplete="off"
          type={isDate ? dateType : (INPUT_TYPES[textFieldType] ?? 'text')}
        />
      )}
      {field.isSecret && (
        <div id={`${id}-warning`}>
          <Notice>Never enter a key or password here. What you type goes to the agent’s model.</Notice>
        </div>
      )}
    </>
  );
}

/** An agent may give a whole ISO time, of which a browser's box takes only its own part. */
function forDateBox(value: string, type: string): string {
  const [, date, time] = /^(\d{4}-\d\d-\d\d)T(\d\d:\d\d)/.exec(value) ?? [];
  if (date === undefined || time === undefined) return value;
  return type === 'date' ? date : type === 'time' ? time : `${date}T${time}`;
}

function Tick({ field, value, onChange }: FieldProps<'tick'>) {
  return (
    <label className="a2ui-option">
      <input type="checkbox" checked={value === true} onChange={({ target }) => onChange(target.checked)} />
      {field.label}
    </label>
  );
}

function Slider({ field: { label, min, max }, value, onChange }: FieldProps<'number'>) {
  const id = useId();
  const isWhole = max - min > 1 && Number.isInteger(min) && Number.isInteger(max);
  return (
    <>
      <label htmlFor={id}>
        {label} <span aria-hidden="true">· {String(value)}</span>
      </label>
      <input
        id={id}
        type="range"
        min={min}
        max={max}
        step={isWhole ? 1 : (max - min) / 100}
        value={Number(value)}
        onChange={({ target }) => onChange(target.valueAsNumber)}
      />
    </>
  );
}

function Choice({ field: { label, options, most }, properties, value, onChange }: FieldProps<'choice'>) {
  const name = useId();
  const [filter, setFilter] = useState('');
  const chosen = Array.isArray(value) ? value : [];
  const isSingle = most === 1 && options.length > 1;
  const toggle = (option: string) =>
    onChange(
      isSingle
        ? [option]
        : chosen.includes(option)
          ? chosen.filter((each) => each !== option)
          : [...chosen, option],
    );
  const isShown = (option: (typeof options)[number]) =>
    chosen.includes(option.value) || option.label.toLowerCase().includes(filter.toLowerCase());
  return (
    <fieldset data-variant={properties.variant}>
      <legend>
        {label}
        {!isSingle && most < options.length && ` (up to ${most})`}
      </legend>
      {properties.filterable && (
        <input
          className="text-box"
          type="search"
          aria-label="Filter the options"
          placeholder="Filter"
          value={filter}
          onChange={({ target }) => setFilter(target.value)}
        />
      )}
      {options.map(
        (option, n) =>
          isShown(option) && (
            <label key={n} className="a2ui-option">
              <input
                type={isSingle ? 'radio' : 'checkbox'}
                name={name}
                checked={chosen.includes(option.value)}
                disabled={!isSingle && chosen.length >= most && !chosen.includes(option.value)}
                onChange={() => toggle(option.value)}
              />
              {option.label}
            </label>
          ),
      )}
    </fieldset>
  );
}
