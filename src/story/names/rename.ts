import { LoreloomError } from '../../errors';
import { usualChoice, withTied } from '../../lore/naming/choice';
import { planRename, type Shelf } from '../../lore/naming/plan-rename';
import { renamed } from '../../lore/naming/renamed';
import { quoted } from '../../markdown/wording';
import { fingerprint } from '../../review/fingerprint';
import type { StoryParts } from '../command-table';
import type { NameCommands, RenamePreview } from './api';
import { shelfOf } from './shelf';
import { changedMeanwhile, changeTogether, checkMoves } from './together';
import { remember, traced, type TracedFile } from './undo';

async function planned(parts: StoryParts, name: string, to: string): Promise<[Shelf, RenamePreview]> {
  const shelf = await shelfOf(parts);
  const plan = planRename(shelf, name, to);
  const touched = new Set(plan.places.map(({ file }) => file));
  const texts = shelf.pages.flatMap(({ file, index }) => (touched.has(file) ? fingerprint(index.text) : []));
  const preview = fingerprint(JSON.stringify([plan.places, texts]));
  return [shelf, { ...plan, warnings: [...plan.warnings, ...shelf.unread], preview }];
}

/** It refuses what the rename itself would, before the writer has gone through the places. */
export async function previewRename(parts: StoryParts, name: string, to: string): Promise<RenamePreview> {
  const [shelf, plan] = await planned(parts, name, to);
  const { moves, warnings } = renamed(shelf, plan, usualChoice(plan.places));
  await checkMoves(parts, moves);
  return { ...plan, warnings: [...plan.warnings, ...warnings] };
}

export async function rename(
  parts: StoryParts,
  { name, to, preview, places: ids }: NameCommands['rename']['input'],
): Promise<NameCommands['rename']['result']> {
  const [shelf, plan] = await planned(parts, name, to);
  if (plan.preview !== preview) throw changedMeanwhile('The story');
  const known = new Set(plan.places.map(({ id }) => id));
  const unknown = ids?.find((id) => !known.has(id));
  if (unknown !== undefined) {
    throw new LoreloomError(
      'not_found',
      `The preview has no place ${quoted(unknown)}, so nothing was renamed.`,
    );
  }
  const chosen = ids ? withTied(plan.places, new Set(ids)) : usualChoice(plan.places);
  const outcome = renamed(shelf, plan, chosen);
  if (outcome.files.length === 0) {
    throw new LoreloomError(
      'invalid',
      'Every place was left out, so nothing was renamed. Choose at least one.',
    );
  }
  const files: TracedFile[] = [];
  const moves = await changeTogether(parts, outcome.files, `Renamed ${name} to ${to}`, (document, file) =>
    files.push(traced(document, file)),
  );
  remember(parts, { from: plan.forms[0]?.from ?? name, to: plan.forms[0]?.to ?? to, files });
  return {
    name: outcome.name,
    changed: chosen.length,
    files: outcome.files.map(({ movedTo }) => movedTo),
    moves,
  };
}
