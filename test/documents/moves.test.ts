import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { likenessOf, resemblance } from '../../src/documents/likeness';
import { storyFolder } from '../support/folders';
import { openFolder, replace } from '../support/story';

const ONE = '# One\n\nRain fell. The sky was blue.\n\nMara waited by the ferry. Nobody came.\n';
const TWO = '# Two\n\nThe bell rang twice. Ilse ran.\n\nThe gate was shut.\n';

/** A story of two chapters, with a suggestion open in the first. */
async function chapters(options = {}) {
  const s = await openFolder(storyFolder({ 'chapters/1.md': ONE, 'chapters/2.md': TWO }), options);
  await s.live('chapters/2.md');
  const suggestion = await s.propose(replace('blue', 'grey', { file: 'chapters/1.md' }));
  const move = (from, to) => renameSync(join(s.dir, from), join(s.dir, to));
  return { s, suggestion, move };
}

const placesOf = async (s) => (await s.open()).map(({ file, state }) => `${file} ${state}`);

function eventsOf(s) {
  const events = [];
  s.owned.parts.documents.on(({ type, from, to, file }) => {
    if (type === 'deleted') events.push(`deleted ${file}`);
    if (type === 'moved' || type === 'returned') events.push(`${type} ${from} ${to}`);
  });
  return events;
}

describe('a renamed file', () => {
  it.each([
    ['chapters/01 The Ferry.md', 'the old name'],
    ['chapters/01 The Ferry.md', 'the new name'],
    ['chapters/part/1.md', 'the old name'],
    ['chapters/1.MD', 'the new name'],
  ])('keeps its suggestions as %s when %s is read first', async (to, first) => {
    const { s, suggestion, move } = await chapters();
    const events = eventsOf(s);
    mkdirSync(join(s.dir, 'chapters/part'));
    move('chapters/1.md', to);
    if (first === 'the new name') await s.live(to);
    expect(await placesOf(s)).toEqual([`${to} ${suggestion.state}`]);
    await s.call('accept', { ids: [suggestion.id] });
    expect(s.disk(to)).toBe(ONE.replace('blue', 'grey'));
    expect([events, existsSync(join(s.dir, 'chapters/1.md'))]).toEqual([
      [`moved chapters/1.md ${to}`],
      false,
    ]);
  });

  it('is known again when it was renamed and edited while the story was closed', async () => {
    const { s, move } = await chapters();
    await s.story.close();
    move('chapters/1.md', 'chapters/ferry.md');
    move('chapters/2.md', 'chapters/bell.md');
    s.write(`${ONE}\nA new line.\n`.replaceAll('\n', '\r\n'), 'chapters/ferry.md');
    const again = await s.reopen();
    await again.call('accept', { all: true });
    expect(await again.live('chapters/ferry.md')).toBe(`${ONE.replace('blue', 'grey')}\nA new line.\n`);
    expect(again.disk('chapters/bell.md')).toBe(TWO);
  });

  it('is followed without any command', async () => {
    const { s, move } = await chapters({ watch: true });
    const events = eventsOf(s);
    move('chapters/1.md', 'chapters/3.md');
    await expect.poll(() => events).toEqual(['moved chapters/1.md chapters/3.md']);
  });

  it('is not confused with a copy, or with a new chapter', async () => {
    const { s, suggestion } = await chapters();
    const events = eventsOf(s);
    s.write(ONE, 'chapters/copy.md');
    s.write('# Three\n\nSnow. Then more snow.\n', 'chapters/3.md');
    rmSync(join(s.dir, 'chapters/2.md'));
    for (const file of ['copy', '3']) await s.live(`chapters/${file}.md`);
    await s.document('chapters/2.md');
    expect(events).toEqual(['deleted chapters/2.md']);
    expect(await placesOf(s)).toEqual([`chapters/1.md ${suggestion.state}`]);
  });
});

describe('a deleted file', () => {
  it('takes its suggestions with it, and brings them back, even after a restart', async () => {
    const { s, suggestion } = await chapters();
    rmSync(join(s.dir, 'chapters/1.md'));
    expect(await s.open()).toEqual([]);
    const again = await s.reopen();
    expect(await again.open()).toEqual([]);
    again.write(ONE, 'chapters/1.md');
    expect(await placesOf(again)).toEqual([`chapters/1.md ${suggestion.state}`]);
  });

  it('lends nothing to another text of the same name', async () => {
    const { s } = await chapters();
    rmSync(join(s.dir, 'chapters/1.md'));
    await s.open();
    s.write('# Other\n\nA blue door stood open.\n', 'chapters/1.md');
    expect(await s.open()).toEqual([]);
  });

  it('is not one that a program replaces in two steps', async () => {
    const { s, suggestion } = await chapters();
    const events = eventsOf(s);
    rmSync(join(s.dir, 'chapters/1.md'));
    const listing = placesOf(s);
    setTimeout(() => s.write(ONE, 'chapters/1.md'), 20);
    expect([await listing, events]).toEqual([[`chapters/1.md ${suggestion.state}`], []]);
  });

  it('lives on in an unsaved buffer', async () => {
    const { s, suggestion } = await chapters();
    const editor = await s.editor('chapters/1.md');
    editor.typeAfter('Nobody came.', ' Not one.');
    rmSync(join(s.dir, 'chapters/1.md'));
    await s.call('accept', { ids: [suggestion.id] });
    editor.save();
    expect(s.disk('chapters/1.md')).toBe(ONE.replace('blue', 'grey').replace('came.', 'came. Not one.'));
  });
});

describe('a branch switch', () => {
  it('changes no file, and the way back finds each suggestion in its place', async () => {
    const { s, suggestion } = await chapters();
    const other = await s.propose(replace('shut', 'barred', { file: 'chapters/2.md' }));
    const identity = ['-c', 'user.name=A writer', '-c', 'user.email=writer@example.com'];
    const git = (...args) =>
      execFileSync('git', [...identity, ...args], { cwd: s.dir, stdio: 'pipe' }).toString();
    const commit = () => (git('add', '-A'), git('commit', '-m', 'Draft'));
    git('init', '-b', 'first');
    commit();
    git('switch', '-c', 'second');
    git('rm', 'chapters/1.md');
    s.write('# Two\n\nAll of it is different here.\n', 'chapters/2.md');
    commit();

    expect(await placesOf(s)).toEqual(['chapters/2.md stale']);
    expect(git('status', '--porcelain')).toBe('');
    git('switch', 'first');
    expect(await placesOf(s)).toEqual([`chapters/1.md ${suggestion.state}`, `chapters/2.md ${other.state}`]);
    expect(git('status', '--porcelain')).toBe('');
    await s.call('accept', { all: true });
    expect(s.disk('chapters/1.md') + s.disk('chapters/2.md')).toBe(
      ONE.replace('blue', 'grey') + TWO.replace('shut', 'barred'),
    );
  });
});

it('measures the share of sentences that two long texts have in common', () => {
  const sentences = (from, to) =>
    Array.from({ length: to - from }, (_, n) => `Sentence ${from + n}.`).join(' ');
  const share = (from, to) => resemblance(likenessOf(sentences(0, 2000)), likenessOf(sentences(from, to)));
  expect(share(0, 2000)).toBe(1);
  expect(share(0, 1800)).toBeGreaterThan(0.7);
  expect(share(0, 200)).toBeLessThan(0.3);
  expect(share(2000, 4000)).toBe(0);
});
