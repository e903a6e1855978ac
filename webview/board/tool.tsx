import type { MouseEvent } from 'react';
import { Icon } from '../controls/icon';

interface ToolProps {
  label: string;
  about: string;
  icon: string;
  onPress: () => void;
}

/** A plain button with an icon. The toolkit's would cost too much on every card. */
export function Tool({ label, about, icon, onPress }: ToolProps) {
  // The second half of a double click would land on whatever has taken the button's place.
  const press = ({ detail }: MouseEvent) => (detail > 1 ? undefined : onPress());
  return (
    <button className="board-tool" title={label} aria-label={`${label}: ${about}`} onClick={press}>
      <Icon name={icon} />
    </button>
  );
}
