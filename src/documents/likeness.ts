// Tells whether two texts are versions of one file, from a small sample of each.

const SAMPLE = 64;

/** Texts with this much resemblance are versions of one file. */
export const SAME_FILE = 0.5;

/** The smallest hashes of a text's sentences, in order. Two samples overlap about as much as their texts do. */
export function likenessOf(text: string): number[] {
  const sentences = text.split(/[.!?。！？\n]+/).map((sentence) => sentence.trim());
  return [...new Set(sentences.filter(Boolean).map(hashOf))].sort((a, b) => a - b).slice(0, SAMPLE);
}

/** From 0 to 1: the share of sentences that both have, of those that the longer has. */
export function resemblance(one: number[], other: number[]): number {
  const limit = Math.min(...[one, other].map((sample) => sample[SAMPLE - 1] ?? Infinity));
  const [ours, theirs] = [one.filter((hash) => hash <= limit), other.filter((hash) => hash <= limit)];
  return ours.filter((hash) => theirs.includes(hash)).length / Math.max(ours.length, theirs.length, 1);
}

/** FNV-1a. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}
