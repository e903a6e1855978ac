import MiniSearch, { type SearchResult } from 'minisearch';
import type { Work } from '../../lore/pace';
import type { Excerpt } from './excerpt';
import { termsOf, wordingOf, type Query } from './terms';

const HEADING_BOOST = 2;
/** What another form of a word counts for, beside the word as it was typed. */
const FORM_BOOST = 0.4;

/** MiniSearch's tree tries each first character in turn, which is slow for a script with thousands. Hex has sixteen. */
function spelt(term: string): string {
  return term >= '\u3000' ? `#${Buffer.from(term, 'utf16le').toString('hex')}` : term;
}

export interface Ranked {
  excerpt: Excerpt;
  score: number;
  /** The terms that it matched. */
  terms: string[];
}

/** BM25 over excerpts. It knows them by content, so text that only moved is not read again. */
export class WordIndex {
  private readonly held = new Map<string, Excerpt>();
  private readonly words = new MiniSearch<Excerpt>({
    idField: 'key',
    fields: ['heading', 'text'],
    extractField: ({ key, text, origin }, field) =>
      field === 'key' ? key : field === 'text' ? text : origin.heading || undefined,
    tokenize: termsOf,
    processTerm: spelt,
  });

  /** Makes the index hold these and no others. */
  *hold(excerpts: readonly Excerpt[]): Work<void> {
    const wanted = new Map(excerpts.map((excerpt) => [excerpt.key, excerpt]));
    for (const [key, excerpt] of this.held) {
      if (wanted.has(key)) continue;
      this.words.remove(excerpt);
      this.held.delete(key);
      yield;
    }
    for (const [key, excerpt] of wanted) {
      const isNew = !this.held.has(key);
      // An excerpt keeps the whole of its file alive, so only the latest is held.
      this.held.set(key, excerpt);
      if (!isNew) continue;
      this.words.add(excerpt);
      yield;
    }
  }

  /** Those of `among` that match, best first. */
  *rank(query: Query, among: readonly Excerpt[]): Work<Ranked[]> {
    const keys = new Set(among.map(({ key }) => key));
    const found = new Map<string, { score: number; terms: string[] }>();
    const count = (term: string, boost: number, prefix = false) => {
      const results = this.lookUp(term, prefix).filter(({ id }) => keys.has(id as string));
      for (const { id, score, terms } of results) {
        const sum = found.get(id as string) ?? { score: 0, terms: [] };
        found.set(id as string, {
          score: sum.score + score * boost,
          terms: sum.terms.concat(prefix ? terms : term),
        });
      }
      return results.length;
    };
    for (const term of query.terms) {
      if (count(term, 1) === 0 && term === query.unfinished) count(term, 1, true);
      yield;
    }
    for (const form of query.forms) {
      count(form, FORM_BOOST);
      yield;
    }
    const ranked: Ranked[] = [];
    for (const excerpt of among) {
      const match = found.get(excerpt.key);
      if (!match || !query.phrases.every(({ terms }) => terms.every((term) => match.terms.includes(term))))
        continue;
      const wording = query.phrases.length > 0 ? wordingOf(excerpt.text) : '';
      if (query.phrases.every((phrase) => wording.includes(phrase.wording)))
        ranked.push({ excerpt, ...match });
      yield;
    }
    return ranked.sort((a, b) => b.score - a.score);
  }

  private lookUp(term: string, prefix: boolean): SearchResult[] {
    return this.words.search(term, {
      tokenize: (whole) => [whole],
      prefix,
      boost: { heading: HEADING_BOOST },
    });
  }
}
