import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { excerptsOf } from '../../src/knowledge/search/excerpt';
import { testOf } from '../../src/knowledge/search/filter';
import { parseQuery, termsOf } from '../../src/knowledge/search/terms';
import { storyFolder } from '../support/folders';
import { replace, storyOf } from '../support/story';

const DRAFT = `# Prologue

Fog lay on the river.

# Chapter 1

Elena crossed the salt
marsh at dawn. %%She poisons the abbot.%% The café was shut.

# Chapter 2 <!-- the betrayal -->

Salt stung her eyes. The marsh was far behind, and two sailors drowned.

# Chapter 3

Corvin lit the beacon.
`;

const LORE = `# Lore

## Characters

### Elena

- Eyes: green
- Status: exiled (from: Chapter 3)

### Corvin

A smuggler.

## Places

### The Marsh

Reeds and salt. #wetland
`;

const where = (field, op, value) => ({ field, op, value });

async function searchable(draft = DRAFT, files = {}) {
  const s = await storyOf(draft, { 'LORE.md': LORE, ...files });
  const hits = async (query, more = {}) => (await s.call('search', { query, ...more })).hits;
  return {
    ...s,
    hits,
    titles: async (query, more = {}) => (await hits(query, more)).map(({ title }) => title),
  };
}

describe('searching by words', () => {
  it('gives the passage, its place and the sentence that matches', async () => {
    const s = await searchable();
    expect(await s.hits('CAFE')).toEqual([
      {
        file: 'DRAFT.md',
        kind: 'draft',
        title: 'Chapter 1',
        line: 5,
        text: '# Chapter 1\n\nElena crossed the salt\nmarsh at dawn. The café was shut.',
        match: { text: 'The café was shut.', line: 8 },
        metadata: { kind: 'draft', file: 'DRAFT.md', format: 'markdown', title: 'Chapter 1', chapter: 1 },
        score: expect.any(Number),
      },
    ]);
  });

  it('ranks rare words and names of entries first, and ignores small words', async () => {
    const s = await searchable();
    expect((await s.titles('salt beacon'))[0]).toBe('Chapter 3');
    expect(await s.titles('Corvin')).toEqual(['Corvin', 'Chapter 3']);
    expect(await s.titles('where is the dragon')).toEqual([]);
    expect(await s.titles('salt', { limit: 2 })).toHaveLength(2);
  });

  it('finds other forms of a word, an unfinished word, and a phrase across a line end', async () => {
    const s = await searchable();
    for (const query of ['drown', 'drowning', 'sailor', 'sailo'])
      expect(await s.titles(query)).toEqual(['Chapter 2']);
    for (const query of ['"salt marsh"', '“Salt Marsh” eyes'])
      expect(await s.titles(query)).toEqual(['Chapter 1']);
    for (const query of ['"marsh salt"', '', '?!', '""', '__proto__ constructor'])
      expect(await s.titles(query)).toEqual([]);
  });

  it.each([
    ['曹操', '却说曹\n操引兵追赶。', '操场上有曹家的人。'],
    ['剑', '他拔剑而起。', '他起身。'],
    ['灯台', '彼女は灯台へ走った。', '台所の灯が消えた。'],
    ['ガラス', 'ｶﾞﾗｽの靴。', 'カラオケの店。'],
    ['등대', '그녀는 등대를 보았다.', '대문 앞의 등불.'],
    ['ทะเล', 'เขาไปทะเลเมื่อวาน', 'เขาไปตลาด'],
    ['strasse', 'Die Straße war leer.', 'Die Gasse.'],
    ['елка', 'Ёлка горела.', 'Белка.'],
    ['मित्र', 'वह मेरा मित्र है।', 'वह मात्र है।'],
  ])('finds %s', async (query, wanted, other) => {
    const s = await searchable(`# A\n\n${other}\n\n# B\n\n${wanted}\n`);
    expect(await s.titles(query)).toEqual(['B']);
  });

  it('follows edits, and typing that is not saved', async () => {
    const s = await searchable(DRAFT, { 'notes/idea.md': 'A comet.\n' });
    expect(await s.titles('beacon comet')).toHaveLength(2);
    await s.edit(replace('beacon', 'lantern'));
    (await s.editor('notes/idea.md')).type(2, 'meteor', 5);
    expect(await s.titles('beacon comet')).toEqual([]);
    expect((await s.titles('lantern meteor')).sort()).toEqual(['Chapter 3', 'idea']);
  });

  it('neither matches nor shows a private note', async () => {
    const s = await searchable(DRAFT, {
      'notes/a.md': '---\nmood: calm %%abbot%%\n---\n# Plan %%abbot%%\n\nSalt.\n\n%%\n#abbot\n\nabbot\n%%\n',
      'research/b.txt': 'Salt <!-- abbot --> pans.',
      'research/c.html': '<title>Salt %%abbot%%</title><p>Salt<!-- abbot --> %%abbot%%</p>',
      'CHARACTERS.json': '[{"name": "Mara", "trade": "salt %%abbot%%"}]',
    });
    expect(await s.titles('abbot poisons betrayal')).toEqual([]);
    const everything = [
      await s.hits('', { filter: { and: [] }, limit: 99 }),
      await s.call('searchFields'),
      await s.call('sources'),
    ];
    expect(new Set(everything[0].map(({ file }) => file)).size).toBe(6);
    expect(JSON.stringify(everything)).not.toMatch(/abbot|betrayal|\ufffc/);
  });

  it('withholds what comes after a chapter', async () => {
    const s = await searchable(DRAFT, { 'notes/plan.md': '- Buy ink\n- Chapter 3: the mutiny\n' });
    const query = 'exiled beacon smuggler mutiny';
    expect(await s.titles(query, { asOf: 'Chapter 3' })).toHaveLength(4);
    expect(await s.titles(query, { asOf: 'Chapter 2' })).toEqual([]);
    const earlier = JSON.stringify(await s.hits('', { filter: { and: [] }, asOf: '2', limit: 99 }));
    expect(earlier).toMatch(/Eyes: green.*Buy ink/);
    expect(earlier).not.toMatch(/exiled|Corvin|Chapter 3|mutiny/);
    expect(await s.titles(query)).toHaveLength(4);
    await expect(s.hits('salt', { asOf: 'Chapter 9' })).rejects.toThrow(
      'The draft has no chapter "Chapter 9"',
    );
  });

  it('reads no link that leads out of the folder, to a hidden file or to the draft', async () => {
    const outside = storyFolder({ 'secret.md': 'Outsider.\n' });
    const s = await searchable(DRAFT, {
      'research/a.txt': 'Plain.',
      'lore/b.md': 'Plain.',
      '.git/config': 'Outsider',
    });
    symlinkSync(join(outside, 'secret.md'), join(s.dir, 'research/file.md'));
    symlinkSync(join(outside, 'secret.md'), join(s.dir, 'lore/file.md'));
    symlinkSync(outside, join(s.dir, 'research/folder'));
    symlinkSync('../.git/config', join(s.dir, 'research/git.txt'));
    symlinkSync('../DRAFT.md', join(s.dir, 'research/later.md'));
    symlinkSync('.', join(s.dir, 'research/loop'));
    expect(await s.titles('outsider beacon', { asOf: '1' })).toEqual([]);
    const { sources } = await s.call('sources');
    expect(sources.filter(({ state }) => state === 'unreadable')).toHaveLength(4);
    expect(sources[1].notice).toMatch('research/file.md is a link to something outside the story folder');
  });

  it('cuts any text into passages that lose no word and are never long', () => {
    const piece = fc.constantFrom(
      'word ',
      'End. ',
      '\n',
      '\n\n',
      '# H\n',
      '\n---\n',
      '𠮷'.repeat(301),
      'x'.repeat(499),
    );
    const letters = (text) => text.replace(/[^\p{L}]/gu, '');
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 60, size: 'max' }), (pieces) => {
        const masked = pieces.join('');
        const texts = [...excerptsOf({ masked, heading: '' })].map(({ text }) => text);
        expect(letters(texts.join(''))).toBe(letters(masked));
        expect(texts.filter((text) => text.length > 1600 || !text.isWellFormed())).toEqual([]);
      }),
      { seed: 7 },
    );
  });
});

describe('filters', () => {
  const metadata = { chapter: 10, pov: 'Éléna', tags: ['sea', 'war'], date: '2024-03-09T10:00', done: true };

  it.each([
    [where('chapter', 'eq', '10'), where('chapter', 'eq', 1)],
    [where('POV', 'eq', 'elena'), where('pov', 'ne', 'elena')],
    [where('era', 'ne', 1), where('era', 'eq', 1)],
    [where('chapter', 'gt', 9), where('chapter', 'gt', 10)],
    [where('chapter', 'gte', 10), where('chapter', 'gte', 'ten')],
    [where('chapter', 'lt', '11'), where('chapter', 'lt', 10)],
    [where('date', 'lte', '2024-03-09'), where('date', 'lte', '2024-02')],
    [where('date', 'eq', 2024), where('date', 'gt', '2024')],
    [where('tags', 'in', ['war', 'x']), where('tags', 'in', [])],
    [where('tags', 'not in', ['x']), where('tags', 'not in', ['sea'])],
    [where('pov', 'like', 'el_n%'), where('pov', 'like', 'len')],
    [where('pov', 'like', '%n%a'), where('pov', 'like', '.*')],
    [where('chapter', 'between', [2, 10]), where('chapter', 'between', [11, 20])],
    [where('done', 'eq', true), where('constructor', 'like', '%')],
    [
      { and: [where('done', 'eq', 'true'), { or: [where('chapter', 'eq', 1), where('tags', 'eq', 'sea')] }] },
      { or: [{ and: [where('done', 'eq', true), where('chapter', 'eq', 1)] }, { or: [] }] },
    ],
  ])('passes %j and not %j', (passing, failing) => {
    expect([testOf(passing)(metadata), testOf(failing)(metadata)]).toEqual([true, false]);
  });

  it('reads like as a regular expression would, and cannot be made to hang', () => {
    const text = (letters) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 7 });
    fc.assert(
      fc.property(text('ab%_'), text('ab%'), (pattern, value) => {
        const expected = new RegExp(`^${pattern.replaceAll('%', '.*').replaceAll('_', '.')}$`).test(value);
        expect(testOf(where('a', 'like', pattern))({ a: value })).toBe(expected);
      }),
      { seed: 7, numRuns: 500 },
    );
    expect(['5%', '55'].map((a) => testOf(where('a', 'like', '5\\%'))({ a }))).toEqual([true, false]);
    expect(testOf(where('a', 'like', `${'%a'.repeat(99)}b`))({ a: 'a'.repeat(300) })).toBe(false);
  });

  it('tests chapters by their own numbers, types, tags, dates and front matter', async () => {
    const s = await searchable(DRAFT, {
      'notes/2024-03-09.md': 'Salt. #errand\n',
      'research/pans.md': '---\nEra: 1850\nkind: draft\ntags: [trade, "#sea"]\n---\n# Pans\n\nSalt.\n',
    });
    const passing = (...condition) => s.titles('', { filter: where(...condition) });
    expect(await passing('chapter', 'lte', 1)).toEqual(['Prologue', 'Chapter 1']);
    expect(await passing('type', 'eq', 'character')).toEqual(['Elena', 'Corvin']);
    expect(await passing('tags', 'in', ['wetland', 'errand', 'sea'])).toEqual([
      'The Marsh',
      '2024-03-09',
      'Pans',
    ]);
    expect(await passing('date', 'between', ['2024-03-01', '2024-03-31'])).toEqual(['2024-03-09']);
    expect(
      await s.titles('salt', {
        filter: { and: [where('era', 'lt', 1900), where('kind', 'eq', 'research')] },
      }),
    ).toEqual(['Pans']);
    expect((await s.call('searchFields')).fields).toContainEqual({
      name: 'chapter',
      values: [0, 1, 2, 3],
      count: 4,
      range: [0, 3],
    });
  });

  it('says what is wrong with a filter, and what exists', async () => {
    const s = await searchable(DRAFT, { 'notes/a.md': '---\nmood: calm\n---\nSalt.' });
    const deep = Array.from({ length: 5000 }).reduce((inner) => ({ and: [inner] }), { or: [] });
    for (const [filter, message] of [
      [where('moood', 'eq', 1), /field "moood".*kind, file.*mood\./],
      [where('kind', 'equals', 1), 'eq, ne, gt, gte, lt, lte, like, in, not in, between'],
      [where('kind', 'in', 'lore'), '"in" takes a list'],
      [where('kind', 'eq', ['lore']), '"eq" takes one value'],
      [{ or: [where('chapter', 'between', [1])] }, '"between" takes two values'],
      [{ kind: 'lore' }, 'A filter is {"field"'],
      [deep, 'nested at most 16 deep'],
    ]) {
      await expect(s.hits('salt', { filter })).rejects.toThrow(message);
    }
  });
});

describe('words and values as a writer types them', () => {
  const finds = (query, text) => {
    const { terms, forms } = parseQuery(query);
    return termsOf(text).some((term) => [...terms, ...forms].includes(term));
  };

  it.each(
    (
      'lighthouse:light-house cooperate:co‑operate unbelievable:un*believ*able Kaldor:Kal’dor 1000:1,000 USA:U.S.A. ' +
      'open:opened admit:admitted travel:travelled agree:agreeing knife:knives wolf:wolves woman:women die:dying hero:heroes'
    )
      .split(' ')
      .map((pair) => pair.split(':')),
  )('finds %s and %s by each other', (one, other) => {
    expect([finds(one, other), finds(other, one)]).toEqual([true, true]);
  });

  it('keeps other words apart', () => {
    expect([finds('well', 'we’ll'), finds('hop', 'hoped'), finds('1850', '18-50')]).toEqual([
      false,
      false,
      false,
    ]);
  });

  it.each([
    ['tags', 'eq', '#sea', ['sea'], true],
    ['tags', 'not in', ['#sea'], ['sea'], false],
    ['date', 'between', ['2024-3-1', '2024-3-31'], '2024-03-05', true],
    ['date', 'lt', '2024-10', '2024/9/5', true],
    ['date', 'gt', '2030-01', '5 March 2024', false],
    ['date', 'lt', 'March 2020', '2024-03-05', false],
  ])('%s %s %j of %j is %s', (field, op, value, own, passes) => {
    expect(testOf(where(field, op, value))({ [field]: own })).toBe(passes);
  });
});
