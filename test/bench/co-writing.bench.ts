// The co-writing simulation, many times over. LORELOOM_RUNS and LORELOOM_FIRST_SEED choose the seeds.
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { ROOT } from '../../scripts/programs.mjs';
import { sharedStory } from '../support/co-writers';
import { storyFolder } from '../support/folders';
import { corpusSuite } from '../support/requirements';

const RUNS = Number(process.env.LORELOOM_RUNS ?? 50);
const FIRST_SEED = Number(process.env.LORELOOM_FIRST_SEED ?? 1);
/** In each process. More would starve one another, and fewer things would happen while connected. */
const AT_ONCE = 4;

const PROGRAM = `
  import { simulateAll } from './test/sharing/simulation/simulate';
  simulateAll(JSON.parse(process.argv[2]), ${AT_ONCE}).then((results) => console.log(JSON.stringify(results)));
`;

it(`converges in ${RUNS} seeded runs`, { timeout: 60_000 + RUNS * 10_000 }, async () => {
  // A bundle, so that it can run on every core.
  const outfile = join(storyFolder({}), 'simulate.cjs');
  await build({
    stdin: { contents: PROGRAM, resolveDir: ROOT },
    outfile,
    bundle: true,
    platform: 'node',
    mainFields: ['module', 'main'],
    loader: { '.md': 'text' },
    external: ['node-sqlite3-wasm', 'pg-native'],
    // Only `require` looks in NODE_PATH.
    supported: { 'dynamic-import': false },
    logLevel: 'error',
  });
  const seeds = Array.from({ length: RUNS }, (_, n) => FIRST_SEED + n);
  const options = { env: { ...process.env, NODE_PATH: join(ROOT, 'node_modules') }, maxBuffer: 2 ** 28 };
  const started = performance.now();
  const shares = Array.from({ length: availableParallelism() }, async (_, core) => {
    const own = seeds.filter((_, n) => n % availableParallelism() === core);
    const { stdout } = await promisify(execFile)(process.execPath, [outfile, JSON.stringify(own)], options);
    return JSON.parse(stdout);
  });
  const results = (await Promise.all(shares)).flat();

  const errors = results.flatMap(({ error }) => error ?? []);
  const total = (count) => results.reduce((sum, result) => sum + (result[count] ?? 0), 0);
  console.log(
    `${results.length - errors.length} of ${RUNS} runs converged in ${Math.round((performance.now() - started) / 1000)} s ` +
      `on ${availableParallelism()} cores of ${cpus()[0].model}: ${total('tokens')} words written, ` +
      `${total('accepted')} suggestions accepted, ${total('acceptedTwice')} of them by several writers.`,
  );
  expect(errors).toEqual([]);
});

corpusSuite('War and Peace, shared', (corpus) => {
  it('is joined, and typed in at both ends', async () => {
    const novel = readdirSync(join(corpus, 'novels')).find((name) => /war.and.peace/i.test(name));
    const started = performance.now();
    const { ada, ben } = await sharedStory({ 'DRAFT.md': readFileSync(join(corpus, 'novels', novel)) });
    const joined = performance.now() - started;
    const [left, right] = [await ada.editor(), await ben.editor()];
    right.type(0, 'Unsaved. ');
    await expect.poll(() => left.screen.startsWith('Unsaved. '), { timeout: 20_000 }).toBe(true);
    const times = [];
    for (let key = 0; key < 50; key++) {
      const [before, typed] = [right.screen.length, performance.now()];
      left.type(1_000_000 + key, 'x');
      await expect.poll(() => right.screen.length, { interval: 1, timeout: 20_000 }).toBe(before + 1);
      times.push(performance.now() - typed);
    }
    expect(right.screen === left.screen).toBe(true);
    const median = times.sort((a, b) => a - b)[times.length / 2];
    console.log(
      `Shared and joined in ${Math.round(joined)} ms; a keystroke arrives in a median ${Math.round(median)} ms.`,
    );
  });
});
