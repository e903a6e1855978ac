// `npm run bench`. It is no part of `npm test`, since its figures depend on the computer.
import { cpus } from 'node:os';
import { expect, it } from 'vitest';
import { benchAgents } from './agents';

it('meets its targets', async () => {
  const rows = await benchAgents();
  const lines = rows.map(({ measure, result, target }) => `${measure}: ${result} (target: ${target})`);
  console.log([`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`, ...lines].join('\n'));
  expect(rows.filter(({ met }) => !met)).toEqual([]);
});
