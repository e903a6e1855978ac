// LORELOOM_MAKE_FIXTURE=1 first writes the fixture of the present format. A released format's is never made again.
import { describe, expect, it } from 'vitest';
import { MIGRATIONS } from '../../src/documents/storage/format';
import { DRAFT, withAgents } from '../support/agents';
import { openFolder, replace } from '../support/story';
import { fixtureFolder, makeFixture } from './fixture-story';
import { newsOf } from './news';

const CHECKPOINT = DRAFT.replace('Snow fell.', 'Snow fell all night.');
const TEXT = CHECKPOINT.replace('blue', 'slate grey');

if (process.env.LORELOOM_MAKE_FIXTURE === '1') it('makes the fixture', makeFixture);

describe.each(MIGRATIONS.map((_, at) => at + 1))('a store that was written in format %i', (format) => {
  const opened = async () => withAgents(await openFolder(fixtureFolder(format)));

  it('has its open suggestion, its verdicts and their undo', async () => {
    const s = await opened();
    const news = newsOf(s);
    const [open, ...others] = await s.open();
    expect([await s.live(), others, news]).toEqual([TEXT, [], []]);
    await s.propose(replace('Rain', 'Hail')).catch((error) => expect(error.message).toMatch(/rejected/));
    expect((await s.open()).map(({ id }) => id)).toEqual([open.id]);
    await s.call('undo');
    await s.call('undo');
    expect([s.disk(), (await s.open()).length]).toEqual([CHECKPOINT, 3]);
    await s.call('accept', { ids: [open.id] });
    expect(s.disk()).toBe(CHECKPOINT.replace('came', 'knocked'));
  });

  it('has its conversation and its run', async () => {
    const s = await opened();
    expect(await s.said({ session: 'colder' })).toEqual([
      'user: Make it colder.',
      'assistant: propose_edit',
      'tool: propose_edit',
      'assistant: The door is colder now.',
    ]);
    const { runs } = await s.call('runs');
    expect(runs).toMatchObject([{ status: 'done' }]);
    expect((await s.call('steps', { run: runs[0].id })).steps).not.toEqual([]);
  });

  it('has its timeline and its checkpoint', async () => {
    const s = await opened();
    const { versions } = await s.call('history', { file: 'DRAFT.md' });
    expect(versions.map(({ kind }) => kind)).toEqual(['agent', 'writer', 'disk']);
    expect((await s.call('readVersion', { version: versions[2].id })).text).toBe(DRAFT);
    await s.call('rollback', { version: 'First draft' });
    expect(s.disk()).toBe(CHECKPOINT);
  });

  it('knows who wrote what', async () => {
    const { stretches } = await (await opened()).call('whoWrote', { file: 'DRAFT.md' });
    const credited = stretches.flatMap(({ from, to, author }) =>
      author ? `${author.kind}: ${TEXT.slice(from, to)}` : [],
    );
    expect(credited).toEqual([
      expect.stringMatching(/^ai: slate grey/),
      expect.stringMatching(/^human: .*all night/),
    ]);
  });
});
