import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ENTRY_TYPES } from '../../src/lore/entry';
import { placeEntry } from '../../src/lore/place-entry';
import { BlockIndex } from '../../src/markdown/block-index';
import { addEntry, entriesOf } from './story';

it('starts an empty file', () => {
  expect(addEntry('', 'place', '### Ash\n\nA town.')).toBe('# Lore\n\n## Places\n\n### Ash\n\nA town.\n');
});

it("adds to the end of the writer's own group, at its level", () => {
  expect(addEntry('# Locations\n\n## Elm\n\nOld.\n\n# Cast\n', 'place', '### Ash\n\n#### Climate')).toBe(
    '# Locations\n\n## Elm\n\nOld.\n\n## Ash\n\n### Climate\n\n# Cast\n',
  );
});

it('creates a group in its usual place', () => {
  expect(addEntry('## People\n\n## Events\n', 'item', '### Ash')).toBe(
    '## People\n\n## Items\n\n### Ash\n\n## Events\n',
  );
});

it('adds nothing when the entry is there', () => {
  expect(
    placeEntry(BlockIndex.of('## People\n\n### the  Ash'), { group: 'place', markdown: '### The Ash' }),
  ).toBeUndefined();
});

it('asks for a heading when the writer removed it', () => {
  expect(() => addEntry('', 'place', 'Ash is a town.')).toThrow(expect.objectContaining({ code: 'invalid' }));
});

it.each([
  '',
  '---\ntitle: Lore\n---\n',
  'Some thoughts.',
  '# My Novel\n\nSome thoughts.\n',
  '## Lore\n\n### People\n\n#### Old\n',
  '# Cast\n\n## Old\n\n### Appearance\n',
  '## Characters\n## Old\n## Places\n',
  '# Lore\n\n### Old\n\n- Eyes: green\n',
  '# Old\n\n- Eyes: green\n',
  '# Old\n\nTall.\n\n# Older\n',
  '## Old\n\nTall.\n',
  '## Events\n\n#### Old\n\n## People\n',
  '## Characters\n\n### Main characters\n\n#### Old\n\n### Minor characters\n',
  '# Book One\n\n## People\n\n### Old\n\n# Book Two\n\n## Places\n',
  'People\n======\n\nOld\n---\n',
  '##### People\n\n###### Old\n',
  '###### People\n',
  '## People\n\n### Old\n\n%%\n\n## Places\n\n%%\n',
  '## People\n\n### Old\n\n%% never closed\n',
  '## People\n\n### Old\n\n```\nnever closed\n',
])('reads back in any order of accepting: %j', (lore) => {
  const names = ['Ash', 'The Guild', 'Magic', 'Elm Places', 'History', 'The People'];
  const types = fc.array(fc.constantFrom(...ENTRY_TYPES), { minLength: 1, maxLength: names.length });
  const typed = (text: string) => entriesOf(text).map(({ name, type }) => `${name}: ${type}`);
  fc.assert(
    fc.property(types, fc.constantFrom('- Seen: once', '> Quoted.'), (order, body) => {
      const result = order.reduce(
        (text, type, at) => addEntry(text, type, `### ${names[at]}\n\n${body}`),
        lore,
      );
      expect(typed(result).sort()).toEqual(
        [...typed(lore), ...order.map((type, at) => `${names[at]}: ${type}`)].sort(),
      );
      const groups =
        result
          .replace(/%%[^]*%%/, '')
          .match(/(?<=^#+ )(?:Characters|Places|Factions|Items|Concepts|Events|Other)$/gm) ?? [];
      expect(groups).toEqual([...new Set(groups)]);
    }),
    { numRuns: 60 },
  );
});
