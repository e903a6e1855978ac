import { describe, expect, it } from 'vitest';
import { agentStory, proposal, withAgents } from '../support/agents';
import { runCli } from '../support/cli';
import { exchange, sharedStory } from '../support/co-writers';
import { storyFolder } from '../support/folders';
import { storyOf } from '../support/story';
import { moved, outline, TASKS } from './boards';

const DOOR = 'Make the door colder';
const moveCard = (column, more = {}) => ({ name: 'move_card', input: { column, ...more } });

async function find(s, words = DOOR) {
  const { columns } = await s.call('board');
  const all = columns.flatMap(({ id, cards }) => cards.map((card) => ({ ...card, column: id })));
  return all.find(({ text }) => text === words);
}

async function handed(replies, { tasks = TASKS, words = DOOR } = {}) {
  const s = await agentStory({ files: { 'TASKS.md': tasks } });
  const scripts = replies.map((reply) => s.server.reply(reply));
  const run = await s.call('handCard', { card: (await find(s, words)).id, agent: 'editor' });
  return { ...s, run, scripts, tasks: () => s.disk('TASKS.md') };
}

const HELD = { text: 'All done now.', hold: 'All' };

describe('the board of a story', () => {
  it('starts a file, and each edit is a version that can be reverted', async () => {
    const s = await storyOf('# One\n');
    expect(await s.call('board')).toMatchObject({ file: 'TASKS.md', exists: false, columns: [] });
    await s.call('editBoard', { action: 'start' });
    const { card } = await s.call('editBoard', { action: 'add', column: 'To Do', text: 'x' });
    const before = s.disk('TASKS.md');
    const move = await s.call('editBoard', { action: 'move', card, column: 'Done' });
    const reword = await s.call('editBoard', { action: 'reword', card, text: 'y' });
    const remove = await s.call('editBoard', { action: 'remove', card: reword.card });
    expect([move.change, remove.card]).toEqual(['Moved “x” to Done', undefined]);
    for (const { version } of [remove, reword, move]) await s.call('revert', { version });
    expect(s.disk('TASKS.md')).toBe(before);
    await expect(s.call('editBoard', { action: 'remove', card: reword.card })).rejects.toMatchObject({
      code: 'stale',
    });
  });

  it('keeps a file’s name, mark and line ends', async () => {
    const asSaved = (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`;
    const s = await storyOf('# One\n', { 'tasks.md': asSaved(TASKS) });
    await s.call('editBoard', { action: 'move', card: (await find(s)).id, column: 'Done' });
    expect(s.disk('tasks.md')).toBe(asSaved(moved(TASKS, DOOR, 'Done')));
  });

  it('reads and edits an unsaved buffer, and leaves the disk alone', async () => {
    const s = await storyOf('# One\n', { 'TASKS.md': TASKS });
    const editor = await s.editor('TASKS.md');
    editor.typeAfter('## Review\n', '\n- [ ] Typed\n');
    await expect.poll(() => find(s, 'Typed')).toMatchObject({ column: 'Review' });
    const { version } = await s.call('editBoard', {
      action: 'move',
      card: (await find(s, 'Typed')).id,
      column: 'Done',
    });
    expect([editor.screen, s.disk('TASKS.md')]).toEqual([`${TASKS}- [x] Typed\n`, TASKS]);
    await s.call('revert', { version });
    expect(editor.screen).toBe(TASKS.replace('## Review\n', '$&\n- [ ] Typed\n'));
  });

  it('merges a move with a co-writer’s new card', async () => {
    const { ada, ben } = await sharedStory({ 'DRAFT.md': '# One\n', 'TASKS.md': TASKS });
    await exchange(ada, ben);
    await Promise.all([
      ada.call('editBoard', { action: 'move', card: (await find(ada)).id, column: 'Done' }),
      ben.call('editBoard', { action: 'add', column: 'Review', text: 'Storm' }),
    ]);
    await exchange(ada, ben);
    const expected = moved(TASKS, DOOR, 'Done').replace('## Review\n', '$&\n- [ ] Storm\n');
    expect([await ada.live('TASKS.md'), await ben.live('TASKS.md')]).toEqual([expected, expected]);
  });

  it('is listed by the command line, where a card cannot drive the terminal', async () => {
    const dir = storyFolder({
      'DRAFT.md': '# One\n',
      'TASKS.md': '## A\n- [x] x\u001b[2J %%n%%\n  - y\n## B\n',
    });
    expect((await runCli(['tasks', dir])).stdout).toBe('A (1)\n  [x] x\ufffd[2J\n      - y\n\nB (0)\n');
  });
});

describe('a card handed to an agent', () => {
  it.each([
    ['accept', moved(TASKS, DOOR, 'Done')],
    ['reject', TASKS],
  ])('waits in review for the writer to %s, across a restart', async (verdict, expected) => {
    const s = await handed([
      { toolCalls: [proposal('blue', 'grey')], hold: true },
      { toolCalls: [moveCard('Done')] },
      { text: 'Greyer.' },
    ]);
    expect(s.tasks()).toBe(moved(TASKS, DOOR, 'In Progress'));
    const request = await s.scripts[0].held;
    expect(s.run.task).toMatch(/colder \n {2}- \[ \] Keep the rain$/);
    expect(JSON.stringify(request.body)).not.toContain('the heir');
    await expect(s.call('handCard', { card: (await find(s)).id, agent: 'ask' })).rejects.toThrow(
      'still working',
    );
    s.scripts[0].release();
    await expect.poll(s.tasks).toBe(moved(TASKS, DOOR, 'Review'));
    expect(s.server.requests[2].text).toContain('still open');
    const { versions } = await s.call('history', { file: 'TASKS.md', limit: 1 });
    expect(versions[0]).toMatchObject({ author: 'editor', kind: 'agent', run: s.run.id });

    const again = await s.reopen();
    expect((await find(again)).work).toMatchObject({ status: 'done', suggestions: [expect.any(String)] });
    await again.call(verdict, { all: true });
    await again.story.close();
    expect(s.tasks()).toBe(expected);
  });

  it('goes back when the run fails, and on to Done when a retry works', async () => {
    const s = await handed([]);
    await s.until(s.run, 'failed');
    await expect.poll(s.tasks).toBe(TASKS);
    s.server.reply({ toolCalls: [moveCard('Done')] });
    s.server.reply({ text: 'It could not answer.' });
    await s.call('run', { agent: 'editor', session: s.run.session, prompt: 'Why did it fail?' });
    expect((await find(s)).column).toBe('To Do');
    s.server.reply({ text: 'It is cold enough.' });
    await s.steer(s.run, 'retry');
    await expect.poll(s.tasks).toBe(moved(TASKS, DOOR, 'Done'));
  });

  it('stays linked through a restart in mid-run and rewording by another program, and goes back when stopped', async () => {
    const s = await handed([HELD]);
    await s.scripts[0].held;
    await s.story.close();
    const reworded = (text) =>
      text.replace('door colder', 'blue door far colder').replace('To Do', 'Some Day');
    s.write(reworded(s.tasks()), 'TASKS.md');
    const again = withAgents(await s.reopen());
    expect((await find(again, 'Make the blue door far colder')).work).toMatchObject({
      status: 'paused',
      isTakenBack: false,
    });
    await again.steer(s.run, 'stop');
    await expect.poll(s.tasks).toBe(reworded(TASKS));
  });

  it.each([
    ['moved', (text) => moved(text, DOOR, 'To Do'), DOOR],
    ['rewritten', (text) => text.replace(DOOR, 'Buy ink'), 'Buy ink'],
  ])('is left as the writer has %s it', async (_, change, words) => {
    const s = await handed([{ toolCalls: [moveCard('Review')], hold: true }, { text: 'Done.' }]);
    await s.scripts[0].held;
    const mine = change(s.tasks());
    s.write(mine, 'TASKS.md');
    expect((await find(s, words)).work).toMatchObject({ run: s.run.id, isTakenBack: true });
    s.scripts[0].release();
    await s.until(s.run, 'done');
    expect((await find(s, words)).work.status).toBe('done');
    expect(s.tasks()).toBe(mine);
    expect(s.server.requests[1].text).toContain('stays as they left it');
  });

  it('is the only card that the agent moves, even among twins and in the writer’s own columns', async () => {
    const calls = [moveCard('Nowhere'), moveCard('stuck', { card: 'y' })];
    const tasks = '# Pile\n- x\n- x\n- y\n# Anvil %%doing%%\n# Stuck\n# Fertig\n';
    const s = await handed([{ toolCalls: calls }, { text: 'I cannot.' }], { tasks, words: 'x' });
    await s.until(s.run, 'done');
    const board = await s.call('board');
    expect(outline(board)).toEqual(['Pile: x, y', 'Anvil:', 'Stuck: x', 'Fertig:']);
    expect(board.columns.map(({ cards }) => cards[0]?.work?.agent)).toEqual([
      undefined,
      undefined,
      'editor',
      undefined,
    ]);
  });

  it('is ticked in a checklist, and stays put if the run cannot start', async () => {
    const s = await handed([{ text: 'Done.' }], { tasks: '- [ ] x\n- [ ] y\n', words: 'x' });
    await expect.poll(s.tasks).toBe('- [x] x\n- [ ] y\n');
    await expect(s.call('handCard', { card: (await find(s, 'x')).id, agent: 'nobody' })).rejects.toThrow(
      'nobody',
    );
    expect((await find(s, 'x')).work.run).toBe(s.run.id);
  });
});
