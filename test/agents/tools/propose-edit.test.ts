import { describe, expect, it } from 'vitest';
import { passageAt } from '../../../src/agents/context/opening';
import { MemoryStory } from './memory-story';

const DRAFT = '# Part\n\n## One\n\nShe ran %%SECRET%% home.\n';
const EDIT = { op: 'replaceText', file: 'DRAFT.md', find: 'ran home', with: 'ran away' };
const storyWith = (files: Record<string, string> = {}) => new MemoryStory({ 'DRAFT.md': DRAFT, ...files });

describe('propose_edit', () => {
  it('proposes around a note, and says when the change is known already', async () => {
    const story = storyWith();
    const input = { edits: [EDIT], reason: 'Fear' };
    expect(await story.call('propose_edit', input)).toMatchObject({
      isError: false,
      suggestions: ['s1'],
      proposedText: 'ran away',
    });
    expect(story.proposals[0]).toMatchObject({
      author: 'editor',
      reason: 'Fear',
      receipt: 'receipt',
      edits: [EDIT],
    });
    expect(await story.call('propose_edit', input)).toEqual({
      isError: false,
      suggestions: [],
      output: expect.stringMatching(/left out.*already an open suggestion, or the writer rejected it/),
    });
  });

  it.each<unknown>(
    [
      [{ ...EDIT, section: null, markdown: '', after: [], cells: [''], done: false, key: null, quote: '' }],
      [{ ...EDIT, section: '' }],
      [{ ...EDIT, section: 'Part > One' }],
      [{ ...EDIT, section: '["One"]' }],
      [{ ...EDIT, file: undefined }],
      [{ ...EDIT, file: '' }],
      [{ ...EDIT, file: 'draft.md' }],
      [{ ...EDIT, with: '', markdown: 'ran away' }],
      [{ ...EDIT, find: '5│ She ran home', with: '5│ She ran away' }],
      [JSON.stringify(EDIT)],
      JSON.stringify([EDIT]),
      EDIT,
    ].map((edits) => ({ edits })),
  )('understands %j', async (input) => {
    const story = storyWith();
    await story.call('propose_edit', input);
    expect(story.accepted).toEqual({ 'DRAFT.md': DRAFT.replace('home', 'away') });
  });

  it.each<[unknown, RegExp]>([
    [[], /at least one edit/],
    [[{ ...EDIT, op: 'rewrite' }], /one of replaceText, insertAfter/],
    [[{ ...EDIT, with: null }], /invalid.*“with”/],
    [[{ ...EDIT, with: undefined, markdown: '' }], /invalid.*“with”/],
    [[{ ...EDIT, sections: ['One'] }], /invalid.*sections/],
    [[{ op: 'replaceSection', section: '', markdown: 'All gone.' }], /invalid.*“section”/],
    [[{ op: 'replaceSection', section: [''], markdown: 'All gone.' }], /invalid.*“section”/],
    [JSON.stringify([EDIT, EDIT]).slice(0, -20), /cut off/],
    [[{ ...EDIT, find: 'walked' }], /not_found.*Read the current text/],
    [[{ ...EDIT, with: 'ran [rest unchanged]' }], /placeholder/],
    [[{ ...EDIT, with: 'ran %%mine%% home' }], /forbidden.*private note/],
  ])('refuses %j', async (edits, error) => {
    const story = storyWith();
    expect(await story.call('propose_edit', { edits, reason: 'x' })).toEqual({
      isError: true,
      output: expect.stringMatching(error),
    });
    expect(story.accepted).toEqual({});
  });

  it('does not guess among several manuscript files', async () => {
    const story = storyWith({ 'chapters/2.md': 'She ran home.' });
    const { output } = await story.call('propose_edit', { edits: [{ ...EDIT, file: null }] });
    expect(output).toContain('DRAFT.md and chapters/2.md');
  });

  it.each([
    [['chapters/**'], 'Chapters/a/2 (old).md', true],
    [['chapters/'], 'chapters/2.md', true],
    [['chapters/2 (old).md'], 'chapters/2 (old).md', true],
    [['chapters/**'], 'DRAFT.md', false],
    [['**', '!draft.md'], 'DRAFT.md', false],
    [['!LORE.md'], 'DRAFT.md', true],
    [[], 'DRAFT.md', false],
  ])('with files %j and an edit to %s applies: %s', async (files, file, allowed) => {
    const story = storyWith({ [file]: DRAFT });
    const { output } = await story.call(
      'propose_edit',
      { edits: [{ ...EDIT, file }] },
      { files, mode: 'auto-apply' },
    );
    expect(output).toMatch(allowed ? /: applied\.$/ : /^Error \(forbidden\)/);
    expect(story.proposals).toHaveLength(Number(allowed));
  });
});

describe('replacing a section that was read', () => {
  const input = { edits: [{ op: 'replaceSection', section: ['One'], markdown: 'She fled.' }] };
  const read = (story: MemoryStory) => story.call('read_section', { section: ['One'] });
  const select = async (story: MemoryStory) =>
    passageAt({ source: await story.read('DRAFT.md'), from: 17, to: 22 }, [], 16_000, story.seen);

  it.each([read, select])(
    'is refused after the writer changed it, until it is read again: %#',
    async (see) => {
      const story = storyWith();
      await see(story);
      story.write('DRAFT.md', DRAFT.replace('She', 'Mara'));
      expect((await story.call('propose_edit', input)).output).toMatch(
        /stale.*“One” in DRAFT.md has changed/,
      );
      await read(story);
      expect((await story.call('propose_edit', input)).isError).toBe(false);
    },
  );

  it('is allowed after the writer typed elsewhere, or in a private note', async () => {
    const story = storyWith();
    await read(story);
    story.write('DRAFT.md', `Above.\n\n${DRAFT.replace('SECRET', 'later')}\n## Two\n`);
    expect((await story.call('propose_edit', input)).isError).toBe(false);
  });
});

describe('MEMORY.md', () => {
  it('changes only by suggestion, even for an agent that applies its edits', async () => {
    const story = storyWith();
    const agent = { mode: 'auto-apply' } as const;
    const remembered = await story.call('remember', { preference: '- No\nadverbs.' }, agent);
    expect(remembered).toMatchObject({ suggestions: ['s1'] });
    expect(story.accepted).toEqual({ 'MEMORY.md': '- No adverbs.\n' });
    await story.call(
      'propose_edit',
      { edits: [{ op: 'appendToSection', file: 'MEMORY.md', markdown: 'x' }] },
      agent,
    );
    expect(story.proposals.map((proposal) => proposal.appliesTo('MEMORY.md'))).toEqual([false, false]);
  });

  it('takes no line twice, and does not betray one in a note', async () => {
    const story = storyWith({ 'memory.md': '* No adverbs.\n%%\n* No dogs die.\n%%\n' });
    expect((await story.call('remember', { preference: 'no adverbs.' })).output).toContain(
      'says that already',
    );
    await story.call('remember', { preference: 'No dogs die.' });
    expect(story.accepted['memory.md']).toBe('* No adverbs.\n%%\n* No dogs die.\n%%\n\n* No dogs die.\n');
  });
});
