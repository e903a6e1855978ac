import { chmodSync, existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import * as Y from 'yjs';
import { creditsOfSpans } from '../../src/documents/credits';
import { spansIn, spansOfText } from '../../src/documents/id-spans';
import { textOf } from '../../src/documents/shared-text';
import { Store } from '../../src/documents/store';
import { StoryConnection } from '../../src/story/open-story';
import { agentStory, proposal } from '../support/agents';
import { runCli } from '../support/cli';
import { storyFolder } from '../support/folders';
import { openFolder, replace, storyOf } from '../support/story';

const DRAFT = '# One\n\nRain fell. The door was blue. Nobody came.\n\n# Two\n\nSnow fell.\n';
const NOTE = '# Plan\n\nMara leaves in spring.\n\nShe comes back in winter.\n';
const env = { LORELOOM_NAME: 'Ana' };

const versionsOf = async (s, input = { file: 'DRAFT.md' }) => (await s.call('history', input)).versions;
const told = async (s, input?) =>
  (await versionsOf(s, input)).map(({ author, reason, summary }) => `${author}: ${reason} (${summary})`);
const textAt = async (s, { id }) => (await s.call('readVersion', { version: id })).text;

async function authorsOf(s, words, file = 'DRAFT.md') {
  const { doc, text } = await s.document(file);
  const from = text.indexOf(words);
  const spans = spansIn(spansOfText(textOf(doc)), { from, to: from + words.length });
  return creditsOfSpans(doc, spans).map(({ author }) => author?.kind ?? 'unknown');
}

describe('the timeline', () => {
  it('has a version for each edit, stretch of typing, accepted suggestion and outside change', async () => {
    let s = await storyOf(DRAFT, {}, { env });
    await s.edit(replace('blue', 'red'));
    await s.edit({ op: 'appendToSection', section: ['Two'], markdown: 'It lay.\n\nIt froze.' });
    const editor = await s.editor();
    for (const [at, key] of [...' all day'].entries()) editor.type(16 + at, key);
    await s.call('accept', { ids: [(await s.propose(replace(' Nobody came.', ''))).id] });
    editor.typeAfter('Snow fell', ' too');
    editor.save();
    editor.close();
    await s.live();
    await s.story.close();
    s.write(s.disk().replace('It froze', 'It thawed'));
    s = await s.reopen();

    expect(await told(s, {})).toEqual([
      'Outside change: Changed by another program (1 word changed)',
      'Ana: Typing (+1 word)',
      'Assistant: Tighter (−2 words)',
      'Ana: Typing (+2 words)',
      'Ana: Edit (+2 paragraphs)',
      'Ana: Edit (1 word changed)',
      'Unknown: As first seen (12 words)',
    ]);
    const versions = await versionsOf(s);
    expect([await textAt(s, versions[0]), await textAt(s, versions.at(-1))]).toEqual([s.disk(), DRAFT]);
    expect((await s.call('diff', { version: versions[1].id })).differences).toEqual([
      { line: 7, before: 'Snow fell.', after: 'Snow fell too.' },
    ]);
    const page = await s.call('history', { before: versions[1].id, limit: 2 });
    expect(page).toMatchObject({ versions: versions.slice(2, 4), more: true });
  });

  it('follows a rename, and brings back a deleted file', async () => {
    const s = await storyOf(DRAFT, { 'notes/plan.md': NOTE }, { env });
    await s.edit(replace('spring', 'autumn', { file: 'notes/plan.md' }));
    renameSync(join(s.dir, 'notes/plan.md'), join(s.dir, 'notes/plot.md'));
    const file = 'notes/plot.md';
    const events = async () => (await versionsOf(s, { file })).map(({ event }) => event);
    expect(await events()).toEqual(['renamed', 'edited', 'first']);

    rmSync(join(s.dir, 'notes'), { recursive: true });
    const [deleted, ...others] = await versionsOf(s, { deleted: true });
    expect([deleted.file, others]).toEqual([file, []]);
    const { versions } = await s.call('rollback', { version: deleted.id });
    expect(versions).toMatchObject([{ author: 'Ana', event: 'returned' }]);
    expect(s.disk(file)).toBe(NOTE.replace('spring', 'autumn'));
    expect(await authorsOf(s, 'autumn', file)).toEqual(['human']);
    expect(await versionsOf(s, { deleted: true })).toEqual([]);
  });

  it.each(['open', 'closed'])(
    'stays with each chapter when they are renumbered while the story is %s',
    async (state) => {
      let s = await openFolder(storyFolder({ 'chapters/1.md': DRAFT, 'chapters/2.md': NOTE }));
      await s.edit(replace('spring', 'autumn', { file: 'chapters/2.md' }));
      const [edit] = await versionsOf(s, { file: 'chapters/2.md' });
      await versionsOf(s, {});
      if (state === 'closed') await s.story.close();
      for (const from of [2, 1])
        renameSync(join(s.dir, `chapters/${from}.md`), join(s.dir, `chapters/${from + 1}.md`));
      s.write('# Prologue\n\nLong ago.\n', 'chapters/1.md');
      if (state === 'closed') s = await s.reopen();

      await s.call('revert', { version: edit.id });
      expect([s.disk('chapters/2.md'), s.disk('chapters/3.md')]).toEqual([DRAFT, NOTE]);
      const events = async (file) => (await versionsOf(s, { file })).map(({ event }) => event);
      expect([await events('chapters/1.md'), await events('chapters/2.md')]).toEqual([
        ['first'],
        ['renamed', 'first'],
      ]);
    },
  );

  it('is still there when the whole manuscript was deleted while the story was closed', async () => {
    let s = await storyOf(DRAFT);
    await s.live();
    await s.story.close();
    rmSync(join(s.dir, 'DRAFT.md'));
    s = await s.reopen();
    const [deleted] = await versionsOf(s, { deleted: true });
    await s.call('rollback', { version: deleted.id });
    expect(s.disk()).toBe(DRAFT);
  });

  it('keeps a deleted file’s text when another file takes its name', async () => {
    const s = await storyOf(DRAFT, { 'a.md': NOTE, 'b.md': 'Quite another matter.\n' });
    const [first] = await versionsOf(s, { file: 'a.md' });
    await versionsOf(s, {});
    rmSync(join(s.dir, 'a.md'));
    await versionsOf(s, {});
    renameSync(join(s.dir, 'b.md'), join(s.dir, 'a.md'));
    await s.call('rollback', { version: first.id });
    expect(s.disk('a.md')).toBe(NOTE);
    expect(await textAt(s, (await versionsOf(s, { file: 'a.md' }))[1])).toBe('Quite another matter.\n');
  });

  it('keeps the writer’s own text when the co-writers’ takes its place, and names the co-writers', async () => {
    let owned;
    const dir = storyFolder({ 'DRAFT.md': DRAFT });
    const story = await StoryConnection.open(dir, { watch: false, onOwned: (each) => (owned = each) });
    const { shared } = owned.parts.documents;
    const theirs = new Y.Doc();
    textOf(theirs).insert(0, 'Their opening.\n');
    await shared.adopt('DRAFT.md', 'one', Y.encodeStateAsUpdate(theirs), () => undefined);
    for (const [at, key] of [...' Go on.'].entries()) {
      const known = Y.encodeStateVector(theirs);
      textOf(theirs).insert(14 + at, key);
      await shared.receive('DRAFT.md', 'one', [Y.encodeStateAsUpdate(theirs, known)], {
        kind: 'peer',
        name: 'Ben',
      });
    }
    const versions = await versionsOf(story);
    expect(versions.map(({ author }) => author)).toEqual(['Ben', 'Co-writers', 'Unknown']);
    expect(await Promise.all(versions.map((each) => textAt(story, each)))).toEqual([
      'Their opening. Go on.\n',
      'Their opening.\n',
      DRAFT,
    ]);
    await story.close();
  });

  it('starts afresh after a damaged version, and still reads the earlier ones', async () => {
    let s = await storyOf(DRAFT);
    await s.edit(replace('blue', 'red'));
    await s.story.close();
    const store = await Store.open(join(s.dir, '.loreloom'));
    store.query('UPDATE versions SET delta = ? WHERE id = 2', [Uint8Array.of(7, 7)]);
    store.close();
    s = await s.reopen();
    await expect(s.call('rollback', { version: '2' })).rejects.toThrow('Version 2 of DRAFT.md is damaged');
    await s.call('rollback', { version: '1' });
    expect(s.disk()).toBe(DRAFT);
    expect(await textAt(s, (await versionsOf(s))[1])).toContain('red');
  });
});

describe('a rollback', () => {
  it('keeps unsaved typing as a version, and can be undone', async () => {
    const s = await storyOf(DRAFT);
    const editor = await s.editor();
    editor.typeAfter('Nobody came', ' that night');
    const { versions } = await s.call('rollback', { version: '1' });
    expect([editor.screen, versions]).toMatchObject([
      DRAFT,
      [{ id: '3', reason: 'Rolled back to version 1' }],
    ]);
    await s.call('rollback', { version: '2' });
    expect(editor.screen).toContain('Nobody came that night.');
    expect((await s.call('rollback', { version: '2' })).versions).toEqual([]);
  });

  it('leaves the file’s own line ends and byte-order mark', async () => {
    const saved = `\ufeff${DRAFT.replaceAll('\n', '\r\n')}`;
    const s = await storyOf(saved);
    await s.edit({ op: 'removeSection', section: ['Two'] });
    await s.call('rollback', { version: '1' });
    expect(s.disk()).toBe(saved);
  });

  it('gives words back to those who wrote them, also after a restart', async () => {
    let s = await storyOf(DRAFT);
    await s.call('accept', { ids: [(await s.propose(replace('Snow fell.', 'Snow fell. Wolves sang.'))).id] });
    await s.edit(replace('sang.', 'sang. Mara slept.'));
    const [full] = await versionsOf(s);
    await s.edit({ op: 'removeSection', section: ['Two'] });
    const [removal] = await versionsOf(s);
    for (const [command, { id }] of [
      ['revert', removal],
      ['rollback', full],
    ]) {
      s = await s.reopen();
      await s.call(command, { version: id });
      expect(await authorsOf(s, 'fell. Wolves sang. Mara slept')).toEqual(['unknown', 'ai', 'human']);
      await s.edit({ op: 'removeSection', section: ['Two'] });
    }
  });

  it('to a checkpoint of the whole story covers every file, deleted ones too, and has its own undo', async () => {
    const s = await storyOf(DRAFT, { 'notes/plan.md': NOTE });
    const editor = await s.editor();
    editor.typeAfter('Rain fell', ' hard');
    await s.call('checkpoint', { name: 'First draft' });
    editor.typeAfter('hard', ' and long');
    rmSync(join(s.dir, 'notes/plan.md'));
    await expect(s.call('checkpoint', { name: 'FIRST DRAFT' })).rejects.toThrow('already a checkpoint');
    await expect(s.call('checkpoint', { name: '12' })).rejects.toMatchObject({ code: 'invalid' });

    const { undo } = await s.call('rollback', { version: 'first draft' });
    expect([editor.screen, s.disk('notes/plan.md')]).toEqual([DRAFT.replace('fell', 'fell hard'), NOTE]);
    await s.call('rollback', { version: undo });
    expect(editor.screen).toContain('hard and long');
    expect(existsSync(join(s.dir, 'notes/plan.md'))).toBe(true);
  });

  it('changes nothing when one of its files is read-only', async () => {
    const s = await storyOf(DRAFT, { 'plan.md': NOTE });
    await s.call('checkpoint', { name: 'Start' });
    await s.edit(replace('blue', 'red'), replace('spring', 'June', { file: 'plan.md' }));
    chmodSync(join(s.dir, 'plan.md'), 0o444);
    await expect(s.call('rollback', { version: 'Start' })).rejects.toThrow('plan.md is read-only');
    expect(s.disk()).toContain('red');
  });
});

describe('reverting a run', () => {
  async function afterTwoRuns() {
    const s = await agentStory({ files: { 'OUTLINE.md': NOTE } });
    const inOutline = proposal('spring', 'a late frost');
    inOutline.input.edits[0].file = 'OUTLINE.md';
    s.server.reply({
      toolCalls: [proposal('blue', 'white with rime'), proposal('Snow', 'Sleet'), inOutline],
    });
    s.server.reply({ text: 'Done.' });
    const run = await s.run();
    await expect(s.call('revert', { run: run.id })).rejects.toThrow('only once they are accepted');
    s.server.reply({ toolCalls: [proposal('Nobody', 'No one')] });
    s.server.reply({ text: 'Done.' });
    await s.run();
    await s.call('accept', { all: true });
    return { s, run: run.id };
  }

  it('takes back all its files, and keeps other runs and later writing', async () => {
    const { s, run } = await afterTwoRuns();
    await s.edit(replace('The door was', 'The old door was'));
    const { versions } = await s.call('revert', { run });
    expect(versions).toHaveLength(2);
    expect([s.disk(), s.disk('OUTLINE.md')]).toEqual([
      DRAFT.replace('door', 'old door').replace('Nobody', 'No one'),
      NOTE,
    ]);
    expect((await s.call('revert', { run })).versions).toEqual([]);
  });

  it('changes nothing, and names the passage, when later writing touched the same words', async () => {
    const { s, run } = await afterTwoRuns();
    await s.edit(replace('late', 'killing', { file: 'OUTLINE.md' }));
    const before = s.disk();
    await expect(s.call('revert', { run })).rejects.toMatchObject({
      code: 'stale',
      message: expect.stringContaining('OUTLINE.md, line 3: “Mara leaves in a killing frost.”'),
    });
    expect(s.disk()).toBe(before);
    const { kept } = await s.call('revert', { run, partly: true });
    expect(kept).toEqual([{ file: 'OUTLINE.md', line: 3, text: 'Mara leaves in a killing frost.' }]);
    expect([s.disk(), s.disk('OUTLINE.md')]).toEqual([
      DRAFT.replace('Nobody', 'No one'),
      NOTE.replace('spring', 'a killing frost'),
    ]);
  });
});

it('lists, compares, names, rolls back and reverts from the command line', async () => {
  const s = await openFolder(storyFolder({ 'DRAFT.md': DRAFT }), { env });
  await s.edit(replace('blue', 'red\u001b[2J'));
  const cli = (command, ...args) => runCli([command, s.dir, ...args]);
  const [listed, diff, missing, usage] = await Promise.all([
    cli('history'),
    cli('diff', '1', 'now'),
    cli('rollback', '99', '--json'),
    cli('revert'),
    cli('checkpoint', 'Red', '--at', '2'),
  ]);
  expect(listed.stdout).toMatch(
    /^ +2 {2}\d{4}-\d\d-\d\d \d\d:\d\d {2}DRAFT\.md {2}Ana: Edit \(1 word changed\)/,
  );
  expect(diff.stdout).toBe('DRAFT.md:3\nRain fell. The door was [-blue-]{+red\ufffd[2J+}. Nobody came.\n');
  expect([missing.status, JSON.parse(missing.stdout).error.code, usage.status]).toEqual([1, 'not_found', 2]);

  const { versions, added } = JSON.parse((await cli('rollback', '1', '--json')).stdout);
  expect([s.disk(), added]).toEqual([DRAFT, ['3']]);
  expect(versions).toMatchObject([{ id: '3', file: 'DRAFT.md' }, { checkpoints: ['Red'] }, { id: '1' }]);
  expect((await cli('revert', '3')).stdout).toContain('Reverted “Rolled back to version 1”');
  expect(s.disk()).toContain('red');
});

it('is where a writer is sent when their own typing keeps an accept from being undone', async () => {
  const s = await storyOf(DRAFT);
  await s.call('accept', { ids: [(await s.propose(replace('blue', 'white with rime'))).id] });
  const editor = await s.editor();
  editor.typeAfter('white', ' and grey');
  await expect(s.call('undo')).rejects.toThrow('earlier version in the timeline');
  expect(editor.screen).toContain('white and grey with rime');
});
