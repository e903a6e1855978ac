import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readImport } from '../../src/exchange/read-import';
import { privateRanges } from '../../src/markdown/private-notes';
import { startStoryFrom } from '../../src/story/exchange/import';
import { storyFolder } from '../support/folders';
import { openFolder, storyOf } from '../support/story';
import {
  bold,
  centred,
  fileOf,
  outside,
  p,
  PAGE_BREAK,
  pngWith,
  run,
  styled,
  wordFile,
  zipOf,
} from './files';

const read = async (paragraphs, parts?) => readImport(fileOf('book.docx', await wordFile(paragraphs, parts)));
const markdownOf = async (paragraphs, parts?) => (await read(paragraphs, parts)).markdown;
const blocks = (...lines) => `${lines.join('\n\n')}\n`;
const italic = (text) => run(text, '<w:i/>');
const PROSE = p('It rained.');

describe('chapters', () => {
  it.each([
    [
      'heading styles',
      [styled('Heading1', 'Part One'), styled('Heading2', 'Ash'), PROSE, styled('Heading1', 'Part Two')],
      ['## Part One', '### Ash', 'It rained.', '## Part Two'],
    ],
    [
      'centred lines',
      [centred('CHAPTER ONE'), PROSE, centred('Chapter Twenty-One: Ash')],
      ['## CHAPTER ONE', 'It rained.', '## Chapter Twenty-One: Ash'],
    ],
    [
      'bold lines',
      [bold('Prologue'), PROSE, bold('Chapitre II')],
      ['## Prologue', 'It rained.', '## Chapitre II'],
    ],
    [
      'plain lines',
      [p('Chapter 1'), PROSE, p('第二回 风雪')],
      ['## Chapter 1', 'It rained.', '## 第二回 风雪'],
    ],
    [
      'bare numbers',
      [centred('1'), PROSE, centred('II'), PROSE],
      ['## 1', 'It rained.', '## II', 'It rained.'],
    ],
    [
      'a title under the number',
      [centred('Chapter One'), p(''), centred('The Storm'), PROSE],
      ['## Chapter One: The Storm', 'It rained.'],
    ],
    [
      'page breaks',
      [p('Ash'), PROSE, PAGE_BREAK, p(''), p('Ember'), PROSE, p('Smoke', '<w:pageBreakBefore/>'), PROSE],
      ['## Ash', 'It rained.', '## Ember', 'It rained.', '## Smoke', 'It rained.'],
    ],
    [
      'bold titles',
      [bold('Ash'), PROSE, bold('Ember'), PROSE],
      ['## Ash', 'It rained.', '## Ember', 'It rained.'],
    ],
    [
      'parts without styles',
      [centred('Part One'), centred('Chapter 1'), PROSE],
      ['## Part One', '### Chapter 1', 'It rained.'],
    ],
    [
      'one top heading as the title',
      [styled('Heading1', 'Salt'), styled('Heading2', 'Ash'), PROSE],
      ['# Salt', '## Ash', 'It rained.'],
    ],
    [
      'a typed table of contents',
      [p('Chapter 1'), p('Chapter 2'), centred('Chapter 1'), PROSE, centred('Chapter 2')],
      ['Chapter 1', 'Chapter 2', '## Chapter 1', 'It rained.', '## Chapter 2'],
    ],
  ])('come from %s', async (_, paragraphs, expected) => {
    expect(await markdownOf(paragraphs)).toBe(blocks(...expected));
  });

  it('are not found in prose that starts like one', async () => {
    const lines = [
      'Chapter 3 was the hardest to write.',
      'Part one of the plan',
      'One.',
      'I',
      'Act civil',
      '1984',
    ];
    const { markdown, notices } = await read([
      PROSE,
      ...lines.map((line) => p(line)),
      centred('NO ENTRY'),
      bold('“Run!”'),
    ]);
    expect(markdown).toBe(blocks('It rained.', ...lines, 'NO ENTRY', '**“Run!”**'));
    expect(notices).toEqual([expect.stringContaining('No chapters were found')]);
  });

  it('come from a style based on a heading, with the number that Word adds', async () => {
    const styles = `<w:style w:styleId="berschrift1"><w:name w:val="heading 1"/><w:rPr><w:b/></w:rPr></w:style>
      <w:style w:styleId="Own"><w:name w:val="Own"/><w:basedOn w:val="berschrift1"/><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr></w:style>`;
    const numbering = `<w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:start w:val="20"/><w:numFmt w:val="cardinalText"/><w:lvlText w:val="Chapter %1"/></w:lvl></w:abstractNum>
      <w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>`;
    expect(await markdownOf([styled('Own', ''), PROSE, styled('Own', 'Ash')], { styles, numbering })).toBe(
      blocks('## Chapter Twenty', 'It rained.', '## Chapter Twenty-One Ash'),
    );
  });

  it('follow a title page, whose address goes to the front matter', async () => {
    const page = [
      p([run('Nessa Tarrow'), '<w:r><w:tab/></w:r>', run('about 80,000 words')]),
      p('1 Quay %% Lane'),
    ];
    const markdown = await markdownOf([
      ...page,
      centred('SALT'),
      centred('by'),
      centred('N. Tarrow'),
      centred('Chapter 1'),
      PROSE,
    ]);
    expect(markdown).toBe(
      blocks(
        '---\nauthor: "N. Tarrow"\ncontact:\n  - "Nessa Tarrow"\n  - "1 Quay \\x25% Lane"\n---',
        '# SALT',
        '## Chapter 1',
        'It rained.',
      ),
    );
  });
});

describe('prose', () => {
  it.each([
    p('#'),
    centred('* * *'),
    p('***'),
    centred('❦'),
    PAGE_BREAK,
    p('', '<w:pBdr><w:bottom w:val="dotted"/></w:pBdr>'),
  ])('has a scene break at %s', async (mark) =>
    expect(await markdownOf([PROSE, mark, PROSE])).toBe(blocks('It rained.', '* * *', 'It rained.')),
  );

  it('has one at an empty line only where those are rare', async () => {
    expect(await markdownOf([PROSE, p(''), PROSE, p(''), PROSE])).not.toContain('*');
    expect(await markdownOf([PROSE, PROSE, PROSE, PROSE, p(''), p('Later.')])).toContain('* * *\n\nLater.');
  });

  it('keeps emphasis, from styles too', async () => {
    const styles = `<w:style w:styleId="E"><w:rPr><w:i/></w:rPr></w:style><w:style w:styleId="Dream"><w:rPr><w:i/></w:rPr></w:style>`;
    const emphasis = (text) => run(text, '<w:rStyle w:val="E"/>');
    const paragraphs = [
      p([
        run('A '),
        italic('ve'),
        italic('ry '),
        run('big', '<w:b/><w:i/>'),
        run(' one', '<w:i w:val="0"/>'),
      ]),
      styled('Dream', [run('She saw '), emphasis('him'), run(' there.')]),
      p([emphasis('“Go,”'), run('said '), run('Odo', '<w:u w:val="single"/>')]),
      p(['<w:hyperlink r:id="web">', run('here'), '</w:hyperlink>']),
    ];
    expect(await markdownOf(paragraphs, { styles })).toBe(
      blocks(
        'A *very **big*** one',
        '*She saw* him *there.*',
        '<em>“Go,”</em>said <em>Odo</em>',
        '[here](https://example.org/a%28b%29)',
      ),
    );
  });

  it('keeps Markdown’s marks as text', async () => {
    const lines = [
      '# not a heading',
      '1986. A year.',
      '- Yes, *really* [sic].',
      '100%% <!-- sure --> [[Mara]]',
    ];
    const markdown = await markdownOf([...lines.map((line) => p(line)), p([run('5%'), run('% off')])]);
    expect(markdown).toBe(
      blocks(
        '\\# not a heading',
        '1986\\. A year.',
        '\\- Yes, \\*really\\* [sic].',
        '100%\\% \\<\\!-- sure --> \\[\\[Mara\\]\\]',
        '5%\\% off',
      ),
    );
    expect(privateRanges(markdown)).toEqual([]);
  });

  it('keeps verse, lists, tables, notes, text boxes and drop capitals', async () => {
    const item = (text, id, level = 0) =>
      p(text, `<w:numPr><w:ilvl w:val="${level}"/><w:numId w:val="${id}"/></w:numPr>`);
    const scheme = (id, ...levels) =>
      `<w:abstractNum w:abstractNumId="${id}">${levels.map(([format, text], at) => `<w:lvl w:ilvl="${at}"><w:numFmt w:val="${format}"/><w:lvlText w:val="${text}"/></w:lvl>`).join('')}</w:abstractNum><w:num w:numId="${id}"><w:abstractNumId w:val="${id}"/></w:num>`;
    const box = `<w:txbxContent>${p('Wanted')}</w:txbxContent>`;
    const paragraphs = [
      p('T', '<w:framePr w:dropCap="drop"/>'),
      p([
        run('ide out,'),
        '<w:r><w:br/></w:r>',
        run('- tide in'),
        '<w:r><w:footnoteReference w:id="2"/></w:r>',
      ]),
      ...[item('Rope', 1), item('Tarred', 1, 1), item('Net', 1), item('Oui.', 2)],
      `<w:tbl><w:tr><w:tc>${p('a|b')}</w:tc><w:tc>${p('c')}${p('d')}</w:tc></w:tr></w:tbl>`,
      p([
        run('A bill.'),
        `<w:r><mc:AlternateContent><mc:Choice><w:drawing>${box}</w:drawing></mc:Choice><mc:Fallback><w:pict>${box}</w:pict></mc:Fallback></mc:AlternateContent></w:r>`,
      ]),
    ];
    const parts = {
      numbering: scheme(1, ['decimal', '%1.'], ['bullet', 'o']) + scheme(2, ['bullet', '—']),
      footnotes: `<w:footnote w:id="2">${p(' Twice a day.')}${p('Mostly.')}</w:footnote>`,
    };
    expect(await markdownOf(paragraphs, parts)).toBe(
      blocks(
        'Tide out,\\\n\\- tide in[^1]',
        '1. Rope\n   - Tarred\n2. Net',
        '— Oui.',
        '| a\\|b | c<br>d |\n| --- | --- |',
        'A bill.',
        '> Wanted',
        '[^1]: Twice a day.',
        '    Mostly.',
      ),
    );
  });

  it('counts what it leaves out', async () => {
    const changed = [
      run('Her eyes were '),
      '<w:del><w:r><w:delText>blue</w:delText></w:r></w:del>',
      `<w:ins>${run('green')}</w:ins>`,
    ];
    const { markdown, notices } = await read(
      [
        styled('TOC1', 'Chapter 1 3'),
        bold('Chapter 1'),
        p([
          ...changed,
          run('unseen', '<w:vanish/>'),
          '<w:r><w:drawing/></w:r>',
          run('.', '<w:highlight w:val="red"/>'),
        ]),
      ],
      { comments: `<w:comment>${p('Sure?')}</w:comment>`, header: p('Tarrow / Salt') },
    );
    expect(markdown).toBe(blocks('## Chapter 1', 'Her eyes were green.'));
    const starts = [
      '2 tracked changes',
      '1 comment was',
      '1 picture',
      '1 stretch of hidden',
      '1 page header',
      'The table of contents',
      '1 passage lost colour',
    ];
    expect(notices).toEqual(starts.map((start) => expect.stringMatching(`^${start}`)));
  });
});

describe('a story', () => {
  const book = (...more) => wordFile([centred('Chapter 2'), p('The tide came back at last.'), ...more]);

  it('starts in a folder that does not exist', async () => {
    const dir = join(outside('new'), 'salt');
    expect(await startStoryFrom(dir, fileOf('a.docx', await book()))).toMatchObject({
      file: 'DRAFT.md',
      words: 8,
      chapters: 1,
    });
    expect(readFileSync(join(dir, 'DRAFT.md'), 'utf8')).toBe('## Chapter 2\n\nThe tide came back at last.\n');
  });

  it('keeps its files, and takes the same text once', async () => {
    const s = await storyOf('Mine.\n', { 'chapters/TIDE.md': 'Also mine.\n' });
    const path = fileOf('Tide.docx', await book());
    expect(await s.call('import', { path })).toMatchObject({ file: 'chapters/Tide 2.md' });
    expect(await s.call('import', { path })).not.toHaveProperty('file');
    await expect(s.call('import', { path: fileOf('b.docx', await book(p('New.'))) })).rejects.toThrow(
      'another version',
    );
    expect([s.disk(), s.disk('chapters/TIDE.md')]).toEqual(['Mine.\n', 'Also mine.\n']);
    expect(readdirSync(join(s.dir, 'chapters')).sort()).toEqual(['TIDE.md', 'Tide 2.md']);
  });

  it('keeps its manuscript where a vault has it', async () => {
    const s = await openFolder(storyFolder({ '.obsidian/app.json': '{}', 'Manuscript/One.md': 'Mine.\n' }));
    const result = await s.call('import', { path: fileOf('Two.docx', await book()) });
    expect(result.file).toBe('Manuscript/Two.md');
    expect(result.notices[0]).toContain('after Manuscript/One.md');
  });

  it('has its empty draft filled', async () => {
    const s = await storyOf('');
    await s.call('import', { path: fileOf('a.docx', await book()) });
    expect(s.disk()).toContain('The tide came back');
  });

  const ole = (stream) =>
    Buffer.concat([Buffer.from('d0cf11e0a1b11ae1', 'hex'), Buffer.from(stream, 'utf16le')]);
  it.each([
    ['is empty (0 bytes)', () => ''],
    ['it has no text', () => wordFile([p('')])],
    ['cut short', async () => (await book()).subarray(0, 400)],
    [
      'is damaged',
      async () => Buffer.from((await book()).toString('latin1').replace('tide', 'tyde'), 'latin1'),
    ],
    ['is damaged', () => wordFile([PROSE, '<w:p><w:r><w:t>Half'])],
    ['is damaged', () => wordFile([p([run('A'), '<w:r><w:footnoteReference w:id="2"/></w:r>'])])],
    ['password-protected', () => ole('EncryptedPackage')],
    ['old Word format', () => ole('WordDocument')],
    ['scanned', () => wordFile([p(['<w:r><w:drawing/></w:r>'])])],
    ['is a PDF', () => '%PDF-1.7'],
    ['Rich Text', () => '{\\rtf1 a}'],
    ['OpenDocument', () => zipOf({ mimetype: 'application/vnd.oasis.opendocument.text' })],
    ['no Word document in it', () => zipOf({ 'a.txt': 'a' })],
    ['no character card', () => pngWith({})],
    ['line 2 is not valid JSON', () => '{"entries":\n{"0": {"key": ["a'],
    ['entries[0].content', () => ({ entries: [{ content: {} }] })],
    ['is JSON, but not', () => ({ name: 'tool' })],
    ['empty lorebook', () => ({ entries: {} })],
  ])('is not started from a bad file: %s', async (cause, content) => {
    const [dir, empty] = [outside('new'), storyFolder({})];
    const path = fileOf('Salt.docx', await content());
    const message = expect.stringContaining(cause);
    await expect(startStoryFrom(dir, path)).rejects.toMatchObject({ code: 'invalid', message });
    await expect(startStoryFrom(empty, path)).rejects.toThrow(/^Salt\.docx /);
    expect([existsSync(dir), readdirSync(empty)]).toEqual([false, []]);
  });
});

describe('what Word keeps outside plain text', () => {
  it('keeps an emoji, and the signs of a fraction and a power', async () => {
    const emoji =
      '<w:r><mc:AlternateContent><mc:Choice Requires="w16se"><w16se:symEx w16se:char="1F60A"/></mc:Choice>' +
      '<mc:Fallback><w:t>😊</w:t></mc:Fallback></mc:AlternateContent></w:r>';
    const part = (name, text) => `<m:${name}><m:r><m:t>${text}</m:t></m:r></m:${name}>`;
    const half = `<m:oMath><m:f>${part('num', 1)}${part('den', 2)}</m:f></m:oMath>`;
    const cube = `<m:oMath><m:sSup>${part('e', 10)}${part('sup', 3)}</m:sSup></m:oMath>`;
    expect(await markdownOf([p([run('Yes '), emoji, run(' to '), half, run(' of '), cube, run('.')])])).toBe(
      'Yes 😊 to 1/2 of 10^3.\n',
    );
  });

  it('keeps a raised or lowered number apart from its neighbour', async () => {
    const set = (text, how) => run(text, `<w:vertAlign w:val="${how}script"/>`);
    const runs = [run('10'), set('6', 'super'), run(' H'), set('2', 'sub'), run('O, 4'), set('th', 'super')];
    expect(await markdownOf([p(runs)])).toBe('10⁶ H₂O, 4th\n');
  });

  it.each(['A Novel', 'Book One of the Tide Cycle'])('does not take “%s” for the title', async (subtitle) => {
    const lines = ['Salt', subtitle, 'by Nessa Tarrow', 'Chapter One'];
    expect(await markdownOf([...lines.map((line) => centred(line)), PROSE])).toContain(
      blocks('# Salt', subtitle, '## Chapter One', 'It rained.'),
    );
  });
});
