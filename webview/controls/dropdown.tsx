import './controls.css';
import { VSCodeDropdown, VSCodeOption } from '@vscode/webview-ui-toolkit/react';
import { useId } from 'react';

interface DropdownProps {
  label: string;
  options: readonly { value: string; label: string }[];
  value: string;
  onChange: (value: string) => void;
}

export function Dropdown({ label, options, value, onChange }: DropdownProps) {
  const labelId = useId();
  const change = ({ target }: { target: EventTarget | null }) => {
    if (target && 'value' in target && typeof target.value === 'string') onChange(target.value);
  };
  return (
    <div className="row">
      <span id={labelId} className="quiet">
        {label}
      </span>
      <VSCodeDropdown aria-labelledby={labelId} value={value} onChange={change}>
        {options.map((option) => (
          <VSCodeOption key={option.value} value={option.value}>
            {option.label}
          </VSCodeOption>
        ))}
      </VSCodeDropdown>
    </div>
  );
}
