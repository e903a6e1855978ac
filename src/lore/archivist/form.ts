import { nameKey } from '../names';
import type { Cue } from './cues';
import type { Stretch } from './reading';
import type { Sighting } from './sightings';
import type { Gender, Language } from './words/language';

/** A sighting, placed in the book. */
export interface Use {
  stretch: Stretch;
  sighting: Sighting;
  /** Its rank in reading order. */
  order: number;
}

/** One way the book writes a name, such as "Mr. Grey", with every use of it. */
export class Form {
  readonly key: string;
  /** Leading titles, in lower case. */
  readonly titles: string[];
  /** The other words, in lower case. */
  readonly core: string[];
  readonly uses: Use[] = [];
  /** Uses where nothing but being a name explains the capital letter. */
  inner = 0;
  private readonly cues = new Map<Cue, number>();

  constructor(
    readonly text: string,
    private readonly language: Language,
  ) {
    this.key = nameKey(text);
    const words = this.key.split(/ |(?<=\bd')/);
    let start = 0;
    // In "Queen of Ash" the title is the head of the name, and in "Mr. King" it is a surname.
    while (start < words.length - 1 && language.titles.has(words[start] ?? '') && words[start + 1] !== 'of')
      start++;
    this.titles = words.slice(0, start);
    this.core = words.slice(start);
  }

  get count(): number {
    return this.uses.length;
  }

  get first(): string {
    return this.core[0] ?? '';
  }

  get last(): string {
    return this.core.at(-1) ?? '';
  }

  /** Where "of" stands in `core`, or -1. */
  get linkAt(): number {
    return this.core.findIndex((word, at) => at > 0 && this.language.links.has(word));
  }

  /** Whether the book puts "the" before it. The article of "the X road" belongs to the road. */
  get takesArticle(): boolean {
    if (this.titles.length > 0) return false;
    const borrowed = this.cue('lends-article');
    if (borrowed === this.count) return this.core.length > 1 || this.language.isWord?.(this.first) === true;
    return this.cue('definite') - borrowed >= (this.count - borrowed) / 2;
  }

  /** From its title, or else from the pronouns that follow it when they mostly agree. */
  get gender(): Gender | undefined {
    const titled = this.titles.map((title) => this.language.titles.get(title)?.gender).find(Boolean);
    if (titled) return titled;
    const [male, female] = [this.cue('male'), this.cue('female')];
    if (male >= 2 && male >= 3 * female) return 'male';
    return female >= 2 && female >= 3 * male ? 'female' : undefined;
  }

  /** How many uses have any of these cues, counting a use once for each. */
  cue(...cues: Cue[]): number {
    return cues.reduce((sum, cue) => sum + (this.cues.get(cue) ?? 0), 0);
  }

  add(uses: readonly Use[], inner: boolean): void {
    if (inner) this.inner += uses.length;
    for (const use of uses) {
      this.uses.push(use);
      for (const cue of use.sighting.cues) this.cues.set(cue, (this.cues.get(cue) ?? 0) + 1);
    }
  }
}

export const countOf = (forms: readonly Form[]): number => forms.reduce((sum, form) => sum + form.count, 0);

/** Most used first, and otherwise in a fixed order. */
export const byCount = (a: Form, b: Form): number => b.count - a.count || (a.key < b.key ? -1 : 1);

/** The rank in reading order of a form's first use. */
export const firstUse = ({ uses }: Form): number =>
  uses.reduce((least, { order }) => Math.min(least, order), Infinity);
