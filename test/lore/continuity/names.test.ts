import { describe, expect, it } from 'vitest';
import { cases, chapters, characters, said } from './slips';

describe('a misspelt name', () => {
  const lore = `${characters({ 'Elena Voss': '- Aliases: Elena', Marcus: '', Mara: '', Zoë: '', Katherine: '', Petrov: '' })}\n## Places\n\n### Gullhaven\n\n### Valeria\n`;
  const inStory = (text: string) =>
    said(chapters('Elena, Marcus, Mara, Katherine and Petrov left Gullhaven for Valeria.', text), lore);

  it.each([
    ['Elana opened the door.', 'Elana', 'Elena'],
    ['She took Elnea’s hand.', 'Elnea', 'Elena'],
    ['She waved to Elena Vos.', 'Vos', 'Voss'],
    ['"Markus!" she cried.', 'Markus', 'Marcus'],
    ['She waved to Marcuss.', 'Marcuss', 'Marcus'],
    ['She waved to Captain Markus.', 'Markus', 'Marcus'],
    ['She waved to Kiatherine.', 'Kiatherine', 'Katherine'],
    ['She waved to Marra.', 'Marra', 'Mara'],
    ['She waved to Zoe.', 'Zoe', 'Zoë'],
    ['She waved to Catharine.', 'Catharine', 'Katherine'],
    ['They sailed to Gulhaven.', 'Gulhaven', 'Gullhaven'],
  ])('is found in: %s', async (text, wrong, right) => {
    expect(await inStory(text)).toEqual([`“${wrong}” looks like a misspelling of “${right}”`]);
  });

  it.each(
    cases(`
      The Petrovs and both Elenas came.
      She wore Valerian silk.
      She waved to Petrova.
      She waved to Sara.
      She waved to Helena.
      She waved to Maria.
      Mars was bright. Mark it well.
      There was a girl called Elana.
      She met Elana Whitlock.
      She met Mrs. Marcos.
      Mira, the baker's girl, came.
      Mira came. Mira sat. She fed Mira.
      "It's Elena, not Ellena."
      "Elen—" he began.
      %% Elana %% \`Elana\` <a href="Elana">`),
  )('is not found in: %s', async (text) => {
    expect(await inStory(text)).toEqual([]);
  });

  it('is found for a name that only the draft has', async () => {
    expect(await said(`${'She ran to Odile. '.repeat(8)}She ran to Odille.`, '')).toEqual([
      '“Odille” looks like a misspelling of “Odile”',
    ]);
  });

  it('is found in another script, where a case ending is none', async () => {
    const draft =
      'Вечером все долго ждали, когда придёт Наталья. Он писал Наталье и видел Наталью, а потом пришла Натлаья.';
    expect(await said(draft, characters({ Наталья: '' }))).toEqual([
      '“Натлаья” looks like a misspelling of “Наталья”',
    ]);
  });
});

describe('duplicate entries', () => {
  const among = (...names: string[]) =>
    said('Rain.', `# Lore\n\n## Characters\n${names.map((name) => `\n### ${name}\n`).join('')}`);

  it.each([
    ['Elena Voss', 'Elena Vos'],
    ['Elena Voss', 'Elana Voss'],
    ['Elena Voss', 'Voss, Elena'],
    ['Katherine', 'Catherine'],
    ['Zoë', 'Zoe'],
    ['Anne-Marie', 'Anne Marie'],
  ])('are %s and %s', async (first, second) => {
    expect(await among(first, second)).toEqual([`${second} may be a second entry for ${first}`]);
  });

  it.each([
    ['Mr. Voss', 'Mrs. Voss'],
    ['Mara Voss', 'Mira Voss'],
    ['Aldric II', 'Aldric III'],
    ['Guard 1', 'Guard 2'],
    ['Ivan Petrov', 'Ivan Petrova'],
    ['Julian', 'Julia'],
    ['The Red Queen', 'The Red Queens'],
    ['Elena Voss', 'Elana Voss\n\n- Twin of: [[Elena Voss]]'],
    ['张飞', '张辽'],
    ['🐉', '🦊'],
  ])('are not %s and %s', async (first, second) => {
    expect(await among(first, second)).toEqual([]);
  });

  it('are one name twice, or a name that is another’s alias', async () => {
    expect(await among('Elena Voss\n\n- Aliases: Lena', 'Lena', 'elena voss')).toEqual([
      'Lena has an entry here, and is also an alias of Elena Voss',
      'Elena Voss has a second entry here. Where the two differ, only the first counts',
    ]);
  });
});

describe('a link', () => {
  const lore = characters({ 'Elena Voss': '- Aliases: the Warden' });
  const files = ['maps/Harbour.PNG', 'notes/2024/Plot ideas.md'];

  it.each(
    cases(String.raw`
      [[elena voss]] [[The Warden|her]] [[Elena Voss#Youth]]
      ![[harbour.png|300]] [[maps/Harbour.png]]
      [[Plot ideas]] [[2024/Plot ideas]] [[/notes/2024/Plot ideas.md]] [[./notes/2024/plot ideas]]
      [[LORE#Elena Voss]] [[#Chapter 1]] [[LORE#^block]]
      %% [[Nobody]] %% \[[Nobody]] [[{{title}}]]`),
  )('resolves in: %s', async (text) => expect(await said(chapters(text), lore, files)).toEqual([]));

  it.each([
    [
      '[[Elana Voss]]',
      'This link leads nowhere: no entry or file is called “Elana Voss”. The nearest is “Elena Voss”',
    ],
    ['[[Nobody|him]]', 'This link leads nowhere: no entry or file is called “Nobody”'],
    ['![[coast.png]]', 'This link leads nowhere: no file is called “coast.png”'],
    ['[[LORE#Nobody]]', 'This link leads to a heading “Nobody”, which LORE.md does not have'],
  ])('is broken in: %s', async (text, says) =>
    expect(await said(chapters(text), lore, files)).toEqual([says]),
  );
});

describe('evidence', () => {
  const draft = chapters(
    '“It’s *cold*,” said [[Elena Voss|Elena]], and\npressed her palm %%note%% to the old stone.',
    'Snow. %%Elena slept in the barn.%%',
  );
  const quoting = (quotation: string) =>
    said(draft, characters({ 'Elena Voss': `- Aliases: Elena\n\n> ${quotation}` }));

  it.each(
    cases(`
      "It's cold," said Elena, and pressed her palm to the old stone. — Chapter 1
      “said Elena … to the old stone” — Chapter 2
      All that is gold does not glitter. — An old song
      I never sleep. — Elena Voss
      The tide takes all. — Book of Tides, chapter 2
      The tide takes all.`),
  )('stands, or is none, in: %s', async (quotation) => expect(await quoting(quotation)).toEqual([]));

  it.each([
    ['Elena slept in the barn. — Chapter 2', '. It was in Chapter 2'],
    ['Elena swam. — Chapter 7', ''],
    [
      '"It\'s cold," said Elena, and pressed her hand to the old stone. — Chapter 1',
      '. The sentence has been reworded',
    ],
    ['"It\'s cold," said Elena, and pressed her hand to the old stone.', '. The sentence has been reworded'],
  ])('is gone in: %s', async (quotation, more) => {
    expect(await quoting(quotation)).toEqual([
      `This quotation for Elena Voss is no longer in the draft${more}`,
    ]);
  });
});
