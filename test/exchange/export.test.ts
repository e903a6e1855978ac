import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import mammoth from 'mammoth';
import { describe, expect, it } from 'vitest';
import { roundedCount, runningHead } from '../../src/exchange/docx/standard-format';
import { readImport } from '../../src/exchange/read-import';
import { runCli } from '../support/cli';
import { storyFolder } from '../support/folders';
import { openFolder, storyOf } from '../support/story';
import { fileOf, outside, unzip, worldInfo } from './files';

const DRAFT = `---
author: Nessa van Tarrow
contact:
  - 1 Quay Lane
---

# Salt & <Ash>

## Part One

### Chapter 1

She *never* ran,[^1] **not once**.

* * *

Tide out,\\
tide in.

> Come home.

3. Rope
   - Tarred
4. [Net](https://example.org/net)

| Boat | Crew |
| --- | --- |
| Gull | 3 |

### Chapter 2

Later.

[^1]: Well, *once*.
`;

async function exported(s, format, more = {}) {
  const path = outside(`book.${format}`);
  const result = await s.call('export', { format, path, ...more });
  return {
    ...result,
    parts: format === 'sillytavern' ? { json: readFileSync(path, 'utf8') } : await unzip(path),
  };
}

const textOf = async ({ path }) => (await mammoth.extractRawText({ path })).value.trim().split('\n\n');
const styleOf = (xml, id) => new RegExp(`<w:style [^>]*w:styleId="${id}".*?</w:style>`).exec(xml)?.[0];

describe('DOCX', () => {
  it('is in standard manuscript format', async () => {
    const result = await exported(await storyOf(DRAFT), 'docx');
    const { 'word/document.xml': body, 'word/styles.xml': styles, 'word/header1.xml': header } = result.parts;
    const lines = await textOf(result);
    expect(lines.slice(0, 7)).toEqual([
      'Nessa van Tarrow\tabout 100 words',
      '1 Quay Lane',
      'Salt & <Ash>',
      'by Nessa van Tarrow',
      'Part One',
      'Chapter 1',
      'She never ran, not once.',
    ]);
    expect([lines[7], lines.at(-1)]).toEqual(['#', 'END']);
    expect(styleOf(styles, 'Normal')).toMatch(/w:line="480".*Times New Roman.*<w:sz w:val="24"/);
    expect(styleOf(styles, 'BodyText')).toContain('w:firstLine="720"');
    expect(body).toContain('w:top="1440" w:right="1440" w:bottom="1440" w:left="1440"');
    expect(body.match(/<w:pageBreakBefore\/>/g)).toHaveLength(2);
    expect(header).toMatch(/van Tarrow \/ Salt &amp; &lt;Ash&gt; \/ .*PAGE/);
  });

  it('imports as the Markdown that it came from', async () => {
    const { path } = await exported(await storyOf(DRAFT), 'docx');
    expect((await readImport(path)).markdown).toBe(DRAFT.replace('<Ash>', '\\<Ash>'));
  });

  it('rounds the count and shortens the running head', () => {
    expect([30, 4449, 81_600].map(roundedCount)).toEqual([
      'about 100 words',
      'about 4,400 words',
      'about 82,000 words',
    ]);
    expect(runningHead('Salt: A Novel', 'Odo Brack, Jr. and Ilse de la Mar')).toBe(
      'Brack & de la Mar / Salt / ',
    );
    expect(runningHead('Salt', undefined)).toBe('Salt / ');
  });

  it('has the unsaved typing, the words of links, and the names that it is given', async () => {
    const s = await storyOf(
      '## One\n\n[[lore/Mara Voss|Mara]] met [[Odo#Youth]].![[map.png]] <I hear you>\n\n\tIndented *prose*.\n',
    );
    (await s.editor()).type(8, 'Then ');
    const result = await exported(s, 'docx', { title: 'Salt', author: 'Ilse' });
    expect((await textOf(result)).slice(1).filter(Boolean)).toEqual([
      'Salt',
      'by Ilse',
      'One',
      'Then Mara met Odo. <I hear you>',
      'Indented prose.',
      'END',
    ]);
    expect(result.notices).toEqual(['1 picture or embedded note was left out.']);
  });

  it.each([
    [
      { 'chapters/2 Ash.md': 'A.\n', 'chapters/10.md': '---\ntitle: Ember\n---\nB.\n' },
      ['2 Ash', 'A.', 'Ember', 'B.'],
    ],
    [
      { 'chapters/1.md': '# Ash\n\nA.\n', 'chapters/2.md': 'B.\n', 'chapters/3.md': '# Ember\n\nC.\n' },
      ['Ash', 'A.', '#', 'B.', 'Ember', 'C.'],
    ],
    [{ 'DRAFT.md': '# New\n\n## Chapter 1\n\n', 'chapters/a.md': '## Ash\n\nA.\n' }, ['Ash', 'A.']],
    [{ 'DRAFT.md': '# Salt\n', 'chapters/a.md': '# Ash\n\nA.\n' }, ['Ash', 'A.']],
  ])('joins chapter files %#', async (files, expected) => {
    const result = await exported(await openFolder(storyFolder(files)), 'docx');
    expect((await textOf(result)).filter(Boolean).slice(2, -1)).toEqual(expected);
  });
});

it('writes an EPUB with a page and a line of contents for each chapter', async () => {
  const { path, parts } = await exported(await storyOf(DRAFT.replace('---\n', '---\nlang: en-GB\n')), 'epub');
  expect(readFileSync(path).toString('latin1', 30, 58)).toBe('mimetypeapplication/epub+zip');
  expect(parts['EPUB/package.opf']).toMatch(/Salt &amp; &lt;Ash&gt;.*Nessa van Tarrow.*en-GB/s);
  expect(parts['EPUB/nav.xhtml']).toMatch(
    /Part One<\/a><ol>\s*<li><a href="part-002.xhtml">Chapter 1.*Chapter 2/s,
  );
  expect(parts['EPUB/part-002.xhtml'].replaceAll('\n', '')).toContain(
    '<ol start="3"><li>Rope<ul><li>Tarred</li></ul></li><li><a href="https://example.org/net">Net</a></li></ol>',
  );
  expect(parts['EPUB/part-002.xhtml']).toMatch(/href="#note1".*<aside id="note1".*Well, <em>once<\/em>/s);
  expect(Object.values(parts).join()).not.toContain('Quay Lane');
});

it.each(['docx', 'epub', 'sillytavern'])('keeps every private note out of %s', async (format) => {
  const noted = `Shown %%SECRET%% *too <!-- SECRET* -->.[^1] [[Odo|him %%SECRET%%]] [a](https://example.org/%%SECRET%%)

%%
## SECRET chapter

- Aliases: SECRET

[^2]: SECRET
%%

| a <!-- SECRET --> | b |
| - | - |

\`\`\`
code %%SECRET%%
\`\`\`

Half %%SECRET

SECRET%% over.

[^1]: Note <!-- SECRET -->

<!-- SECRET, never closed

SECRET
`;
  const s = await storyOf(
    `---\ntitle: Salt %%SECRET%%\nauthor: Ilse <!-- SECRET -->\n---\n\n## One %%SECRET%%\n\n${noted}`,
    {
      'LORE.md': `# Lore\n\n## Characters\n\n### Odo %%SECRET%%\n\n- Aliases: Brack, %%SECRET%%\n- Trigger words: %%SECRET%%\n\n${noted}`,
      'lore/mill.md': `---\naliases: [Old Mill]\nowner: Odo %%SECRET\nheir: SECRET%%\n---\n${noted}`,
      'CHARACTERS.json': '[{"name": "Ilse", "eyes": "grey %%SECRET", "hair": "SECRET%%"}]',
    },
  );
  const everything = Object.entries((await exported(s, format)).parts).join();
  expect(everything).toContain('Shown');
  expect(everything).toContain('over.');
  expect(everything).not.toMatch(/secret|%%|<!--|&lt;!--/i);
});

describe('the file', () => {
  it('replaces another only when asked', async () => {
    const [s, path] = [await storyOf(DRAFT), fileOf('a.docx', 'mine')];
    await expect(s.call('export', { format: 'docx', path })).rejects.toThrow('already exists');
    expect(readFileSync(path, 'utf8')).toBe('mine');
    await s.call('export', { format: 'docx', path, overwrite: true });
    expect(await textOf({ path })).toContain('Later.');
  });

  it('is never one of the story’s own', async () => {
    const files = { 'CHARACTERS.json': '[]', 'research/a.docx': 'source' };
    const s = await storyOf(DRAFT, files);
    const link = outside('link.docx');
    symlinkSync(join(s.dir, 'DRAFT.md'), link);
    const own = ['DRAFT.md', 'LORE.md', 'TOOLS.json', '.loreloom/story.db', ...Object.keys(files)];
    for (const path of [link, ...own.map((file) => join(s.dir, file))]) {
      await expect(s.call('export', { format: 'docx', path, overwrite: true })).rejects.toThrow(
        'never replaces',
      );
    }
    expect([s.disk(), s.disk('research/a.docx')]).toEqual([DRAFT, 'source']);
  });

  it('is not made of nothing, or in a folder that is missing', async () => {
    const [s, dir] = [await storyOf('%%Only a note.%%\n'), storyFolder({})];
    await expect(s.call('export', { format: 'epub', path: join(dir, 'a') })).rejects.toThrow('no text');
    await expect(s.call('export', { format: 'sillytavern', path: join(dir, 'a') })).rejects.toThrow(
      'no entries',
    );
    s.write('Words.\n');
    await expect(s.call('export', { format: 'epub', path: join(dir, 'a', 'b') })).rejects.toThrow(
      'no folder',
    );
    expect(readdirSync(dir)).toEqual([]);
  });
});

it('goes out and comes in by the command line', async () => {
  const cwd = storyFolder({
    'old/DRAFT.md': DRAFT,
    'w.json': JSON.stringify(worldInfo({ comment: 'Odo', content: 'Bakes.' })),
  });
  const cli = (line) => runCli(line.split(' '), { cwd });
  expect((await cli('export old a.docx --force')).stdout).toMatch(/^Exported \d+ words to a\.docx/);
  const [again, unknown, book, lore] = await Promise.all(
    [
      'export old --out a.docx',
      'export old --out a.pdf',
      'import new a.docx',
      'import lore w.json --json',
    ].map(cli),
  );
  expect([again.status, again.stderr, unknown.status]).toEqual([
    1,
    expect.stringContaining('--overwrite'),
    2,
  ]);
  expect(book.stdout).toMatch(/^Imported \d+ words in 2 chapters into DRAFT\.md\.\n- 1 page header/);
  expect(JSON.parse(lore.stdout)).toMatchObject({ format: 'sillytavern', file: 'LORE.md', added: ['Odo'] });
}, 60_000);

describe('what a writer would not expect of an export', () => {
  const noticesOf = async (s) =>
    (
      await s.call('export', { format: 'epub', path: outside('b.epub'), title: 'T', author: 'A' })
    ).notices.filter((notice) => !notice.includes('language'));

  it.each([
    ['One.\n\n%% fix this\n\nTwo three.\n', 'line 3', '4 words'],
    ['One. <!-- fix this\n\nTwo.\n', 'line 1', '2 words'],
    ['One.\n\n<!-- fix\n\nTwo three. <!-- this --> Four.\n', 'line 3', '4 words'],
    ['One %%fix\n\nTwo three %%this\n\nFour.\n', 'line 1', '3 words'],
  ])('says how much a note with no closing mark hid in %j', async (draft, line, words) => {
    expect(await noticesOf(await storyOf(draft))).toEqual([
      expect.stringMatching(new RegExp(`^DRAFT.md, ${line}: .* ${words} were left out`)),
    ]);
  });

  it('says nothing of notes that are closed', async () => {
    const draft = 'One %%a%%%%b%% <!-- c %% --> 100%% sure.\n\n%%\nLong.\n\nNote.\n%%\n\nTwo.\n';
    expect(await noticesOf(await storyOf(draft))).toEqual([]);
  });

  it('names a chapter that is a link out of the folder', async () => {
    const root = storyFolder({ 'chapters/1.md': 'One.\n' });
    symlinkSync(fileOf('diary.md', 'Two.\n'), join(root, 'chapters/2.md'));
    expect(await noticesOf(await openFolder(root))).toEqual([
      expect.stringMatching(/^chapters.2.md is a link/),
    ]);
  });

  it('refuses a manuscript that is only headings', async () => {
    await expect(noticesOf(await storyOf('# Salt\n\n## Chapter 1\n'))).rejects.toThrow('no text to export');
  });
});
