// The boxes that a writer types in. React never sets their value, so no echo can move the cursor.
import { useEffect, useEffectEvent, useLayoutEffect, useRef, type RefObject } from 'react';
import { diffText } from '../../../src/markdown/diff';
import { toLf } from '../../../src/markdown/line-ends';
import { mapOffset } from '../../../src/markdown/splices';
import { SETTLE } from '../keys';
import { useBuilder } from '../link';

export type BoxElement = HTMLInputElement & HTMLTextAreaElement;

export interface BoxProps {
  id?: string;
  'aria-label'?: string;
  'aria-describedby'?: string;
  'aria-invalid'?: boolean;
  placeholder?: string;
  list?: string;
  inputMode?: 'numeric';
  text: string;
  isLong?: boolean;
  /** Whether what is in the box already stands for `text`, as "07" does for 7. */
  means?: (typed: string) => boolean;
  onType: (typed: string) => void;
  ref?: RefObject<BoxElement | null>;
}

/** Shows a text that was changed elsewhere, with the cursor beside the same words. */
function show(box: BoxElement, text: string): void {
  const splices = diffText(box.value, text);
  const [start, end] = [box.selectionStart, box.selectionEnd].map((at) => mapOffset(at, splices, 'left'));
  box.value = text;
  if (document.activeElement === box) box.setSelectionRange(start ?? 0, end ?? 0);
}

export function Box({ text, isLong = false, means, onType, ref, ...rest }: BoxProps) {
  const own = useRef<BoxElement>(null);
  const element = ref ?? own;
  const { origin } = useBuilder();
  const shown = isLong ? toLf(text) : text.replace(/[\r\n]/g, '');
  useLayoutEffect(() => {
    const box = element.current;
    if (box && box.value !== shown && !means?.(box.value)) show(box, shown);
  });
  const Tag = isLong ? 'textarea' : 'input';
  return (
    <Tag
      {...rest}
      ref={element}
      className="box"
      dir="auto"
      readOnly={origin !== 'own'}
      onInput={({ currentTarget }: { currentTarget: { value: string } }) => onType(currentTarget.value)}
    />
  );
}

interface NameBoxProps extends Omit<BoxProps, 'onType' | 'means' | 'isLong' | 'ref'> {
  /** False if the name was refused. */
  onName: (name: string) => boolean;
}

/** For a name that other things refer to, which changes once: on Enter, on saving, or when the writer moves on. */
export function NameBox({ text, onName, ...rest }: NameBoxProps) {
  const element = useRef<BoxElement>(null);
  const isTyped = useRef(false);
  const settle = useEffectEvent((box: BoxElement) => {
    if (!isTyped.current) return;
    isTyped.current = false;
    if (!onName(box.value.trim().replace(/\s+/g, '-'))) box.value = text;
  });
  useEffect(() => {
    const box = element.current;
    const stop = new AbortController();
    for (const type of ['change', 'blur', SETTLE])
      box?.addEventListener(type, () => settle(box), { signal: stop.signal });
    return () => stop.abort();
  }, []);
  return (
    <Box
      {...rest}
      ref={element}
      text={text}
      means={() => isTyped.current}
      onType={() => (isTyped.current = true)}
    />
  );
}
