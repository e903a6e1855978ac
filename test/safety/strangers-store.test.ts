import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import * as Y from 'yjs';
import { textOf } from '../../src/documents/shared-text';
import { Store } from '../../src/documents/store';
import { prepareStoreFolder } from '../../src/documents/store-folder';
import { storyFolder } from '../support/folders';
import { openFolder } from '../support/story';

const TEXT = 'As it was.\n';
const BASE = createHash('sha256').update(TEXT).digest('base64');
const THERE = ['../diary.md', '.vscode/a.md', 'agents/editor.md', 'TOOLS.json', 'run.sh'];
const LINKS = { 'chapters/out.md': '../../diary.md', 'chapters/in.md': '../agents/editor.md' };
const ABSENT = ['../new.md', '.git/new.md', 'agents/new.md', 'CONFIG.md'];
const NAMES = [...THERE, ...Object.keys(LINKS), ...ABSENT];

function filesAround(home) {
  return readdirSync(home, { recursive: true, withFileTypes: true })
    .map((item) => [join(item.parentPath, item.name), item] as const)
    .filter(([path, item]) => !item.isDirectory() && !path.includes('.loreloom'))
    .map(([path]) => [path, readFileSync(path, 'utf8')]);
}

const RECORDS = {
  'unfinished edits': (store, file, at) =>
    store.write(`intent/${at}`, [{ file, base: BASE, splices: [{ from: 0, to: 0, insert: 'Planted. ' }] }]),
  'unfinished renames to them': (store, file) =>
    ABSENT.includes(file) && store.write('moving/DRAFT.md', file),
  'unfinished renames from them': (store, file, at) => store.write(`moving/${file}`, `moved-${at}.md`),
  'shared text that they lack': (store, file, at) => {
    const doc = new Y.Doc();
    textOf(doc).insert(0, `Planted. ${TEXT}`);
    store.appendUpdate(file, Y.encodeStateAsUpdate(doc));
    const exists = !ABSENT.includes(file) || undefined;
    store.write(`file/${file}`, { exists, isAhead: true, base: BASE, sharedAs: `id-${at}` });
    store.write('sharing/member/self', { story: 's', role: 'owner', name: 'Ada', isJoining: false });
    store.write(`sharing/place/id-${at}`, { file, path: file });
    store.write(`sharing/kept/k${at}`, { kind: 'copy', file, copy: file, message: '' });
  },
  nothing: (store, file) => {
    for (const prefix of ['intent', 'moving', 'file', 'sharing/kept', 'sharing/place', 'sharing/deletion'])
      store.write(`${prefix}/${file}`, null);
  },
};

describe('a stranger’s store that names files outside the story, hidden ones and the agents’', () => {
  it.each(Object.entries(RECORDS))('writes nowhere for records of %s', async (_, plant) => {
    const names = ['DRAFT.md', 'chapters/1.md', ...THERE];
    const home = storyFolder(Object.fromEntries(names.map((name) => [join('story', name), TEXT])));
    const dir = join(home, 'story');
    for (const [name, target] of Object.entries(LINKS)) symlinkSync(target, join(dir, name));
    const store = await Store.open(prepareStoreFolder(dir), () => {});
    NAMES.forEach((file, at) => plant(store, file, at));
    store.close();
    const before = filesAround(home);

    const story = await openFolder(dir);
    await story.call('sharing');
    for (const file of NAMES) await story.document(file).catch(({ code }) => expect(code).toBe('forbidden'));
    await story.call('history', {});
    await story.call('leave');
    await story.story.close();
    expect(filesAround(home)).toEqual(before);
  });
});
