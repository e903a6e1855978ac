import type { Finding } from './discover';
import type { Language } from './words/language';

interface Indexed<T> {
  key: string;
  titles: string[];
  core: string[];
  value: T;
}

const startsOrEnds = (long: readonly string[], short: readonly string[]): boolean =>
  short.every((word, at) => long[at] === word) ||
  short.every((word, at) => long[long.length - short.length + at] === word);

/** Names from outside the draft, looked up by a longer or shorter form: "Anna" or "Captain Grey" for "Anna Grey". */
export class NameIndex<T> {
  private readonly byWord = new Map<string, Indexed<T>[]>();

  constructor(private readonly language: Language) {}

  add(key: string, value: T): void {
    const words = key.split(' ');
    const start = words.findIndex(
      (word, at) => at === words.length - 1 || !this.language.titles.has(word) || words[at + 1] === 'of',
    );
    const name = { key, titles: words.slice(0, start), core: words.slice(start), value };
    for (const word of new Set([name.core[0] ?? '', name.core.at(-1) ?? ''])) {
      const names = this.byWord.get(word) ?? [];
      names.push(name);
      this.byWord.set(word, names);
    }
  }

  /** The values of the names that extend or shorten the finding's own. */
  variantsOf({ forms: [form] }: Finding): T[] {
    if (!form) return [];
    const near = new Set([form.first, form.last].flatMap((word) => this.byWord.get(word) ?? []));
    const isVariant = ({ titles, core }: Indexed<T>): boolean => {
      if (titles.length > 0 && form.titles.length > 0 && !titles.some((title) => form.titles.includes(title)))
        return false;
      const ours = { titles: form.titles, core: form.core };
      const [short, long] =
        core.length < form.core.length ? [{ titles, core }, ours] : [ours, { titles, core }];
      if (short.core.length === long.core.length) return startsOrEnds(long.core, short.core);
      // "Mrs. Grey" need not be Anna Grey, and "Ash" is not the Queen of Ash.
      const anyOfFamily =
        short.titles.some((title) => this.language.titles.get(title)?.gender) &&
        short.core[0] !== long.core[0];
      const linked = long.core.includes('of') && short.core[0] !== long.core[0];
      return !anyOfFamily && !linked && startsOrEnds(long.core, short.core);
    };
    return [...new Set([...near].filter(isVariant).map(({ value }) => value))];
  }
}
