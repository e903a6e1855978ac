import { chaptersOf } from '../chapters';
import { ENTRY_TYPES, type Entry } from '../entry';
import { passagesOf, type Passage } from '../prose';
import { Census } from './census';
import { discover, type Finding } from './discover';
import type { Cast, Person } from './facts';
import { keysOfEntry, matchEntries } from './known';
import { proposeEntry } from './new-entry';
import { pace, type Work } from '../pace';
import { Reader } from './reading';
import { Selection } from './selection';
import type { LoreProposal, Survey, SurveyInput } from './survey';
import { proposeUpdate } from './update';
import { detectLanguage } from './words/detect';

export type { LoreProposal, Survey, SurveyInput } from './survey';

type Matches = ReadonlyMap<Finding, Entry[]>;

/** The share of a cold survey that goes to reading the text. */
const READING_SHARE = 0.8;

function castOf(findings: readonly Finding[], matches: Matches, census: Census): Cast {
  const people = new Map<string, Person>();
  for (const finding of findings) {
    const entries = matches.get(finding) ?? [];
    const { name, type } = entries[0] ?? finding;
    if (entries.length > 1 || (type !== 'character' && type !== 'other')) continue;
    const gender = finding.forms.find((form) => form.gender)?.gender;
    for (const { key } of finding.forms) people.set(key, { name, gender });
  }
  return { personOf: (key) => people.get(key), isTitle: (phrase) => census.isTitle(phrase) };
}

function* updates(matches: Matches, input: SurveyInput, cast: Cast): Work<LoreProposal[]> {
  const byEntry = new Map<Entry, Finding[]>();
  for (const [finding, [entry, rival]] of matches) {
    if (entry && !rival) byEntry.set(entry, [...(byEntry.get(entry) ?? []), finding]);
  }
  const context = { declined: input.declined, taken: new Set(input.entries.flatMap(keysOfEntry)), cast };
  const proposals: LoreProposal[] = [];
  for (const [entry, findings] of byEntry) {
    const proposal = proposeUpdate(entry, findings, context);
    if (proposal) proposals.push(proposal);
    yield;
  }
  return proposals;
}

function inDisplayOrder(proposals: readonly LoreProposal[]): LoreProposal[] {
  const rank = ({ subject }: LoreProposal): number => ENTRY_TYPES.findIndex((type) => type === subject.type);
  return proposals.toSorted((a, b) => rank(a) - rank(b) || b.subject.mentions - a.subject.mentions);
}

/** Reads the manuscript by rule, with no model, and proposes entries and facts that the lore lacks. */
export class Archivist {
  private readonly reader = new Reader();

  /** Only text that changed since the last survey is read again. Rejects with the signal's reason. */
  survey(input: SurveyInput): Promise<Survey> {
    return pace(this.work(input), input.signal);
  }

  private *work(input: SurveyInput): Work<Survey> {
    const passages: Passage[][] = [];
    for (const { index } of input.manuscript) {
      passages.push(passagesOf(index));
      yield;
    }
    const language = detectLanguage(passages.flat());
    yield;
    const chapters = chaptersOf(input.manuscript, language.chapterWord);
    yield;
    const stretches = yield* this.reader.read(chapters, language, (done) =>
      input.onProgress?.(done * READING_SHARE),
    );
    const census = yield* Census.of(stretches, language);
    const findings = yield* discover(census);
    const matches = yield* matchEntries(findings, input.entries, language);
    yield;
    const selection = new Selection(findings, census.words, language, input);
    const entered = findings.filter(
      (finding) => matches.has(finding) || selection.verdict(finding) === 'propose',
    );
    const cast = castOf(entered, matches, census);
    yield;

    const proposals = yield* updates(matches, input, cast);
    let withheld = 0;
    for (const finding of findings) {
      const verdict = matches.has(finding) ? 'skip' : selection.verdict(finding);
      if (verdict === 'minor') withheld++;
      const proposal =
        verdict === 'propose' && proposeEntry(finding, input.bibleFile, selection.isFresh(finding), cast);
      if (proposal) proposals.push(proposal);
      yield;
    }
    input.onProgress?.(1);
    return { proposals: inDisplayOrder(proposals), seen: selection.seen, withheld };
  }
}
