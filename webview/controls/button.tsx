import './controls.css';
import { VSCodeButton } from '@vscode/webview-ui-toolkit/react';
import type { MouseEvent } from 'react';
import { Icon } from './icon';

/** How a button was pressed. */
export interface Press {
  element: Element;
  byKeyboard: boolean;
}

interface ButtonProps {
  label: string;
  /** What it acts on. It follows the label in the tooltip and the accessible name. */
  about?: string;
  /** Shown in place of the label. */
  icon?: string;
  look?: 'primary' | 'secondary' | 'plain';
  disabled?: boolean;
  onPress: (press: Press) => void;
}

// The name is given as content: the toolkit would put an `aria-label` on an element that has no role.
export function Button({ label, about, icon, look = 'plain', disabled = false, onPress }: ButtonProps) {
  const name = about ? `${label} ${about}` : label;
  const press = ({ currentTarget, detail }: MouseEvent) => {
    if (!disabled) onPress({ element: currentTarget, byKeyboard: detail === 0 });
  };
  return (
    <VSCodeButton
      appearance={look === 'primary' ? 'primary' : 'secondary'}
      data-look={icon ? 'icon' : look}
      title={icon || about ? name : undefined}
      disabled={disabled}
      onClick={press}
    >
      {icon ? <Icon name={icon} /> : label}
      {(icon ?? about) && <span className="for-screen-readers">{icon ? name : about}</span>}
    </VSCodeButton>
  );
}
