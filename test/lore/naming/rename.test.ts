import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { usualChoice } from '../../../src/lore/naming/choice';
import { Page } from '../../../src/lore/naming/page';
import { planRename } from '../../../src/lore/naming/plan-rename';
import { renamed } from '../../../src/lore/naming/renamed';
import { LORE } from '../../story/names/renaming';
import { bookOf } from '../story';

const entry = (name, aliases = '', group = 'Characters') =>
  `## ${group}\n\n### ${name}\n\n- Aliases: ${aliases}\n\n`;

function rename(draft, from, to, lore = LORE) {
  const book = bookOf(draft, lore);
  const pages = [...book.manuscript, ...book.lore].map((source) => new Page(source));
  const shelf = { book, pages, doubtOf: () => undefined };
  const plan = planRename(shelf, from, to);
  const { files } = renamed(shelf, plan, usualChoice(plan.places));
  const after = (name) => files.find(({ file }) => file === name)?.index.text;
  const doubts = plan.places.flatMap(({ file, doubt }) => (file === 'DRAFT.md' && doubt) || []);
  return { ...plan, draft: after('DRAFT.md') ?? draft, lore: after('LORE.md'), doubts };
}

describe('a renamed name is written as the old one stood', () => {
  it.each([
    ['Irina Voss', 'Elena met the Warden and Mara Voss.', 'Irina met the Warden and Mara Voss.'],
    ['Irina Voss', "Elena’s hand, Elena Voss's. “Elena!”", "Irina’s hand, Irina Voss's. “Irina!”"],
    ['Irina Voss', '# ELENA VOSS\n\n“ELENA, COME BACK!”', '# IRINA VOSS\n\n“IRINA, COME BACK!”'],
    ['Irina Voss', 'Selena and Helena-like elena.', 'Selena and Helena-like elena.'],
    [
      'Irina Voss',
      'Then Elena came. Poor Elena! She told Elena I was late.',
      'Then Irina came. Poor Irina! She told Irina I was late.',
    ],
    ['Irina Voss', 'She told Elena Mara Voss was late.', 'She told Irina Mara Voss was late.'],
    [
      'Irina Voss',
      'Hi %%Elena lies%% <!-- Elena --> <Elena, wake!>',
      'Hi %%Irina lies%% <!-- Irina --> <Irina, wake!>',
    ],
    ['Irina Voss', '\tElena was indented.', '\tIrina was indented.'],
    [
      'Irina Voss',
      '![Elena](Elena.png) ![[Elena.png]] https://x.test/Elena [^Elena]',
      '![Irina](Elena.png) ![[Elena.png]] https://x.test/Elena [^Elena]',
    ],
    [
      'Irina Voss',
      '[[elena voss|her]] [[Elena]] [[Mara Voss|Elena’s sister]] [[Elena’s diary]]',
      '[[Irina Voss|her]] [[Irina]] [[Mara Voss|Irina’s sister]] [[Elena’s diary]]',
    ],
    [
      'Irina Voss',
      '[[LORE#Elena Voss]] [her](LORE.md#elena-voss)',
      '[[LORE#Irina Voss]] [her](LORE.md#irina-voss)',
    ],
    ['Irina Marsh', 'Said Elena\nVoss.\n\n> By Elena\n> Voss.', 'Said Irina\nMarsh.\n\n> By Irina\n> Marsh.'],
    ['Irina Marsh', 'Not *Elena* Voss but Elena **Voss**.', 'Not *Irina* Marsh but Irina **Marsh**.'],
    [
      'Irina Marsh',
      'Elena Voss’ hand. ‘I am Elena Voss’ she said.',
      'Irina Marsh’s hand. ‘I am Irina Marsh’ she said.',
    ],
    ['Irina del Mar', 'Elena, or Elena\nVoss.', 'Irina, or Irina\ndel Mar.'],
    ['Mary Ann Voss', 'Elena, or *Elena* Voss.', 'Mary Ann, or *Mary Ann* Voss.'],
    ['Irina', 'Elena *Voss*, **Elena** Voss and *Elena Voss*.', 'Irina, **Irina** and *Irina*.'],
    [
      'Irina',
      '# Elena\n\nVoss is a word.\n\n* Elena\n* Voss',
      '# Irina\n\nVoss is a word.\n\n* Irina\n* Voss',
    ],
    ['Elena Maria Voss', 'Elena is Elena Voss.', 'Elena is Elena Maria Voss.'],
  ])('as %s in %j', (to, draft, expected) => {
    expect(rename(draft, 'Elena Voss', to).draft).toBe(expected);
  });

  it.each([
    ['The Warden', 'The Keeper', 'The Warden saw the Warden.', 'The Keeper saw the Keeper.'],
    ['The Warden', 'Hale', 'The Warden saw the Warden.', 'Hale saw Hale.'],
    ['Gullhaven', 'The Roost', 'Gullhaven slept. All of Gullhaven.', 'The Roost slept. All of the Roost.'],
    ['The Iron Gate', 'The Salt Gate', 'An old Iron Gate.', 'An old Salt Gate.'],
    ['Horn', 'van Dyke', 'Horn saw Horn.', 'Van Dyke saw van Dyke.'],
    ['Mr. Gray', 'Mr. Stone', 'Mr Gray and MR. GRAY.', 'Mr Stone and MR. STONE.'],
    ['Tam', 'Tam Reed', 'Tam was Tam Reed.', 'Tam Reed was Tam Reed.'],
    ['Zoë', 'Noé', 'Zoe\u0308 and Zoë.', 'Noé and Noé.'],
    ['刘备', '刘禅', '于是刘备说。', '于是刘禅说。'],
    ['Mcleod', 'McLeod', 'Mcleod, MCLEOD.', 'McLeod, MCLEOD.'],
  ])('from %s to %s', (from, to, draft, expected) => {
    const result = rename(draft, from, to, entry(from));
    expect([result.draft, result.lore]).toEqual([expected, entry(to)]);
  });

  it('changes nothing but the name, however the text is laid out', () => {
    const piece = fc.constantFrom(
      '@ §',
      '@',
      '*@* §',
      '@\n§',
      '@’s',
      '[[@ §]]',
      '%%@%%',
      'Mara Voss',
      'Selena',
      'the Warden',
      'rain fell',
    );
    const gap = fc.constantFrom(', ', ' and ', '.\n\n', '.\n\n> ', '.\n\n- ', ' — ', ',  \n');
    fc.assert(
      fc.property(fc.array(fc.tuple(piece, gap), { maxLength: 12 }), (parts) => {
        const written = (given, family) =>
          parts.flat().join('').replaceAll('@', given).replaceAll('§', family);
        expect(rename(written('Elena', 'Voss'), 'Elena Voss', 'Irina Marsh').draft).toBe(
          written('Irina', 'Marsh'),
        );
      }),
      { seed: 4, numRuns: 100 },
    );
  });
});

describe('the names that go with it', () => {
  it('follows into the aliases and links, and leaves the others', () => {
    expect(rename('', 'Elena Voss', 'Irina Voss').lore).toBe(LORE.replaceAll('Elena', 'Irina'));
  });

  it('follows from an alias into the full name, without doubling the surname', () => {
    expect(rename('Elena Voss, or Elena.', 'Elena', 'Irina').draft).toBe('Irina Voss, or Irina.');
    expect(rename('Elena Voss.', 'Elena', 'Irina Voss').draft).toBe('Irina Voss.');
  });

  it('changes an epithet alone', () => {
    const { draft, lore } = rename('The Warden is Elena.', 'the Warden', 'the Keeper');
    expect([draft, lore]).toEqual(['The Keeper is Elena.', LORE.replace('Warden', 'Keeper')]);
  });

  it('takes in a person’s given name that the entry does not list', () => {
    expect(rename('And Tam ran.', 'Tam Reed', 'Jory Reed', entry('Tam Reed')).draft).toBe('And Jory ran.');
  });
});

describe('a place that may mean something else is left out', () => {
  it.each([
    ['And Voss ran.', 'Elena Voss', 'Elena Marsh', LORE, 'may mean Mara Voss'],
    [
      'And Kit ran.',
      'Kit Ash',
      'Sam Ash',
      entry('Kit Ash', 'Kit') + entry('Kit Oak', 'Kit'),
      'may mean Kit Oak',
    ],
    ['She met Elena Petrova.', 'Elena Voss', 'Irina Voss', LORE, 'may be part of a longer name'],
    ['They made for Port Elena.', 'Elena Voss', 'Irina Voss', LORE, 'may be part of a longer name'],
    ['Both Elenas came.', 'Elena Voss', 'Irina Voss', LORE, 'may be a plural or another word'],
    ['```\nElena\n```', 'Elena Voss', 'Irina Voss', LORE, 'is in a code block'],
    ['So Elena *Voss said* it.', 'Elena Voss', 'Irina', LORE, 'would move a mark of emphasis'],
    [
      'Он видел Наташу.',
      'Наташа',
      'Ирина',
      entry('Наташа'),
      'has a case ending, which the new name would lack',
    ],
    ['Will you come?', 'Will', 'Tom', entry('Will'), 'may be the word “will”'],
    [
      'And Mrs. Gray came.',
      'Mr. Gray',
      'Mr. Stone',
      entry('Mr. Gray', 'Gray'),
      'follows “Mrs.”, and may mean a relative',
    ],
    [
      'Of cold Iron.',
      'Iron Gate',
      'Salt Gate',
      entry('Iron Gate', '', 'Places'),
      'is not listed as a name of Iron Gate',
    ],
  ])('%j', (draft, from, to, lore, doubt) => {
    expect(rename(draft, from, to, lore)).toMatchObject({ draft, doubts: [doubt] });
  });

  it('but not a common word that speaks or is spoken of', () => {
    expect(rename('Will said so. I saw Will go.', 'Will', 'Tom', entry('Will')).draft).toBe(
      'Tom said so. I saw Tom go.',
    );
  });

  it('and the other entry keeps an alias that was shared', () => {
    const lore = entry('Kit Ash', 'Kit') + entry('Kit Oak', 'Kit');
    expect(rename('', 'Kit Ash', 'Sam Ash', lore).lore).toBe(
      entry('Sam Ash', 'Sam') + entry('Kit Oak', 'Kit'),
    );
  });
});

describe('the new name', () => {
  it.each([
    ['mara voss', /LORE.md already has an entry called “Mara Voss”/],
    ['Elena Voss', /its name already/],
    [' ', /at least one letter/],
    ['Irina [[Voss]]', /cannot hold “\[”/],
    ['Irina %% Voss', /cannot hold “%%”/],
  ])('is refused if it is %j', (to, message) => {
    expect(() => rename('Elena.', 'Elena Voss', to)).toThrow(message);
  });

  it('is refused if it would start a list, or turn the entry into a group', () => {
    expect(() => rename('Tam ran.', 'Tam', '1. Tam', entry('Tam'))).toThrow(/In DRAFT.md, .* read as markup/);
    expect(() => rename('', 'Tam', 'Places', '## Characters\n\n### Tam\n')).toThrow(
      /LORE.md would no longer describe/,
    );
  });

  it('brings a warning if someone else goes by it', () => {
    expect(rename('Irina sang.', 'Elena Voss', 'Irina Voss').warnings).toEqual([
      'The manuscript already has “Irina” once.',
    ]);
    expect(rename('', 'Tam', 'Kit', entry('Tam') + entry('Kit Oak', 'Kit')).warnings).toEqual([
      '“Kit” is already a name of Kit Oak, so the two would share it.',
    ]);
  });
});

describe('the other names of an entry', () => {
  it.each([
    [
      'Piet van der Berg',
      'van der Berg, Berg',
      'Piet Smit',
      'Van der Berg met van der Berg. Oh, Berg.',
      'Smit met Smit. Oh, Smit.',
    ],
    ['Piet van der Berg', 'Piet, van der Berg', 'Jan de Wit', 'Piet met van der Berg.', 'Jan met de Wit.'],
    ['Anna Maria Grey', 'Maria, Miss Grey', 'Anna Stone', 'Maria met Miss Grey.', 'Maria met Miss Stone.'],
    ['Mary Jane Grey', 'Mary Jane, Mary', 'Ann Grey', 'Mary Jane met Mary.', 'Ann met Ann.'],
    ['林黛玉', '黛玉、林妹妹', '王青霞', '林黛玉笑，黛玉哭，林妹妹来。', '王青霞笑，青霞哭，林妹妹来。'],
    ['林黛玉', '黛玉', '王芳', '林黛玉笑，黛玉哭。', '王芳笑，王芳哭。'],
    ['贾宝玉', '', '贾青霞', '贾宝玉有一块宝玉。', '贾青霞有一块宝玉。'],
  ])('follow from %s (%s) to %s', (from, aliases, to, draft, expected) => {
    expect(rename(draft, from, to, entry(from, aliases)).draft).toBe(expected);
  });

  it('do not take in a son or another family', () => {
    const lore = entry('Tom Neill', 'Neill');
    const { draft, doubts } = rename(
      'Tom Neill met Tom Neill Jr. and O’Neill.',
      'Tom Neill',
      'Tom Stone',
      lore,
    );
    expect(draft).toBe('Tom Stone met Tom Neill Jr. and O’Neill.');
    expect(doubts).toHaveLength(2);
  });
});
