// What a story may change by itself: age and grey hair come with time, and hair can be dyed.
import { referenceKey } from '../../chapter-reference';
import { onceEach, type Paragraph } from '../reading/paragraphs';
import { agree, isVague, NUMBER } from './looks';
import type { Sighting, Standard } from './sighting';

const TIME_PASSES = new RegExp(
  String.raw`\b(?:(?:(${NUMBER}|an?) (?:long |more )?)?(year|decade|winter|summer)s? (?:later|afterwards?|on\b|(?:had |have )?(?:passed|elapsed|gone by|went by|slipped|rolled))|(?:next|following) (year)|(birthday)|over the years)`,
  'gi',
);
/** What "years later" is taken to be at most. */
const SOME_YEARS = 15;
const YEARS_TO_GREY = 3;

const HAIR_CHANGES =
  /\b(?:dye[ds]?|dyeing|bleach\w*|henna\w*|hair (?:had |has )?(?:\w+ly )?(?:turned|gone|went|grown))\b/i;
const EYES_CHANGE = /\beyes (?:had |have )(?:\w+ly )?(?:turned|changed|become)\b/i;
const DYES_OWN = /\b(?:dye[ds]|dyeing|bleached|hennaed) (?:it|his|her)\b/;
const DISGUISE = /\b(?:wigs?|disguise[ds]?|glamour|lenses|(?:colou?red|tinted) contacts|powdered)\b/i;

const yearsIn = onceEach(({ text }) =>
  [...text.matchAll(TIME_PASSES)].reduce((sum, [, number, unit, next, birthday]) => {
    const count = number === undefined ? SOME_YEARS : Number(referenceKey(number)) || 1;
    return sum + ((next ?? birthday) ? 1 : count * (unit?.toLowerCase() === 'decade' ? 10 : 1));
  }, 0),
);

/** The sentences of a paragraph that change hair or eyes. */
const changesIn = onceEach(({ text }) => {
  const telling = (cue: RegExp) =>
    cue.test(text) ? text.split(/[.!?]/).filter((each) => cue.test(each)) : [];
  return { hair: telling(HAIR_CHANGES), eyes: telling(EYES_CHANGE) };
});

const yearsOver = (paragraphs: readonly Paragraph[]): number =>
  paragraphs.reduce((sum, { reading }) => sum + yearsIn(reading), 0);

/** A disguise comes off, so it neither contradicts anything nor sets a standard. */
export function isPassing({ look, paragraph }: Sighting): boolean {
  return isVague(look) || (/^(?:eyes|hair|beard)$/.test(look.topic) && DISGUISE.test(paragraph.reading.text));
}

/** Whether a sighting agrees with its standard, or the story between the two accounts for the difference. */
export function isAccountedFor(
  paragraphs: readonly Paragraph[],
  sighting: Sighting,
  standard: Standard,
): boolean {
  const { look, paragraph, person, name } = sighting;
  if (agree(look, standard.look)) return true;
  const between = paragraphs.slice(standard.order, paragraph.order + 1);
  if (look.topic === 'age') {
    const older = Number(look.values[0]) - Number(standard.look.values[0]);
    if (older > 0) return older <= yearsOver(between) + 1;
    // An undated age in the lore may be one that is reached later in the story.
    return (
      standard.lore?.since === -1 &&
      !standard.sighting &&
      -older <= yearsOver(paragraphs.slice(paragraph.order))
    );
  }
  const topic = look.topic === 'beard' ? 'hair' : look.topic;
  if (topic !== 'hair' && topic !== 'eyes') return false;
  if (topic === 'hair' && look.values.includes('grey') && yearsOver(between) >= YEARS_TO_GREY) return true;
  return between.some(({ reading }) =>
    changesIn(reading)[topic].some((sentence) => {
      const isTheirs =
        reading.namings.some((naming) => naming.person === person) || reading.text.includes(name);
      const isThisChange =
        DYES_OWN.test(sentence) ||
        sentence
          .toLowerCase()
          .split(/\s+/)
          .some((word) => word.replace(/\W+$/, '') === look.words);
      return reading === paragraph.reading || (isTheirs && isThisChange);
    }),
  );
}
