// What every setting has: a value in the file, a label, and the problems with it.
import { useId, type ReactNode } from 'react';
import { valueAt } from '../../../src/extension/builder/editing/apply-changes';
import type { Change } from '../../../src/extension/builder/editing/change';
import { textIn, type Step } from '../../../src/extension/builder/editing/steps';
import { Notice } from '../../controls/notice';
import { useBuilder, useLink } from '../link';
import { Box, type BoxProps } from './boxes';

export interface Spot {
  step: Step;
  /** The way to the value inside the step. */
  path: string[];
}

export function useValue({ step, path: key }: Spot) {
  const link = useLink();
  const [at, value] = [step.path, valueAt(step.value, key)];
  const burst = JSON.stringify([at, key]);
  const typing = (text: string, isNeeded?: boolean): Change => ({
    op: 'type',
    ...{ at, key, was: textIn(value), text, isNeeded },
  });
  const setting = (next: unknown): Change => ({ op: 'set', at, key, was: value, value: next });
  return {
    value,
    typing,
    type: (text: string, isNeeded?: boolean) => link.change([typing(text, isNeeded)], burst),
    set: (next: unknown) => link.change([setting(next)]),
    /** For a value that is typed and yet is not text. */
    setTyped: (next: unknown) => link.change([setting(next)], burst),
  };
}

/** What ties a control to its label, help and problems. */
export type Labelled = Pick<BoxProps, 'id' | 'aria-describedby' | 'aria-invalid'>;

export function useProblems({ step, path }: Spot): string[] {
  const { problems } = useBuilder();
  const own = problems.filter(({ at, key }) => at === step.path && key === path[0] && path.length === 1);
  return own.map(({ message }) => message);
}

export function Problems({ messages }: { messages: string[] }) {
  return messages.map((message, at) => <Notice key={at}>{message}</Notice>);
}

interface FieldProps extends Spot {
  label: string;
  help?: string;
  children: (labelled: Labelled) => ReactNode;
}

export function Field({ label, help, children, ...spot }: FieldProps) {
  const id = useId();
  const problems = useProblems(spot);
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children({ id, 'aria-describedby': `${id}-about`, 'aria-invalid': problems.length > 0 })}
      <div id={`${id}-about`} className="field-about">
        <Problems messages={problems} />
        {help && <p className="quiet">{help}</p>}
      </div>
    </div>
  );
}

/** A setting that is made of several controls. */
export function Group({ label, children, ...spot }: Spot & { label: string; children: ReactNode }) {
  return (
    <fieldset className="field">
      <legend>{label}</legend>
      {children}
      <Problems messages={useProblems(spot)} />
    </fieldset>
  );
}

export function Tick({
  label,
  isOn,
  onTick,
}: {
  label: string;
  isOn: boolean;
  onTick: (isOn: boolean) => void;
}) {
  const { origin } = useBuilder();
  return (
    <label className="tick">
      <input
        type="checkbox"
        checked={isOn}
        disabled={origin !== 'own'}
        onChange={({ target }) => onTick(target.checked)}
      />
      {label}
    </label>
  );
}

interface MenuProps extends Labelled {
  'aria-label'?: string;
  value: unknown;
  options: [value: unknown, label: string][];
  onChoose: (value: unknown) => void;
}

/** A value that is none of the options is shown as it is. Of two options with one label, only one is offered. */
export function Menu({ value, options, onChoose, ...labelled }: MenuProps) {
  const { origin } = useBuilder();
  const current = options.find(([own]) => own === value) ?? [
    value,
    value === undefined || value === '' ? 'Choose…' : textIn(value) || JSON.stringify(value),
  ];
  const offered = [...(options.includes(current) ? [] : [current]), ...options].filter(
    (option, _, all) =>
      option === current ||
      (option[1] !== current[1] && option === all.find(([, label]) => label === option[1])),
  );
  return (
    <select
      {...labelled}
      className="box"
      disabled={origin !== 'own'}
      value={offered.indexOf(current)}
      onChange={({ target }) => onChoose(offered[Number(target.value)]?.[0])}
    >
      {offered.map(([, label], at) => (
        <option key={at} value={at}>
          {label}
        </option>
      ))}
    </select>
  );
}

type ValueBoxProps = Omit<BoxProps, 'text' | 'onType' | 'means'> & {
  value: unknown;
  onValue: (value: unknown) => void;
};

/** What is not a number is kept as typed, so that the check of the workflow points it out. */
export function NumberBox({ value, onValue, ...rest }: ValueBoxProps) {
  const read = (typed: string) =>
    typed.trim() === '' ? undefined : Number.isFinite(Number(typed)) ? Number(typed) : typed;
  return (
    <Box
      {...rest}
      inputMode="numeric"
      text={typeof value === 'number' ? String(value) : textIn(value)}
      means={(typed) => read(typed) === value}
      onType={(typed) => onValue(read(typed))}
    />
  );
}

/** A list of texts, one on each line. */
export function LinesBox({ value, onValue, ...rest }: ValueBoxProps) {
  const text = Array.isArray(value) ? value.map(textIn).join('\n') : textIn(value);
  const read = (typed: string) => typed.split('\n').flatMap((line) => line.trim() || []);
  return (
    <Box
      {...rest}
      isLong
      text={text}
      means={(typed) => read(typed).join('\n') === text}
      onType={(typed) => onValue(read(typed).length > 0 ? read(typed) : undefined)}
    />
  );
}
