import { existsSync, readdirSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { extractOf } from '../../src/knowledge/sources/extract';
import { storyFolder } from '../support/folders';
import { storyOf } from '../support/story';
import { docxOf, pdfOf, tidesPdf } from './documents';

const read = (file, bytes, encoding?) =>
  extractOf(file, Buffer.from(bytes), new AbortController().signal, encoding);

async function library(files = {}) {
  const s = await storyOf('# One\n\nRain fell.\n', files);
  return {
    ...s,
    found: async (query, filter?) =>
      (await s.call('search', { query, filter })).hits.map(({ file }) => file).sort(),
    states: async () =>
      Object.fromEntries((await s.call('sources')).sources.map(({ file, state }) => [file, state])),
  };
}

describe('reading sources', () => {
  it('finds words in every format, with pages, titles and dates', async () => {
    const s = await library({
      'Research/tides.PDF': await tidesPdf(),
      'Research/deep/bells.docx': await docxOf('Bells', 'The har|bourmaster & his bell.'),
      'Research/page.html':
        '<title>Port</title><nav>menu</nav><p>The <b>harbour</b>master<script>menu()</script>',
      'Research/page_files/ad.html': 'harbourmaster',
      'Research/~$bells.docx': 'lock',
      'Research/map.png': 'picture',
    });
    const { hits } = await s.call('search', { query: 'harbourmaster' });
    expect(hits.map(({ title, page }) => [title, page]).sort()).toEqual([
      ['Bells', undefined],
      ['Port', undefined],
      ['Tides of the Estuary', 2],
    ]);
    expect(hits.find(({ page }) => page).metadata).toMatchObject({
      format: 'pdf',
      date: '2021-03-09',
      page: 2,
    });
    expect(hits.find(({ title }) => title === 'Bells').text).toBe(
      '# Bells\n\nThe harbourmaster & his bell.\n\nSee the parish register.',
    );
    expect(await s.found('menu')).toEqual([]);
    expect(Object.values(await s.states())).toEqual(['indexed', 'indexed', 'indexed']);
  });

  it('keeps the paragraphs of a web page and of a PDF, and mends broken words', async () => {
    const html =
      '<h2>Salt &amp; sea</h2><ul><li><p>one<li>two</ul><table><tr><td>a<td>b</table>x<br>y <ruby>灯<rt>とう</rt>台</ruby>';
    expect((await read('a.html', html)).text).toBe('## Salt & sea\n\n- one\n\n- two\n\na b\n\nx\ny 灯台');
    const pdf = await pdfOf(['The light-\nhouse stood by a well-\nknown well, known to all.\n\nIt fell.']);
    expect((await read('a.pdf', pdf)).text.trim()).toBe(
      'The lighthouse stood by a well-known well, known to all.\n\nIt fell.',
    );
  });

  it.each([
    ['utf16', 'Le café était fermé.'],
    ['windows1252', 'Le café était fermé, “déjà”. Søren på øen. Così è.'],
    ['windows1250', 'Zażółć gęślą jaźń, była mała.'],
    ['windows1251', 'Маяк стоял на острове, и море было темным.'],
    ['koi8-r', 'Маяк стоял на острове, и море было темным.'],
    ['windows1253', 'Ο φάρος ήταν στο νησί και η θάλασσα ήταν σκοτεινή.'],
    ['shiftjis', '灯台は島の上に立っていて、海は暗かった。'],
    ['eucjp', '灯台は島の上に立っていて、海は暗かった。'],
    ['gbk', '灯塔在岛上，这是我们的家，他不在。'],
    ['big5', '燈塔在島上，這是我們的家，他不在。'],
    ['euckr', '등대는 섬 위에 서 있었고 바다는 어두웠다.'],
  ])('reads %s', async (encoding, text) => {
    expect((await read('a.txt', iconv.encode(`${text}\r\n`, encoding))).text).toBe(`${text}\n`);
  });

  it('says when it guessed an encoding, and takes the word of a page or of the writer', async () => {
    const bytes = iconv.encode('Маяк стоял на острове.', 'windows1251');
    expect((await read('a.txt', bytes)).notice).toMatch('read as Windows-1251');
    const page = await read('a.html', iconv.encode('<meta charset="iso-8859-2">Łódź', 'iso88592'));
    expect([page.text, page.notice]).toEqual(['Łódź', undefined]);
    expect((await read('a.txt', iconv.encode('Šiauliai ų', 'windows1257'), 'windows-1257')).text).toBe(
      'Šiauliai ų',
    );
    await expect(read('a.txt', bytes, 'klingon')).rejects.toThrow('no encoding "klingon"');
  });

  it('says when a stray mark hides most of a document', async () => {
    expect((await read('a.tex', 'Tides\n\n%% Section one\n\nThe estuary floods.')).notice).toMatch(
      'private note',
    );
  });

  it('leaves out what Obsidian excludes, and reads the daily notes where it keeps them', async () => {
    const s = await library({
      '.obsidian/app.json': '{"userIgnoreFilters": ["research/diary/"]}',
      '.obsidian/daily-notes.json': '{"folder": "Journal"}',
      'research/diary/a.txt': 'Brine.',
      'Journal/Monday.md': 'Brine.',
    });
    expect((await s.call('search', { query: 'brine' })).hits).toMatchObject([
      { file: 'Journal/Monday.md', kind: 'note' },
    ]);
  });

  it('names the cause for each file that it cannot read, and reads the rest', async () => {
    const [pdf, docx] = [await tidesPdf(), await docxOf('Bells', 'Bell.')];
    const bad = {
      'scan.pdf': [await pdfOf([null, null]), 'is a scan'],
      'blank.pdf': [await pdfOf([' ']), 'has no text'],
      'locked.pdf': [await pdfOf(['Secret words here.'], { isLocked: true }), 'is password-protected'],
      'cut.pdf': [pdf.subarray(0, 300), 'is damaged'],
      'empty.pdf': ['', 'is empty'],
      'login.pdf': ['<!DOCTYPE html><p>Sign in', 'is a web page'],
      'cut.docx': [docx.subarray(0, 900), 'is damaged'],
      'old.doc': ['x', 'is in the old Word format'],
      'book.epub': ['x', 'is a kind of file that Loreloom cannot read'],
      'binary.txt': ['\0\0\0\x01\x02', 'is a binary file'],
    };
    const s = await library({
      ...Object.fromEntries(Object.entries(bad).map(([name, [bytes]]) => [`research/${name}`, bytes])),
      'research/half.pdf': await pdfOf(['The causeway floods twice a day.', null]),
    });
    const sources = new Map((await s.call('sources')).sources.map((source) => [source.file, source]));
    for (const [name, [, cause]] of Object.entries(bad)) {
      const notice = expect.stringContaining(`research/${name} ${cause}`);
      expect(sources.get(`research/${name}`)).toMatchObject({ state: 'unreadable', notice });
    }
    expect(sources.get('research/half.pdf').notice).toMatch('no text on 1 of its 2 pages');
    expect(await s.found('causeway')).toEqual(['research/half.pdf']);
    s.write(pdf, 'research/cut.pdf');
    expect(await s.found('causeway')).toContain('research/cut.pdf');
  });
});

describe('keeping sources', () => {
  it('adds a copy, never over another file and never twice', async () => {
    const from = storyFolder({
      'Salt.txt': 'Brine.',
      'same.txt': 'Brine.',
      'a [1] #2.md': 'Kelp.',
      'bad.pdf': 'no',
    });
    const s = await library({ 'research/salt.txt': 'Mine.' });
    const add = async (name, metadata?) =>
      (await s.call('addSource', { path: join(from, name), metadata })).source.file;
    expect(await add('Salt.txt', { Era: 1850, tags: 'sea, trade' })).toBe('research/Salt 2.txt');
    expect(await add('same.txt')).toBe('research/Salt 2.txt');
    expect(await add('a [1] #2.md')).toBe('research/a 1 2.md');
    await expect(add('bad.pdf')).rejects.toThrow('bad.pdf is not a PDF');
    await expect(add('none.pdf')).rejects.toMatchObject({ code: 'not_found' });
    await expect(add('.')).rejects.toThrow('is a folder');
    await expect(add('Salt.txt', { kind: 'lore' })).rejects.toThrow('sets the field "kind" itself');
    await expect(s.call('addSource', { path: 'DRAFT.md' })).rejects.toThrow('searched already');
    expect(readdirSync(join(s.dir, 'research')).sort()).toEqual(['Salt 2.txt', 'a 1 2.md', 'salt.txt']);
    expect(s.disk('research/salt.txt')).toBe('Mine.');

    renameSync(join(s.dir, 'research/Salt 2.txt'), join(s.dir, 'research/brine.txt'));
    const filter = {
      and: [
        { field: 'era', op: 'eq', value: 1850 },
        { field: 'tags', op: 'eq', value: 'trade' },
      ],
    };
    const { hits } = await (await s.reopen()).call('search', { query: 'brine mine kelp', filter });
    expect(hits.map(({ file }) => file)).toEqual(['research/brine.txt']);
  });

  it('removes a source from search, not from the disk, until it is asked for again', async () => {
    const s = await library({ 'research/a.txt': 'Brine.' });
    expect(await s.call('removeSource', { file: 'A.TXT' })).toEqual({ file: 'research/a.txt' });
    s.write('Brine and kelp.', 'research/a.txt');
    await s.call('reloadSources');
    expect([await s.found('brine'), await s.states()]).toEqual([[], { 'research/a.txt': 'removed' }]);
    expect(existsSync(join(s.dir, 'research/a.txt'))).toBe(true);
    await s.call('reloadSources', { files: ['research/a.txt'] });
    expect(await s.found('kelp')).toEqual(['research/a.txt']);
    await expect(s.call('removeSource', { file: '../b.txt' })).rejects.toThrow(
      'The sources are research/a.txt.',
    );
  });

  it('reads again only what has other content, and drops orphans', async () => {
    let s = await library({ 'research/a.txt': 'Brine.', 'research/b.txt': 'Kelp.', 'notes/c.md': 'Foam.' });
    expect((await s.call('reloadSources')).read).toHaveLength(3);
    s = await s.reopen();
    utimesSync(join(s.dir, 'notes/c.md'), 1, 1);
    s.write('Brime.', 'research/a.txt');
    rmSync(join(s.dir, 'research/b.txt'));
    expect(await s.call('reloadSources')).toMatchObject({
      read: ['research/a.txt'],
      dropped: ['research/b.txt'],
    });
    expect((await s.call('search', { query: 'brine kelp' })).hits).toEqual([]);
  });

  it('only adds in append-only mode, unless words have been made private', async () => {
    const s = await library({
      'research/a.md': 'Brine.',
      'research/b.txt': 'Kelp.',
      'research/c.md': 'Heir.',
    });
    await s.call('reloadSources', { mode: 'append' });
    s.write('Foam.', 'research/a.md');
    rmSync(join(s.dir, 'research/b.txt'));
    s.write('%%Heir.%%', 'research/c.md');
    s.write('Wrack.', 'research/d.txt');
    expect(await s.found('brine kelp heir wrack')).toEqual([
      'research/a.md',
      'research/b.txt',
      'research/d.txt',
    ]);
    expect(Object.values(await s.states())).toEqual(['changed', 'missing', 'indexed', 'indexed']);
    expect(await s.found('foam')).toEqual([]);
    expect(await s.call('reloadSources', { files: ['a.md'] })).toMatchObject({
      read: ['research/a.md'],
      mode: 'append',
    });
    s.write('Spray.', 'research/d.txt');
    await s.states();
    await s.call('reloadSources', { mode: 'sync' });
    expect(await s.found('foam kelp spray')).toEqual(['research/a.md', 'research/d.txt']);
  });
});
