import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { whoChanged } from '../../src/documents/credits';
import { SpanMap } from '../../src/documents/id-spans';
import { wordsIn } from '../../src/exchange/manuscript';
import { Person } from '../../src/history/authorship/person';
import { renderReport } from '../../src/story/authorship/wording';
import { meet, named, peersOf } from '../review/peers';
import { agentStory, proposal } from '../support/agents';
import { runCli } from '../support/cli';
import { storyFolder } from '../support/folders';
import { replace } from '../support/story';

const DRAFT = '# One\n\nShe walked to the old door.\n\n# Two\n\nSnow fell all that night.\n';
const BY_AI = 'Gulls wheeled over the harbour wall.';
const BY_ANN = 'Nobody had oiled its hinges.';
const ADD = { op: 'insertAfter', find: 'old door.', markdown: BY_AI };

/** The words of each author, in order. */
async function credit(s, file = 'DRAFT.md') {
  const text = await s.live(file);
  const words = {};
  for (const { from, to, author } of (await s.call('whoWrote', { file })).stretches) {
    if (author) words[author.name] = `${words[author.name] ?? ''} ${text.slice(from, to)}`.trim();
  }
  return words;
}

const MIXED = { Ann: BY_ANN, Assistant: BY_AI };

/** Chapter One has a typed sentence and an accepted paragraph. */
async function mixed(files = { 'DRAFT.md': DRAFT }, file = 'DRAFT.md') {
  const s = await named('Ann', storyFolder(files));
  const editor = await s.editor(file);
  await s.accept((await s.propose({ ...ADD, file })).id);
  [...` ${BY_ANN}`].forEach((key, at) => editor.type(editor.screen.indexOf('door.') + 5 + at, key));
  editor.save();
  const document = await s.document(file);
  await expect.poll(() => document.differsFromDisk, { interval: 5 }).toBe(false);
  return { s, editor };
}

async function mixedOnDisk() {
  const { s, editor } = await mixed();
  editor.close();
  return s.reopen();
}

describe('the report', () => {
  it('counts typed, accepted and found words by chapter, after a restart too', async () => {
    expect(await (await mixedOnDisk()).call('authorship')).toEqual({
      chapters: [
        { file: 'DRAFT.md', title: 'One', words: 17, human: 5, ai: 6, unknown: 6 },
        { file: 'DRAFT.md', title: 'Two', words: 5, human: 0, ai: 0, unknown: 5 },
      ],
      total: { words: 22, human: 5, ai: 6, unknown: 11 },
      authors: [
        { kind: 'ai', name: 'Assistant', words: 6 },
        { kind: 'human', name: 'Ann', words: 5 },
      ],
    });
  });

  it('is printed by the command line', async () => {
    const { dir } = await mixedOnDisk();
    const { stdout } = await runCli(['authorship', dir]);
    expect(stdout).toContain('22 words: 22.7% human, 27.3% AI and 50% of unknown origin.');
    expect(stdout).toMatch(/\| One +\| +17 \| 5 \(29.4%\) \| 6 \(35.3%\) \| 6 \(35.3%\) \|/);
    expect(JSON.parse((await runCli(['authorship', dir, '--json'])).stdout).total.ai).toBe(6);
  });

  it('counts words as an export does, without notes or front matter', async () => {
    const prose = 'A well-known *road*—it’s 3 miles… 她走了。 — Yes!';
    const s = await named(
      'Ann',
      storyFolder({ 'DRAFT.md': `---\ntitle: X\n---\n\n# One\n\n${prose} %%my note%%\n` }),
    );
    expect((await s.call('authorship')).total.words).toBe(wordsIn(prose));
  });

  it('never rounds some AI words to none, and keeps titles as text', () => {
    const total = { words: 10_000, human: 9999, ai: 1, unknown: 0 };
    const chapters = [{ file: 'DRAFT.md', title: 'A | <b>', ...total }];
    const text = renderReport({ chapters, total, authors: [] }, 'Tide', new Date(2026, 0, 2));
    expect(text).toContain(
      '2 January 2026 the manuscript had 10,000 words: over 99.9% human, under 0.1% AI and 0% of',
    );
    expect(text).toContain('| A \\| \\<b\\> |');
  });
});

describe('words keep their author', () => {
  it.each([BY_AI, 'wheeled', 'over the harbour wall'])('when “%s” is cut and pasted', async (words) => {
    const { s, editor } = await mixed();
    editor.overtype(words, '');
    editor.typeAfter('night.', ' ');
    editor.typeAfter('night. ', words);
    expect((await s.call('authorship')).total).toMatchObject({ human: 5, ai: 6, unknown: 11 });
  });

  it('when copied to another file, or cut before a restart and pasted after it', async () => {
    const [one, two] = ['chapters/1.md', 'chapters/2.md'];
    const { s, editor } = await mixed({ [one]: DRAFT, [two]: 'End.\n' }, one);
    const other = await s.editor(two);
    other.type(0, `${BY_AI} `);
    expect(await credit(s, two)).toEqual({ Assistant: BY_AI });
    for (const each of [editor, other]) {
      each.overtype(BY_AI, '');
      each.save();
    }
    const again = await s.reopen();
    (await again.editor(two)).type(0, BY_AI);
    expect(await credit(again, two)).toEqual({ Assistant: BY_AI });
  });

  it('through the editor’s Undo and Redo of an accept that splits a word', async () => {
    const { s, editor } = await mixed();
    await s.accept((await s.propose(replace('oiled', 'oxidised'))).id);
    const accepted = { Ann: 'Nobody had its hinges.', Assistant: `oxidised ${BY_AI}` };
    expect(await credit(s)).toEqual(accepted);
    editor.overtype('xidis', 'il');
    expect(await credit(s)).toEqual(MIXED);
    editor.type(editor.screen.indexOf('oiled') + 1, 'xidis', 2);
    expect(await credit(s)).toEqual(accepted);
  });

  it('when backspaced away and undone, but not when typed again', async () => {
    const { s, editor } = await mixed();
    const at = editor.screen.indexOf('harbour');
    const erase = () => [...'harbour'].forEach((_, done) => editor.type(at + 6 - done, '', 1));
    erase();
    editor.type(at, 'harbour');
    expect(await credit(s)).toEqual(MIXED);
    erase();
    [...'harbour'].forEach((key, done) => editor.type(at + done, key));
    expect((await credit(s)).Ann).toBe(`${BY_ANN} harbour`);
  });

  it('when an accept is undone, and accepted again', async () => {
    const { s } = await mixed();
    const { id } = await s.propose(replace(BY_ANN, 'Somebody had oiled its lock.'));
    for (let round = 0; round < 2; round++) {
      await s.accept(id);
      expect(await credit(s)).toEqual({ Ann: 'had oiled its', Assistant: `Somebody lock. ${BY_AI}` });
      await s.call('undo');
      expect(await credit(s)).toEqual(MIXED);
    }
  });

  it.each(['the writer', 'an agent'])('when %s moves a section', async (who) => {
    const filler = 'The thaw came late that year. '.repeat(9).trim();
    const { s } = await mixed({ 'DRAFT.md': `${DRAFT}\n${filler}\n` });
    const { total } = await s.call('authorship');
    for (const [section, after] of [
      ['One', 'Two'],
      ['Two', 'One'],
    ]) {
      const move = { op: 'moveSection', section: [section], after: [after] };
      if (who === 'an agent') await s.accept((await s.propose(move)).id);
      else await s.edit(move);
      expect(await credit(s)).toEqual(MIXED);
      expect((await s.call('authorship')).total).toEqual(total);
    }
  });

  it('when a branch switch takes them away and, after a restart, brings them back', async () => {
    const s = await mixedOnDisk();
    const mine = s.disk();
    s.write(
      `${DRAFT.replace('door.', 'door. Somebody had boiled the kettle.\n\nGeese flew over the garden.')}More.\n`,
    );
    expect((await s.call('authorship')).total.unknown).toBeGreaterThan(18);
    const again = await s.reopen();
    again.write(mine);
    expect(await credit(again)).toEqual(MIXED);
  });

  it('through a rollback, and a rollback of that', async () => {
    const s = await mixedOnDisk();
    const latest = async () => (await s.call('history')).versions[0].id;
    const before = await latest();
    await s.propose(replace('oiled', 'oxidised'));
    await s.call('accept', { all: true });
    await s.edit(replace('wheeled over', 'sat on'));
    const [after, changed] = [await latest(), await credit(s)];
    await s.call('rollback', { version: before });
    expect(await credit(s)).toEqual(MIXED);
    await s.call('rollback', { version: after });
    expect(await credit(s)).toEqual(changed);
  });

  it('when pasted as the first change after a save', async () => {
    const { s, editor } = await mixed();
    editor.overtype('wheeled ', '');
    editor.save();
    editor.typeAfter('Snow ', 'wheeled ');
    expect((await s.call('authorship')).total).toMatchObject({ human: 5, ai: 6 });
  });

  it('when another program splits the draft into chapter files', async () => {
    const s = await mixedOnDisk();
    mkdirSync(join(s.dir, 'chapters'));
    const parts = s.disk().split(/(?=Gulls|# Two)/);
    parts.forEach((part, at) => s.write(part, `chapters/${at}.md`));
    rmSync(join(s.dir, 'DRAFT.md'));
    expect((await s.call('authorship')).total).toEqual({ words: 22, human: 5, ai: 6, unknown: 11 });
  });

  it('on every peer, who also learns who was behind the change', async () => {
    const peers = await peersOf(2, { 'DRAFT.md': DRAFT });
    const [ann, ben] = peers;
    const behind = [];
    ben.parts.documents.on(({ type, origin, document, changes }) => {
      if (type !== 'text' || origin.kind !== 'peer') return;
      for (const { insertedItems } of changes)
        behind.push(...whoChanged(document.doc, insertedItems, 'inserted'));
    });
    await ann.accept((await ann.propose(ADD)).id);
    (await ben.editor()).typeAfter('night.', ' It lay.');
    await meet(peers);
    for (const peer of peers) expect(await credit(peer)).toEqual({ Assistant: BY_AI, Ben: 'It lay.' });
    expect(behind).toMatchObject([
      { by: { kind: 'agent', name: 'Assistant', reason: 'Tighter', acceptedBy: 'Ann' } },
    ]);
  });
});

describe('new words', () => {
  it('given in place of a suggestion’s are the writer’s, and the rest stay whose they were', async () => {
    const s = await named('Ann', storyFolder({ 'DRAFT.md': DRAFT }));
    const { id } = await s.propose(replace('walked to the old door', 'ran to the crooked green gate'));
    await s.accept(id, { text: 'limped to the crooked door' });
    expect(await credit(s)).toEqual({ Ann: 'limped', Assistant: 'crooked' });
  });

  it('do not include a word in which the writer mends a letter', async () => {
    const { s, editor } = await mixed();
    editor.type(editor.screen.indexOf('Gulls') + 1, 'i', 1);
    expect((await credit(s)).Assistant).toBe(BY_AI.replace('Gulls', 'Gills'));
  });

  it('are of unknown origin when pasted in at length, or saved by another program', async () => {
    const { s, editor } = await mixed();
    editor.typeAfter('night.', ` ${'Words from somewhere else entirely. '.repeat(7)}`);
    editor.save();
    editor.close();
    s.write(`${s.disk()}\nA line from another program.\n`);
    expect((await s.call('authorship')).total).toMatchObject({ human: 5, ai: 6, unknown: 51 });
  });

  it('that a co-writer suggested are theirs, and imported ones are nobody’s', async () => {
    const s = await named('Ann', storyFolder({ 'DRAFT.md': '\n' }));
    const path = join(storyFolder({}), 'book.docx');
    const source = await named('Ann', storyFolder({ 'DRAFT.md': '# One\n\nThe old door.\n' }));
    await source.call('export', { format: 'docx', path });
    await s.call('import', { path });
    await s.parts.review.propose(
      'Ben',
      new Map([['DRAFT.md', [{ reason: 'Mine', edits: [ADD], isByPerson: true }]]]),
    );
    await s.call('accept', { all: true });
    expect(await s.call('authorship')).toMatchObject({
      total: { unknown: 3 },
      authors: [{ kind: 'human', name: 'Ben', words: 6 }],
    });
  });

  it('of the Archivist are not AI', async () => {
    const s = await named(
      'Ann',
      storyFolder({ 'DRAFT.md': 'Then Elena said no. “Wait,” said Elena. He saw Elena.\n' }),
    );
    await s.call('scan');
    await s.call('accept', { all: true });
    const { stretches } = await s.call('whoWrote', { file: 'LORE.md' });
    expect(stretches[2].author).toEqual({ kind: 'rules', name: 'Archivist' });
  });
});

describe('the origin of an accept', () => {
  it('names the run of an agent that applies its own edit, and nobody as accepting it', async () => {
    const s = await agentStory({
      files: { 'agents/editor.md': '---\nmode: auto-apply\nfiles: [DRAFT.md]\n---\n' },
    });
    await s.live();
    const origins = [];
    s.owned.parts.documents.on(
      (event) => event.document?.file === 'DRAFT.md' && event.type === 'text' && origins.push(event.origin),
    );
    s.server.reply({ toolCalls: [proposal('blue', 'grey')] });
    s.server.reply({ text: 'Done.' });
    const run = await s.run();
    expect(origins).toEqual([{ kind: 'agent', name: 'editor', reason: 'Colder', run: run.id }]);
    expect(await credit(s)).toEqual({ editor: 'grey.' });
  });

  it('names each suggestion’s author, reason and run in an Accept All, and who accepted', async () => {
    const s = await named('Ann', storyFolder({ 'DRAFT.md': DRAFT }));
    const propose = (author, run, edit) =>
      s.parts.review.propose(author, new Map([['DRAFT.md', [{ reason: `For ${run}`, run, edits: [edit] }]]]));
    await propose('Editor', 'r1', replace('old', 'red'));
    await propose('Cowriter', 'r2', replace('Snow', 'Hail'));
    const seen = [];
    s.parts.documents.on(
      ({ type, origin, changes }) => type === 'text' && seen.push([origin, changes[0].insert]),
    );
    await s.call('accept', { all: true });
    expect(seen).toEqual([
      [{ kind: 'agent', name: 'Editor', reason: 'For r1', run: 'r1', acceptedBy: 'Ann' }, 're'],
      [{ kind: 'agent', name: 'Cowriter', reason: 'For r2', run: 'r2', acceptedBy: 'Ann' }, 'Hail'],
    ]);
  });
});

it('undo, open suggestions and credit follow a renamed file', async () => {
  const first = await named('Ann', storyFolder({ 'chapters/1.md': DRAFT }));
  const { id } = await first.propose({ ...ADD, file: 'chapters/1.md' });
  await first.accept(id);
  renameSync(join(first.dir, 'chapters/1.md'), join(first.dir, 'chapters/one.md'));
  expect(await credit(first, 'chapters/one.md')).toEqual({ Assistant: BY_AI });
  expect(first.parts.store.keysAfter('reviewed/')).toEqual(['chapters/one.md']);
  const s = await first.reopen();
  await s.call('undo');
  expect(s.disk('chapters/one.md')).toBe(DRAFT);
  expect(await s.open()).toMatchObject([{ id, file: 'chapters/one.md', state: 'pending' }]);
});

it('a person is named by the environment, else by the setting, on one line', () => {
  const nameOf = (env, setting) => Object.assign(new Person(env), { setting }).name;
  expect(nameOf({ LORELOOM_NAME: 'Ann' }, 'Ben')).toBe('Ann');
  expect(nameOf({ LORELOOM_NAME: ' ' }, 'Ben\n\u001bB')).toBe('Ben B');
  expect(nameOf({}, '')).not.toBe('');
});

it('a SpanMap holds what an array would', () => {
  const span = fc.tuple(fc.nat(30), fc.nat(10));
  const property = fc.property(fc.array(span), span, (spans, [from, length]) => {
    const [map, array] = [new SpanMap(), new Array(40).fill(undefined)];
    spans.forEach(([start, size], value) => {
      map.set([1, start, size], value);
      array.fill(value, start, start + size);
    });
    const found = map.get([1, from, length]).flatMap((part) => new Array(part.length).fill(part.value));
    expect(found).toEqual(array.slice(from, from + length));
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});
