// Yjs merges letters. When one writer makes "dawn" into "dusk" and the other into "noon", it gives "noousk".
import { join, LETTER, type Character, type Side, type Sides, type Stretch } from './sides';

const WORDS = /[\p{L}\p{N}]+/gu;
const LONGEST = 200;

/** The stretches that share a word, with the whole words that they cover. */
export function byWords(stretches: Stretch[], { text }: Side): { whole: Stretch; parts: Stretch[] }[] {
  const groups: { whole: Stretch; parts: Stretch[] }[] = [];
  stretches.forEach((stretch, at) => {
    const [ours, theirs] = stretch;
    const [floor, ceiling] = [stretches[at - 1]?.[0].to ?? 0, stretches[at + 1]?.[0].from ?? text.length];
    let { from, to } = ours;
    while (from > floor && LETTER.test(text.charAt(from - 1))) from--;
    while (to < ceiling && LETTER.test(text.charAt(to))) to++;
    const theirEnd = theirs.to + to - ours.to;
    const last = groups.at(-1);
    if (last && from === floor) {
      [last.whole[0].to, last.whole[1].to] = [to, theirEnd];
      last.parts.push(stretch);
    } else {
      const theirStart = theirs.from + from - ours.from;
      groups.push({
        whole: [
          { from, to },
          { from: theirStart, to: theirEnd },
        ],
        parts: [stretch],
      });
    }
  });
  return groups;
}

/** Both wordings whole, if each side replaced the same word and a merge would make a word that neither wrote. */
export function bothWordings(
  { whole, parts }: { whole: Stretch; parts: Stretch[] },
  sides: Sides,
  mergedText: () => string,
): Character[] | undefined {
  const { our, their, merged } = sides;
  if (whole.some(({ from, to }) => to - from > LONGEST)) return undefined;
  const isContested = ([ours, theirs]: Stretch) =>
    our.charactersIn(ours).some(their.neverHad) && their.charactersIn(theirs).some(our.neverHad);
  if (!parts.some(isContested)) return undefined;
  const [mine, others] = [our.charactersIn(whole[0]), their.charactersIn(whole[1])];
  const added = [...mine.filter(their.neverHad), ...others.filter(our.neverHad)];
  // Typing at one place runs together, as it does when connected, and accepts are the review's to merge.
  if (!added.some(merged.isFromDisk) || added.some(merged.isSuggested)) return undefined;
  if (!isOneWordReplaced(mine, their) || !isOneWordReplaced(others, our)) return undefined;
  const theirWords = new Set(join(others).match(WORDS));
  if (
    join(mine)
      .match(WORDS)
      ?.some((word) => theirWords.has(word))
  )
    return undefined;
  if (!garbles(mergedText(), whole, sides)) return undefined;
  return [...others, ...mine.slice(0, 1).map(({ span }) => ({ text: ' ', span })), ...mine];
}

/** Whether `text` has a word that neither side has in this stretch of whole words. */
export function garbles(text: string, [ours, theirs]: Stretch, { our, their }: Sides): boolean {
  const both = `${our.text.slice(ours.from, ours.to)} ${their.text.slice(theirs.from, theirs.to)}`;
  const written = new Set(both.match(WORDS));
  return (text.match(WORDS) ?? []).some((word) => !written.has(word));
}

/** Whether all that is left of the old text are letters inside new words, so that no old word would be repeated. */
function isOneWordReplaced(characters: Character[], other: Side): boolean {
  const shape = characters
    .map((each) =>
      LETTER.test(each.text) ? (other.neverHad(each) ? 'n' : 'o') : other.neverHad(each) ? ' ' : '!',
    )
    .join('');
  return !/!|\bo+\b/.test(shape) && shape === shape.trim();
}
