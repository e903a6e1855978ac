// Random steering of a workflow with teams in it. LORELOOM_RUNS and LORELOOM_SEED choose other runs.
import { it } from 'vitest';
import { meddle } from '../workflows/teams/meddling';

const RUNS = Number(process.env.LORELOOM_RUNS ?? 50);
const SEED = Number(process.env.LORELOOM_SEED ?? 1);

it.each(Array.from({ length: RUNS }, (_, at) => SEED + at))('finishes after meddling, seed %i', (seed) =>
  meddle(seed, 60),
);
