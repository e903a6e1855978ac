// A lorebook's entries as subjects of a story bible, each with a name, a type and aliases.
import type { Work } from '../../lore/pace';
import { plainName } from '../../lore/description';
import type { Entry } from '../../lore/entry';
import { capitalise, collapseSpaces, nameKey } from '../../lore/names';
import { GROUP_TITLES, typeNamedBy } from '../../lore/type-words';
import { Tally } from '../tally';
import { asAlias, fitsAliasField, pluralIn, spelling, type Subject } from './aliases';
import { distinct, isPattern, type Activation, type LorebookEntry } from './lorebook';

export interface NewEntry extends Subject, Activation {
  aliases: string[];
  /** The keys that are not names for it. */
  triggers: string[];
  /** The lorebook's category, where the type does not say as much. */
  category?: string;
}

type Named = Omit<LorebookEntry, 'type'> & Subject;

const MAX_NAME = 80;

/** `known` are the story's own entries. One of the same name stays as it is, and is listed in `skipped`. */
export function* subjectsOf(
  entries: readonly LorebookEntry[],
  known: readonly Entry[],
): Work<{ entries: NewEntry[]; skipped: string[]; notices: string[] }> {
  const tally = new Tally({
    empty: '# empty (entry was|entries were) left out.',
    untitled:
      '# (entry|entries) had no title, and (is|are) named after (its|their) first key or first words.',
    twin: '# (entry was|entries were) joined to another of the same name.',
    trigger:
      '# (key is not a name|keys are not names), so (it is|they are) kept under “Trigger words” and not counted as mentions. Move any true name to Aliases.',
    disabled:
      '# (entry|entries) that (was|were) switched off (is|are) marked so. Agents will read (it|them) all the same.',
    untyped:
      '# (entry is|entries are) under Other, since the file does not say what kind of thing (it is|they are).',
  });
  const byName = new Map<string, Named>();
  for (const entry of entries) {
    if (entry.title === '' && entry.text === '' && entry.keys.length === 0) {
      tally.add('empty');
      continue;
    }
    const own = named(entry);
    const twin = byName.get(nameKey(own.name));
    tally.add('twin', Number(twin !== undefined));
    byName.set(nameKey(own.name), twin ? joined(twin, own) : own);
    yield;
  }

  const taken = new Set(known.flatMap(({ name, aliases }) => [name, ...aliases]).map(nameKey));
  const fresh = [...byName.values()].filter(({ name }) => !taken.has(nameKey(name)));
  const names = new Set([...taken, ...byName.keys()]);
  const claims = new Map<Named, Map<string, string>>();
  const claimants = new Map<string, number>();
  for (const entry of fresh) {
    const own = aliasesByKey(entry, names);
    claims.set(entry, own);
    for (const alias of new Set([...own.values()].map(nameKey)))
      claimants.set(alias, (claimants.get(alias) ?? 0) + 1);
    yield;
  }

  const result = fresh.map((entry): NewEntry => {
    // A surname that brings up a whole family names none of them.
    const own = [...(claims.get(entry) ?? [])].filter(
      ([, alias]) => entry.aliases?.includes(alias) ?? claimants.get(nameKey(alias)) === 1,
    );
    const used = new Set([entry.name, ...own.map(([key]) => key)].map((key) => key.toLowerCase()));
    const triggers = distinct(entry.keys).filter((key) => !used.has(key.toLowerCase()));
    tally.add('trigger', entry.aliases ? 0 : triggers.length);
    tally.add('untitled', Number(entry.title === ''));
    tally.add('disabled', Number(entry.isDisabled));
    tally.add('untyped', Number(entry.type === 'other' && !entry.aliases));
    return { ...entry, aliases: [...new Set(own.map(([, alias]) => alias))], triggers };
  });
  const skipped = [...byName.values()].filter(({ name }) => taken.has(nameKey(name))).map(({ name }) => name);
  return { entries: result, skipped, notices: fresh.length > 0 ? tally.notices : [] };
}

function aliasesByKey(entry: Named, names: ReadonlySet<string>): Map<string, string> {
  const stated = entry.aliases ?? pluralIn(entry).filter((plural) => !names.has(nameKey(plural)));
  const keys = entry.aliases ? entry.keys : [...entry.keys, ...stated];
  const pairs = keys.flatMap((key): [string, string][] => {
    const isStated = stated.includes(key);
    const isAnothers = names.has(nameKey(key)) && nameKey(key) !== nameKey(entry.name);
    const alias = isStated ? key : entry.aliases || isAnothers ? undefined : asAlias(key, entry);
    const isName = isStated ? alias === entry.name : alias?.toLowerCase() === entry.name.toLowerCase();
    return alias !== undefined && !isName && fitsAliasField(alias) ? [[key, alias]] : [];
  });
  return new Map(pairs);
}

function named(entry: LorebookEntry): Named {
  const { title, keys, category } = entry;
  // Titles are often sorted by a prefix, as in "Character: Odo" or "[Place] The Mill".
  const [, bracketed, plain, rest = ''] =
    /^(?:\[([^\]]{1,30})\]\s*|([^:|]{1,30}?)(?::| [-–|]) +)(\S.*)$/.exec(title) ?? [];
  const prefix = bracketed ?? plain ?? '';
  const prefixed =
    entry.type === undefined &&
    /^(?:char|npc|person|place|loc|faction|org|item|concept|event|lore)/i.test(prefix)
      ? typeNamedBy(prefix)
      : undefined;
  const stated = /(?:^|[\n[;])\s*type: *([\p{L} ]{1,30})(?:$|[\n;\]])/iu.exec(entry.text)?.[1];
  const type = entry.type ?? typeNamedBy(category ?? '') ?? prefixed ?? typeNamedBy(stated ?? '') ?? 'other';

  const isMemo = title.length > MAX_NAME || title.includes('\n');
  const key = keys.find((each) => !isPattern(each) && each.length <= MAX_NAME);
  const firstWords = collapseSpaces(`${title} ${entry.text}`.slice(0, 200)).split(' ', 6).join(' ');
  const candidates = [
    isMemo ? '' : prefixed ? rest : title,
    capitalise(spelling(key ?? '', entry.text)),
    firstWords,
  ];
  const name = candidates.map(asName).find((each) => /[\p{L}\p{N}]/u.test(each)) ?? 'Untitled';
  // An export opens a text with the name, where the text lacks it.
  const body =
    entry.aliases && entry.text.startsWith(`${name}\n`) ? entry.text.slice(name.length).trim() : entry.text;
  return {
    ...entry,
    name: Object.values(GROUP_TITLES).includes(name) ? `${name} (entry)` : name,
    type,
    text: isMemo ? `${title}\n\n${body}`.trim() : body,
    category: category === GROUP_TITLES[type] ? undefined : category,
  };
}

/** As LORE.md reads it back from a heading. */
function asName(words: string): string {
  const short = Array.from(words.replace(/<\/?[a-z]+>|&nbsp;/g, ' '))
    .slice(0, MAX_NAME)
    .join('');
  return plainName(
    plainName(short).replace(/[\\*`<>[\]~]|%%+|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|&(?=#?\w+;)/gu, ' '),
  ).replace(/^[#\s]+|[#:\s]+$/g, '');
}

function joined(first: Named, second: Named): Named {
  return {
    ...first,
    type: first.type === 'other' ? second.type : first.type,
    keys: [...first.keys, ...second.keys],
    aliases: first.aliases && second.aliases && [...first.aliases, ...second.aliases],
    text: [...new Set([first.text, second.text])].filter(Boolean).join('\n\n'),
    secondaryKeys: distinct([...first.secondaryKeys, ...second.secondaryKeys]),
    isConstant: first.isConstant || second.isConstant,
    isDisabled: first.isDisabled && second.isDisabled,
  };
}
