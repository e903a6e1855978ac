// The story that a format's fixture holds, written by the product itself.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../scripts/programs.mjs';
import { MIGRATIONS } from '../../src/documents/storage/format';
import { agentStory, proposal } from '../support/agents';
import { storyFolder } from '../support/folders';
import { replace } from '../support/story';

const fixtureOf = (format: number) => join(ROOT, 'test', 'safety', 'fixtures', `format-${format}`);

/** Writes the fixture of the present format. */
export async function makeFixture(): Promise<void> {
  const s = await agentStory({ env: { LORELOOM_NAME: 'Writer' } });
  await s.edit(replace('Snow fell.', 'Snow fell all night.'));
  await s.call('checkpoint', { name: 'First draft' });

  s.server.reply({ toolCalls: [proposal('blue', 'slate grey')] });
  s.server.reply({ text: 'The door is colder now.' });
  await s.run({ session: 'colder' });
  await s.call('accept', { all: true });

  const { id } = await s.propose(replace('Rain', 'Hail'));
  await s.call('reject', { ids: [id] });
  await s.propose(replace('Nobody came.', 'Nobody knocked.'));
  await s.story.close();

  const fixture = fixtureOf(MIGRATIONS.length);
  mkdirSync(fixture, { recursive: true });
  cpSync(join(s.dir, '.loreloom', 'story.db'), join(fixture, 'story.db'));
  writeFileSync(join(fixture, 'DRAFT.md'), s.disk());
}

export function fixtureFolder(format: number): string {
  const read = (name: string) => readFileSync(join(fixtureOf(format), name));
  return storyFolder({ 'DRAFT.md': read('DRAFT.md'), '.loreloom/story.db': read('story.db') });
}
