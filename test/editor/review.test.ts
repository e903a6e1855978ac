import { expect, it } from 'vitest';
import { storyFolder } from '../support/folders';
import { editorSuite } from '../support/requirements';
import { replace } from '../support/story';
import { sitDown } from '../support/writer';

const DRAFT = '# One\n\nRain fell.\n\nThe door was blue.\n\nNobody came.\n\n# Two\n\nSnow fell.\n';

async function reviewing(draft = DRAFT) {
  const w = await sitDown(storyFolder({ 'DRAFT.md': draft }));
  const story = await w.guest();
  await w.openFile('DRAFT.md');
  return {
    ...w,
    live: async () => (await story.call('read', { file: 'DRAFT.md' })).text,
    propose: (reason, ...edits) =>
      story.call('propose', {
        reason,
        author: 'Editor',
        edits: edits.map((edit) => ({ file: 'DRAFT.md', ...edit })),
      }),
    /** The words that are struck through, and those that decorations put in the line. */
    marks: () =>
      w.pane('DRAFT.md').evaluate((pane) => {
        const spans = [...pane.querySelectorAll('.view-line span span')];
        const struck = spans.filter((span) => getComputedStyle(span).textDecorationLine === 'line-through');
        const added = spans.map((span) => getComputedStyle(span, '::after').content);
        return [
          ...struck.map((span) => span.textContent),
          ...added.filter((content) => content !== 'none'),
        ].sort();
      }),
    atLine: (line) =>
      w.page
        .locator('.statusbar-item')
        .filter({ hasText: `Ln ${line},` })
        .waitFor(),
  };
}

editorSuite('reviewing in the editor', () => {
  it('goes hunk by hunk with the keyboard, and undoes', async () => {
    const w = await reviewing();
    const { keyboard } = w.page;
    await w.propose(
      'Colder',
      replace('Rain', 'Sleet'),
      replace('blue', 'grey'),
      replace('Nobody', 'Someone'),
    );
    await expect.poll(w.marks).toEqual(['"Sleet"', '"Someone"', '"grey"', 'Nobody', 'Rain', 'blue']);
    await w.lens('DRAFT.md', 'Accept all 3').waitFor();
    await w.screenshot('words');

    await keyboard.press('Alt+F7');
    await w.atLine(3);
    await keyboard.press('Alt+F7');
    await w.atLine(5);
    await keyboard.press('Alt+N');
    await expect.poll(w.marks).toEqual(['"Sleet"', '"Someone"', 'Nobody', 'Rain']);
    await keyboard.press('Shift+Alt+F7');
    await w.atLine(3);
    await keyboard.press('Alt+Y');
    await expect.poll(() => w.disk('DRAFT.md')).toBe(DRAFT.replace('Rain', 'Sleet'));
    // VS Code marks a buffer clean if Undo lands before its save has ended.
    await expect.poll(w.marks).toEqual(['"Someone"', 'Nobody']);
    await w.page.locator('.tab.dirty').waitFor({ state: 'detached' });

    await keyboard.press('Control+Z');
    await expect.poll(w.marks).toEqual(['"Sleet"', '"Someone"', 'Nobody', 'Rain']);
    await w.command('Undo Accept or Reject');
    await expect.poll(w.marks).toHaveLength(6);
    await w.lens('DRAFT.md', 'Accept all 3').click();
    await expect
      .poll(w.live)
      .toBe(DRAFT.replace('Rain', 'Sleet').replace('blue', 'grey').replace('Nobody', 'Someone'));
  });

  it('follows typing, and goes stale when its passage changes', async () => {
    const w = await reviewing();
    const { keyboard } = w.page;
    await w.propose('Colder', replace('blue', 'grey'));
    await keyboard.press('Control+Home');
    await keyboard.type('A blue preface.\n\n');
    await w.command('Next Suggestion');
    await w.atLine(7);
    await keyboard.press('ArrowRight');
    await keyboard.type('x');
    await w.lens('DRAFT.md', /^Stale/).waitFor();
    expect(await w.lens('DRAFT.md', /^Accept/).count()).toBe(0);
    await w.screenshot('stale');

    await keyboard.press('Backspace');
    await w.lens('DRAFT.md', /^Edit$/).click();
    const card = await w.card('Colder');
    await card.getByRole('textbox').fill('sea green');
    await card.getByRole('button', { name: /^Accept/ }).click();
    await expect.poll(w.live).toBe(`A blue preface.\n\n${DRAFT.replace('blue', 'sea green')}`);
  });

  it('wraps a paragraph in a box, where markup stays text', async () => {
    const w = await reviewing();
    const markdown =
      'It lay on the roofs and the nets, on <img src=x onerror=alert(1)> and $(zap) and [x](command:y), ' +
      'and on *every* boat in the harbour, until the whole town looked newly drawn.';
    await w.propose('More $(zap) [x](command:y)', { op: 'appendToSection', section: ['Two'], markdown });
    const box = w.pane('DRAFT.md').locator('.review-widget');
    await box.waitFor();
    await expect.poll(() => box.locator('.comment-body').innerText()).toContain(markdown);
    expect(await box.locator('.comment-body').locator('img, a, em, .codicon').count()).toBe(0);
    const overflow = (body) => body.scrollWidth - body.clientWidth;
    expect(await box.locator('.comment-body').evaluate(overflow)).toBe(0);
    await w.screenshot('paragraph');
    await w.lens('DRAFT.md', /^Reject$/).click();
    await box.waitFor({ state: 'detached' });
    expect(w.disk('DRAFT.md')).toBe(DRAFT);
  });

  it('shows a chapter in the diff editor', async () => {
    const chapter = (line) => Array.from({ length: 40 }, (_, n) => `Day ${n}. ${line}`).join('\n\n');
    const before = chapter('They walked on across the sand and said very little to one another.');
    const after = chapter(
      'The wind rose out of the north, and no one could have been heard above it anyway.',
    );
    const w = await reviewing(`# One\n\n${before}\n\n# Two\n`);
    await w.propose('More weather', { op: 'replaceSection', section: ['One'], markdown: after });
    await w.lens('DRAFT.md', 'Compare').first().click();
    const diff = w.page.locator('.monaco-diff-editor');
    await diff.locator('.char-insert').first().waitFor();
    await w.screenshot('chapter');
    await w.page.getByRole('button', { name: /^Accept Suggestion/ }).click();
    await expect.poll(() => w.disk('DRAFT.md')).toBe(`# One\n\n${after}\n\n# Two\n`);
    await diff.waitFor({ state: 'hidden' });
  });
});
