import type { Finding } from './discover';
import { namesAmong } from './keys';
import { NameIndex } from './name-index';
import type { SurveyInput } from './survey';
import type { Language } from './words/language';

const MAX_RANKED = 75;
/** More new names than this at once were pasted in, not just written. */
const MAX_FRESH = 15;
const SHORT_STORY_WORDS = 10_000;
/** In `seen`, marks a name that was fresh when proposed. It stays so while its proposal is open. */
const FRESH_MARK = '+';

/** The fewest mentions that make a name worth an entry: 1 in a short story, 5 at 100,000 words. */
export function thresholdFor(words: number): number {
  return words < SHORT_STORY_WORDS ? 1 : Math.max(2, Math.round(Math.sqrt(words) / 70));
}

const isAmong = ({ forms }: Finding, keys: ReadonlySet<string>, mark = ''): boolean =>
  forms.some(({ key }) => keys.has(mark + key));

/** Decides which of the book's names deserve a new entry now. */
export class Selection {
  readonly seen: string[];
  private readonly open: ReadonlySet<string>;
  private readonly declined: ReadonlySet<string>;
  private readonly declinedForms: NameIndex<string>;
  private readonly byKey = new Map<string, Finding>();
  private readonly major: ReadonlySet<Finding>;
  private readonly fresh: ReadonlySet<Finding>;
  private readonly halfTyped: ReadonlySet<Finding>;

  /** `findings` are most mentioned first. */
  constructor(
    findings: readonly Finding[],
    words: number,
    language: Language,
    private readonly input: SurveyInput,
  ) {
    this.open = namesAmong(input.open);
    this.declined = namesAmong(input.declined);
    this.declinedForms = new NameIndex(language);
    for (const key of this.declined) this.declinedForms.add(key, key);
    for (const finding of findings) for (const { key } of finding.forms) this.byKey.set(key, finding);

    // Names already settled keep their places in the ranking, or each scan would bring the next batch.
    const threshold = input.minMentions ?? thresholdFor(words);
    const frequent = findings.filter(({ mentions, doubtful }) => mentions >= threshold && !doubtful);
    this.major = new Set(input.minMentions === undefined ? frequent.slice(0, MAX_RANKED) : frequent);

    const seen = new Set(input.seen);
    const unseen = input.seen ? findings.filter((finding) => !isAmong(finding, seen)) : [];
    const isBeingTyped = ({ forms }: Finding): boolean =>
      forms.every(({ uses }) => uses.every(({ sighting }) => sighting.unfinished));
    const typed = unseen.length > MAX_FRESH ? [] : unseen;
    this.halfTyped = new Set(input.midTyping ? typed.filter(isBeingTyped) : []);
    const stillFresh = findings.filter(
      (finding) => isAmong(finding, seen, FRESH_MARK) && isAmong(finding, this.open),
    );
    this.fresh = new Set([...typed, ...stillFresh]);
    this.seen = findings
      .filter((finding) => !this.halfTyped.has(finding))
      .flatMap((finding) =>
        finding.forms.flatMap(({ key }) => (this.fresh.has(finding) ? [key, FRESH_MARK + key] : [key])),
      );
  }

  isFresh(finding: Finding): boolean {
    return this.fresh.has(finding);
  }

  verdict(finding: Finding): 'propose' | 'minor' | 'skip' {
    if (isAmong(finding, this.declined)) return 'skip';
    if (isAmong(finding, this.open)) return 'propose';
    if (this.halfTyped.has(finding) || this.isDeclinedVariant(finding)) return 'skip';
    const wanted =
      this.major.has(finding) || (this.fresh.has(finding) && this.input.minMentions === undefined);
    if (wanted) return 'propose';
    return finding.doubtful ? 'skip' : 'minor';
  }

  /** Rejecting "Grey" covers "Grey Hall", unless the book shows that Grey is a person or another kind of thing. */
  private isDeclinedVariant(finding: Finding): boolean {
    return this.declinedForms.variantsOf(finding).some((key) => {
      const other = this.byKey.get(key);
      if (other) return other.type === finding.type && other.type !== 'character';
      // A surname that went with a rejected full name says nothing of their relatives.
      return !this.declinedFullNameHas(key, finding);
    });
  }

  private declinedFullNameHas(word: string, { forms: [form] }: Finding): boolean {
    if (!form || form.core.length < 2 || form.last !== word) return false;
    return [...this.declined].some((key) => key.endsWith(` ${word}`) && !form.key.endsWith(key));
  }
}
