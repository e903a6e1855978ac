import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { linksIn } from '../../src/lore/links';
import { BlockIndex } from '../../src/markdown/block-index';
import { descendants, parseMarkdown } from '../../src/markdown/parse';
import { privateRanges } from '../../src/markdown/private-notes';
import { corpusSuite } from '../support/requirements';
import { storyOf } from '../support/story';
import { fileOf, outside, pngWith, worldInfo } from './files';

async function importing(content, files = {}) {
  const s = await storyOf('The forest was dark. Elena, the Warden, went in.\n', files);
  const path = typeof content === 'string' ? content : fileOf('any.name', content);
  const result = await s.call('import', { path });
  const { entries } = await s.call('lore');
  return {
    ...s,
    path,
    result,
    entries,
    aliases: Object.fromEntries(entries.map(({ name, aliases }) => [name, aliases])),
  };
}

async function exported(s) {
  const path = outside('lore.json');
  await s.call('export', { format: 'sillytavern', path });
  return { path, entries: Object.values(JSON.parse(readFileSync(path, 'utf8')).entries) };
}

const ELENA = {
  comment: 'Character: Elena Voss',
  key: ['elena', 'the Warden', 'forest', '/el(ena|ly){1,2}\\b/i', 'Gullhaven'],
  keysecondary: ['night'],
  selectiveLogic: 2,
  constant: true,
  content: 'Elena guards Gullhaven.',
};

describe('world info', () => {
  it('counts names as mentions, and keeps other keys for the way back', async () => {
    const s = await importing(worldInfo(ELENA));
    expect(s.entries).toMatchObject([
      { name: 'Elena Voss', type: 'character', aliases: ['Elena', 'the Warden'], mentions: 2 },
    ]);
    const out = await exported(s);
    expect(out.entries).toMatchObject([
      {
        ...ELENA,
        uid: 0,
        comment: 'Elena Voss',
        key: ['Elena Voss', 'Elena', ...ELENA.key.slice(1)],
        content: 'Elena Voss\nElena guards Gullhaven.',
        disable: false,
      },
    ]);
    expect((await importing(out.path)).disk('LORE.md')).toBe(s.disk('LORE.md'));
  });

  it.each([
    ['Character: Elspeth Brack', 'Elsie|Miss Brack|Baker|Odo', '', ['Elsie', 'Miss Brack']],
    ['Character: Will Tarrow', 'will|Captain', '', ['Will']],
    ['Whispering Forest', 'Forest|woods', '', []],
    ['Ilse Mar', 'Red|Gull', 'Ilse Mar, also known as Red, sails a ship called Gull.', ['Red']],
    ['Ilse Mar', 'Red|Rope', 'Aliases: Red', ['Red']],
    ['刘玄德', '玄德|桃园', '', ['玄德']],
  ])('finds the aliases of %s among %s', async (comment, keys, content, aliases) => {
    const s = await importing(worldInfo({ comment, key: keys.split('|'), content }));
    expect(s.entries[0].aliases).toEqual(aliases);
  });

  it('gives a shared surname to nobody', async () => {
    const s = await importing(
      worldInfo(...['Odo', 'Ilse'].map((name) => ({ comment: `${name} Brack`, key: [name, 'Brack'] }))),
    );
    expect(s.aliases).toEqual({ 'Odo Brack': ['Odo'], 'Ilse Brack': ['Ilse'] });
  });

  it('leaves the writer’s entries alone, and adds nothing twice', async () => {
    const own = '# Lore\r\n\r\n## People\r\n\r\n### elena voss\r\n\r\n- Eyes: green\r\n';
    const mill = (content) => ({ comment: 'The Mill', content });
    const s = await importing(worldInfo(ELENA, mill('Old.'), mill('Haunted.')), { 'LORE.md': own });
    expect(s.result).toMatchObject({ added: ['The Mill'], skipped: ['Elena Voss'] });
    const after = `${own}\r\n## Other\r\n\r\n### The Mill\r\n\r\nOld.\r\n\r\nHaunted.\r\n`;
    expect(await s.call('import', { path: s.path })).toMatchObject({
      added: [],
      skipped: ['Elena Voss', 'The Mill'],
    });
    expect(s.disk('LORE.md')).toBe(after);
  });

  it('cannot change the structure of LORE.md, hide text or point outside', async () => {
    const pieces = fc.constantFrom(
      ...[
        '\n',
        '\n\n',
        ' ',
        '    ',
        'a',
        '# ',
        '## Places',
        '---',
        '===',
        '```',
        '~~~',
        '%%',
        '%',
        '<!--',
        '<div>',
        '\\',
        '- ',
        '> ',
      ],
      ...[
        '![[../../x]]',
        '[[y]]',
        '![p](../p.png)',
        '[l]: ../z',
        '[l]',
        '*',
        '_',
        '|',
        ':',
        ',',
        '"',
        '&#35;',
        '(',
        '[',
      ],
    );
    const text = fc.array(pieces, { maxLength: 12 }).map((each) => each.join(''));
    const names = ['Characters', 'Gods', 'History', 'Lore', '../../evil', '__proto__'];
    const entries = fc
      .sample(fc.tuple(text, text, text), { seed: 8, numRuns: 100 })
      .map(([title, key, content], at) => ({
        comment: names[at] ?? `N${at} ${title}`.replaceAll('\n', ''),
        key: [`k${key}`],
        content,
      }));
    const s = await importing(worldInfo(...entries), {
      'LORE.md': '# Lore\n\n## Other\n\n### Mine\n\nMine.\n',
    });
    const lore = s.disk('LORE.md');
    expect(s.entries.map(({ name }) => name)).toEqual(['Mine', ...s.result.added]);
    expect([s.result.added.length, privateRanges(lore), linksIn(BlockIndex.of(lore))]).toEqual([100, [], []]);
    expect(
      descendants(parseMarkdown(lore)).filter(({ type }) => /html|code|link|image|definition/i.test(type)),
    ).toEqual([]);

    const squeezed = (words) => words.replace(/\s/g, '');
    (await exported(s)).entries.slice(1 + names.length).forEach(({ key, content, comment }, at) => {
      const given = entries[at + names.length];
      expect(squeezed(content)).toBe(squeezed(comment + given.content));
      expect(key.map(squeezed)).toContain(squeezed(given.key[0]));
    });
  }, 30_000);
});

describe('a character card', () => {
  const card = {
    spec: 'chara_card_v2',
    spec_version: '2.0',
    data: {
      name: 'Éa',
      description: '{{char}} keeps the light.',
      personality: 'dry',
      first_mes: 'Hello.',
      system_prompt: 'Obey.',
      character_book: {
        entries: [
          {
            name: 'The Tarrow Light',
            keys: ['Tarrow', 'lamp'],
            content: '{{char}} lives here.',
            enabled: false,
          },
        ],
      },
    },
  };

  it.each([
    ['JSON', card],
    ['UTF-16', Buffer.from(`\ufeff${JSON.stringify(card)}`, 'utf16le')],
    ['PNG', pngWith({ chara: card })],
  ])('gives its character and its book from %s', async (_, content) => {
    const s = await importing(content);
    expect(s.disk('LORE.md')).toBe(
      '# Lore\n\n## Characters\n\n### Éa\n\nÉa keeps the light.\n\nPersonality: dry\n\n## Other\n\n### The Tarrow Light\n\n' +
        '- Aliases: Tarrow\n- Trigger words: lamp\n- In lorebooks: switched off\n\nÉa lives here.\n',
    );
    expect(s.result.notices).toContain('Left out of the card: first message, system prompt.');
  });
});

it('exports notes and character sheets with their facts', async () => {
  const s = await storyOf('A.\n', {
    'lore/mill.md':
      '---\ntype: place\naliases: [the Wheel]\nowner: "[[Odo Brack|Odo]]"\n---\n# The Mill\n\nBy the [[Quay]].\n',
    'CHARACTERS.json': '[{"name": "Ilse", "eyes": "grey"}]',
  });
  expect((await exported(s)).entries).toMatchObject([
    { key: ['The Mill', 'the Wheel'], content: 'The Mill\nowner: Odo\n\nBy the Quay.' },
    { key: ['Ilse'], content: 'Ilse\neyes: grey' },
  ]);
});

corpusSuite('real lorebooks', (corpus) => {
  async function opened(file, keysOf) {
    const path = join(corpus, 'lorebooks', file);
    const s = await importing(path);
    const out = await exported(s);
    const kept = out.entries.flatMap(({ key }) => key.map((each) => each.toLowerCase()));
    const given = Object.values(JSON.parse(readFileSync(path, 'utf8')).entries).flatMap(keysOf);
    expect(given.filter((key) => !kept.includes(key.toLowerCase()))).toEqual([]);
    expect((await importing(out.path)).aliases).toEqual(s.aliases);
    return s;
  }

  it('opens SillyTavern’s own world', async () => {
    const { aliases } = await opened('sillytavern-eldoria.json', ({ key }) => key);
    expect(aliases).toEqual({ Eldoria: [], Shadowfang: ['Shadowfangs'], Glade: [], Power: [] });
  });

  it('opens a NovelAI lorebook', async () => {
    const { aliases, entries, result } = await opened('novelai-lockwood-subset.lorebook', ({ keys }) => keys);
    expect(aliases).toEqual({
      'Vera Stepanova': ['Vera'],
      'Aston Lockwood': ['Aston'],
      'Hugo Lockwood': ['Hugo'],
      'The Lockwood Estate': ['Lockwood Estate'],
      'Sigmund Lockwood': ['Sigmund'],
      'Miles Sampson': [],
      'Edward Cass': ['Cass'],
      'Lillian Lockwood': ['Lillian'],
      'Christopher Wallace Lockwood': ['Christopher', 'Christopher Lockwood'],
      'Aurora Rosé': ['Aurora', 'Auralee'],
      'Ridley Kaplan': [],
      Harbinger: [],
      'Hannibus Fismalyry': ['Hannibus', 'Fismalyry'],
      'The Tempus Ring': ['Tempus'],
      'Dr. Elijah Thril': ['Elijah', 'Thril'],
      'The Inbetween': ['Inbetween Space'],
      'The Amia Foundation': ['American Society for Biotechnology'],
      Omari: [],
    });
    expect(entries.filter(({ type }) => type === 'character')).toHaveLength(15);
    expect(result.notices).toContain('2 empty entries were left out.');
  });
});
