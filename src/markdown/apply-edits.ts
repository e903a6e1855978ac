import { LoreloomError } from '../errors';
import { BlockIndex } from './block-index';
import type { Edit } from './edit';
import { parseEdits } from './edit-schema';
import { spliceRaw } from './line-ends';
import { planEdits } from './plan-edits';

/**
 * Applies edits in order, whole or not at all. Every character that they do not name stays, the byte-order
 * mark and line ends included. Throws an error with a `code`.
 */
export function applyEdits(source: string, edits: readonly Edit[]): string {
  if (typeof source !== 'string') throw new LoreloomError('invalid', 'The text to edit must be a string.');
  const checked = parseEdits(edits);
  return spliceRaw(source, (text) => planEdits(BlockIndex.of(text), checked).splices);
}
