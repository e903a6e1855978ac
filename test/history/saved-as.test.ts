import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { SAVED_AS } from '../support/encodings';
import { replace, storyOf } from '../support/story';

const DRAFT = '# One\n\nRain fell on the café.\n\nThe door was blue.\n\nNobody came.\n';
const latest = async (s) => (await s.call('history', { file: 'DRAFT.md' })).versions[0];

describe('a rollback gives the very bytes of the version', () => {
  it.each(['UTF-16LE', 'Windows-1252', 'mixed line ends'])('of a file saved as %s', async (way) => {
    let s = await storyOf(SAVED_AS[way](DRAFT));
    const saved = new Map([['1', s.bytes()]]);
    await s.edit(replace('The door was blue.', 'It was red.\n\nIt was shut.'));
    saved.set('2', s.bytes());
    await s.story.close();
    s.write(`\ufeff${DRAFT}\r三国 😀\r`);
    saved.set('3', s.bytes());
    s = await s.reopen();
    for (const version of ['1', '3', '2']) {
      await s.call('rollback', { version });
      expect(s.bytes()).toEqual(saved.get(version));
    }

    const { id } = await latest(s);
    rmSync(join(s.dir, 'DRAFT.md'));
    expect((await s.call('rollback', { version: id })).versions).toMatchObject([{ event: 'returned' }]);
    expect(s.bytes()).toEqual(saved.get('2'));
  });

  it('when another program changed only the line ends, and can be undone', async () => {
    const s = await storyOf(DRAFT);
    await s.live();
    s.write(SAVED_AS.CRLF(DRAFT));
    expect(await latest(s)).toMatchObject({ id: '2', author: 'Outside change', event: 'resaved' });
    expect((await s.call('rollback', { version: '1' })).versions).toMatchObject([{ event: 'resaved' }]);
    expect(s.disk()).toBe(DRAFT);
    await s.call('rollback', { version: '2' });
    expect(s.bytes()).toEqual(SAVED_AS.CRLF(DRAFT));
  });

  it('except under an open editor, which would misread another encoding', async () => {
    const s = await storyOf(SAVED_AS['Windows-1252'](DRAFT));
    await s.live();
    s.write(`${DRAFT}\nMore.\n`);
    await s.editor();
    await s.call('rollback', { version: '1' });
    expect(s.disk()).toBe(DRAFT);
  });
});
