import { useLayoutEffect, useRef, type KeyboardEvent, type RefObject } from 'react';
import { Button, type Press } from '../controls/button';
import { Dropdown } from '../controls/dropdown';
import { keyOf, type Draft } from './drafts';
import { ENTRY_TYPES } from './groups';
import { usePanel } from './panel';

interface DraftBoxProps {
  draft: Draft;
  /** Absent when the suggestion can no longer be accepted. */
  onAccept?: (press: Press) => void;
  onDismiss: (press: Press) => void;
}

export function DraftBox({ draft, onAccept, onDismiss }: DraftBoxProps) {
  const panel = usePanel();
  const box = useRef<HTMLTextAreaElement>(null);
  useCursorKept(box, keyOf(draft));
  const isBlankEntry = draft.type !== undefined && draft.text.trim() === '';

  const accept = (press: Press) => {
    if (!onAccept || isBlankEntry) return;
    panel.acceptDraft(draft);
    onAccept(press);
  };
  const dismiss = (press: Press) => {
    onDismiss(press);
    panel.dismiss(draft);
  };
  const shortcut = ({ key, ctrlKey, metaKey, currentTarget }: KeyboardEvent) => {
    const press = { element: currentTarget, byKeyboard: true };
    if (key === 'Enter' && (ctrlKey || metaKey)) accept(press);
    if (key === 'Escape' && draft.text === draft.proposed.text) dismiss(press);
  };

  return (
    <div className="draft">
      <textarea
        ref={box}
        dir="auto"
        aria-label={`Your wording for ${draft.name}`}
        value={draft.text}
        onChange={({ target }) => panel.reword(draft, { text: target.value })}
        onKeyDown={shortcut}
      />
      {onAccept && draft.type !== undefined && (
        <Dropdown
          label="Type"
          options={ENTRY_TYPES}
          value={draft.type}
          onChange={(type) => panel.reword(draft, { type })}
        />
      )}
      <div className="row">
        {onAccept && (
          <Button
            label="Accept"
            about="your wording"
            look="primary"
            disabled={isBlankEntry}
            onPress={accept}
          />
        )}
        <Button label={onAccept ? 'Cancel' : 'Dismiss'} about="your wording" onPress={dismiss} />
      </div>
    </div>
  );
}

/** The cursor of a text box that was removed while in use, until the end of that render. */
let lifted: { key: string; start: number; end: number } | undefined;

/** When a draft moves to another part of the list while the writer types in it, the cursor moves with it. */
function useCursorKept(box: RefObject<HTMLTextAreaElement | null>, key: string): void {
  useLayoutEffect(() => {
    const element = box.current;
    if (!element) return;
    if (lifted?.key === key) {
      element.focus();
      element.setSelectionRange(lifted.start, lifted.end);
    }
    return () => {
      if (document.activeElement !== element || !document.hasFocus()) return;
      lifted = { key, start: element.selectionStart, end: element.selectionEnd };
      queueMicrotask(() => (lifted = undefined));
    };
  }, [box, key]);
}
