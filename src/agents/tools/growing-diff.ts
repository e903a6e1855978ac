// A word diff against new text that is still arriving. It works a stretch at a time, and remembers finished stretches.
import { diffParts } from '../../review/diff-parts';
import type { DiffPart } from '../../review/suggestion';
import { firstPart, wholeCharacter } from '../context/excerpt';

/** In characters: the new text that is compared at once, and how much of the old it is compared with. */
const STRETCH = 600;
const WINDOW = 1500;
/** Shorter agreements are chance, and do not show how far the rewrite has got. */
const SOLID = 10;
const MOST_REMEMBERED = 3000;

interface Step {
  parts: DiffPart[];
  /** How much of the old text the parts account for. */
  reached: number;
}

const steps = new Map<string, Step>();

/** Old text beyond the last real agreement shows as unchanged until the new text is `finished`. */
export function growingDiff(old: string, fresh: string, finished: boolean): DiffPart[] {
  const parts: DiffPart[] = [];
  let reached = 0;
  for (let from = 0; from < fresh.length;) {
    const { to } = firstPart(fresh, { from, to: fresh.length }, STRETCH);
    const stretch = fresh.slice(from, to);
    const isLast = to === fresh.length;
    const start = reached + skipped(old, reached, stretch);
    const window = old.slice(start, wholeCharacter(old, start + WINDOW));
    const closes = isLast && finished && start + window.length === old.length;
    const step = isLast && !finished ? compare(window, stretch, false) : remembered(window, stretch, closes);
    parts.push({ kind: 'removed', text: old.slice(reached, start) }, ...step.parts);
    reached = start + step.reached;
    from = to;
  }
  parts.push({ kind: finished ? 'removed' : 'same', text: old.slice(reached) });
  return joined(parts);
}

/** How much old text a long cut passes over: the stretch ends with words that lie beyond the window. */
function skipped(old: string, reached: number, stretch: string): number {
  if (stretch.length < 80) return 0;
  const ahead = old.slice(reached, reached + 20 * WINDOW);
  const at = ahead.indexOf(stretch.slice(-60));
  return at + 60 > WINDOW ? wholeCharacter(ahead, Math.max(0, at + 60 - stretch.length - 100)) : 0;
}

function remembered(window: string, stretch: string, closes: boolean): Step {
  const key = `${Number(closes)}${stretch}\0${window}`;
  const step = steps.get(key) ?? compare(window, stretch, closes);
  if (steps.size >= MOST_REMEMBERED) steps.clear();
  steps.set(key, step);
  return step;
}

function compare(window: string, stretch: string, closes: boolean): Step {
  if (!closes && window.startsWith(stretch))
    return { parts: [{ kind: 'same', text: stretch }], reached: stretch.length };
  const all = diffParts(window, stretch);
  if (closes) return { parts: all, reached: window.length };

  const solid = all.findLastIndex(({ kind, text }) => kind === 'same' && text.length >= SOLID);
  const parts = all.slice(0, Math.max(solid, 0) + 1);
  const lengthWithout = (left: DiffPart['kind']): number =>
    parts.reduce((sum, { kind, text }) => sum + (kind === left ? 0 : text.length), 0);
  const reached = lengthWithout('added');
  const rest = stretch.slice(lengthWithout('removed'));
  // A word that is half written still agrees with the old one.
  return window.startsWith(rest, reached)
    ? { parts: [...parts, { kind: 'same', text: rest }], reached: reached + rest.length }
    : { parts: [...parts, { kind: 'added', text: rest }], reached };
}

function joined(parts: readonly DiffPart[]): DiffPart[] {
  const result: DiffPart[] = [];
  for (const { kind, text } of parts) {
    const last = result.at(-1);
    if (last?.kind === kind) last.text += text;
    else if (text !== '') result.push({ kind, text });
  }
  return result;
}
