// One change can be given to two folders while they are apart, as when both writers pull a commit. Its words are then
// different characters in each Yjs state, and a plain merge would hold them twice.
import { lineEnd } from '../markdown/lines';
import type { Range } from '../markdown/splices';
import { join, LETTER, type Character, type Sides, type Stretch } from './sides';

/** What the stretch should hold, if both sides were given the same change in it. */
export function withoutTwin([ourRange, theirRange]: Stretch, sides: Sides): Character[] | undefined {
  const { our, their } = sides;
  if (ourRange.from === ourRange.to || theirRange.from === theirRange.to) return undefined;
  const [mine, others] = [our.charactersIn(ourRange), their.charactersIn(theirRange)];
  if (!mayBeTwins(mine.filter(their.neverHad), others.filter(our.neverHad), sides)) return undefined;
  return once(mine, others, ourRange, sides);
}

/** Two people who type the same words each mean them, and two accepts of one suggestion are the review's to merge. */
function mayBeTwins(ourNew: Character[], theirNew: Character[], { merged }: Sides): boolean {
  const { isFromDisk, isSuggested } = merged;
  if (ourNew.length === 0 || theirNew.length === 0) return false;
  if (ourNew.some(isSuggested)) return theirNew.every(isFromDisk) && join(ourNew) === join(theirNew);
  return ourNew.some(isFromDisk) || theirNew.some(isFromDisk);
}

/** Both stretches as one, if one begins or ends with all of the other, or both begin with the same whole lines. */
function once(
  mine: Character[],
  others: Character[],
  ourRange: Range,
  sides: Sides,
): Character[] | undefined {
  const stands = sides.merged.shows;
  const [a, b] = [join(mine), join(others)];
  if (a === b) return others;
  const [short, long] = a.length < b.length ? [a, b] : [b, a];
  const { length } = short;
  const cutsWord = (at: number) => LETTER.test(long.charAt(at - 1)) && LETTER.test(long.charAt(at));
  if (!LETTER.test(short)) return undefined;
  if (long.startsWith(short) && !cutsWord(length)) {
    const rest = [...others.slice(length), ...mine.slice(length)];
    return [...others.slice(0, length), ...rest.filter(stands)];
  }
  if (long.endsWith(short) && !cutsWord(long.length - length)) {
    const lead = [...others.slice(0, -length), ...mine.slice(0, -length)];
    return [...lead.filter(stands), ...others.slice(-length)];
  }
  return afterSameLines(mine, others, ourRange, sides);
}

function afterSameLines(mine: Character[], others: Character[], { to }: Range, { our, their }: Sides) {
  const [a, b] = [join(mine), join(others)];
  let same = 0;
  while (a[same] === b[same]) same++;
  const lines = a.slice(0, a.slice(0, same).lastIndexOf('\n') + 1).trimEnd();
  const areWhole = a.endsWith('\n');
  if (!LETTER.test(lines) || areWhole !== b.endsWith('\n')) return undefined;
  const head = a.indexOf('\n', lines.length) + (areWhole ? 1 : 0);
  const [ourRest, theirRest] = [mine.slice(head), others.slice(head)];
  if (!ourRest.every(their.neverHad) || !theirRest.every(our.neverHad)) return undefined;
  // A diff may have taken an old full stop for the end of each side's new paragraph, and each needs one.
  const ending = areWhole ? [] : our.charactersIn({ from: to, to: lineEnd(our.text, to) });
  return LETTER.test(join(ending)) ? undefined : [...others, ...ending, ...ourRest];
}
