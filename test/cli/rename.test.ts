import { expect, it } from 'vitest';
import { filesIn, LORE } from '../story/names/renaming';
import { runCli } from '../support/cli';
import { storyFolder } from '../support/folders';

it('shows a rename, makes it only when told to, and takes it back', async () => {
  const dir = storyFolder({
    'DRAFT.md': 'Elena ran.\x1b[2J\n\nAnd Elena slept in Port Elena.\n',
    'LORE.md': LORE,
  });
  const before = filesIn(dir);
  const rename = (...flags) => runCli(['rename', dir, 'Elena Voss', 'Irina Voss', ...flags]);

  const shown = await rename('--dry-run');
  expect(shown.status).toBe(0);
  expect(shown.stdout).toContain(
    'Elena → Irina, 3 of 4 places\n  DRAFT.md:1:1  [Elena → Irina] ran.\ufffd[2J\n',
  );
  expect(shown.stdout).toContain(
    'DRAFT.md:3:25  And Elena slept in Port [Elena]. (kept: may be part of a longer name)',
  );
  expect(await rename()).toMatchObject({ status: 1, stderr: expect.stringContaining('add --yes') });
  expect((await rename('--yes', '--keep', 'LORE.md:5:5')).stderr).toContain('cannot be kept by itself');
  expect(filesIn(dir)).toEqual(before);

  const done = await rename('--yes', '--json', '--keep', 'DRAFT.md:1:1', '--also', 'DRAFT.md:3:25');
  expect(JSON.parse(done.stdout)).toEqual({
    name: 'Irina Voss',
    changed: 5,
    files: ['DRAFT.md', 'LORE.md'],
    moves: [],
  });
  expect(String(filesIn(dir)['DRAFT.md'])).toBe('Elena ran.\x1b[2J\n\nAnd Irina slept in Port Irina.\n');
  expect((await runCli(['undo-rename', dir])).stdout).toBe('Irina Voss is Elena Voss again in 5 places.\n');
  expect(filesIn(dir)).toEqual(before);
});
