// Kills a process that is working on a story, again and again, and checks what each kill leaves.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { ROOT } from '../../scripts/programs.mjs';
import { storyFolder } from '../support/folders';
import { openFolder } from '../support/story';
import { newsOf } from './news';

export const LIBRARY = join(ROOT, 'dist', 'index.js');

const FILES = ['DRAFT.md', 'OUTLINE.md', 'THEMES.md'];
const WHOLE = /^# Cast\n\nThen \[\[(\w+)\]\] came\.\n\n# Log\n\nBegun\.\n(?:\nLine \d+\.\n)*$/;
const [TOGETHER, ACCEPT, KINDS] = [1, 2, 4];
const KILLS_PER_STORY = 8;

/** A kill by the clock seldom falls between two renames, so most are aimed at a call to the file system. */
const atCall = (call: string, max: number, fromStart = false) =>
  fc.record({
    call: fc.constant(call),
    count: fc.noBias(fc.integer({ min: 1, max })),
    fromStart: fc.constant(fromStart),
  });
const WHILE_OPENING = fc.oneof(
  atCall('writeSync', 40, true),
  atCall('fsyncSync', 6, true),
  atCall('writeFileSync', 4, true),
  atCall('mkdirSync', 5, true),
  atCall('renameSync', 1, true),
);
const WHILE_WORKING = fc.oneof(
  { arbitrary: atCall('renameSync', 10), weight: 3 },
  { arbitrary: atCall('rmSync', 9), weight: 1 },
  { arbitrary: atCall('writeSync', 120), weight: 1 },
  { arbitrary: atCall('fsyncSync', 8), weight: 1 },
  { arbitrary: fc.record({ afterMs: fc.noBias(fc.nat(400)) }), weight: 2 },
);

/** Runs the writer until `moment` has killed it, and gives what it said. */
export async function killedAt(dir: string, first: number, moment): Promise<string[][]> {
  const script = join(ROOT, 'test', 'safety', 'doomed-writer.mjs');
  const child = spawn(process.execPath, [
    script,
    JSON.stringify({ library: LIBRARY, dir, first, ...moment }),
  ]);
  let [said, errors] = ['', ''];
  child.stderr.on('data', (data) => (errors += data));
  child.stdout.on('data', (data) => (said += data));
  const patience = moment.afterMs ?? (moment.fromStart ? 0 : 20_000);
  child.stdout.once('data', () => setTimeout(() => child.kill('SIGKILL'), patience).unref());
  await once(child, 'close');
  expect(errors).toBe('');
  return said.split('\n').map((line) => line.split(' '));
}

export function doomedStory(): string {
  const text = '# Cast\n\nThen [[Elena]] came.\n\n# Log\n\nBegun.\n';
  const note = '---\ntype: character\n---\n\nA warden.\n';
  return storyFolder({ ...Object.fromEntries(FILES.map((file) => [file, text])), 'lore/Elena.md': note });
}

export async function killRepeatedly(kills: number, seed: number) {
  const [opening, working] = [WHILE_OPENING, WHILE_WORKING].map((each) =>
    fc.sample(each, { seed, numRuns: kills }),
  );
  const tally = { acknowledged: 0, halfDone: 0, whileOpening: 0, slowestOpenMs: 0 };
  let [dir, said, next] = ['', [] as string[][], 0];
  for (let kill = 0; kill < kills; kill++) {
    const turn = kill % KILLS_PER_STORY;
    if (turn === 0) [dir, said] = [doomedStory(), []];
    // The first kill of a story meets its very first open. The fifth meets the recovery from the fourth.
    const moment = (turn === 0 || turn === 4 ? opening : working)[kill];
    const words = await killedAt(dir, next, moment);
    said.push(...words);
    next = Math.max(next, ...numbers(words, 'begun')) + 1;
    const context = `kill ${kill} of seed ${seed}, at ${JSON.stringify(moment)}`;
    const found = readStory(dir, context);
    tally.acknowledged += numbers(words, 'done').length;
    if (words[0][0] !== 'open') tally.whileOpening++;
    if (turn === 3) continue;

    const started = performance.now();
    const s = await openFolder(dir);
    tally.slowestOpenMs = Math.max(tally.slowestOpenMs, performance.now() - started);
    if (JSON.stringify(readStory(dir, context)) !== JSON.stringify(found)) tally.halfDone++;
    await checkStory(s, said, context);
    await s.story.close();
  }
  return tally;
}

const numbers = (said: string[][], word: string) =>
  said.flatMap(([what, n]) => (what === word ? Number(n) : []));

function readStory(dir: string, context: string) {
  const texts = FILES.map((file) => readFileSync(join(dir, file), 'utf8'));
  for (const text of texts) expect(text, context).toMatch(WHOLE);
  return {
    lines: texts.map((text) => [...text.matchAll(/Line (\d+)/g)].map(([, n]) => Number(n))),
    names: texts.map((text) => WHOLE.exec(text)[1]),
    notes: readdirSync(join(dir, 'lore')).filter((name) => name.endsWith('.md')),
  };
}

async function checkStory(s, said: string[][], context: string): Promise<void> {
  const news = newsOf(s);
  const { lines, names, notes } = readStory(s.dir, context);
  const [draft, ...others] = lines;
  const acknowledged = numbers(said, 'done').filter((n) => n % KINDS <= ACCEPT);
  expect(
    draft.filter((n) => acknowledged.includes(n)),
    context,
  ).toEqual(acknowledged);
  expect(draft, context).toEqual(numbers(said, 'begun').filter((n) => draft.includes(n)));
  for (const other of others) expect(other, context).toEqual(draft.filter((n) => n % KINDS === TOGETHER));

  const namings = said.filter(([what]) => what === 'naming' || what === 'named');
  const lastSure = namings.findLastIndex(([what]) => what === 'named');
  const possible = lastSure < 0 ? ['Elena', ...namings.flat()] : namings.slice(lastSure).flat();
  expect(possible, context).toContain(names[0]);
  expect([names, notes], context).toEqual([names.map(() => names[0]), [`${names[0]}.md`]]);

  const open = (await s.open()).map(({ reason }) => Number(/\d+/.exec(reason)[0]));
  expect(
    open.filter((n) => draft.includes(n)),
    context,
  ).toEqual([]);
  expect([...open, ...draft], context).toEqual(expect.arrayContaining(numbers(said, 'proposed')));

  // Only a file's first version comes from the disk. An accepted line is its agent's, and any other the writer's.
  const { versions } = await s.call('history', { file: 'DRAFT.md', limit: 1000 });
  const kinds = versions.filter(({ event }) => event === 'edited').map(({ kind }) => kind);
  expect(kinds, context).not.toContain('disk');
  expect(
    kinds.filter((kind) => kind === 'agent'),
    context,
  ).toHaveLength(draft.filter((n) => n % KINDS === ACCEPT).length);

  for (const file of FILES) expect(await s.live(file), context).toBe(s.disk(file));
  const litter = /\.tmp$|set-aside|unsaved|election/;
  expect(
    readdirSync(s.dir, { recursive: true }).filter((name) => litter.test(String(name))),
    context,
  ).toEqual([]);
  expect([news, s.disk('.loreloom/.gitignore')], context).toEqual([[], '*\n']);
}
