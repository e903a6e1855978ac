// Ranking by embeddings, and joining that ranking to the one by words.
import type { Work } from '../../lore/pace';
import type { Excerpt } from './excerpt';
import { wordingOf, type Query } from './terms';
import type { Ranked } from './word-index';

/** An embedding at a byte a number, which ranks all but the same in a quarter of the room. */
export type Vector = Int8Array;

/** Every passage is somewhat like every query, so only the nearest count. */
const NEAREST = 50;
/** The usual constant of reciprocal rank fusion. */
const DAMPING = 60;

export function vectorOf(embedding: readonly number[]): Vector {
  const greatest = embedding.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  return Int8Array.from(embedding, (value) => Math.round((value / greatest) * 127));
}

function cosine(a: Vector, b: Vector): number {
  let [product, squaresOfA, squaresOfB] = [0, 0, 0];
  for (let at = 0; at < a.length; at++) {
    const x = a[at] ?? 0;
    const y = b[at] ?? 0;
    product += x * y;
    squaresOfA += x * x;
    squaresOfB += y * y;
  }
  return product / (Math.sqrt(squaresOfA * squaresOfB) || 1);
}

export interface Embedded {
  query: Vector;
  /** By the keys of excerpts. */
  vectors: ReadonlyMap<string, Vector>;
}

/** The excerpts nearest to the query that hold its phrases, best first. */
export function* rankByMeaning(
  { phrases }: Query,
  { query, vectors }: Embedded,
  among: readonly Excerpt[],
): Work<Ranked[]> {
  const ranked: Ranked[] = [];
  for (const excerpt of among) {
    const vector = vectors.get(excerpt.key);
    const wording = phrases.length > 0 ? wordingOf(excerpt.text) : '';
    const score =
      vector && phrases.every((phrase) => wording.includes(phrase.wording)) ? cosine(query, vector) : 0;
    if (score > 0) ranked.push({ excerpt, score, terms: [] });
    yield;
  }
  return ranked.sort((a, b) => b.score - a.score).slice(0, NEAREST);
}

/** Reciprocal rank fusion. A tie goes to the earlier ranking. */
export function fuse(...rankings: Ranked[][]): Ranked[] {
  const fused = new Map<Excerpt, Ranked>();
  for (const ranking of rankings) {
    ranking.forEach((each, rank) => {
      const sum = fused.get(each.excerpt) ?? { ...each, score: 0 };
      fused.set(each.excerpt, { ...sum, score: sum.score + 1 / (DAMPING + rank + 1) });
    });
  }
  return [...fused.values()].sort((a, b) => b.score - a.score);
}
