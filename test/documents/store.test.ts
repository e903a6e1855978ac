import { describe, expect, it } from 'vitest';
import { replace, storyOf } from '../support/story';

async function closedStory() {
  const s = await storyOf('It was blue.\n');
  await s.propose(replace('blue', 'grey'));
  await s.story.close();
  return s;
}

describe('the store', () => {
  it('ignores itself in git', async () => {
    expect((await closedStory()).disk('.loreloom/.gitignore')).toBe('*\n');
  });

  it('keeps anchors through compaction', async () => {
    const first = await storyOf('It was blue.\n');
    const { id } = await first.propose(replace('blue', 'grey'));
    const editor = await first.editor();
    for (let n = 0; n < 600; n++) editor.type(0, 'x ');
    editor.save();
    const second = await first.reopen();
    await second.call('accept', { ids: [id] });
    expect(second.disk()).toBe(`${'x '.repeat(600)}It was grey.\n`);
  });
});
