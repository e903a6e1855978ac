import { describe, expect, it } from 'vitest';
import { holdsAt, relationsOf } from '../../src/lore/graph/relations';
import { bookOf } from './story';

const DRAFT = '## Chapter 1\n\nOne.\n\n## Chapter 2\n\nTwo.\n\n## Chapter 3\n\nThree.\n';
const OTHERS =
  '### Mara Voss\n\n- Aliases: Mara, Voss\n\n### Hazel\n\n- Aliases: Voss\n\n## Places\n\n### Saltmarsh\n\n### The Keep\n';

const bookWith = (elena: string) => bookOf(DRAFT, `## Characters\n\n### Elena\n\n${elena}\n\n${OTHERS}`);
const said = (elena: string) =>
  relationsOf(bookWith(elena)).map(({ label, to, since, until }) =>
    [label, to.name, since && `from ${since}`, until && `until ${until}`].filter(Boolean).join(' > '),
  );

describe('the relations that an entry states', () => {
  it.each([
    ['- Sister of: [[Mara Voss]]', ['Sister of > Mara Voss']],
    ['**Sister of:** [[mara|her twin]]', ['Sister of > Mara Voss']],
    ['Home:: [[places/Saltmarsh.md]]', ['Home > Saltmarsh']],
    ['- Home: [[LORE#The Keep]]', ['Home > The Keep']],
    ['- Home: [the Keep](#the-keep)', ['Home > The Keep']],
    ['- Friends: Mara and Hazel', ['Friends > Mara Voss', 'Friends > Hazel']],
    ['- Family: Mara (twin), ward of [[Hazel]]', ['twin > Mara Voss', 'ward of > Hazel']],
    ['- Role: Mara’s steward', ['steward of > Mara Voss']],
    ['- Enemy: [[Hazel]] (from: Chapter 2)', ['Enemy > Hazel > from Chapter 2']],
    ['- Allies: Mara; Hazel (from: Chapter 2)', ['Allies > Mara Voss', 'Allies > Hazel > from Chapter 2']],
    [
      '- Home: Saltmarsh\n- Home: the Keep (from: Chapter 3)',
      ['Home > Saltmarsh > until Chapter 3', 'Home > The Keep > from Chapter 3'],
    ],
    ['- Ally: Mara; nobody (from: Chapter 2)', ['Ally > Mara Voss > until Chapter 2']],
    ['She fled [[Saltmarsh]], and misses [[Saltmarsh]].', ['links to > Saltmarsh']],
    ['She kills [[Hazel]] (from: Chapter 3).', ['links to > Hazel > from Chapter 3']],
    ['> She saw [[Hazel]]. — Chapter 2', ['links to > Hazel > from Chapter 2']],
    ['She saw [[Hazel]]. %%(from: the murder)%%', ['links to > Hazel']],
  ])('%j', (lore, relations) => expect(said(lore)).toEqual(relations));

  it.each([
    '- Eyes: Hazel',
    '- Trigger words: Hazel, keep',
    '- Friend: Voss',
    '- Friend: [[Voss]]',
    '- Friend: [[Nobody]]',
    '- Friend: [[Elena]]',
    '- Friend: %%[[Hazel]]%%',
    '<!-- She loves [[Hazel]]. -->',
    '- Manner: as cold as any winter that Saltmarsh has ever known',
    'She once met Hazel.',
  ])('%j states none', (lore) => expect(said(lore)).toEqual([]));

  it('hold from their chapter until the next value, and never if that chapter is not written', () => {
    const book = bookWith('- Home: Saltmarsh; the Keep (from: Chapter 2)\n- Enemy: Hazel (from: Chapter 40)');
    const at = (position: number) =>
      relationsOf(book).flatMap((relation) => (holdsAt(book, relation, position) ? relation.to.name : []));
    expect([0, 1, 2].map(at)).toEqual([['Saltmarsh'], ['The Keep'], ['The Keep']]);
  });
});
