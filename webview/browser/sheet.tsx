import { useEffect, useId, useRef, type ReactNode } from 'react';
import { Button } from '../controls/button';
import { Spinner } from '../controls/spinner';

interface SheetProps {
  title: string;
  /** A question is a small box in the middle. Anything else is as tall as the window. */
  isQuestion?: boolean;
  /** Stays in sight, under the title. */
  notices?: ReactNode;
  onClose: () => void;
  children: ReactNode;
}

/** Lies over the page, which gets the keyboard back when it goes. */
export function Sheet({ title, isQuestion = false, notices, onClose, children }: SheetProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useEffect(() => {
    const opener = document.activeElement;
    dialog.current?.showModal();
    dialog.current?.querySelector('input')?.focus();
    return () => {
      if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
    };
  }, []);
  return (
    <dialog
      ref={dialog}
      className="sheet"
      data-question={isQuestion}
      aria-labelledby={titleId}
      onClose={onClose}
    >
      <div className="sheet-head">
        <h2 id={titleId} dir="auto">
          {title}
        </h2>
        <Button label="Close" onPress={onClose} />
      </div>
      {notices}
      <div
        className="sheet-body stack"
        tabIndex={isQuestion ? undefined : 0}
        role="group"
        aria-labelledby={titleId}
      >
        {children}
      </div>
    </dialog>
  );
}

export function Reading() {
  return (
    <div className="placeholder" role="status">
      <Spinner />
      <p>Reading…</p>
    </div>
  );
}
