import { LoreloomError } from '../errors';
import type { BlockIndex } from './block-index';
import type { Edit } from './edit';
import { setFrontMatter } from './front-matter';
import { toLf } from './line-ends';
import { checkNoteBounds } from './note-bounds';
import { appendTableRow, insertAfter, replaceText, setTask } from './passage-edits';
import type { Plan } from './plan';
import { appendToSection, moveSection, removeSection, renameHeading, replaceSection } from './section-edits';
import { setField } from './set-field';
import { composeSplices, invertSplices, mapOffset, type Range, type Splice } from './splices';
import { applyChecked } from './structure';

export interface PlannedEdits {
  /** Word-level changes, in the coordinates of the original text. */
  splices: Splice[];
  /** The passages of the original text that the edits rely on. None is empty. */
  targets: Range[];
  /** The text after the edits. */
  index: BlockIndex;
}

/** These give new text for all of their target, so they may put any of it in a note or take it out of one. */
const REWRITES_TARGET = new Set<Edit['op']>(['replaceText', 'replaceSection', 'renameHeading']);

/** Works out what a list of edits does, each seeing the result of those before. Throws if any one fails. */
export function planEdits(
  original: BlockIndex,
  edits: readonly Edit[],
  checkNotes = checkNoteBounds,
): PlannedEdits {
  const targets: Range[] = [];
  let splices: Splice[] = [];
  let index = original;
  edits.forEach((edit, position) => {
    try {
      const plan = planEdit(index, withLfText(edit));
      const changes = composeSplices([], plan.splices);
      const undo = invertSplices(original.text, splices);
      for (const { from, to } of plan.targets) {
        targets.push({ from: mapOffset(from, undo, 'left'), to: mapOffset(to, undo, 'right') });
      }
      const changed = applyChecked(index, changes);
      checkNotes(index, changed, changes, REWRITES_TARGET.has(edit.op) ? plan.targets : []);
      index = changed;
      splices = composeSplices(splices, changes);
    } catch (error) {
      if (edits.length === 1 || !(error instanceof LoreloomError)) throw error;
      const message = `Edit ${position + 1} of ${edits.length} (${edit.op}) failed, so none was made. ${error.message}`;
      throw new LoreloomError(error.code, message, { cause: error });
    }
  });
  return {
    splices: splices.filter(({ from, to, insert }) => original.text.slice(from, to) !== insert),
    targets: targets.filter(({ from, to }) => from < to),
    index,
  };
}

function planEdit(index: BlockIndex, edit: Edit): Plan {
  switch (edit.op) {
    case 'replaceText':
      return replaceText(index, edit);
    case 'insertAfter':
      return insertAfter(index, edit);
    case 'appendToSection':
      return appendToSection(index, edit);
    case 'replaceSection':
      return replaceSection(index, edit);
    case 'renameHeading':
      return renameHeading(index, edit);
    case 'removeSection':
      return removeSection(index, edit);
    case 'moveSection':
      return moveSection(index, edit);
    case 'setField':
      return setField(index, edit);
    case 'appendTableRow':
      return appendTableRow(index, edit);
    case 'setTask':
      return setTask(index, edit);
    case 'setFrontMatter':
      return setFrontMatter(index, edit);
  }
}

function withLfText(edit: Edit): Edit {
  const clean = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(clean);
    if (typeof value !== 'string') return value;
    if (value.isWellFormed() && !value.includes('\0')) return toLf(value);
    throw new LoreloomError(
      'invalid',
      'The edit holds half of a character, or a null one. Send the text again.',
    );
  };
  return Object.fromEntries(Object.entries(edit).map(([field, value]) => [field, clean(value)])) as Edit;
}
