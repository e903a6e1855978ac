import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { storyFolder } from '../support/folders';
import { gatewayStory } from '../support/gateway';
import { failure, wire } from './wire';

async function uploading(options = {}) {
  const s = await gatewayStory(options);
  const temporary = storyFolder({});
  vi.stubEnv('TMPDIR', temporary);
  onTestFinished(() => void vi.unstubAllEnvs());
  const research = join(s.dir, 'research');
  return {
    ...s,
    leftOver: () => readdirSync(temporary),
    stored: () => (existsSync(research) ? readdirSync(research).sort() : []),
    upload: (name, body, more = {}) =>
      s.request(`/v1/gateway/uploads?name=${encodeURIComponent(name)}`, { method: 'POST', body, ...more }),
  };
}

describe('an upload', () => {
  it('lands in research/ under a plain name, whatever it was called', async () => {
    const s = await uploading();
    const names = {
      'Tides.md': 'Tides.md',
      'tides.md': 'tides 2.md',
      '../../DRAFT.md': 'DRAFT.md',
      '..\\agents\\editor.md': 'editor.md',
      '/etc/passwd.txt': 'passwd.txt',
      '.hidden.md': 'hidden.md',
      '.md': 'Upload.md',
      'CON.txt': 'Upload CON.txt',
      'a\0b\r\nc:[[d]].txt. ': 'a b c d.txt',
      'x\u202efdp.txt': 'xfdp.txt',
      'Cafe\u0301 地図.txt': 'Café 地図.txt',
      [`${'🌊'.repeat(300)}.txt`]: `${'🌊'.repeat(56)}.txt`,
      'map.PNG': 'map.PNG',
      './map.PNG': 'map 2.PNG',
    };
    for (const [at, [wish, name]] of Object.entries(names).entries()) {
      const body = `Harbour ${at}.\r\n`;
      const response = await s.upload(wish, body);
      const kind = name.endsWith('PNG') ? 'picture' : 'document';
      expect([response.status, await response.json()]).toEqual([
        201,
        { file: `research/${name}`, bytes: body.length, kind },
      ]);
      expect(readFileSync(join(s.dir, 'research', name), 'utf8')).toBe(body);
    }
    expect((await (await s.upload('again.md', 'Harbour 0.\r\n')).json()).file).toBe('research/Tides.md');
    expect([s.stored(), s.leftOver()]).toEqual([Object.values(names).sort(), []]);
    expect(readFileSync(join(s.dir, 'DRAFT.md'), 'utf8')).toContain('Rain fell.');
    expect(JSON.stringify(await s.call('search', { query: 'harbour', limit: 50 }))).toContain(
      'research/Tides.md',
    );
  });

  it('that is refused leaves nothing behind', async () => {
    const s = await uploading();
    const form = new FormData();
    form.set('file', new Blob(['Rain.']));
    const answers = [
      s.upload('a.md', 'Rain.', { token: await s.tokenFor('suggest') }),
      s.upload('run.exe', 'MZ'),
      s.upload('.env', 'KEY=1'),
      s.upload('..', 'Rain.'),
      s.upload('', 'Rain.'),
      s.upload('a.md', ''),
      s.upload('a.docx', 'Not a Word document.'),
      s.upload('a.md', form),
    ];
    const statuses = (await Promise.all(answers)).map(({ status }) => status);
    expect(statuses).toEqual([403, 400, 400, 400, 400, 400, 400, 415]);
    const large = wire(s);
    large.head('POST /v1/gateway/uploads?name=a.md', {
      'content-length': 30 * 2 ** 20,
      expect: '100-continue',
    });
    expect(await large.closed).toMatch(/^HTTP\/1.1 413 [^]*limit of 20 MB/);
    expect([s.stored(), s.leftOver()]).toEqual([[], []]);
  });

  it('that is broken off, or whose token is revoked, leaves nothing behind', async () => {
    const s = await uploading();
    const { id, token } = await s.served.invite('write');
    const [leaving, revoked] = [wire(s), wire({ ...s, token })];
    for (const client of [leaving, revoked]) {
      client.head('POST /v1/gateway/uploads?name=a.md', { 'transfer-encoding': 'chunked' });
      client.chunk('Half of it');
    }
    await expect.poll(s.leftOver).toHaveLength(2);
    leaving.socket.destroy();
    await s.served.revoke(id);
    await revoked.closed;
    await expect.poll(s.leftOver).toEqual([]);
    expect([s.stored(), s.served.warnings]).toEqual([[], []]);
  });

  it('says that the disk is full, and works once it is not', async () => {
    const s = await uploading();
    const handle = await open(join(s.dir, 'DRAFT.md'));
    await handle.close();
    const full = Object.assign(new Error(`ENOSPC: ${s.dir}`), { code: 'ENOSPC' });
    const disk = vi.spyOn(Object.getPrototypeOf(handle), 'appendFile').mockRejectedValue(full);
    const response = await s.upload('a.md', 'Rain.');
    disk.mockRestore();
    expect([response.status, (await response.json()).error.message, s.stored(), s.leftOver()]).toEqual([
      503,
      'Could not save a.md: the disk is full. Free some space and try again.',
      [],
      [],
    ]);
    expect((await s.upload('a.md', 'Rain.')).status).toBe(201);
  });

  it('does not follow a link out of the story', async () => {
    const s = await uploading();
    const outside = join(storyFolder({}), 'elsewhere');
    mkdirSync(outside);
    symlinkSync(outside, join(s.dir, 'research'));
    for (const name of ['a.md', 'a.png'])
      expect(await failure(s.upload(name, 'Rain.'))).toEqual([403, 'forbidden']);
    expect(readdirSync(outside)).toEqual([]);
  });
});
