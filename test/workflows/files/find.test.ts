import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { SAVED_AS } from '../../support/encodings';
import { storyFolder } from '../../support/folders';
import { storyOf } from '../../support/story';

const DRAFT = '# One\n\nRain fell.\n';
const workflow = (name, nodes = [{ id: 'a', agent: 'ask', prompt: 'Read {{input}}.' }]) =>
  JSON.stringify({ name, nodes });

describe('finding a workflow', () => {
  it('goes by path, file name or name, in any letter case', async () => {
    const s = await storyOf(DRAFT, { 'Workflows/Résumé.JSON': workflow('Sum It Up') });
    const names = [
      'workflows/résumé.json',
      './WORKFLOWS/Résumé.json',
      'workflows\\résumé.json',
      'résumé.json',
    ];
    for (const file of [...names, 'Re\u0301sume\u0301', ' sum it up '])
      expect((await s.call('checkWorkflow', { file })).file, file).toBe('Workflows/Résumé.JSON');
    await expect(s.call('checkWorkflow', { file: 'sum' })).rejects.toMatchObject({
      code: 'not_found',
      message: expect.stringContaining('Choose from Résumé, revise-chapter'),
    });
  });

  it('prefers the story’s own, and does not guess between two of them', async () => {
    const s = await storyOf(DRAFT, {
      'workflows/Revise-Chapter.json': workflow('Mine'),
      'workflows/draft.json': workflow('Draft From Outline'),
      'workflows/twin.json': workflow('Mine'),
    });
    const found = async (file) => (await s.call('checkWorkflow', { file })).file;
    expect(await found('revise-chapter')).toBe('workflows/Revise-Chapter.json');
    expect(await found('Draft From Outline')).toBe('workflows/draft.json');
    await expect(found('Mine')).rejects.toMatchObject({ code: 'ambiguous' });
    const { workflows } = await s.call('workflows');
    expect(workflows.filter(({ file }) => /revise/i.test(file))).toMatchObject([
      { name: 'Mine', isShipped: false },
    ]);
  });

  it('lists what each asks for, and a broken file with its problem', async () => {
    const s = await storyOf(DRAFT, {
      'prompts/blurb.md': 'Sell it.',
      'workflows/a.json': workflow('Plain'),
      'workflows/b.json': workflow('Half', [{ id: 'tone', kind: 'input', default: 'wry' }, { id: 'x' }]),
      'workflows/c.json': '{"name": "Cut',
      'workflows/d.json': Buffer.from([0, 1, 2, 3, 0]),
      'workflows/e.json': ' '.repeat(2_000_001),
      'workflows/notes.md': 'Not one.',
    });
    const { workflows, templates, chapters } = await s.call('workflows');
    const problem = (words) =>
      expect.arrayContaining([expect.objectContaining({ message: expect.stringMatching(words) })]);
    expect(workflows.slice(0, 6)).toMatchObject([
      { name: 'Plain', inputs: [{ id: 'input', type: 'text' }], problems: [] },
      { name: 'Half', inputs: [{ id: 'tone', default: 'wry' }], problems: problem(/no agent yet/) },
      { name: 'c', problems: problem(/closing quotation mark/) },
      { name: 'd', problems: problem(/binary/) },
      { name: 'e', problems: problem(/too large/) },
      { name: 'Revise Chapter', isShipped: true, inputs: [{ id: 'chapter', type: 'chapter' }] },
    ]);
    expect([templates, chapters]).toEqual([['blurb'], ['One']]);
  });

  it('reads a file however it was saved', async () => {
    const text =
      '// Mine\n{\n  "name": "Café", /* yes */\n  "nodes": [{ "id": "é", "kind": "approval", },],\n}\n';
    const files = Object.values(SAVED_AS).map((save, at) => [`workflows/${at}.json`, save(text)]);
    const s = await storyOf(DRAFT, Object.fromEntries(files));
    for (const [file] of files)
      expect((await s.call('checkWorkflow', { file })).workflow).toEqual({
        name: 'Café',
        nodes: [{ id: 'é', kind: 'approval' }],
      });
  });

  it('reads what is typed and not yet saved', async () => {
    const s = await storyOf(DRAFT, { 'workflows/a.json': workflow('Old') });
    const editor = await s.editor('workflows/a.json');
    editor.type(workflow('Old').indexOf('Old'), 'Not ');
    expect((await s.call('checkWorkflow', { file: 'a' })).workflow.name).toBe('Not Old');
    expect(s.disk('workflows/a.json')).toBe(workflow('Old'));
  });

  it.skipIf(process.platform === 'win32')('follows no link out of the folder', async () => {
    const outside = storyFolder({ 'x.json': workflow('Outside') });
    const [file, folder] = [await storyOf(DRAFT), await storyOf(DRAFT)];
    mkdirSync(join(file.dir, 'workflows'));
    symlinkSync(join(outside, 'x.json'), join(file.dir, 'workflows/x.json'));
    symlinkSync(outside, join(folder.dir, 'workflows'));
    for (const s of [file, folder]) {
      await expect(s.call('checkWorkflow', { file: 'workflows/x.json' })).rejects.toMatchObject({
        code: 'forbidden',
      });
      await expect(s.call('checkWorkflow', { file: join(outside, 'x.json') })).rejects.toMatchObject({
        code: 'not_found',
      });
      expect(JSON.stringify(await s.call('workflows'))).not.toContain('Outside');
    }
  });
});
