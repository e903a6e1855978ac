import { describe, expect, it } from 'vitest';
import type { ErrorCode } from '../../src/errors';
import { applyEdits } from '../../src/markdown/apply-edits';
import type { Edit, FrontMatterValue } from '../../src/markdown/edit';
import cases from '../cases/edits.json';
import { failureOf } from './documents';

type Case = [name: string, source: string, edits: Edit | Edit[], outcome: string | { code: ErrorCode }];

function examples(title: string, list: Case[]): void {
  describe(title, () => {
    it.each(list)('%s', (_, source, edits, outcome) => {
      const apply = (): string => applyEdits(source, [edits].flat());
      if (typeof outcome === 'string') expect(apply()).toBe(outcome);
      else expect(failureOf(apply)).toMatchObject(outcome);
    });
  });
}

const NOT_FOUND = { code: 'not_found' } as const;
const AMBIGUOUS = { code: 'ambiguous' } as const;
const BREAKS = { code: 'breaks_structure' } as const;
const INVALID = { code: 'invalid' } as const;

const replace = (find: string, text: string): Edit => ({ op: 'replaceText', find, with: text });
const after = (find: string, markdown: string): Edit => ({ op: 'insertAfter', find, markdown });
const append = (name: string, markdown: string): Edit => ({
  op: 'appendToSection',
  section: [name],
  markdown,
});
const body = (name: string, markdown: string): Edit => ({ op: 'replaceSection', section: [name], markdown });
const rename = (name: string, to: string): Edit => ({ op: 'renameHeading', section: [name], to });
const remove = (...section: string[]): Edit => ({ op: 'removeSection', section });
const move = (name: string, anchor: string): Edit => ({
  op: 'moveSection',
  section: [name],
  after: [anchor],
});
const field = (key: string, value: string, ...section: string[]): Edit => ({
  op: 'setField',
  section,
  key,
  value,
});
const row = (...cells: string[]): Edit => ({ op: 'appendTableRow', cells });
const task = (find: string, done = true): Edit => ({ op: 'setTask', find, done });
const matter = (key: string, value: FrontMatterValue): Edit => ({ op: 'setFrontMatter', key, value });

examples(
  'the shared cases',
  cases.map((one): Case => [
    one.name,
    one.source,
    one.edits as Edit[],
    one.expected ?? { code: one.error as ErrorCode },
  ]),
);

// prettier-ignore
examples('finding', [
  ['composed finds decomposed', 'Zoe\u0308 ran.', replace('Zoë ran', 'Zoë sat'), 'Zoe\u0308 sat.'],
  ['decomposed finds composed', 'Zoë ran.', replace('Zoe\u0308 ran', 'Zoe\u0308 sat'), 'Zoë sat.'],
  ['decomposed Hangul', '한글 a', replace('한글 a'.normalize('NFD'), '한글 b'), '한글 b'],
  ['a no-break space stays', 'M.\u00a0Vidal ran.', replace('M. Vidal ran', 'M. Vidal sat'), 'M.\u00a0Vidal sat.'],
  ['a wrap in a quote', '> the old\n> bridge\n', replace('old bridge', 'new road'), '> the new\n> road\n'],
  ['a passage with its quote mark', '> a\n>\n> b\n', replace('> b', '> c'), '> a\n>\n> c\n'],
  ['a wrap in a list item', '- the old\n  bridge\n', replace('old bridge', 'old road'), '- the old\n  road\n'],
  ['a wrap in Chinese', '天下大\n勢分久', replace('大勢分', '大勢合'), '天下大\n勢合久'],
  ['a space is not a blank line', 'old\n\nbridge', replace('old bridge', 'x'), NOT_FOUND],
  ['overlapping matches', 'ha ha ha', replace('ha ha', 'ho'), AMBIGUOUS],
  ['a letter without its accent', 'cafe\u0301', replace('cafe', 'bar'), NOT_FOUND],
  ['one of a joined family', '👩‍👩‍👧', replace('👧', 'x'), NOT_FOUND],
  ['half an emoji', '😀', replace('\ud83d', 'x'), INVALID],
  ['nothing', 'a', replace('', 'x'), INVALID],
  ['pattern characters', 'a (b.*) c', replace('(b.*)', 'b'), 'a b c'],
  ['line ends in the edit', 'a\r\nb\r\n', replace('a\r\nb', 'a\r\nc\r\nd'), 'a\r\nc\r\nd\r\n'],
  ['a final newline in find', 'Rain.\n\nSnow.\n', replace('Rain.\n\n', ''), 'Snow.\n'],
  ['a very long passage', `${'word '.repeat(9000)}end`, replace(`${'word '.repeat(9000)}end`, 'x'), 'x'],
]);

// prettier-ignore
examples('replacing', [
  ['new quotes curl', 'It’s late. Go.', replace('Go.', `"Go, 'tis Ann's 'pet'."`), 'It’s late. “Go, ’tis Ann’s ‘pet’.”'],
  ['new quotes straighten', '"Go," he said.', replace('he said', 'he didn’t say'), '"Go," he didn\'t say.'],
  ['German quotes', '„Geh“, rief er.', replace('er', 'er: "Nein"'), '„Geh“, rief er: „Nein“.'],
  ['quotes in code stay', '“Go.” Run.', replace('Run.', '`a = "b"`'), '“Go.” `a = "b"`'],
  ['changing only the quotes', '"Go."', replace('"Go."', '“Go.”'), '“Go.”'],
  ['adding a line break', 'one two', replace('one two', 'one\ntwo three'), 'one\ntwo three'],
  ['a kept wrap never starts a list', 'a\nb', replace('a b', 'a - c'), 'a - c'],
  ['lines in a quote', '> a\n> b\n', replace('a', 'x\n\ny'), '> x\n>\n> y\n> b\n'],
  ['lines that bring their quote marks', '> a\n', replace('a', 'x\n> y'), '> x\n> y\n'],
  ['lines in an item', '1. a\n2. b\n', replace('a', 'x\n\ny'), '1. x\n\n   y\n2. b\n'],
  ['a sibling item', '- a\n  - b\n', replace('b', 'b\n- c'), '- a\n  - b\n  - c\n'],
  ['a pipe in a cell', '| a |\n| - |\n| b |\n', replace('b', 'x|y'), '| a |\n| - |\n| x\\|y |\n'],
  ['a line break in a cell', '| a |\n| - |\n| b |\n', replace('b', 'x\ny'), BREAKS],
  ['an underline', 'Rain.\n\nSnow.\n', replace('Rain.', 'Rain.\n---'), BREAKS],
  ['an open comment', 'Rain.\n\n# Two\n', replace('Rain.', '<!-- Rain.'), BREAKS],
  ['an open fence at the end', 'Rain.\n', after('Rain', '```\nx'), BREAKS],
  ['removing a closing fence', '```\nx\n```\n\nRain.\n', replace('x\n```', 'x'), BREAKS],
  ['removing the end of front matter', '---\na: b\n---\n\nRain.\n', replace('b\n---', 'b'), BREAKS],
  ['joining paragraphs', 'One.\n\nTwo.\n', replace('One.\n\nTwo.', 'One. Two.'), 'One. Two.\n'],
  ['splitting a paragraph', 'One. Two.\n', replace('One. Two.', 'One.\n\nTwo.'), 'One.\n\nTwo.\n'],
  ['a line above a paragraph', 'Two.\n', replace('Two.', 'One.\nTwo.'), 'One.\nTwo.\n'],
  ['nothing changes', '“Go”\r\n', replace('"Go"', '"Go"'), '“Go”\r\n'],
  ['edits see earlier ones', 'a', [replace('a', 'b c'), replace('c', 'd')], 'b d'],
  ['one failure fails all', 'a', [replace('a', 'b'), replace('a', 'c')], NOT_FOUND],
  ['after a whole list', '- a\n- b\n\nEnd.', after('a', 'New.'), '- a\n- b\n\nNew.\n\nEnd.'],
  ['before a heading that touches', 'a\n# H\n', after('a', 'New.'), 'a\n\nNew.\n\n# H\n'],
]);

// prettier-ignore
examples('sections', [
  ['an underlined heading', 'Old\n===\n\nx\n', rename('old', '1. New'), '1\\. New\n===\n\nx\n'],
  ['a closed heading', '##  Old ##\n', rename(' OLD ', 'New'), '##  New ##\n'],
  ['a title ending in a hash', '# Old\n', rename('Old', 'Room #'), '# Room \\#\n'],
  ['an empty heading', '#\n', rename('', 'New'), '# New\n'],
  ['a private note in a heading', '# Old %%why%%\n', rename('Old', 'New'), '# New %%why%%\n'],
  ['a heading with emphasis', '# The *Tern*\n', append('The Tern', 'x'), '# The *Tern*\n\nx\n'],
  ['a heading named as typed', '# The *Tern*\n', append('# The *Tern*', 'x'), '# The *Tern*\n\nx\n'],
  ['a title of two lines', '# Old\n', rename('Old', 'a\n# b'), BREAKS],
  ['a path that skips a level', '# A\n## B\n### C\n# D\n### C\n', remove('A', 'C'), '# A\n## B\n# D\n### C\n'],
  ['namesakes', '# A\n## C\n# D\n## C\n', remove('C'), AMBIGUOUS],
  ['removing the middle', '# A\n\na\n\n# B\n\n## C\n\n# D\n', remove('B'), '# A\n\na\n\n# D\n'],
  ['removing the last', '# A\n\na\n\n# B\n\nb\n', remove('B'), '# A\n\na\n'],
  ['removing the only one', '# A\n\na\n', remove('A'), ''],
  ['removing above an underlined heading', 'a\n# B\n\nC\n=\n', remove('B'), 'a\n\nC\n=\n'],
  ['removing with no name', '# A\n', remove(), INVALID],
  ['moving down', '# A\n\na\n\n# B\n\nb', move('A', 'B'), '# B\n\nb\n\n# A\n\na'],
  ['moving the last up', '# A\n\n# B\n\n# C\n\nc', move('C', 'A'), '# A\n\n# C\n\nc\n\n# B'],
  ['moving to where it is', '# A\n# B\n', move('B', 'A'), '# A\n# B\n'],
  ['moving into itself', '# A\n## B\n', move('A', 'B'), INVALID],
  ['appending after subsections', '# A\n\n## B\n\nb', append('A', '\nx\n\n'), '# A\n\n## B\n\nb\n\nx'],
  ['appending into an open fence', '# A\n\n```\nb\n', append('A', 'x'), BREAKS],
  ['appending to an empty file', '', { op: 'appendToSection', section: [], markdown: 'x' }, 'x\n'],
  ['filling an empty section', '# A\n# B\n', body('A', 'x'), '# A\n\nx\n\n# B\n'],
  ['emptying a section', '# A\n\na\n\n# B\n', body('A', ''), '# A\n\n# B\n'],
  ['rewriting keeps wraps and quotes', '# A\n\n“The old\nbridge.”\n', body('A', '"The old bridge fell."'), '# A\n\n“The old\nbridge fell.”\n'],
  ['rewriting a list as prose', '# A\n\n- a\n- b\n', body('A', 'a - b'), '# A\n\na - b\n'],
  ['rewriting as verse', '# A\n\na b\nc\n', body('A', 'a\nb c'), '# A\n\na\nb c\n'],
  ['rewriting a file keeps front matter', '---\na: b\n---\n\nOld.\n', { op: 'replaceSection', section: [], markdown: 'New.' }, '---\na: b\n---\n\nNew.\n'],
]);

// prettier-ignore
examples('fields', [
  ['a bold key before the colon', '**Eyes**: green\n', field('Hair', 'red'), '**Eyes**: green\n**Hair**: red\n'],
  ['a double colon', 'Eyes:: green\n', [field('eyes', 'grey'), field('Age', '9')], 'Eyes:: grey\nAge:: 9\n'],
  ['a table', '| Trait | Value |\n|-|-|\n| **Eyes** | green |\n', [field('Eyes', 'a|b'), field('Age', '9')], '| Trait | Value |\n|-|-|\n| **Eyes** | a\\|b |\n| **Age** | 9 |\n'],
  ['an empty value', '- Eyes:\n- Age: \n', [field('Eyes', 'grey'), field('Age', '9')], '- Eyes: grey\n- Age: 9\n'],
  ['a wrapped value', '- Eyes: green and\n  gold\n- Age: 9\n', field('Eyes', 'grey'), '- Eyes: grey\n- Age: 9\n'],
  ['a nested list as the value', '- Aliases:\n  - El\n  - Warden\n', field('Aliases', 'El'), '- Aliases: El\n'],
  ['after nested items', '1. Kin: two\n   - Mara\n', field('Age', '9'), '1. Kin: two\n   - Mara\n2. Age: 9\n'],
  ['hard breaks', 'Eyes: green  \nAge: 9\n', field('Hair', 'red'), 'Eyes: green  \nAge: 9  \nHair: red\n'],
  ['blank lines', 'Eyes: green\n\nAge: 9\n', field('Hair', 'red'), 'Eyes: green\n\nAge: 9\n\nHair: red\n'],
  ['a private note stays', '- Eyes: green %%lie%%\n', field('Eyes', 'grey'), '- Eyes: grey %%lie%%\n'],
  ['a value of two lines', '- Eyes: green\n', field('Eyes', '[[a]]\n# b'), '- Eyes: [[a]] # b\n'],
  ['the first field', '# Ilse\n\nA pilot.\n', field('Eyes', 'grey', 'Ilse'), '# Ilse\n\n- Eyes: grey\n\nA pilot.\n'],
  ['not in a subsection', '# A\n\n## B\n\n- Age: 1\n', field('Age', '9', 'A'), '# A\n\n- Age: 9\n\n## B\n\n- Age: 1\n'],
  ['in front matter', '---\nAge: 8\n---\nText.\n', field('age', '9'), '---\nAge: 9\n---\nText.\n'],
  ['under a note’s title', '# Ilse\n\n- Age: 8\n', field('age', '9'), '# Ilse\n\n- Age: 9\n'],
  ['a repeated key', '- Age: 8\n- age: 7\n', field('Age', '9'), AMBIGUOUS],
  ['a key of two lines', '- Age: 8\n', field('a\nb', '9'), INVALID],
]);

// prettier-ignore
examples('tables and tasks', [
  ['no outer pipes', 'a | b\n--- | ---\nc | d', row('e', 'f'), 'a | b\n--- | ---\nc | d\ne | f'],
  ['a first cell like a bullet', 'a | b\n--- | ---\n', row('- e', ''), 'a | b\n--- | ---\n| - e |  |\n'],
  ['in a quote', '> |a|b|\n> |-|-|\n', row('c'), '> |a|b|\n> |-|-|\n> |c||\n'],
  ['aligned columns', '| Ship | To  |\n| ---- | --- |\n| A    | Oss |\n', row('B', 'C'), '| Ship | To  |\n| ---- | --- |\n| A    | Oss |\n| B    | C   |\n'],
  ['markup and breaks in cells', '| a | b |\n| - | - |\n', row('*x*\ny', 'z\\|'), '| a | b |\n| - | - |\n| \\*x* y | z\\\\\\| |\n'],
  ['too many cells', '| a |\n| - |\n', row('b', 'c'), INVALID],
  ['two tables', '| a |\n| - |\n\n| b |\n| - |\n', row('c'), AMBIGUOUS],
  ['no table', '```\n| a |\n| - |\n```\n', row('c'), NOT_FOUND],
  ['a nested task', '- [ ] ship\n  - [ ] *mend* sail\n', task('sail'), '- [ ] ship\n  - [x] *mend* sail\n'],
  ['a task named in prose too', 'The sail.\n\n> 1. [X] sail\n', task('sail', false), 'The sail.\n\n> 1. [ ] sail\n'],
  ['a task already done', '- [X] sail\n', task('sail'), '- [X] sail\n'],
  ['a plain item under a task', '- [ ] ship\n  - sail\n', task('sail'), NOT_FOUND],
  ['two tasks', '- [ ] sail\n- [ ] sail on\n', task('sail'), AMBIGUOUS],
]);

const fenced = (yaml: string): string => `---\n${yaml}---\nText.\n`;

// prettier-ignore
examples('front matter', [
  ['absent', '\ufeff# A\r\n', matter('a', 1), '\ufeff---\r\na: 1\r\n---\r\n\r\n# A\r\n'],
  ['empty', fenced(''), matter('a', true), fenced('a: true\n')],
  ['quoted, with a comment', fenced("a:  'x' # why\n"), matter('a', "it's"), fenced("a:  'it''s' # why\n")],
  ['values that need quotes', fenced(''), [matter('a', 'x: y'), matter('b', '12'), matter('c', 'x\n---'), matter('d', '')], fenced('a: "x: y"\nb: "12"\nc: "x\\n---"\nd: ""\n')],
  ['no value yet', fenced('a: # why\nb:\n'), [matter('a', 'x'), matter('b', 'y')], fenced('a: x # why\nb: y\n')],
  ['a flow list', fenced('a: [x,  y]\n'), matter('a', ['x', 'p, q']), fenced('a: [x, "p, q"]\n')],
  ['a block list', fenced('a:\n  - x # why\n  - y\nb: 1\n'), matter('a', ['x', 'z', 'w']), fenced('a:\n  - x # why\n  - z\n  - w\nb: 1\n')],
  ['a list becomes a word', fenced('a:\n- x\n- y\nb: 1\n'), matter('a', 'z'), fenced('a: z\nb: 1\n')],
  ['a block of text', fenced('a: |\n  x\n  y\nb: 1\n'), matter('a', 'z'), fenced('a: z\nb: 1\n')],
  ['a flow mapping', fenced('{a: 1}\n'), matter('b', 'x, y'), fenced('{a: 1, b: "x, y"}\n')],
  ['a nested namesake', fenced('b:\n  a: 1\n'), matter('a', { c: null }), fenced('b:\n  a: 1\na: {c: null}\n')],
  ['the same value', fenced('a: [x,  y]\n'), matter('a', ['x', 'y']), fenced('a: [x,  y]\n')],
  ['a value that others share', fenced('a: &v 1\nb: *v\n'), matter('a', 2), BREAKS],
  ['broken YAML', fenced('a: [\n'), matter('a', 2), INVALID],
]);

describe('placeholders', () => {
  it.each([
    '[rest unchanged]',
    '[...]',
    '[…the rest of the scene continues as before…]',
    '(remaining paragraphs stay the same)',
    '(unchanged)',
    '<!-- existing content -->',
    '... existing text ...',
    '// ... rest of chapter',
    '*Rest of the chapter remains unchanged.*',
    '[Original dialogue between Ilse and Mara omitted for brevity]',
    '[Insert the duel here]',
    '[Chapter continues]',
    '{previous text here}',
    '[reste inchangé]',
  ])('refuses %s', (placeholder) => {
    expect(failureOf(() => applyEdits('Rain.', [replace('Rain.', `Snow.\n\n${placeholder}`)]))?.code).toBe(
      'placeholder',
    );
  });

  it.each([
    'She waited... and the rest stayed the same.',
    'The rest of the house was unchanged.',
    'He left (the rest of the crew stayed here).',
    'The letter read: “I am […] sorry [sic].”',
    '[The rest of the page is torn away.]',
    '[Exit Ghost]',
    '...',
    '“And the rest of the story...”',
    'See [the rest of the chapter](two.md) and [[Original text]].',
  ])('allows %s', (prose) => {
    expect(applyEdits('Rain.', [replace('Rain.', prose)])).toBe(prose);
  });

  it('allows one that the passage already holds', () => {
    expect(applyEdits('# A\n\nx [rest unchanged]', [body('A', 'y [rest unchanged]')])).toBe(
      '# A\n\ny [rest unchanged]',
    );
  });
});

describe('messages', () => {
  const messageOf = (source: string, edits: unknown): string | undefined =>
    failureOf(() => applyEdits(source, edits as Edit[]))?.message;

  it('say how many matches there are, and where', () => {
    expect(messageOf('a\n\na\n', [replace('a', 'b')])).toContain('2 times in the file, on lines 1 and 3');
  });

  it('list the sections that exist, but not private ones', () => {
    expect(messageOf('# A\n%%\n# Secret\n%%\n# B\n', [remove('Z')])).toMatch(/The file has “A” and “B”\.$/);
  });

  it('name the edit and the field that is malformed', () => {
    expect(messageOf('a', [replace('a', 'b'), { op: 'setTask', find: 'a' }])).toMatch(/^Edit 2 .* “done”/);
    expect(messageOf('a', [{ ...replace('a', 'b'), sections: ['A'] }])).toContain('sections');
    expect(messageOf('a', 'edits')).toBe('The edits must be a list.');
  });
});
