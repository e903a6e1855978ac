import { useRef, useState, type KeyboardEvent } from 'react';
import { Icon } from '../../controls/icon';

export interface Pickable {
  label: string;
  icon: string;
  pick: () => void;
}

/** With more items than this, they can be searched. */
const FEW = 10;

/** A button that unfolds a list to choose from. The items are only worked out when it is open. */
export function Picker({ label, items, none }: { label: string; items: () => Pickable[]; none: string }) {
  const [query, setQuery] = useState<string>();
  const opener = useRef<HTMLButtonElement>(null);
  const isOpen = query !== undefined;
  const all = isOpen ? items() : [];
  const found = all.filter((item) => item.label.toLowerCase().includes(query?.toLowerCase() ?? ''));
  const close = () => {
    setQuery(undefined);
    opener.current?.focus();
  };
  const press = (event: KeyboardEvent) => {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!isOpen || (by === undefined && event.key !== 'Escape')) return;
    event.preventDefault();
    const controls = [...event.currentTarget.querySelectorAll<HTMLElement>('button, input')];
    if (by === undefined) close();
    else controls[controls.indexOf(event.target as HTMLElement) + by]?.focus();
  };
  return (
    <div className="picker" onKeyDown={press}>
      <button
        ref={opener}
        className="link"
        aria-expanded={isOpen}
        onClick={() => setQuery(isOpen ? undefined : '')}
      >
        <Icon name={isOpen ? 'chevron-down' : 'add'} />
        {label}
      </button>
      {all.length > FEW && (
        <input
          className="box"
          aria-label="Search"
          placeholder="Search"
          onChange={({ target }) => setQuery(target.value)}
        />
      )}
      {isOpen && (
        <ul className="entries">
          {found.map(({ label, icon, pick }, at) => (
            <li key={at}>
              <button
                onClick={() => {
                  close();
                  pick();
                }}
              >
                <Icon name={icon} />
                {label}
              </button>
            </li>
          ))}
          {found.length === 0 && (
            <li className="quiet">{all.length === 0 ? none : 'Nothing has that name.'}</li>
          )}
        </ul>
      )}
    </div>
  );
}
