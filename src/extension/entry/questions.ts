// What the writer is asked before a merge or a split. Each gives undefined if they back out.
import { LoreloomError } from '../../errors';
import { ENTRY_TYPES } from '../../lore/entry';
import { capitalise, nameKey } from '../../lore/names';
import type { LoreEntry } from '../../story/api';
import { plural } from '../notices';
import { Interview, type Choice } from './interview';
import type { Request } from './requests';

interface Given {
  /** The entry to start from, which skips the first question. */
  name?: string;
  /** It heads the first question's list. */
  atCursor?: string;
}

/** The entries as choices, the highest `score` first. */
function choicesOf(entries: readonly LoreEntry[], score: (entry: LoreEntry) => number): Choice<LoreEntry>[] {
  return entries
    .map((entry) => ({ entry, score: score(entry) }))
    .sort((a, b) => b.score - a.score)
    .map(({ entry }) => ({
      value: entry,
      label: entry.name,
      description: [entry.type, plural(entry.mentions, 'mention'), entry.aliases.join(', ')]
        .filter(Boolean)
        .join(' · '),
    }));
}

async function firstEntry(
  interview: Interview,
  question: string,
  entries: readonly LoreEntry[],
  given: Given,
) {
  const choices = choicesOf(entries, ({ name }) => Number(name === given.atCursor));
  return entries.find(({ name }) => name === given.name) ?? (await interview.one(question, choices));
}

const wordsOf = ({ name, aliases }: LoreEntry): string[] =>
  [name, ...aliases].flatMap((each) => nameKey(each).split(' '));

export function askMerge(entries: readonly LoreEntry[], given: Given): Promise<Request | undefined> {
  if (entries.length < 2)
    throw new LoreloomError('not_found', 'A merge takes two entries, and the lore has fewer.');
  return Interview.hold('Merge Entries', async (interview) => {
    const keep = await firstEntry(interview, 'Which entry stays?', entries, given);
    if (!keep) return undefined;
    const own = new Set(wordsOf(keep));
    const likeness = (entry: LoreEntry) =>
      2 * wordsOf(entry).filter((word) => own.has(word)).length + Number(entry.type === keep.type);
    const others = entries.filter((entry) => entry !== keep);
    const merge = await interview.one(
      `Which entry becomes part of ${keep.name}?`,
      choicesOf(others, likeness),
    );
    return merge && { keep: keep.name, merge: merge.name };
  });
}

/** The aliases that leave, with the new entry's name first. */
async function askAliases(interview: Interview, { name, aliases }: LoreEntry): Promise<string[] | undefined> {
  const choices = (names: string[]) => names.map((value) => ({ value, label: value }));
  const leaving =
    aliases.length === 1
      ? aliases
      : await interview.some(`Tick the names that are not ${name}`, choices(aliases), 1);
  if (!leaving || leaving.length === 1) return leaving;
  const first = await interview.one('Which of them names the new entry?', choices(leaving));
  return first === undefined ? undefined : [...new Set([first, ...leaving])];
}

export function askSplit(entries: readonly LoreEntry[], given: Given): Promise<Request | undefined> {
  const withAliases = entries.filter(({ aliases }) => aliases.length > 0);
  if (withAliases.length === 0)
    throw new LoreloomError('not_found', 'A split makes an alias a new entry, and no entry has an alias.');
  return Interview.hold('Split Entry', async (interview) => {
    const entry = await firstEntry(interview, 'Which entry stands for two?', withAliases, given);
    const aliases = entry && (await askAliases(interview, entry));
    if (!entry || !aliases) return undefined;
    const [name = ''] = aliases;

    const types = [...ENTRY_TYPES].sort((a, b) => Number(b === entry.type) - Number(a === entry.type));
    const type = await interview.one(
      `What is ${name}?`,
      types.map((value) => ({ value, label: capitalise(value) })),
    );
    if (!type) return undefined;

    const offered = Object.entries(entry.fields).map(([key, description]) => ({
      value: key,
      label: key,
      description,
      isTicked: key.endsWith(`(${name})`),
    }));
    const fields =
      offered.length === 0 ? [] : await interview.some(`Tick any fields that go with ${name}`, offered, 0);
    return fields && { name: entry.name, aliases, type, fields };
  });
}
