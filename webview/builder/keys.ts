import { useEffect } from 'react';
import { useLink } from './link';

/**
 * Undo, redo and save go to VS Code by way of the host, which first puts the latest keystrokes into the document.
 * In a box whose words are not the workflow's, undo is the box's own.
 */
export function useEditorKeys(): void {
  const link = useLink();
  useEffect(() => {
    const press = (event: KeyboardEvent) => {
      if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
      // A keyboard with another alphabet has these shortcuts on the same keys.
      const key = /^[a-z]$/i.test(event.key)
        ? event.key.toLowerCase()
        : event.code.replace('Key', '').toLowerCase();
      const undoing =
        key === 'y' || (key === 'z' && event.shiftKey) ? 'redo' : key === 'z' ? 'undo' : undefined;
      const type = key === 's' && !event.shiftKey ? 'save' : undoing;
      if (!type) return;
      event.stopPropagation();
      const box =
        event.target instanceof HTMLElement && event.target.matches('input, textarea') && event.target;
      if (undoing && box && !box.closest('.inspector')) return;
      event.preventDefault();
      if (box && box.closest('.inspector')) box.dispatchEvent(new Event(SETTLE));
      link.send({ type });
    };
    document.addEventListener('keydown', press, true);
    return () => document.removeEventListener('keydown', press, true);
  }, [link]);
}

/** Tells a box that waits for Enter to make its change now. */
export const SETTLE = 'settle';
