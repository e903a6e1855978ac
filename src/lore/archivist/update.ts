import type { Edit } from '../../markdown/edit';
import type { Evidence, Subject } from '../../review/suggestion';
import { isListOfNames } from '../description';
import type { Entry } from '../entry';
import { nameKey } from '../names';
import type { Finding } from './discover';
import { factsOf, usesInOrder, type Fact, type Cast } from './facts';
import { keyOfAlias, keyOfFact, keyOfName } from './keys';
import { reasonFor, withoutRepeats } from './new-entry';
import { introduction } from './quotation';
import type { LoreProposal } from './survey';

export interface UpdateContext {
  declined: ReadonlySet<string>;
  /** The key of every name and alias in the lore. */
  taken: ReadonlySet<string>;
  cast: Cast;
}

/** Writers' own names for the fields that the Archivist fills. */
const SAME_FIELD = new Map([
  ['Eyes', /^eyes?\b|^eyecolou?r/],
  ['Hair', /^hair/],
  ['Age', /^(?:age|born|birth)/],
  ['Role', /^(?:role|occupation|job|profession|title|rank)/],
]);

function isStated(entry: Entry, { field, value }: Fact): boolean {
  return Object.entries(entry.fields).some(
    ([key, written]) =>
      key.toLowerCase() === field.toLowerCase() ||
      SAME_FIELD.get(field)?.test(key.toLowerCase()) === true ||
      (field.endsWith(' of') && written.includes(value.slice(2, -2))),
  );
}

function newAliases(
  entry: Entry,
  findings: readonly Finding[],
  { declined, taken }: UpdateContext,
): [string, Evidence][] {
  return findings.flatMap((finding) =>
    [finding.name.replace(/^The /, 'the '), ...finding.aliases].flatMap((alias): [string, Evidence][] => {
      const form = finding.forms.find(({ key }) => key === nameKey(alias));
      // With "Anna" listed, "Miss Anna" is found already.
      if (!form || taken.has(form.key) || taken.has(form.core.join(' '))) return [];
      if (declined.has(keyOfAlias(entry.name, alias)) || declined.has(keyOfName(alias))) return [];
      const evidence = introduction(usesInOrder([form]));
      return evidence ? [[alias, evidence]] : [];
    }),
  );
}

function editsFor({ home, file }: Entry, aliases: readonly string[], facts: readonly Fact[]): Edit[] {
  const edits: Edit[] = [];
  if (home.kind === 'frontMatter') {
    const { key, value } = home.aliasField ?? { key: 'aliases', value: [] };
    const extended = typeof value === 'string' ? [value, ...aliases].join(', ') : [...value, ...aliases];
    if (aliases.length > 0) edits.push({ op: 'setFrontMatter', file, key, value: extended });
    for (const fact of facts)
      edits.push({ op: 'setFrontMatter', file, key: fact.field, value: fact.written });
  } else if (home.kind === 'section') {
    const { section, aliasField: { key, value } = { key: 'Aliases', value: '' } } = home;
    const extended = [value, ...aliases].filter(Boolean).join(', ');
    if (aliases.length > 0) edits.push({ op: 'setField', file, section, key, value: extended });
    for (const fact of facts)
      edits.push({ op: 'setField', file, section, key: fact.field, value: fact.written });
  }
  return edits;
}

/** What the draft says of `entry` and the entry lacks. Nothing that the writer wrote is changed. */
export function proposeUpdate(
  entry: Entry,
  findings: readonly Finding[],
  context: UpdateContext,
): LoreProposal | undefined {
  if (entry.home.kind === 'fixed') return undefined;
  const { aliasesFixed, aliasField } = entry.home;
  const canExtend = !aliasesFixed && [aliasField?.value ?? []].flat().every(isListOfNames);
  const aliases = canExtend ? newAliases(entry, findings, context) : [];
  const [first] = usesInOrder(findings.flatMap(({ forms }) => forms));
  const facts = (entry.type === 'character' || entry.type === 'other' ? findings : [])
    .flatMap((finding) => factsOf(finding, context.cast, first))
    .filter((fact, at, all) => all.findIndex(({ field }) => field === fact.field) === at)
    .filter(
      (fact) =>
        !isStated(entry, fact) && !context.declined.has(keyOfFact(entry.name, fact.field, fact.value)),
    );
  const evidence = withoutRepeats([
    ...facts.flatMap((fact) => fact.evidence),
    ...aliases.map(([, quoted]) => quoted),
  ]);
  if (evidence.length === 0) return undefined;

  const chapter = evidence[0]?.chapter;
  const subject: Subject = {
    change: 'update',
    name: entry.name,
    type: entry.type,
    ...(chapter === undefined ? {} : { chapter }),
    mentions: findings.reduce((sum, { mentions }) => sum + mentions, 0),
    fresh: false,
  };
  return {
    subject,
    reason: reasonFor(subject),
    evidence,
    keys: [
      ...aliases.map(([alias]) => keyOfAlias(entry.name, alias)),
      ...facts.map(({ field, value }) => keyOfFact(entry.name, field, value)),
    ],
    file: entry.file,
    edits: editsFor(
      entry,
      aliases.map(([alias]) => alias),
      facts,
    ),
  };
}
