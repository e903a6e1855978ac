import { Icon } from '../controls/icon';

interface ToolProps {
  label: string;
  about: string;
  icon: string;
  onPress: () => void;
}

/** A plain button with an icon. The toolkit's would cost too much on every card. */
export function Tool({ label, about, icon, onPress }: ToolProps) {
  return (
    <button className="board-tool" title={label} aria-label={`${label}: ${about}`} onClick={onPress}>
      <Icon name={icon} />
    </button>
  );
}
