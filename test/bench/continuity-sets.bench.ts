// Continuity on short, model-labelled passages. docs/continuity.md says which figures were blind.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { openStory } from '../../src/story/open-story';
import { readSet, storyOf } from './continuity-sets';

async function check(files: Record<string, string>) {
  const dir = mkdtempSync(join(tmpdir(), 'loreloom-sets-'));
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, file)), { recursive: true });
    writeFileSync(join(dir, file), text);
  }
  const story = await openStory(dir);
  try {
    return (await story.call('check', {})).findings;
  } finally {
    await story.close();
    rmSync(dir, { recursive: true });
  }
}

// Each floor is what the rules reach today, so that a change for the worse fails.
it.each([
  { sets: ['first'], found: 116, alarms: 0 },
  { sets: ['second'], found: 50, alarms: 6 },
  { sets: ['awkward', 'unsolved'], found: 79, alarms: 9 },
])('holds its ground on $sets', async ({ sets, found, alarms }) => {
  const tally = {};
  const wrong = [];
  for (const [turn, passage] of sets.flatMap(readSet).entries()) {
    const findings = await check(storyOf(passage, turn));
    const isReported = findings.some(({ kind }) => kind === (passage.kind ?? kind));
    for (const row of passage.kind ? [passage.kind, 'slips'] : ['look-alikes']) {
      const [reported, all] = tally[row] ?? [0, 0];
      tally[row] = [reported + Number(isReported), all + 1];
    }
    if (isReported === !passage.kind)
      wrong.push(`  ${isReported ? 'false alarm' : 'missed'}: ${passage.text} ${passage.lore}`);
  }
  const rows = Object.entries(tally).map(
    ([row, [reported, all]]) => `${row}: ${reported} of ${all} reported`,
  );
  console.log([...(process.env.LORELOOM_BENCH_DETAIL ? wrong : []), ...rows].join('\n'));
  expect(tally.slips[0]).toBeGreaterThanOrEqual(found);
  expect(tally['look-alikes'][0]).toBeLessThanOrEqual(alarms);
});
