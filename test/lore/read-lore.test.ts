import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Entry } from '../../src/lore/entry';
import { readLore } from '../../src/lore/read-lore';
import { corpusSuite } from '../support/requirements';
import { entriesOf, source } from './story';

const facts = (entries: Entry[]) =>
  entries.map(({ name, type, aliases, fields }) => ({ name, type, aliases, fields }));
const typed = (entries: Entry[]) => entries.map(({ name, type }) => `${name}: ${type}`);
const note = (file: string, text: string) => readLore({ notes: [source(file, text)] });
const sheets = (text: string) => readLore({ notes: [], sheets: { file: 'CHARACTERS.json', text } });

describe('the same facts in any form', () => {
  it.each([
    [
      'a list',
      entriesOf('# Lore\n\n## Characters\n\n### Anna Grey\n\n- Aliases: Anna, the Fox\n- Eyes: green'),
    ],
    [
      'bold keys',
      entriesOf('# Cast\n\n## Anna Grey\n\n**AKA:** Anna; "the Fox"\n**Eyes:** green %%or blue%%'),
    ],
    [
      'a table',
      entriesOf(
        '## People\n\n### Anna Grey\n\n| Field | Value |\n|-|-|\n| Aliases | Anna, the Fox |\n| Eyes | green |',
      ),
    ],
    [
      'a sub-heading',
      entriesOf('## People\n\n### Anna Grey\n\nAliases:: Anna, the Fox\n\n#### Appearance\n\n- Eyes: green'),
    ],
    ['a type field', entriesOf('## Anna Grey\n\n- Type: character\n- Aliases: Anna, the Fox\n- Eyes: green')],
    [
      'front matter',
      note(
        'lore/x.md',
        '---\nname: Anna Grey\ntype: character\naliases: [Anna, the Fox]\nEyes: green\n---\n',
      ),
    ],
    [
      'a folder and a title',
      note('lore/people/x.md', '# Anna Grey\n\n- Aliases: Anna, the Fox\n- Eyes: green'),
    ],
    [
      'a tag and a file name',
      note('lore/anna-grey.md', '---\ntags: ["#npc"]\naliases: Anna, the Fox\n---\n\nEyes:: green'),
    ],
    [
      'a sheet',
      sheets(
        '// cast\n[{"name": "Anna Grey", "aliases": ["Anna", "the Fox"], "Eyes": "green <!-- blue -->", "%%heir%%": "yes",}]',
      ),
    ],
  ])('%s', (_, entries) => {
    expect(facts(entries)).toEqual([
      { name: 'Anna Grey', type: 'character', aliases: ['Anna', 'the Fox'], fields: { Eyes: 'green' } },
    ]);
  });
});

describe('LORE.md', () => {
  it.each([
    [
      "writers' group names",
      '## 🗺️ Key Locations\n### Ash\n## Organisations\n### Elm\n## Magic\n### Oak',
      ['Ash: place', 'Elm: faction', 'Oak: concept'],
    ],
    ['empty groups', '# Lore\n## Characters\n## Places\nNone yet.', []],
    [
      'no groups',
      '# My Novel\n## Ash\nTall.\n### Appearance\n## Elm\n### Family',
      ['Ash: other', 'Elm: other'],
    ],
    ['one level', '## Characters\n## Ash\n## Places\n## Elm', ['Ash: character', 'Elm: place']],
    [
      'groups in groups',
      '## Characters\n### Minor characters\n#### Ash\n### Elm',
      ['Ash: character', 'Elm: character'],
    ],
    [
      'groups by book',
      '# Book One\n## People\n### Ash\n# Book Two\n## Places\n### Elm',
      ['Ash: character', 'Elm: place'],
    ],
    ['an unknown group', '## People\n### Ash\n## Beasts\n### Elm', ['Ash: character', 'Elm: other']],
    ['an entry named like a group', '## Factions\n### The Guild\nOld.', ['The Guild: faction']],
    ['private headings', '## People\n### Ash %%the heir%%\n\n%%\n\n### Elm\n\n%%', ['Ash: character']],
  ])('reads %s', (_, lore, expected) => {
    expect(typed(entriesOf(lore))).toEqual(expected);
  });
});

it('merges by name, and LORE.md has the last word', () => {
  const entries = readLore({
    bible: source('LORE.md', '## Anna\n\n- Eyes: green'),
    notes: [source('lore/anna.md', '---\neyes: blue\nCode: 007\nHome: [[Ash]]\n---\n')],
    sheets: { file: 'CHARACTERS.json', text: '[{"name": "ANNA", "aliases": ["Nan"], "age": 30}]' },
  });
  expect(entries).toMatchObject([{ name: 'Anna', type: 'character', aliases: ['Nan'], file: 'LORE.md' }]);
  expect(entries[0]?.fields).toEqual({ Eyes: 'green', Code: '007', Home: '[[Ash]]', age: '30' });
});

it('treats __proto__ and constructor as ordinary keys', () => {
  const [entry] = sheets('[{"name": "Anna", "__proto__": {"x": 1}, "constructor": "yes"}]');
  expect(Object.entries(entry?.fields ?? {})).toEqual([
    ['__proto__', 'x: 1'],
    ['constructor', 'yes'],
  ]);
  expect(Object.getPrototypeOf(entry?.fields)).toBe(Object.prototype);
});

it.each([
  ['[\n{"name": "Anna"\n"age": 3}]', 'CHARACTERS.json, line 3: this is not valid JSON (comma expected)'],
  ['[\n{"age": 3}]', 'CHARACTERS.json, line 2: this character has no name'],
  ['{}', 'CHARACTERS.json, line 1: the file must be a list'],
])('names the line of a broken sheet: %j', (text, message) => {
  expect(() => sheets(text)).toThrow(
    expect.objectContaining({ code: 'invalid', message: expect.stringContaining(message) }),
  );
});

corpusSuite('real worldbuilding notes', (corpusDir) => {
  it('open with their names, types and aliases', () => {
    const dir = join(corpusDir, 'notes');
    const files = readdirSync(dir, { recursive: true, encoding: 'utf8' }).filter((file) =>
      file.endsWith('.md'),
    );
    const entries = readLore({
      notes: files.map((file) =>
        source(
          `lore/${file.replaceAll('\\', '/')}`,
          readFileSync(join(dir, file), 'utf8').replace(/\r\n/g, '\n'),
        ),
      ),
    });
    expect(entries).toHaveLength(files.length);
    expect(typed(entries)).toEqual(
      expect.arrayContaining([
        'Captain Howling Banjo: character',
        'Hogpog: character',
        'The Reachguard Elders: faction',
        'Westport: place',
        'Kingdom of Kanda: place',
        'Southern Islands: place',
        'Age of Gilded Chains (GC): event',
        "Xar'Kairos: other",
        'Jahob the Second: other',
      ]),
    );
    expect(
      Object.fromEntries(
        entries.flatMap(({ name, aliases }) => (aliases.length > 0 ? [[name, aliases]] : [])),
      ),
    ).toEqual({
      'Age of Gilded Chains (GC)': ['Age of Gilded Chains', 'Gilded Chains Era', 'GC Era', 'Age of Empire'],
      'Bria Sarn': ['Captain Bria Sarn', 'Spinewatcher'],
      'The Dark One': [
        'The Unraveler',
        'That Which Devours Time',
        'The Devouring Silence',
        'The Void Between',
      ],
      'The Midnight Covenant': ['Midnight Covenant', 'The Veiled Hand'],
      'Vaust Hadrinel': ['Dornal Syle'],
    });
  });
});
