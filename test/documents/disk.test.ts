import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
} from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { SAVED_AS } from '../support/encodings';
import { storyFolder } from '../support/folders';
import { openFolder, replace, storyOf } from '../support/story';

const DRAFT = '# Été\n\n“Renée’s boat,” he said — twice.\n\nIt was blue.\n\nThe end.\n';
const onUnix = it.skipIf(process.platform === 'win32');

describe('writing a file', () => {
  it.each(Object.entries(SAVED_AS))('changes only the named word in %s', async (_, saved) => {
    const s = await storyOf(saved(DRAFT));
    expect(await s.live()).toBe(DRAFT);
    await s.edit(replace('blue', 'azuré'));
    expect(s.bytes()).toEqual(saved(DRAFT.replace('blue', 'azuré')));
  });

  it('refuses a character that Windows-1252 cannot hold', async () => {
    const s = await storyOf(SAVED_AS['Windows-1252'](DRAFT));
    await expect(s.edit(replace('blue', '青'))).rejects.toThrow(/DRAFT\.md.*Windows-1252.*青.*UTF-8/);
    expect(s.bytes()).toEqual(SAVED_AS['Windows-1252'](DRAFT));
    expect(await s.live()).toBe(DRAFT);
  });

  onUnix(
    'keeps permissions and a symlink, replaces the file in one step and leaves nothing behind',
    async () => {
      const dir = storyFolder({ 'versions/third.md': DRAFT });
      const target = join(dir, 'versions/third.md');
      symlinkSync('versions/third.md', join(dir, 'DRAFT.md'));
      chmodSync(target, 0o660);
      const { ino } = statSync(target);
      await (await openFolder(dir)).edit(replace('blue', 'amber'));

      expect(lstatSync(join(dir, 'DRAFT.md')).isSymbolicLink()).toBe(true);
      expect(readFileSync(target, 'utf8')).toBe(DRAFT.replace('blue', 'amber'));
      expect(statSync(target).mode & 0o777).toBe(0o660);
      expect(statSync(target).ino).not.toBe(ino);
      expect(readdirSync(join(dir, 'versions'))).toEqual(['third.md']);
    },
  );

  it('leaves every file alone when one of them is read-only', async () => {
    const s = await storyOf(DRAFT, { 'OUTLINE.md': 'A plan.\n' });
    chmodSync(join(s.dir, 'OUTLINE.md'), 0o444);
    const edit = s.edit(replace('blue', 'amber'), replace('plan', 'plot', { file: 'OUTLINE.md' }));
    await expect(edit).rejects.toThrow('OUTLINE.md is read-only');
    expect([s.disk(), await s.live(), s.disk('OUTLINE.md')]).toEqual([DRAFT, DRAFT, 'A plan.\n']);
  });

  it('leaves every file alone when an edit of one of them fails', async () => {
    const s = await storyOf(DRAFT, { 'OUTLINE.md': 'A plan.\n' });
    const edit = s.edit(replace('blue', 'amber'), replace('scheme', 'plot', { file: 'OUTLINE.md' }));
    await expect(edit).rejects.toMatchObject({
      code: 'not_found',
      message: expect.stringMatching(/^OUTLINE\.md/),
    });
    expect(s.disk()).toBe(DRAFT);
  });

  it('loses none of many edits that name two files in opposite orders', async () => {
    const numbers = Array.from({ length: 30 }, (_, n) => n);
    const text = (word) => numbers.map((n) => `Line ${n} ${word}.\n\n`).join('');
    const s = await storyOf(text('waits'), { 'OUTLINE.md': text('waits') });
    await Promise.all(
      numbers.map((n) => {
        const files = n % 2 ? ['DRAFT.md', 'OUTLINE.md'] : ['OUTLINE.md', 'DRAFT.md'];
        return s.edit(...files.map((file) => replace(`Line ${n} waits`, `Line ${n} done`, { file })));
      }),
    );
    expect([s.disk(), s.disk('OUTLINE.md')]).toEqual([text('done'), text('done')]);
  });
});

describe('a change made by another program', () => {
  it('is the base of the next edit, even at the same size and in the same instant', async () => {
    const s = await storyOf(DRAFT);
    await s.edit(replace('blue', 'grey'));
    s.write(s.disk().replace('twice', 'again'));
    await s.edit(replace('The end', 'Fin'));
    expect(s.disk()).toBe(DRAFT.replace('blue', 'grey').replace('twice', 'again').replace('The end', 'Fin'));
  });

  it('reaches listeners without any command', async () => {
    const s = await storyOf(DRAFT, {}, { watch: true });
    const document = await s.document();
    const events = [];
    s.story.on((event) => events.push(event));
    s.write(`${DRAFT}\nMore.\n`);
    await expect.poll(() => events).toContainEqual({ type: 'text', file: 'DRAFT.md', by: 'disk' });
    expect(document.text).toBe(`${DRAFT}\nMore.\n`);
  });

  it('is merged once when it was made while the story was closed', async () => {
    const first = await storyOf(DRAFT);
    await first.edit(replace('blue', 'grey'));
    await first.story.close();
    first.write(`Before.\n\n${first.disk()}`);
    const second = await (await first.reopen()).reopen();
    expect(await second.live()).toBe(`Before.\n\n${DRAFT.replace('blue', 'grey')}`);
  });

  it('may be a new encoding, which is then kept', async () => {
    const s = await storyOf(DRAFT);
    await s.live();
    s.write(SAVED_AS['UTF-16LE'](DRAFT));
    await s.edit(replace('blue', 'grey'));
    expect(s.bytes()).toEqual(SAVED_AS['UTF-16LE'](DRAFT.replace('blue', 'grey')));
  });

  it('may be a deletion, which an edit does not undo', async () => {
    const s = await storyOf(DRAFT);
    await s.live();
    rmSync(join(s.dir, 'DRAFT.md'));
    await expect(s.edit(replace('blue', 'grey'))).rejects.toMatchObject({ code: 'not_found' });
    expect(readdirSync(s.dir)).toEqual(['.loreloom']);
  });
});

describe('a file that cannot be read', () => {
  const pasted = Buffer.concat([Buffer.from('“Été”\n\nCaf'), Buffer.from([0xe9]), Buffer.from('.\n')]);
  const russian = iconv.encode('Все счастливые семьи похожи друг на друга.\n', 'windows1251');

  it.each([
    [
      'a picture',
      Buffer.from('89504e470d0a1a0a0000000d49484452000001', 'hex'),
      'invalid',
      /is a binary file/,
    ],
    ['a DOCX', Buffer.from('504b0304140006000800000021', 'hex'), 'invalid', /is a binary file/],
    ['zeros', Buffer.alloc(4096), 'invalid', /is a binary file/],
    ['UTF-8 with a stray byte', pasted, 'invalid', /damaged character on line 3/],
    ['cut-off UTF-16', SAVED_AS['UTF-16LE'](DRAFT).subarray(0, 21), 'invalid', /damaged character/],
    ['a Cyrillic code page', russian, 'invalid', /not saved as UTF-8/],
    [
      'English with a name in GBK',
      iconv.encode(`${DRAFT.slice(-25)}诸葛孔明 came.\n`, 'gbk'),
      'invalid',
      /UTF-8|encoding/,
    ],
    ['endless nesting', Buffer.from(`${'> '.repeat(5000)}deep\n`), 'too_large', /line 1/i],
  ])('%s is named with its cause, and left as it is', async (_, bytes, code, cause) => {
    const s = await storyOf(bytes);
    for (const attempt of [() => s.call('scan'), () => s.edit(replace('deep', 'b'))]) {
      const error = await attempt().catch((caught) => caught);
      expect(error).toMatchObject({ code, message: expect.stringMatching(/^DRAFT\.md/) });
      expect(error.message).toMatch(cause);
    }
    expect(s.bytes()).toEqual(bytes);
  });

  it('over 50 MB is refused unread', async () => {
    const s = await storyOf('');
    truncateSync(join(s.dir, 'DRAFT.md'), 50 * 1024 * 1024 + 1);
    await expect(s.call('scan')).rejects.toMatchObject({
      code: 'too_large',
      message: expect.stringMatching(/DRAFT\.md.*50 MB/),
    });
  });

  it('works again once it is put right', async () => {
    const s = await storyOf(DRAFT);
    await s.live();
    s.write(Buffer.alloc(64));
    await expect(s.live()).rejects.toThrow('binary');
    s.write(DRAFT);
    expect(await s.live()).toBe(DRAFT);
  });
});
