import { describe, expect, it } from 'vitest';
import { privateRanges, withoutNotes } from '../../../src/markdown/private-notes';
import { failure, loreOf, SHEETS } from './lore';

const BIBLE = `# Lore

## Characters

### Elizabeth

- **Aliases:** Eliza
- **Eyes:** dark
- **Status:** alive

Walks to Netherfield.

---

### Lizzy %%or is she?%%

- Aliases: Miss Liz
- Eyes: fine %%says Darcy%%
- Status: married (from: Chapter 61)
- Age: 20

Laughs at folly.

> Lizzy has something more of quickness. — Chapter 1

#### Family

Second of five.

---

### Jane

- Sister of: [[Lizzy]], see [[#Lizzy]]
`;

const MERGED = `# Lore

## Characters

### Elizabeth

- **Aliases:** Eliza, Lizzy, Miss Liz
- **Eyes:** dark
- **Status:** alive; married (from: Chapter 61)
- **Eyes (Lizzy):** fine %%says Darcy%%
- **Age:** 20

Walks to Netherfield.

Lizzy %%or is she?%%

Laughs at folly.

> Lizzy has something more of quickness. — Chapter 1

#### Family

Second of five.

---

### Jane

- Sister of: [[Lizzy]], see [[#Elizabeth|Lizzy]]
`;

/** The same subject in each form that lore takes. `x` sets its words apart from the other subject's. */
const FORMS = {
  section: (name, x) => ({
    headed: `### ${name}\n\n- Aliases: ${x}nick (at ${x}home)\n- Eyes: ${x}green %%${x}why%%\n- ${x}key: ${x}value\n- Sex: f <!-- ${x}same -->\n\n${x}prose\n\n%%\n${x}long\n\n# ${x}secret\n%%\n\n> ${x}quote — Chapter 1\n\n#### History\n\n- Born: ${x}year\n\n`,
  }),
  table: (name, x) => ({
    headed: `### ${name}\n\n| Field | Value |\n|--|--|\n| Eyes | ${x}green |\n| ${x}key | ${x}value |\n\n`,
  }),
  bullet: (name, x) => ({
    bullets: `- **${name}**: ${x}prose %%${x}why%%\n  - Eyes: ${x}green\n  - ${x}key: ${x}value\n  - ${x}remark\n`,
  }),
  row: (name, x) => ({ rows: `| ${name} | ${x}green %%${x}why%% | ${x}nick |\n` }),
  note: (name, x) => ({
    [`lore/people/${name}.md`]: `---\naliases:\n  - ${x}nick\ntags: [${x}tag]\neyes: ${x}green # ${x}comment\nstats:\n  ${x}wit: 9\n${x}key: [${x}value] %%${x}why%%\n---\n# ${name} – ${x}title\n\n${x}prose\n\n## Past\n\nBorn:: ${x}year\n`,
  }),
  'bare note': (name, x) => ({ [`lore/${name}.md`]: `Eyes:: ${x}green\n\n${x}prose` }),
  sheet: (name, x) => ({
    sheets: `  {\n    // ${x}comment\n    "name": "${name}",\n    "aliases": ["${x}nick"],\n    "eyes": "${x}green", // ${x}aside\n    "sex": "f %%${x}same%%",\n    "${x}key": [1, "${x}value"]\n  },\n`,
  }),
};

function storyWith(...forms) {
  const all = (part) => forms.map((form) => form[part] ?? '').join('');
  const notes = forms.flatMap(Object.entries).filter(([file]) => file.startsWith('lore/'));
  return loreOf({
    'LORE.md': `# Lore\n\n## People\n\n${all('bullets')}- **Odo**: a cook\n\n| Name | Eyes | Aliases |\n|--|--|--|\n${all('rows')}| Tam | red | T |\n\n## Characters\n\n${all('headed')}### Jane\n\n- Eyes: blue\n`,
    ...Object.fromEntries(notes),
    [SHEETS]: `[\n${all('sheets')}  {"name": "Jane", "age": 22}\n]\n`,
  });
}

describe('merging two entries', () => {
  it('moves everything over in the style of the entry that stays', () => {
    const merged = loreOf({ 'LORE.md': BIBLE }).merge('Elizabeth', 'Lizzy');
    expect(merged.files['LORE.md']).toBe(MERGED);
    expect(merged.entry('Lizzy').name).toBe('Elizabeth');
  });

  const pairs = Object.keys(FORMS).flatMap((keep) => Object.keys(FORMS).map((merge) => [keep, merge]));
  it.each([...pairs, ['section+note+sheet', 'bullet+note+sheet']])(
    'loses no word between a %s and a %s',
    (keep, merge) => {
      const written = (forms, name, x) => forms.split('+').map((form) => FORMS[form](name, x));
      const before = storyWith(...written(keep, 'Anna', 'kk'), ...written(merge, 'Nan', 'mm'));
      const after = before.merge('Anna', 'Nan');
      const whole = ({ files }) => Object.values(files).join('\n\n');
      const words = (text) => [...new Set(text.match(/(?:kk|mm)\w+/g))].sort();
      const hidden = (text) =>
        privateRanges(text)
          .map(({ from, to }) => text.slice(from, to))
          .join();
      expect(words(withoutNotes(whole(after)))).toEqual(words(withoutNotes(whole(before))));
      expect(words(hidden(whole(after)))).toEqual(words(hidden(whole(before))));

      expect(after.names.sort()).toEqual(['Anna', 'Jane', 'Odo', 'Tam']);
      const [anna, nan, merged] = [before.entry('Anna'), before.entry('Nan'), after.entry('Nan')];
      expect(merged.aliases).toEqual(expect.arrayContaining([...anna.aliases, 'Nan', ...nan.aliases]));
      const lower = ({ fields }) =>
        Object.fromEntries(Object.entries(fields).map(([key, value]) => [key.toLowerCase(), value]));
      expect(lower(merged)).toMatchObject({ ...lower(anna), 'eyes (nan)': 'mmgreen' });
      expect(Object.values(merged.fields)).toEqual(expect.arrayContaining(Object.values(nan.fields)));
      expect(words(JSON.stringify(after.card('Anna')))).toEqual(
        expect.arrayContaining(words(JSON.stringify([before.card('Anna'), before.card('Nan')]))),
      );
    },
  );

  it('leaves a note as a signpost that links still follow, through a second merge too', () => {
    const merged = loreOf({
      'LORE.md': BIBLE,
      'lore/people/miss-e.md':
        '---\nname: Miss E\ntags: [npc]\nhome: Longbourn\n---\n![her](img/e.png) and [Jane](../jane.md), [out](https://example.org)\n',
    }).merge('Lizzy', 'Miss E');
    expect(merged.files['lore/people/miss-e.md']).toBe(
      '---\nmerged-into: "[[Lizzy]]"\nname: Miss E\ntags: [npc]\n---\n\nMerged into [[Lizzy]].\n',
    );
    expect(merged.files['LORE.md']).toContain(
      '![her](lore/people/img/e.png) and [Jane](lore/jane.md), [out](https://example.org)',
    );
    expect(merged.names).toEqual(['Elizabeth', 'Lizzy', 'Jane']);
    expect(merged.merge('Elizabeth', 'Lizzy').entry('miss-e').name).toBe('Elizabeth');
  });

  it('keeps the types and comments of sheets', () => {
    const sheets =
      '[\n  {\n    "name": "Anna",\n    "age": 30\n  },\n  {\n    "name": "Nan",\n    "age": 31, // or so\n    "pets": ["Rex"]\n  }\n]\n';
    expect(loreOf({ [SHEETS]: sheets }).merge('Anna', 'Nan').files).toMatchObject({
      'LORE.md': '',
      [SHEETS]:
        '[\n  {\n    "name": "Anna",\n    "age": 30,\n    "aliases": ["Nan"],\n    // or so\n    "age (Nan)": 31,\n    "pets": ["Rex"]\n  }\n]\n',
    });
  });

  it('leaves the body of a drawing alone', () => {
    const body = '# Excalidraw Data\n\n- Scale: 2\n\n%%\n{"elements": []}\n%%\n';
    const lore = loreOf({ 'LORE.md': BIBLE, 'lore/Map.md': `---\nexcalidraw-plugin: parsed\n---\n${body}` });
    expect(() => lore.merge('Jane', 'Map')).toThrow(failure('invalid', /is a drawing/));
    const merged = lore.merge('Map', 'Lizzy');
    expect(merged.files['lore/Map.md'].endsWith(`---\n${body}`)).toBe(true);
    expect(merged.card('Map').description).toContainEqual({ text: 'Laughs at folly.', isHeading: false });
  });

  it('refuses what would be no merge, or would hide text in a private note', () => {
    expect(() => loreOf({ 'LORE.md': BIBLE }).merge('Elizabeth', 'Eliza')).toThrow(
      failure('invalid', /nothing to merge/),
    );
    const unclosed = loreOf({ 'LORE.md': BIBLE, 'lore/Nan.md': 'A cook.\n\n%% Never closed.\n' });
    expect(() => unclosed.merge('Elizabeth', 'Nan')).toThrow(failure('breaks_structure'));
    const fenced = loreOf({ 'LORE.md': BIBLE, 'lore/Nan.md': 'A cook.\n\n```\nNever closed.\n' });
    expect(() => fenced.merge('Elizabeth', 'Nan')).toThrow(failure('breaks_structure'));
  });
});

describe('splitting an entry', () => {
  it('makes aliases and fields a new entry, and gives a merged field its own key back', () => {
    const split = loreOf({ 'LORE.md': MERGED }).split('Elizabeth', {
      aliases: ['lizzy', 'Miss Liz'],
      fields: ['eyes (lizzy)', 'Age'],
    });
    expect(split.files['LORE.md']).toBe(
      MERGED.replace(', Lizzy, Miss Liz', '').replace(
        '- **Eyes (Lizzy):** fine %%says Darcy%%\n- **Age:** 20\n',
        '',
      ) + '\n### Lizzy\n\n- Aliases: Miss Liz\n- Eyes: fine %%says Darcy%%\n- Age: 20\n',
    );
  });

  it.each(['section', 'row', 'note', 'sheet'])('takes them out of a %s', (form) => {
    const split = storyWith(FORMS[form]('Anna', 'kk')).split('Anna', {
      aliases: ['kknick'],
      fields: ['Eyes'],
      type: 'place',
    });
    expect(split.entry('kknick')).toMatchObject({ name: 'kknick', type: 'place', file: 'LORE.md' });
    expect(Object.values(split.entry('kknick').fields)).toContain('kkgreen');
    expect(JSON.stringify(split.entry('Anna'))).not.toMatch(/kknick|kkgreen/);
    const words = ({ files }) => new Set(Object.values(files).join().match(/kk\w+/g));
    expect(words(split)).toEqual(words(storyWith(FORMS[form]('Anna', 'kk'))));
  });

  it('names what it cannot find, and makes no second entry of one name', () => {
    const lore = loreOf({ 'LORE.md': MERGED.replace('Eliza,', 'Jane,') });
    expect(() => lore.split('Elizabeth', { aliases: ['Beth'] })).toThrow(
      failure('not_found', /Choose from “Jane”, “Lizzy”/),
    );
    expect(() => lore.split('Elizabeth', { aliases: ['Lizzy'], fields: ['Hair'] })).toThrow(
      failure('not_found', /no field “Hair”/),
    );
    expect(() => lore.split('Elizabeth', { aliases: ['Jane'] })).toThrow(
      failure('invalid', /LORE.md has “Jane” already/),
    );
  });
});
