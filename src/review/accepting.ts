// Puts accepted changes into the Y.Text, each with its origin and its claim.
import { creditsOfSpans, type Credit } from '../documents/credits';
import { spansIn, spansOfText, type IdSpan } from '../documents/id-spans';
import type { LiveDocument } from '../documents/live-document';
import { spliceText, textOf, type ChangeStep, type Origin } from '../documents/shared-text';
import { authorOf } from '../history/authorship/author';
import { carryOver, creditsOfLetters, type Letters } from '../history/authorship/letters';
import { diffText } from '../markdown/diff';
import { shiftSplices, type Range, type Splice } from '../markdown/splices';
import { Claims } from './claims';
import { fingerprint } from './fingerprint';
import { headingsLength, insertEntry } from './placed-entries';
import type { Addition, SuggestionRecord } from './records';

/** One hunk or entry, in the coordinates of the text just before its suggestion is applied. */
export interface AcceptedChange extends Splice {
  key: string;
  /** The text that it replaces, and where that stood before any suggestion of this decision. */
  removed: string;
  original: Range;
  /** The character on either side. */
  neighbours: [string, string];
  /** What the agent proposed, if `insert` is the writer's own version. */
  proposed?: string;
  addition?: Addition;
  /** Set once it is in the text. */
  claim?: string;
}

export interface Accepted {
  record: SuggestionRecord;
  changes: AcceptedChange[];
}

export interface Decider {
  name: string;
  /** The agent applies its own suggestion, as this person has allowed. */
  isAutomatic: boolean;
}

/** A step for each suggestion, except that the lore entries of one author and run go in together. */
export function stepsFor(document: LiveDocument, accepted: Accepted[], decider: Decider): ChangeStep[] {
  const groups: [Accepted, ...Accepted[]][] = [];
  for (const each of accepted) {
    const group = groups.at(-1);
    if (group && belongTogether(group[0].record, each.record)) group.push(each);
    else groups.push([each]);
  }
  let claims: Claims | undefined;
  return groups.map((group) => {
    const origin = originOf(group, decider);
    const apply = () => {
      claims ??= new Claims(document.doc);
      for (const { record, changes } of group) {
        const site = { document, claims, origin, person: decider.name, author: record.author };
        for (const change of changes.toReversed()) change.claim = applyChange(site, change);
      }
    };
    return { origin, apply };
  });
}

function belongTogether(a: SuggestionRecord, b: SuggestionRecord): boolean {
  const areEntries = a.body.kind === 'addition' && b.body.kind === 'addition';
  return areEntries && a.author === b.author && a.run === b.run && a.isRuleBased === b.isRuleBased;
}

function originOf(group: [Accepted, ...Accepted[]], { name, isAutomatic }: Decider): Origin {
  const { author, reason, run, isRuleBased, isByPerson } = group[0].record;
  return {
    kind: isByPerson ? 'writer' : 'agent',
    name: author,
    reason: group.length > 1 ? `${reason}, and ${group.length - 1} more` : reason,
    ...(run !== undefined && { run }),
    ...(isRuleBased && { isRuleBased }),
    ...(!isAutomatic && { acceptedBy: name }),
  };
}

interface Site {
  document: LiveDocument;
  claims: Claims;
  origin: Origin;
  person: string;
  author: string;
}

function applyChange(site: Site, change: AcceptedChange): string {
  const { document, claims, person, author } = site;
  const { key, from, to, insert, removed, proposed, addition } = change;
  const isOwn = proposed !== undefined;
  const wording = fingerprint(insert);
  const claim = { key, kind: 'accept' as const, by: person, author, wording, ...(isOwn && { own: insert }) };
  if (addition) {
    const headings = insert.slice(0, headingsLength(insert, addition.markdown));
    const credits = isOwn ? ownCredits(site, change, headings + proposed) : undefined;
    return insertEntry(document, claims, { from, to, insert, credits }, addition, claim);
  }
  const text = textOf(document.doc);
  let inserted: IdSpan[];
  if (isOwn) inserted = spliceText(text, [withSpace(change, ownCredits(site, change, proposed))]);
  else if (claims.on(key).length > 0) inserted = spliceText(text, [{ from, to, insert }]);
  else inserted = spliceText(text, shiftSplices(diffText(removed, insert), from));
  return claims.add({ ...claim, inserted });
}

/** Words that were there already keep their credit, those left as proposed are the agent's, and the rest are new. */
function ownCredits({ document, origin, person }: Site, change: AcceptedChange, proposed: string): Credit[] {
  const { insert, removed } = change;
  const { doc } = document;
  const letters: Letters = new Array<Letters[number]>(insert.length).fill({ kind: 'human', name: person });
  const agent = [{ length: proposed.length, author: authorOf(origin, person) }];
  carryOver({ text: proposed, credits: agent }, insert, letters);
  const credits = creditsOfSpans(doc, spansIn(spansOfText(textOf(doc)), change));
  carryOver({ text: removed, credits }, insert, letters);
  return creditsOfLetters(letters);
}

/** Two people's own versions both stay, so each brings a space of its own in place of one beside the hunk. */
function withSpace({ from, to, insert, neighbours: [left, right] }: AcceptedChange, credits: Credit[]) {
  if (insert === '' || insert !== insert.trim()) return { from, to, insert, credits };
  if (right === ' ') return { from, to: to + 1, insert: `${insert} `, credits: [...credits, { length: 1 }] };
  if (left === ' ') return { from: from - 1, to, insert: ` ${insert}`, credits: [{ length: 1 }, ...credits] };
  return { from, to, insert, credits };
}
