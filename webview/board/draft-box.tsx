import { useEffect, useRef } from 'react';
import { Button } from '../controls/button';
import { TextBox } from '../controls/text-box';
import { useBoardLink, useBoardState } from './board-link';

interface DraftBoxProps {
  name: string;
  label: string;
  verb: string;
  onSubmit: () => void;
  onClose?: () => void;
}

/** It takes the keyboard when it opens. */
export function DraftBox({ name, label, verb, onSubmit, onClose }: DraftBoxProps) {
  const link = useBoardLink();
  const text = useBoardState(({ drafts }) => drafts[name]) ?? '';
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const box = frame.current?.querySelector('textarea');
    if (document.hasFocus()) box?.focus();
    box?.setSelectionRange(box.value.length, box.value.length);
  }, []);
  const close = () => {
    const opener = frame.current?.parentElement;
    link.draft(name, undefined);
    if (onClose) onClose();
    else requestAnimationFrame(() => opener?.querySelector<HTMLElement>(':scope > .board-add')?.focus());
  };
  return (
    <div className="board-draft" ref={frame} onPointerDown={(event) => event.stopPropagation()}>
      <TextBox
        label={label}
        placeholder={label}
        value={text}
        onChange={(value) => link.draft(name, value)}
        onEnter={onSubmit}
        onEscape={close}
      />
      <div className="row">
        <Button label={verb} look="primary" disabled={text.trim() === ''} onPress={onSubmit} />
        <Button label="Cancel" onPress={close} />
      </div>
    </div>
  );
}
