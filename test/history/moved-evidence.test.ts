import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { storyFolder } from '../support/folders';
import { openFolder } from '../support/story';

const ONE = '# One\n\nThen Mara Voss came in. “Sit,” said Mara Voss. They all looked at Mara Voss.\n';
const TWO = '# Two\n\nSnow fell.\n';

it.each(['renamed', 'renumbered'])('evidence holds when its chapter is %s', async (how) => {
  const s = await openFolder(storyFolder({ 'chapters/1.md': ONE }));
  const [{ id }] = (await s.call('scan')).suggestions;
  renameSync(join(s.dir, 'chapters/1.md'), join(s.dir, 'chapters/2.md'));
  if (how === 'renumbered') s.write(TWO, 'chapters/1.md');
  else expect((await s.open())[0].evidence[0].file).toBe('chapters/2.md');
  expect((await s.call('accept', { ids: [id] })).accepted).toEqual([id]);
});
