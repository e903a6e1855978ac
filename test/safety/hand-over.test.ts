import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { environmentHost } from '../../src/agents/environment';
import { agentStory } from '../support/agents';
import { SHORT_LIVED } from '../support/cli';
import { storyFolder } from '../support/folders';
import { openFolder, replace, storyOf } from '../support/story';
import { LIBRARY } from './kills';

const DRAFT = '# Log\n\nIt was blue.\n';
const EDITOR = { watch: true, agents: { ...environmentHost({}), installation: 'here' } };

/** Whether the owner's card is that of a program which would hand over. */
const ownerYields = (dir) => JSON.parse(readFileSync(join(dir, '.loreloom', 'owner.json'), 'utf8')).yields;

function changesOfOwner({ story }) {
  const changes = [];
  story.on((event) => event.type === 'owner' && changes.push(event));
  return changes;
}

describe('a program that stays', () => {
  it('hands the story to an editor, carries on as its guest, and takes it back afterwards', async () => {
    const program = await storyOf(DRAFT, {}, { watch: true });
    const other = await openFolder(program.dir, { watch: true });
    const changes = [program, other].map(changesOfOwner);
    const window = await openFolder(program.dir, EDITOR);
    const editor = await window.editor();
    editor.typeAfter('blue.', ' Hail fell.');
    await expect.poll(() => changes.map(({ length }) => length)).toEqual([1, 1]);
    await program.edit(replace('Hail', 'Snow'));
    expect([editor.screen, program.disk()]).toEqual(['# Log\n\nIt was blue. Snow fell.\n', DRAFT]);

    await window.story.close();
    await expect.poll(() => changes.map(({ length }) => length)).toEqual([2, 2]);
    expect(ownerYields(program.dir)).toBe(true);
  });

  it('applies each command once while it hands over', async () => {
    const program = await storyOf('# Log\n', {}, { watch: true });
    const opening = openFolder(program.dir, EDITOR);
    const lines = Array.from({ length: 20 }, (_, n) => `Entry ${n}.`);
    for (const markdown of lines) await program.edit({ op: 'appendToSection', section: ['Log'], markdown });
    await opening;
    expect(program.disk()).toBe(`${['# Log', ...lines].join('\n\n')}\n`);
    await expect.poll(() => ownerYields(program.dir)).toBe(false);
  });

  it('lets an agent finish first', async () => {
    const program = await agentStory({ watch: true });
    const slow = program.server.reply({ text: 'A slow answer.', hold: true });
    const run = await program.start();
    await slow.held;
    await openFolder(program.dir, EDITOR);
    expect(ownerYields(program.dir)).toBe(true);
    slow.release();
    await expect.poll(() => ownerYields(program.dir)).toBe(false);
    expect((await program.now(run)).status).toBe('done');
  });
});

describe('an editor', () => {
  it('does not hand over to a second one', async () => {
    const first = await storyOf(DRAFT, {}, EDITOR);
    const second = await openFolder(first.dir, EDITOR);
    await second.edit(replace('blue', 'grey'));
    expect([(await first.document()).text, second.owned]).toEqual([first.disk(), undefined]);
  });

  it('takes over from one that is killed, with its unsaved typing', async () => {
    const dir = storyFolder({ 'DRAFT.md': DRAFT });
    const script = `require(${JSON.stringify(LIBRARY)}).openStory(process.argv[1], {}).then(console.log)`;
    const child = spawn(process.execPath, [SHORT_LIVED, '-e', script, dir]);
    onTestFinished(() => void child.kill('SIGKILL'));
    await once(child.stdout, 'data');
    const second = await openFolder(dir, { watch: true });
    const { id } = await second.propose(replace('blue', 'grey'));
    const changes = changesOfOwner(second);
    child.kill('SIGKILL');
    await expect.poll(() => changes).toHaveLength(1);
    const editor = await second.editor('DRAFT.md', { text: `${DRAFT}\nUnsaved.\n` });
    await second.call('accept', { ids: [id] });
    expect([editor.screen, second.disk()]).toEqual(['# Log\n\nIt was grey.\n\nUnsaved.\n', DRAFT]);
  });

  it('puts its card up again if that is deleted', async () => {
    const card = join((await storyOf(DRAFT, {}, EDITOR)).dir, '.loreloom', 'owner.json');
    rmSync(card);
    await expect.poll(() => existsSync(card)).toBe(true);
  });
});
