import { describe, expect, it } from 'vitest';
import { isInLink, linkCompletions, nameCompletions } from '../../../src/lore/naming/completion';
import { Directory } from '../../../src/lore/naming/directory';
import { nameInSelection } from '../../../src/lore/naming/new-name';

const known = (name, aliases, file = 'LORE.md') => ({ name, aliases, places: [{ file, from: 0, to: 1 }] });
const directory = new Directory(
  [
    known('Elena Voss', ['Elena', 'Voss', 'The Warden']),
    known('Mara Voss', ['Voss']),
    known('Éowyn', [], 'lore/people/shield.md'),
  ],
  ['DRAFT.md', 'LORE.md', 'lore/people/shield.md', 'notes/plan.md', 'research/plan.md'],
);

describe('what a name or link stands for', () => {
  it.each([
    ['> by Elena\n> *Voss*’s', ['Elena Voss'], undefined],
    ['Voss', ['Elena Voss', 'Mara Voss'], undefined],
    ['[[mara voss|Elena]]', ['Mara Voss'], undefined],
    ['[[people/shield.md]]', ['Éowyn'], 'lore/people/shield.md'],
    ['[[LORE#Mara Voss]]', ['Mara Voss'], 'LORE.md'],
    ['[[plan]]', [], 'research/plan.md'],
    ['[[../notes/plan#Act 1]]', [], 'notes/plan.md'],
    ['[[#Top]]', [], 'research/a.md'],
    ['[[Nobody]]', [], undefined],
  ])('%j', (text, names, file) => {
    const found = directory.referencesIn(text, 'research/a.md');
    expect(found.map((each) => [each.entries.map(({ name }) => name), each.file])).toEqual([[names, file]]);
  });
});

describe('completion', () => {
  const complete = (marked, label) => {
    const [line, cursor] = [marked.replace('‸', ''), marked.indexOf('‸')];
    const offered = (isInLink(line.slice(0, cursor)) ? linkCompletions : nameCompletions)(
      directory,
      line,
      cursor,
    );
    const item = offered.find((each) => each.label === label);
    return item && line.slice(0, item.from) + item.insert + line.slice(item.to);
  };

  it.each([
    ['See [[‸]] now', 'Elena Voss', 'See [[Elena Voss]] now'],
    ['See [[Elena V‸ now', 'Elena Voss', 'See [[Elena Voss]] now'],
    ['See [[El‸] now', 'Elena Voss', 'See [[Elena Voss]] now'],
    ['[[El‸ and [[Mara Voss]]', 'Elena Voss', '[[Elena Voss]] and [[Mara Voss]]'],
    ['[[Ma‸ra Vos|her]]', 'Elena Voss', '[[Elena Voss|her]]'],
    ['[[‸]]', 'The Warden', '[[Elena Voss|The Warden]]'],
    ['| [[‸]] |', 'Elena', '| [[Elena Voss\\|Elena]] |'],
    ['[[‸', 'research/plan', '[[research/plan]]'],
    ['Then Elena V‸ came', 'Elena Voss', 'Then Elena Voss came'],
    ['Then Vo‸', 'Mara Voss', 'Then Mara Voss'],
    ['I saw the Wa‸', 'The Warden', 'I saw the Warden'],
    ['[[Mara Voss]] and eo‸', 'Éowyn', '[[Mara Voss]] and Éowyn'],
    ['Then ‸', 'Mara Voss', 'Then Mara Voss'],
    ['Then Sel‸', 'Elena', undefined],
  ])('of %j with %s', (marked, label, expected) => {
    expect(complete(marked, label)).toBe(expected);
  });
});

it.each([
  ['“*Tam Reed’s*', 'Tam Reed'],
  [' Tam\n> Reed.” ', 'Tam Reed'],
  ['[[Tam Reed Jr.]],', 'Tam Reed Jr.'],
  ['Josef K.', 'Josef K.'],
])('takes the name out of the selection %j', (selection, name) => {
  expect(nameInSelection(selection)).toBe(name);
});
