import { expect, it } from 'vitest';
import { runCli } from '../support/cli';
import { SAVED_AS } from '../support/encodings';
import { storyFolder } from '../support/folders';
import { editorSuite } from '../support/requirements';
import { sized } from '../support/size';
import { replace } from '../support/story';
import { sitDown } from '../support/writer';

/** A wrong text here may be a rare race that loses words, so only a timed-out click is tried again. */
const STRICT = { timeout: 480_000, retry: { count: 1, condition: /Timeout \d+ms exceeded/ } };

/** In each round, ten keys are pressed and one of the 200 paragraphs is rewritten. */
const ROUNDS = sized(40, 200);
const REWRITTEN = Array.from({ length: ROUNDS }, (_, round) => (round * 77) % 200);

const TYPED = Array.from(
  { length: 80 },
  (_, n) => `the tide turned ${n} times again.${n % 8 === 7 ? '\n\n' : ' '}`,
)
  .join('')
  .slice(0, ROUNDS * 10);

/** 100 paragraphs above the place where the writer types, and 100 below. */
function draft(rewritten, typed) {
  const paragraph = (n) =>
    rewritten.includes(n) ? `Mark ${n} has been rewritten.\n\nAnd grown.\n\n` : `Mark ${n} waits.\n\n`;
  const paragraphs = Array.from({ length: 200 }, (_, n) => paragraph(n));
  return paragraphs.toSpliced(100, 0, `Here: ${typed}\n\n`).join('');
}

/** Where two long texts part, since a diff of a whole novel cannot be read. */
function firstDifference(actual, expected) {
  if (actual === expected) return undefined;
  let at = 0;
  while (actual[at] === expected[at]) at++;
  const near = (text) => text.slice(Math.max(0, at - 40), at + 80);
  return { at, actual: near(actual), expected: near(expected), extra: actual.length - expected.length };
}

const inDraft = (edit) => ({ edits: [{ file: 'DRAFT.md', ...edit }] });

async function typesWhileEditsLand(w, story, file, saved) {
  const { keyboard } = w.page;
  await w.openFile(file);
  await keyboard.press('Control+G');
  await keyboard.type('201\n');
  await w.page.locator('.statusbar-item').filter({ hasText: 'Ln 201, Col 1' }).waitFor();
  await keyboard.press('End');

  expect(TYPED).toHaveLength(ROUNDS * 10);
  const edits = [];
  for (const [round, n] of REWRITTEN.entries()) {
    const edit = replace(`Mark ${n} waits.`, `Mark ${n} has been rewritten.\n\nAnd grown.`, { file });
    edits.push(story.call('edit', { edits: [edit] }));
    await keyboard.type(TYPED.slice(round * 10, round * 10 + 10), { delay: 5 });
    // Edits race the keystrokes, and may not all be put off until the typing is over.
    await edits[round - 3];
  }
  await Promise.all(edits);

  await expect.poll(async () => (await story.call('read', { file })).text).toBe(draft(REWRITTEN, TYPED));
  await w.save(file);
  expect(w.bytes(file).toString()).toBe(saved(draft(REWRITTEN, TYPED)).toString());
}

async function terminalActsOnTheUnsavedBuffer(w, dir) {
  await w.openFile('DRAFT.md');
  await w.page.keyboard.press('Control+End');
  await w.page.keyboard.type('It was blue.');
  const input = JSON.stringify(inDraft(replace('blue', 'amber')));
  await expect.poll(async () => (await runCli(['edit', dir, '--edits', '-'], { input })).status).toBe(0);
  await expect.poll(() => w.shown('DRAFT.md')).toContain('It was amber.');
  expect(w.disk('DRAFT.md')).toBe('Rain fell.\n');
}

/** While a novel is being edited, the extension hears of the key only after it has sent its edit. */
async function cursorStaysThoughItsMoveIsHeardLate(w, story, firstLine) {
  const { keyboard } = w.page;
  const position = w.page.locator('.statusbar-item').filter({ hasText: /Ln \d+, Col/ });
  for (let n = 0; n < 4; n++) {
    const line = firstLine + 2 * n;
    await keyboard.press('Control+End');
    await keyboard.press('Home');
    await expect.poll(() => position.innerText()).toMatch(new RegExp(`Ln ${line}, Col 1$`));
    const markdown = `Added last ${n}.`;
    const edit = story.call('edit', inDraft({ op: 'appendToSection', section: ['End'], markdown }));
    await keyboard.press('End');
    await edit;
    await expect.poll(() => w.shown('DRAFT.md')).toContain(markdown);
    await expect.poll(() => position.innerText()).toMatch(new RegExp(`Ln ${line}, Col 1\\d`));
  }
}

const ACCENTED = '# Été\n\n“Renée” — fell.  \n\nIt was blue.\n\nNo final newline';
const ENCODINGS = ['UTF-8 with BOM', 'UTF-16LE', 'Windows-1252', 'mixed line ends'];
const ENCODED_FILES = Object.fromEntries(
  ENCODINGS.map((kind, n) => [`chapters/${n}.md`, SAVED_AS[kind](ACCENTED)]),
);

async function editsKeepEveryOtherByte(w, story) {
  for (const [n, kind] of ENCODINGS.entries()) {
    const file = `chapters/${n}.md`;
    await w.openFile(file);
    await expect.poll(() => w.shown(file), { message: kind }).toContain('“Renée” — fell.');
    for (const [from, to] of [
      ['blue', 'azuré'],
      ['azuré', 'doré'],
    ]) {
      await story.call('edit', { edits: [replace(from, to, { file })] });
      expect(w.bytes(file), kind).toEqual(SAVED_AS[kind](ACCENTED.replace('blue', to)));
      await expect.poll(() => w.shown(file), { message: kind }).toContain(`It was ${to}.`);
    }
  }
  expect(await w.page.locator('.tab.dirty').count()).toBe(0);
}

editorSuite('typing while edits land in the same file', () => {
  it(
    `keeps ${ROUNDS * 10} keystrokes and ${ROUNDS} edits exact in LF and in CRLF, keeps any encoding, and takes edits from a terminal`,
    STRICT,
    async () => {
      const dir = storyFolder({
        ...ENCODED_FILES,
        'DRAFT.md': 'Rain fell.\n',
        'chapters/lf.md': draft([], ''),
        'chapters/crlf.md': SAVED_AS.CRLF(draft([], '')),
      });
      const w = await sitDown(dir);
      const story = await w.guest();
      await editsKeepEveryOtherByte(w, story);
      await typesWhileEditsLand(w, story, 'chapters/lf.md', SAVED_AS['UTF-8']);
      await typesWhileEditsLand(w, story, 'chapters/crlf.md', SAVED_AS.CRLF);
      await terminalActsOnTheUnsavedBuffer(w, dir);
    },
  );
});

editorSuite('typing with autosave', () => {
  it(
    'never takes a half-saved novel for the text, and keeps the cursor where the writer is',
    STRICT,
    async () => {
      const rounds = sized(8, 20);
      const marks = (word) => Array.from({ length: rounds }, (_, n) => `q${n}${word}`).join(' ');
      const novel = 'They walked on across the sand and said very little to one another.\n\n'.repeat(20_000);
      const settings = { 'files.autoSave': 'afterDelay', 'files.autoSaveDelay': 100 };
      const w = await sitDown(storyFolder({ 'DRAFT.md': `${marks('old')}\n\n${novel}# End\n\nHere:` }), {
        settings,
      });
      const story = await w.guest();
      const { keyboard } = w.page;
      await w.openFile('DRAFT.md');
      await keyboard.press('Control+End');
      const fromDisk = [];
      story.on((event) => event.by === 'disk' && fromDisk.push(event));

      let typed = '';
      for (let n = 0; n < rounds; n++) {
        const edit = story.call('edit', inDraft(replace(`q${n}old`, `q${n}new`)));
        await keyboard.type(` word ${n}`, { delay: n % 2 ? 10 : 110 });
        typed += ` word ${n}`;
        await edit;
      }
      await story.call(
        'edit',
        inDraft({ op: 'appendToSection', section: ['End'], markdown: 'Added below.' }),
      );
      await expect.poll(() => w.shown('DRAFT.md')).toContain('Added below.');
      await w.page.locator('.statusbar-item').filter({ hasText: 'Ln 40005,' }).waitFor();
      await keyboard.type(' goes on.');
      const expected = `${marks('new')}\n\n${novel}# End\n\nHere:${typed} goes on.\n\nAdded below.`;
      // The file is empty or cut short during each save.
      await expect.poll(() => firstDifference(w.disk('DRAFT.md'), expected)).toBeUndefined();
      await cursorStaysThoughItsMoveIsHeardLate(w, story, 40_007);
      expect(fromDisk).toEqual([]);
    },
  );
});

editorSuite('files open in the editor', () => {
  it('keep every other byte, whatever their encoding, when saving would tidy them', STRICT, async () => {
    const settings = { 'files.trimTrailingWhitespace': true, 'files.insertFinalNewline': true };
    const w = await sitDown(storyFolder(ENCODED_FILES), { settings });
    await editsKeepEveryOtherByte(w, await w.guest());
  });
});
