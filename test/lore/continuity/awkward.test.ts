import { expect, it } from 'vitest';
import { readSet, storyOf } from '../../bench/continuity-sets';
import { slipsIn } from './slips';

it.each(readSet('awkward'))('finds $kind in $text $lore', async (passage) => {
  const files = storyOf(passage, 0);
  const slips = await slipsIn(files['DRAFT.md'], files['LORE.md']);
  expect([...new Set(slips.map(({ kind }) => kind))]).toEqual(passage.kind ? [passage.kind] : []);
});
