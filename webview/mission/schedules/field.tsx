import { useId, type InputHTMLAttributes, type ReactNode } from 'react';

interface FieldProps extends Omit<InputHTMLAttributes<HTMLInputElement>, 'onChange'> {
  label: string;
  onChange: (value: string) => void;
}

export function Field({ label, onChange, ...input }: FieldProps) {
  return (
    <label className="schedule-field">
      {label}
      <input {...input} onChange={({ target }) => onChange(target.value)} />
    </label>
  );
}

interface ChoiceProps {
  label: string;
  value: string;
  autoFocus?: boolean;
  onChange: (value: string) => void;
  children: ReactNode;
}

export function Choice({ label, onChange, ...select }: ChoiceProps) {
  const id = useId();
  return (
    <div className="schedule-field">
      <label htmlFor={id}>{label}</label>
      <select {...select} id={id} onChange={({ target }) => onChange(target.value)} />
    </div>
  );
}
