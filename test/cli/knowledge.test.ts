import { join } from 'node:path';
import { expect, it } from 'vitest';
import { docxOf, tidesPdf } from '../knowledge/documents';
import { runCli } from '../support/cli';
import { storyFolder } from '../support/folders';

it('adds sources and searches them from the built command', async () => {
  const dir = storyFolder({ 'DRAFT.md': '# One\n\nThe harbourmaster slept\x1b[2J.\n' });
  const cwd = storyFolder({
    'tides.pdf': await tidesPdf(),
    'bad.pdf': '%PDF-1.4 and no more',
    'bells.docx': await docxOf('Bells', 'The harbourmaster rang.'),
  });
  const run = (...args) => runCli(args, { cwd, env: { LORELOOM_EMBEDDING_MODEL: undefined } });

  const added = await run(
    'sources',
    dir,
    'add',
    'tides.pdf',
    'bad.pdf',
    join(cwd, 'bells.docx'),
    '--set',
    'era=1850',
    '--json',
  );
  expect([added.status, added.stderr]).toEqual([1, '']);
  expect(JSON.parse(added.stdout)).toMatchObject({
    sources: [{ file: 'research/tides.pdf', given: { era: 1850 } }, { file: 'research/bells.docx' }],
    suggestions: [{ author: 'Librarian' }],
    error: { code: 'invalid', message: expect.stringContaining('bad.pdf is damaged') },
  });

  const filter = JSON.stringify({
    or: [
      { field: 'kind', op: 'eq', value: 'draft' },
      { field: 'page', op: 'gte', value: 2 },
    ],
  });
  expect((await run('search', dir, 'harbourmaster', 'slept', '--filter', filter)).stdout).toBe(
    'One  DRAFT.md:3\n  The harbourmaster slept\ufffd[2J.\n\n' +
      'Tides of the Estuary  research/tides.pdf, page 2\n  Ask the harbourmaster about the bore\n',
  );

  const [notJson, noQuery, misplaced] = await Promise.all([
    run('search', dir, 'x', '--filter', '{kind}'),
    run('search', dir),
    run('sources', dir, 'list', '--append-only'),
  ]);
  expect([notJson.status, noQuery.status, misplaced.status]).toEqual([1, 2, 2]);
  expect(notJson.stderr).toMatch('The filter is not JSON');
});
