// The tense in which a passage is told.
import { onceEach, type Paragraph } from './paragraphs';
import { isPast, isPresent } from './verbs';

const SUBJECT = /^(?:[@#]|s?he)$/;
const PARAGRAPHS_BACK = 5;

/** How many of a paragraph's narrated verbs are in each tense. A name after a preposition is no subject. */
const tensesIn = onceEach(({ sentences }) => {
  const verbs = sentences
    .filter(({ isSpoken }) => !isSpoken)
    .flatMap(({ words }) =>
      words.filter(
        (_, at) =>
          SUBJECT.test(words[at - 1]?.shape ?? '') &&
          /^(?:|,|and|but|when|while|as|what|that)$/.test(words[at - 2]?.shape ?? ''),
      ),
    )
    .map(({ shape }) => shape);
  return {
    present: verbs.filter(
      (verb) => /^(?:is|has|does|can(?:not|'t)?|(?:is|has|does)n't)$/.test(verb) || isPresent(verb),
    ).length,
    past: verbs.filter((verb) => /^(?:was|had|did|could)(?:n't)?$/.test(verb) || isPast(verb)).length,
  };
});

/**
 * Whether a verb in the past tense stands in a scene that is told in the present, where it looks back as the past
 * perfect does elsewhere.
 */
export function looksBackFromPresent(paragraph: Paragraph, verb: string): boolean {
  if (!isPast(verb)) return false;
  const own = tensesIn(paragraph.reading);
  // The verb itself is one of the paragraph's past ones.
  if (own.present > 0 && own.present >= own.past) return true;
  let [present, past] = [0, 0];
  for (let at = paragraph.previous; at && paragraph.order - at.order <= PARAGRAPHS_BACK; at = at.previous) {
    present += tensesIn(at.reading).present;
    past += tensesIn(at.reading).past;
  }
  return present >= 2 * (past + 1);
}
