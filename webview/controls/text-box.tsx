import './controls.css';
import type { KeyboardEvent } from 'react';

interface TextBoxProps {
  id?: string;
  label: string;
  placeholder?: string;
  value: string;
  onChange: (value: string) => void;
  onEnter: (element: Element) => void;
  onEscape?: (element: Element) => void;
}

/** The key code of any key that an input method has taken, including the Enter that ends a composition. */
const COMPOSING = 229;

/** A box that grows with its words. Enter sends them and Shift+Enter starts a new line. */
export function TextBox({ label, onChange, onEnter, onEscape, ...rest }: TextBoxProps) {
  const press = (event: KeyboardEvent) => {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- Safari ends a composition before its Enter.
    if (event.nativeEvent.isComposing || event.keyCode === COMPOSING) return;
    if (event.key === 'Escape') onEscape?.(event.currentTarget);
    if (event.key !== 'Enter' || event.shiftKey) return;
    event.preventDefault();
    onEnter(event.currentTarget);
  };
  return (
    <textarea
      {...rest}
      className="text-box"
      dir="auto"
      aria-label={label}
      onChange={({ target }) => onChange(target.value)}
      onKeyDown={press}
    />
  );
}
