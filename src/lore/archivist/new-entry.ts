import type { Evidence, Subject } from '../../review/suggestion';
import type { Finding } from './discover';
import { factsOf, usesInOrder, type Cast } from './facts';
import { keyOfName } from './keys';
import { inert, introduction } from './quotation';
import type { LoreProposal } from './survey';

export function reasonFor({ change, name, type, chapter }: Subject): string {
  return `${change.toUpperCase()} ${name}, ${type}${chapter === undefined ? '' : `, ${chapter}`}`;
}

export function withoutRepeats(evidence: readonly Evidence[]): Evidence[] {
  return evidence.filter(({ quote }, at) => evidence.findIndex((other) => other.quote === quote) === at);
}

/** A new entry for `finding`, unless no sentence can be quoted for it. */
export function proposeEntry(
  finding: Finding,
  file: string,
  fresh: boolean,
  cast: Cast,
): LoreProposal | undefined {
  const { name, type, aliases, mentions } = finding;
  const uses = usesInOrder(finding.forms);
  const quoted = introduction(uses);
  if (!quoted) return undefined;
  const chapter = uses[0]?.stretch.label;
  const facts = factsOf(finding, cast, uses[0]);
  const fields = [
    ...(aliases.length > 0 ? [`- Aliases: ${aliases.join(', ')}`] : []),
    ...(chapter === undefined ? [] : [`- First appearance: ${inert(chapter)}`]),
    ...facts.map(({ field, written }) => `- ${field}: ${written}`),
  ];
  const citation = quoted.chapter === undefined ? '' : ` — ${inert(quoted.chapter)}`;
  const subject: Subject = {
    change: 'new',
    name,
    type,
    ...(chapter === undefined ? {} : { chapter }),
    mentions,
    fresh,
  };
  return {
    subject,
    reason: reasonFor(subject),
    evidence: withoutRepeats([quoted, ...facts.flatMap(({ evidence }) => evidence)]),
    keys: [name, ...aliases].map(keyOfName),
    file,
    markdown: [`### ${name}`, fields.join('\n'), `> ${quoted.quote}${citation}`].filter(Boolean).join('\n\n'),
  };
}
