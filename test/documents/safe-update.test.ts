import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { safeUpdateMarkdown } from '../../src/index';
import { SAVED_AS } from '../support/encodings';
import { storyFolder } from '../support/folders';

const append = (value) => (tree) =>
  void tree.children.push({ type: 'paragraph', children: [{ type: 'text', value }] });

function fileOf(content) {
  const dir = storyFolder({ 'note.md': content });
  return { dir, path: join(dir, 'note.md') };
}

describe('safeUpdateMarkdown', () => {
  it.each(['UTF-8 with BOM', 'UTF-16LE', 'Windows-1252'])('keeps %s', async (name) => {
    const { dir, path } = fileOf(SAVED_AS[name]('Été\n===\n\n+ [[Old_Town]]\n'));
    await safeUpdateMarkdown(path, append('Déjà.'));
    expect(readFileSync(path)).toEqual(SAVED_AS[name]('Été\n===\n\n+ [[Old_Town]]\n\nDéjà.\n'));
    expect(readdirSync(dir)).toEqual(['note.md']);
  });

  it('loses no update among calls in one process and in several', async () => {
    const { path } = fileOf('Start.\n');
    const script = `
      const { safeUpdateMarkdown } = require(${JSON.stringify(resolve('dist/index.js'))});
      const [path, name] = process.argv.slice(1);
      for (let n = 0; n < 10; n++) {
        safeUpdateMarkdown(path, (tree) => {
          tree.children.push({ type: 'paragraph', children: [{ type: 'text', value: name + n }] });
        });
      }`;
    await Promise.all(
      ['a', 'b', 'c'].map((name) => promisify(execFile)(process.execPath, ['-e', script, path, name])),
    );
    const expected = ['a', 'b', 'c'].flatMap((name) => Array.from({ length: 10 }, (_, n) => name + n));
    expect(readFileSync(path, 'utf8').trim().split('\n\n').sort()).toEqual(['Start.', ...expected]);
  });

  it('starts again when another program saves meanwhile', async () => {
    const { path } = fileOf('Start.\n');
    let calls = 0;
    await safeUpdateMarkdown(path, (tree) => {
      if (calls++ === 0) writeFileSync(path, 'Saved by hand.\n');
      append('Added.')(tree);
    });
    expect(readFileSync(path, 'utf8')).toBe('Saved by hand.\n\nAdded.\n');
  });

  it('leaves the file, and frees the lock, when the mutation throws', async () => {
    const { path } = fileOf('Start.\n');
    const failing = (tree) => {
      tree.children = [];
      throw new Error('changed my mind');
    };
    await expect(safeUpdateMarkdown(path, failing)).rejects.toThrow('changed my mind');
    await safeUpdateMarkdown(path, append('Next.'));
    expect(readFileSync(path, 'utf8')).toBe('Start.\n\nNext.\n');
  });

  it('names a file that is not there', async () => {
    const path = join(storyFolder({}), 'gone', 'note.md');
    await expect(safeUpdateMarkdown(path, append('x'))).rejects.toMatchObject({ code: 'not_found' });
  });
});
