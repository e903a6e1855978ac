import type { DiffPart, Hunk } from '../../src/review/suggestion';

const MAX_CHARACTERS = 900;
const MAX_LINES = 16;
/** How much of a long unchanged run is kept at each end when a diff is folded. */
const CONTEXT = 60;

export interface Excerpt {
  parts: DiffPart[];
  /** Some of the diff is left out. */
  isFolded: boolean;
}

/** A hunk with its surrounding words, without padding, and short enough for a narrow panel. */
export function excerptOf({ lead, parts, trail }: Hunk): Excerpt {
  const whole = withoutPadding([
    { kind: 'same', text: lead },
    ...visible(parts),
    { kind: 'same', text: trail },
  ]);
  const text = whole.map((part) => part.text).join('');
  if (fittingLength(text) === text.length) return { parts: whole, isFolded: false };
  return { parts: clipped(whole.map(withoutMiddle)), isFolded: true };
}

/** A change of nothing but line breaks is shown as pilcrows. */
function visible(parts: DiffPart[]): DiffPart[] {
  if (parts.some(({ kind, text }) => kind !== 'same' && text.trim() !== '')) return parts;
  return parts.map((part) =>
    part.kind === 'same' ? part : { ...part, text: part.text.replace(/\n/g, '¶') },
  );
}

function withoutPadding(parts: DiffPart[]): DiffPart[] {
  const hasWords = ({ text }: DiffPart) => /[^\n]/.test(text);
  const kept = parts.slice(parts.findIndex(hasWords), parts.findLastIndex(hasWords) + 1);
  return kept
    .map(({ kind, text }, position) => {
      const started = position === 0 ? text.replace(/^\n+/, '') : text;
      return { kind, text: position === kept.length - 1 ? started.replace(/\n+$/, '') : started };
    })
    .filter(({ text }) => text !== '');
}

function withoutMiddle({ kind, text }: DiffPart): DiffPart {
  if (kind !== 'same' || text.length <= 3 * CONTEXT) return { kind, text };
  return {
    kind,
    text: `${wholeCharacters(text.slice(0, CONTEXT))} … ${wholeCharacters(text.slice(-CONTEXT))}`,
  };
}

function clipped(parts: DiffPart[]): DiffPart[] {
  let room = fittingLength(parts.map(({ text }) => text).join(''));
  const kept: DiffPart[] = [];
  for (const { kind, text } of parts) {
    if (text.length > room) {
      const start = wholeCharacters(text.slice(0, room)).trimEnd();
      return [...kept, ...(start === '' ? [] : [{ kind, text: start }]), { kind: 'same', text: ' …' }];
    }
    kept.push({ kind, text });
    room -= text.length;
  }
  return kept;
}

function fittingLength(text: string): number {
  return text.slice(0, MAX_CHARACTERS).split('\n', MAX_LINES).join('\n').length;
}

/** Drops half of a surrogate pair left at either end by cutting. */
function wholeCharacters(text: string): string {
  return text.replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, '');
}
