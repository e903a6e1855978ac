import { expect, it } from 'vitest';
import { storyFolder } from '../support/folders';
import { editorSuite } from '../support/requirements';
import { replace } from '../support/story';
import { sitDown } from '../support/writer';

const DRAFT = '# One\n\nRain fell.\n\nThe door was blue.\n\nNobody came.\n\n# Two\n\nSnow fell.\n';

const days = (line) => Array.from({ length: 40 }, (_, n) => `Day ${n}. ${line}`).join('\n\n');
const CALM = days('They walked on across the sand and said very little to one another.');
const WINDY = days('The wind rose out of the north, and no one could have been heard above it anyway.');

async function reviewing(w, story, file) {
  await w.command('View: Close All Editors');
  await w.openFile(file);
  return {
    ...w,
    file,
    live: async () => (await story.call('read', { file })).text,
    propose: (reason, ...edits) =>
      story.call('propose', {
        reason,
        author: 'Editor',
        edits: edits.map((edit) => ({ file, ...edit })),
      }),
    /** The words that are struck through, and those that decorations put in the line. */
    marks: () =>
      w.pane(file).evaluate((pane) => {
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

async function hunksGoByKeyboardAndUndo(w) {
  const { keyboard } = w.page;
  await w.propose('Colder', replace('Rain', 'Sleet'), replace('blue', 'grey'), replace('Nobody', 'Someone'));
  await expect.poll(w.marks).toEqual(['"Sleet"', '"Someone"', '"grey"', 'Nobody', 'Rain', 'blue']);
  await w.lens(w.file, 'Accept all 3').waitFor();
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
  await expect.poll(() => w.disk(w.file)).toBe(DRAFT.replace('Rain', 'Sleet'));
  // VS Code marks a buffer clean if Undo lands before its save has ended.
  await expect.poll(w.marks).toEqual(['"Someone"', 'Nobody']);
  await w.page.locator('.tab.dirty').waitFor({ state: 'detached' });

  await keyboard.press('Control+Z');
  await expect.poll(w.marks).toEqual(['"Sleet"', '"Someone"', 'Nobody', 'Rain']);
  await w.command('Undo Accept or Reject');
  await expect.poll(w.marks).toHaveLength(6);
  await w.lens(w.file, 'Accept all 3').click();
  await expect
    .poll(w.live)
    .toBe(DRAFT.replace('Rain', 'Sleet').replace('blue', 'grey').replace('Nobody', 'Someone'));
  await w.save(w.file);
}

async function followsTypingAndGoesStale(w) {
  const { keyboard } = w.page;
  await w.propose('Colder', replace('blue', 'grey'));
  await keyboard.press('Control+Home');
  await keyboard.type('A blue preface.\n\n');
  await w.command('Next Suggestion');
  await w.atLine(7);
  await keyboard.press('ArrowRight');
  await keyboard.type('x');
  await w.lens(w.file, /^Stale/).waitFor();
  expect(await w.lens(w.file, /^Accept/).count()).toBe(0);
  await w.screenshot('stale');

  await keyboard.press('Backspace');
  await w.lens(w.file, /^Edit$/).click();
  const card = await w.card('Colder');
  await card.getByRole('textbox').fill('sea green');
  await card.getByRole('button', { name: /^Accept/ }).click();
  await expect.poll(w.live).toBe(`A blue preface.\n\n${DRAFT.replace('blue', 'sea green')}`);
  await expect.poll(() => w.shown(w.file)).toContain('was sea green.');
  await w.save(w.file);
}

async function paragraphsWrapInAnInertBox(w) {
  const markdown =
    'It lay on the roofs and the nets, on <img src=x onerror=alert(1)> and $(zap) and [x](command:y), ' +
    'and on *every* boat in the harbour, until the whole town looked newly drawn.';
  await w.propose('More $(zap) [x](command:y)', { op: 'appendToSection', section: ['Two'], markdown });
  const box = w.pane(w.file).locator('.review-widget');
  await box.waitFor();
  await expect.poll(() => box.locator('.comment-body').innerText()).toContain(markdown);
  expect(await box.locator('.comment-body').locator('img, a, em, .codicon').count()).toBe(0);
  const overflow = (body) => body.scrollWidth - body.clientWidth;
  expect(await box.locator('.comment-body').evaluate(overflow)).toBe(0);
  await w.screenshot('paragraph');
  await w.lens(w.file, /^Reject$/).click();
  await box.waitFor({ state: 'detached' });
  expect(w.disk(w.file)).toBe(DRAFT);
}

async function chaptersOpenInTheDiffEditor(w) {
  await w.propose('More weather', { op: 'replaceSection', section: ['One'], markdown: WINDY });
  await w.lens(w.file, 'Compare').first().click();
  const diff = w.page.locator('.monaco-diff-editor');
  await diff.locator('.char-insert').first().waitFor();
  await w.screenshot('chapter');
  await w.page.getByRole('button', { name: /^Accept Suggestion/ }).click();
  await expect.poll(() => w.disk(w.file)).toBe(`# One\n\n${WINDY}\n\n# Two\n`);
  await diff.waitFor({ state: 'hidden' });
}

editorSuite('reviewing in the editor', () => {
  it('goes by hunk, follows typing, and shows words, paragraphs and chapters', async () => {
    const texts = [DRAFT, DRAFT, DRAFT, `# One\n\n${CALM}\n\n# Two\n`];
    const w = await sitDown(
      storyFolder(Object.fromEntries(texts.map((text, n) => [`chapters/${n}.md`, text]))),
    );
    const story = await w.guest();
    await hunksGoByKeyboardAndUndo(await reviewing(w, story, 'chapters/0.md'));
    await followsTypingAndGoesStale(await reviewing(w, story, 'chapters/1.md'));
    await paragraphsWrapInAnInertBox(await reviewing(w, story, 'chapters/2.md'));
    await chaptersOpenInTheDiffEditor(await reviewing(w, story, 'chapters/3.md'));
  });
});
