// The answer to a question about the lore when there is no model. It reads only what a model could.
import { sourceOf, visibleLore, type VisibleLore } from '../../agents/context/visible-lore';
import type { StoryAccess } from '../../agents/story-access';
import { LoreloomError } from '../../errors';
import { Book } from '../../lore/book';
import type { Entry } from '../../lore/entry';
import { MentionMatcher } from '../../lore/mentions';
import { openingOf, plainWords, shortened } from '../../lore/naming/opening';

const MOST_ENTRIES = 3;
const LONGEST = 3000;
/** A part of a name that is shorter than this, such as "of" or "the", names nobody. */
const SHORTEST_PART = 4;

/** Those named in full or by an alias, else by one word of a name. Capitals do not count: a phone adds and drops them. */
function entriesNamed(entries: readonly Entry[], question: string): Entry[] {
  const matching = (formsOf: (name: string) => string[]) => {
    const named = entries.map(({ name, aliases }) => ({
      name: name.toLowerCase(),
      aliases: [name, ...aliases].flatMap((each) => formsOf(each.toLowerCase())),
    }));
    const mentions = new MentionMatcher(named).inText(question.toLowerCase());
    return [...new Set(mentions.flatMap((mention) => mention.entries))].flatMap((at) => entries[at] ?? []);
  };
  const whole = matching((name) => [name]);
  return whole.length > 0
    ? whole
    : matching((name) => name.split(/\s+/).filter(({ length }) => length >= SHORTEST_PART));
}

function describe(entry: Entry, { entries, bible, notes }: VisibleLore): string {
  const lore = [...(bible ? [bible] : []), ...notes].map(sourceOf);
  const facts = [
    `${entry.name} (${entry.type})`,
    ...(entry.aliases.length > 0 ? [`Also called: ${entry.aliases.join(', ')}`] : []),
    ...Object.entries(entry.fields).map(([key, value]) => `${key}: ${plainWords(value)}`),
  ];
  const opening = openingOf(entry, new Book({ manuscript: [], lore, entries }), LONGEST);
  return [shortened(facts.join('\n'), LONGEST), opening].filter(Boolean).join('\n\n');
}

export async function recallLore(story: StoryAccess, question: string) {
  const lore = await visibleLore(story);
  const named = entriesNamed(lore.entries, question).slice(0, MOST_ENTRIES);
  const [problem] = lore.problems;
  if (named.length === 0 && problem !== undefined) throw new LoreloomError('invalid', problem);
  return named.map((entry) => ({ name: entry.name, text: describe(entry, lore) }));
}
