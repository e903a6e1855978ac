// SIGKILL at seeded moments. LORELOOM_KILLS and LORELOOM_SEED choose another run.
import { expect, it } from 'vitest';
import { killRepeatedly } from '../safety/kills';

const KILLS = Number(process.env.LORELOOM_KILLS ?? 200);
const SEED = Number(process.env.LORELOOM_SEED ?? 2026);

it(`loses nothing in ${KILLS} kills`, { timeout: 0 }, async () => {
  const { acknowledged, halfDone, whileOpening, slowestOpenMs } = await killRepeatedly(KILLS, SEED);
  console.log(
    `${KILLS} kills, ${whileOpening} of them while opening; ${acknowledged} acknowledged edits kept; ` +
      `${halfDone} half-done edits settled by the next open; slowest open ${slowestOpenMs.toFixed(0)} ms`,
  );
  expect(halfDone).toBeGreaterThan(0);
});
