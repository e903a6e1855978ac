import { diffText } from '../../../markdown/diff';
import { applySplices, mapOffset, pushSplice, type Splice } from '../../../markdown/splices';

/** What was typed over `was`, in a text that has meanwhile become `now`. Nothing that either side wrote is lost. */
export function mergeTyping(was: string, typed: string, now: string): string {
  if (now === was || now === typed) return typed;
  const theirs = diffText(was, now);
  const splices: Splice[] = [];
  for (const { from, to, insert } of diffText(was, typed)) {
    const isTouched = theirs.some((other) => other.from < to && other.to > from);
    const start = Math.max(mapOffset(from, theirs, 'right'), splices.at(-1)?.to ?? 0);
    const end = isTouched ? start : Math.max(mapOffset(to, theirs, 'left'), start);
    pushSplice(splices, { from: start, to: end, insert });
  }
  return applySplices(now, splices);
}
