import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { privateRanges } from '../../../src/markdown/private-notes';
import { failure, loreOf, SHEETS } from './lore';

const NOTE = 'lore/Elena.md';
const section = (body) => [
  'LORE.md',
  `# Lore\n\n## Characters\n\n### Elena\n\n${body}\n\n### Odo\n\n- Eyes: green\n`,
];
const listed = (body) => ['LORE.md', `## Characters\n\n${body}\n`];
const matter = (yaml) => [NOTE, `---\n${yaml}\n---\n\nSenses magic.\n`];
const sheet = (json) => [
  SHEETS,
  `[\n\t// The cast\n\t{"name": "Elena", ${json}},\n\t{"name": "Odo", "eyes": "green"},\n]\n`,
];

/** `‹old¦new›` marks all that may change. */
const sides = (text) => [text.replace(/‹([^]*?)¦[^]*?›/g, '$1'), text.replace(/‹[^]*?¦([^]*?)›/g, '$1')];

function check([file, marked], key, value, expected?) {
  const [before, after] = sides(marked);
  const changed = loreOf({ [file]: before }).set('Elena', key, value, expected);
  expect(changed.files[file]).toBe(after);
  return changed.entry('Elena');
}

const EYES = {
  bullet: section('- Eyes: ‹green¦grey›\n- Hair: green'),
  bold: section('**Eyes:**  ‹green¦grey›  \n**Hair:** red'),
  dataview: section('Eyes:: ‹green¦grey›'),
  'a shared line': section('**Hair:** green | **Eyes:** ‹green¦grey› | **Age:** 3'),
  'a two-column table': section('| Field | Value |\n| --- | --- |\n| **Eyes** | ‹green¦grey›   |'),
  'a callout': section('> [!info]\n> **Eyes:** ‹green¦grey›'),
  'a sub-heading': section('- Age: 30\n\n#### Appearance\n\n* eyes: ‹green¦grey›'),
  'a note beside it': section('- Eyes: %%a%% ‹green¦grey› <!-- b -->'),
  'an empty field': section('- Eyes:‹¦ grey›\n- Hair: red'),
  'a bullet entry': listed(
    '- **Elena**: my heroine\n  - Eyes: ‹green¦grey›\n- **Odo**: a cook\n  - Eyes: green',
  ),
  'a row': listed('| Name | Age | Eyes |\n|--|--|--|\n| Odo | 3 | green |\n| Elena | 30 | ‹green¦grey› |'),
  'an empty cell': listed('| Name | Eyes | Age |\n|--|--|--|\n| Elena | ‹¦grey ›| 30 |'),
  'a note’s body': [NOTE, '---\ntags: [npc]\n---\n# Elena\n\nEyes:: ‹green¦grey›\n'],
  'front matter': matter('# Looks\neyes:   ‹green¦grey› # as a cat\nage: 007'),
  'quoted front matter': matter("eyes: '‹green¦grey›'"),
  'front matter with a note': matter('eyes: ‹green¦grey› %%or not%%\nage: 3'),
  'a block of front matter': matter('eyes: >\n  ‹green¦grey›\nage: 3'),
  'a sheet': sheet('"eyes" :  "‹green¦grey›" /* cat */, "age": 1.50'),
  'a sheet with a note': sheet('"eyes": "‹green¦grey› %%or not%%"'),
};

describe('correcting a field', () => {
  it.each(Object.keys(EYES))('changes only the value in %s', (form) => {
    const { fields } = check(EYES[form], 'Eyes', 'grey');
    expect(fields.Eyes ?? fields.eyes).toBe('grey');
  });

  it.each([
    [section('- Home: a ‹small¦large› house\n  by %%check%% the sea'), 'Home', 'a large house by the sea'],
    [section('- Eyes: ‹dark¦blue› %%why%%‹ green¦›'), 'Eyes', 'blue'],
    [
      section('- Allies:\n  - Odo %%spy%%\n‹  - Mara\n¦›  - Tam‹¦\n  - Io›\n- Age: 3'),
      'Allies',
      'Odo, Tam, Io',
    ],
    [section('- Allies:\n  - Odo‹\n  - Mara¦› %%spy%%\n  - Tam'), 'Allies', 'Odo, Tam'],
    [
      matter('allies:\n  - "Voss, Mara" # sister\n  - ‹Odo¦Tam›‹¦\n  - "Io"›'),
      'allies',
      'Voss, Mara, Tam, Io',
    ],
    [matter('allies: [‹Odo, ¦›Mara‹¦, "a: b"›]'), 'allies', 'Mara, a: b'],
    [matter('age: ‹30¦31›'), 'age', '31'],
    [matter('mood: ‹calm¦"no"›'), 'mood', 'no'],
    [matter('home: [[‹Keep¦Saltmarsh›]]'), 'home', '[[Saltmarsh]]'],
    [matter('motto: ‹calm¦"wait: #1"›'), 'motto', 'wait: #1'],
    [sheet('"age": ‹30¦31›'), 'age', '31'],
    [sheet('"age": ‹30¦"about 30"›'), 'age', 'about 30'],
    [sheet('"alive": ‹true¦false›'), 'alive', 'false'],
    [sheet('"years": [1‹, 2¦›, 3‹¦, 4›]'), 'years', '1, 3, 4'],
    [sheet('"allies": [\n  "Odo"‹¦,› // cook‹¦\n  "Io"›\n]'), 'allies', 'Odo, Io'],
    [sheet('"allies": [\n  "Odo"‹,\n  "Io"¦›\n]'), 'allies', 'Odo'],
    [sheet('"looks": {"eyes": "‹green¦grey›", "feet": 6}'), 'looks', 'eyes: grey; feet: 6'],
    [sheet('"past": "One.\\n\\n‹Two¦Three›."'), 'past', 'One. Three.'],
  ])('keeps lists, types, wrapping and notes: %j', (file, key, value) => {
    expect(check(file, key, value).fields[key]).toBe(value);
  });

  it.each([
    ['‹dead¦missing› (from: Chapter 9)', 'missing', undefined],
    ['‹dead¦missing› (from: Chapter 9)', 'missing', 'dead (from: Chapter 9)'],
    ['dead (from: Chapter ‹9¦10›)', 'dead (from: Chapter 10)', undefined],
    ['dead‹ (from: Chapter 9)¦›', 'dead', 'dead (from: Chapter 9)'],
    ['alive; ‹dead¦missing› (from: Chapter 9)', 'missing', undefined],
    ['‹alive¦ill›; dead (from: Chapter 9)', 'ill', 'alive'],
  ])(
    'minds the dates in %s',
    (marked, value, was) => void check(section(`- Status: ${marked}`), 'Status', value, { was }),
  );

  it('changes the file whose value counts, or the one that is named', () => {
    const lore = loreOf({
      'LORE.md': '## Characters\n\n### Elena\n\n- Eyes: green\n- Status: alive\n',
      [NOTE]: '---\neyes: blue\nstatus: "dead (from: Chapter 9)"\n---\n',
      [SHEETS]: '[{"name": "Elena", "age": 30}]',
    });
    const changed = (next) => Object.keys(lore.files).filter((file) => next.files[file] !== lore.files[file]);
    expect(changed(lore.set('Elena', 'eyes', 'grey'))).toEqual(['LORE.md']);
    expect(changed(lore.set('Elena', 'Age', '31'))).toEqual([SHEETS]);
    expect(changed(lore.set('Elena', 'Eyes', 'grey', { file: NOTE, was: 'blue' }))).toEqual([NOTE]);
    expect(() => lore.set('Elena', 'Eyes', 'grey', { was: 'blue' })).toThrow(
      failure('stale', /now reads “green” in LORE.md/),
    );
    const later = lore.set('Elena', 'Status', 'alive; lost (from: Chapter 9)', {
      was: 'alive; dead (from: Chapter 9)',
    });
    expect(changed(later)).toEqual([NOTE]);
    expect(later.entry('Elena').fields.Status).toBe('alive; lost (from: Chapter 9)');
  });

  it.each([
    section('**Eyes:** green‹¦\n**Age:** 31›\n\nProse.'),
    section('‹¦- Age: 31\n\n›Prose.'),
    listed('- **Elena**: my heroine‹¦\n  - Age: 31›\n- **Odo**: a cook'),
    listed(
      '| Name | Role | Home |‹¦ Age |›\n|--|--|--|‹¦ --- |›\n| Elena | spy |‹¦  | 31 |›\n| Odo | cook | here |',
    ),
    matter('eyes: green‹¦\nAge: 31›'),
    [
      SHEETS,
      '[\n  {\n    "name": "Elena"‹¦,› // the heir‹¦\n    "Age": 31›\n  },\n  {"name": "Odo", "Age": 3}\n]',
    ],
  ])('adds a field in the style of %s %j', (...file) => {
    expect(check(file, 'Age', '31', { was: '' }).fields.Age).toBe('31');
  });

  it.each([
    [section('- Also known as: Lena (to Odo); ‹Nell¦›‹; ¦›the Warden‹¦, El› %%n%%'), 'Lena, the Warden, El'],
    [section('- Aliases: ‹none so far¦Lena›'), 'Lena'],
    [section('- Eyes: green‹¦\n- Aliases: Lena, “Voss, Elena”›'), 'Lena, "Voss, Elena"'],
    [matter('aliases:\n  - ‹Nell¦Lena›'), 'Lena'],
    [matter('eyes: green‹¦\naliases: [Lena, El]›'), 'Lena, El'],
    [sheet('"aliases": [‹"Nell"¦›]'), ''],
    [sheet('"age": 3‹¦, "aliases": ["Lena"]›'), 'Lena'],
  ])('edits the aliases in %j', (file, value) => void check(file, 'Aliases', value));

  it('removes an alias from every file that lists it', () => {
    const lore = loreOf({
      [NOTE]: '---\naliases: [Nell, Lena]\n---\n',
      [SHEETS]: '[{"name": "Elena", "aka": "Nell"}]',
    });
    expect(lore.set('Elena', 'Aliases', 'Lena', { was: 'Nell, Lena' }).entry('Elena').aliases).toEqual([
      'Lena',
    ]);
    expect(() => lore.set('Elena', 'Aliases', 'Lena', { was: 'Nell' })).toThrow(failure('stale'));
  });

  it.each([
    [section('- Eyes: green'), 'Eyes', 'grey %%secret', 'invalid', /never closes/],
    [section('- Eyes: green'), 'a: b', 'c', 'invalid', /cannot be the name of a field/],
    [sheet('"looks": {"eyes": "green"}'), 'looks', 'pretty', 'invalid', /in parts: “eyes”/],
    [sheet('"age": 3'), 'name', 'Mara', 'breaks_structure', /by hand in CHARACTERS.json/],
  ])('says why it cannot change %j', ([file, text], key, value, code, message) => {
    expect(() => loreOf({ [file]: text }).set('Elena', key, value)).toThrow(failure(code, message));
  });

  it('takes any text as a value, and reads it back with all else as it was', () => {
    const pieces = [
      'a',
      'Age: 3',
      '**Hair:** x',
      'k:: v',
      ', ',
      ' | ',
      '\n',
      '\n\n# ',
      '- ',
      '"',
      "'",
      '\\',
      '`',
      '```',
      '#',
      '[[Odo]]',
      '[',
      '{',
      '---',
      '>',
      '<b>',
      ' ',
      '%%n%%',
      '色：',
      '😀',
      '$&',
      '.',
      'null',
      '&',
    ];
    const value = fc
      .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 5 })
      .map((parts) => parts.join(''));
    const letters = (text) => text.replace(/%%n%%|&#\w+;/g, '').replace(/[^\p{L}\p{N}]/gu, '');
    const notesOf = (text) => privateRanges(text).map(({ from, to }) => text.slice(from, to));
    const property = fc.property(fc.constantFrom(...Object.values(EYES)), value, ([file, marked], typed) => {
      const before = loreOf({ [file]: sides(marked)[0] });
      const after = before.set('Elena', 'Eyes', `x ${typed}`);
      const rest = ({ book }) =>
        book.entries.map(({ name, aliases, fields }) => [
          name,
          aliases,
          { ...fields, ...(name === 'Elena' && { Eyes: 0, eyes: 0 }) },
        ]);
      const { Eyes, eyes = Eyes } = after.entry('Elena').fields;
      expect(letters(eyes)).toBe(letters(`x ${typed}`));
      expect(rest(after)).toEqual(rest(before));
      expect(after.files[file].split('\n')).toHaveLength(before.files[file].split('\n').length);
      expect(notesOf(after.files[file])).toEqual(expect.arrayContaining(notesOf(before.files[file])));
    });
    fc.assert(property, { seed: 4, numRuns: 150 });
  });
});
