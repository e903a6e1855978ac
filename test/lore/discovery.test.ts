import { describe, expect, it } from 'vitest';
import { loreFrom, reasons, survey } from './story';

/** Each entry as "Name (aliases): type". */
async function found(draft: string): Promise<string[]> {
  const entries = await loreFrom(draft);
  return entries
    .map(
      ({ name, aliases, type }) => `${name}${aliases.length > 0 ? ` (${aliases.join(', ')})` : ''}: ${type}`,
    )
    .sort();
}

describe('one sentence', () => {
  it.each([
    ['Beyond the ridge lay the Shattered Expanse, a plain of broken glass.', 'The Shattered Expanse: place'],
    ['They crossed the Shattered Expanse at dawn.', 'The Shattered Expanse: place'],
    ['The Shattered Expanse stretched to the horizon.', 'The Shattered Expanse: place'],
    ['The Vashti Oor stretched to the horizon.', 'The Vashti Oor: place'],
    ['They sailed the Sea of Knives.', 'The Sea of Knives: place'],
    ["She had never been to Widow's Peak.", "Widow's Peak: place"],
    ['The army marched on New Vey.', 'New Vey: place'],
    ['They marched on Ymbrel.', 'Ymbrel: place'],
    ['They rode to Ymbrel.', 'Ymbrel: place'],
    ['Kael drew his sword.', 'Kael: character'],
    ['Declan pours the tea.', 'Declan: character'],
    ['"Run," said Hope.', 'Hope: character'],
    ['Suddenly Tom Hill laughed.', 'Tom Hill: character'],
    ['Jack Tarrow mended the net.', 'Jack Tarrow: character'],
    ['He carried a sword called Nightfall.', 'Nightfall: item'],
    ['She had joined the Order of the Thorn.', 'The Order of the Thorn: faction'],
    ['Nobody spoke of the Sundering.', 'The Sundering: event'],
  ])('%s', async (draft, expected) => {
    expect(await found(draft)).toEqual([expected]);
  });
});

it.each([
  'Thunder rolled. Silence fell. Nobody moved. People stared. Rain came. Adrenaline surged. Torchlight danced.',
  '"Well, I\'m off," he said. "Don\'t wait. Oh, God. STOP THAT!"',
  'Hunger was a companion to him. Grief was a stranger. Moonlight had never felt so cold. NASA said no.',
  '"Dammit, you fool!" "Yikes," she said to him. "Hmph," he said. "Cheerio, my dear."',
  'Chapter Two was long. She read Part Three, and Act IV said little. Book Twenty-One was worse.',
  'On Monday, in March, the French captain spoke English to his Mother.',
  '---\nauthor: Anna Grey\n---\n\n# Anna Grey\n\nHe left. %%with Anna Grey%% <!-- Tom Hill -->',
  'See `Anna Grey` at https://x.org/Anna or [here](Tom).\n\n```\nsaid Anna Grey\n```\n\n> ## Tom Hill',
  '他们在东京见面。玄德曰：“好。”',
])('finds no name in %j', async (draft) => {
  expect(await found(draft)).toEqual([]);
});

describe('allusions', () => {
  it.each([
    'She was reading _Orlanda Furiosa_ in the garden, and he had the Morning Gazette with him.',
    'He drank Tokay with her, and it was all that he had in the house.',
    'He had on a Homburg hat, and she wore the Mechlin lace that he gave her.',
    'It was a huge Clydesdale, and he led it to the gate of the field.',
    'He wrote to the Foreign Office, and then he went to the Vicarage with her.',
    'It was the will of Fate, she said, and as old as the Middle Ages.',
    'She looked at him and said it to her. "Quelle horreur, mon ami!"',
    'Chapter One: The Long Road Home',
    'He was as drunk as Bacchus, and he lay under Orion with the Evening Standard.',
    'He came to her at Shrovetide, and it was distinctly Byronic.',
    '"D\'you think so? Peradventure he sleeps," she said to the man.',
    'He cried to the man, _Zorba fenik_; and he fell.',
  ])('finds none in %j', async (draft) => {
    expect(await found(draft)).toEqual([]);
  });

  it('takes a doubtful name when the writer has just typed it', async () => {
    const draft = 'He had been afraid of the Tower all his life.';
    expect(await found(draft)).toEqual([]);
    expect(reasons(await survey(draft, { seen: [] }))).toEqual(['NEW The Tower, place']);
  });

  it.each([
    ["She had joined the Thieves' Guild.", ["The Thieves' Guild: faction"]],
    ['He was the son of Orm the Second, who died.', ['Orm the Second: character']],
    ['She had a room in Tanner street.', ['Tanner street: place']],
    ['He wrote to the Mayor of Ymbrel.', ['Ymbrel: place']],
    ['At Ymbrel Kael waited for her.', ['Kael: character', 'Ymbrel: place']],
    ['Mark Orm came to her with it.', ['Mark Orm: character']],
    ['"Yes," said Norman. Norman smiled at her.', ['Norman: character']],
    ['"Sit," said Hermes to her.', ['Hermes: character']],
    ['They went to our ship, the Antelope.', ['The Antelope: item']],
  ])('%s', async (draft, expected) => {
    expect(await found(draft)).toEqual(expected);
  });
});

describe('a name whose capital proves nothing', () => {
  it.each([
    ['"Ysolde, you will not mind it."', 'Ysolde'],
    ['"Ysolde!" she cried to him.', 'Ysolde'],
    ['There was one friend left to him — Kael.', 'Kael'],
    ['Tanner was a tall man.', 'Tanner'],
    ["Wren's mother had gone to the town.", 'Wren'],
    ['Sorrel had never seen it.', 'Sorrel'],
    ['YSOLDE was the first to come to him.', 'Ysolde'],
    ['He was known to all as "Pepper," and he liked it.', 'Pepper'],
    ['He was the mate of the Heron.', 'The Heron'],
  ])('is found in %s', async (draft, name) => {
    expect((await loreFrom(draft)).map((entry) => entry.name)).toEqual([name]);
  });
});

describe('where a name starts and ends', () => {
  it.each([
    ['Dearest Ysolde, I write to you in haste.', 'Ysolde'],
    ['On Monday Ysolde came to him.', 'Ysolde'],
    ['Console Lady Ysolde as you can.', 'Lady Ysolde'],
    ["For a moment Ysolde's face fell.", 'Ysolde'],
    ['He read Ysolde a story.', 'Ysolde'],
    ['He had to speak with de Vashti.', 'de Vashti'],
    ['He had served Orm I in the war.', 'Orm I'],
    ['It was to Ysolde I gave the ring.', 'Ysolde'],
    ['He had worked for Orm and Co. in the town.', 'Orm and Co'],
    ['She had a room on West 57th Street.', 'West 57th Street'],
    ['It stood in the Neighbourhood of Ymbrel.', 'Ymbrel'],
    ['He had come from Dutch Creek.', 'Dutch Creek'],
  ])('%s', async (draft, name) => {
    expect((await loreFrom(draft)).map((entry) => entry.name)).toEqual([name]);
  });
});

describe('keeping apart', () => {
  const far = '"No," said Kael, and he left her. '.repeat(800);

  it.each([
    ['Miss Grey', 'Anna Grey', 'Miss Anna Grey smiled. Anna Grey left. Miss Grey sighed.'],
    ['Count Orm', 'Countess Orm', 'Count Orm smiled. Countess Orm left. "No," said Orm.'],
    ['Count Orm', 'Piet Orm', 'Count Piet Orm smiled. Piet Orm left. Jon Orm sighed. Count Orm wept.'],
    ['Prince Orm', 'Prince Piet', 'Prince Piet Orm smiled. Prince Piet left. Prince Orm sighed.'],
    ['Tom Grey', 'Tom Grey Jr', 'Tom Grey smiled. He had told Tom Grey Jr. of it.'],
    ['Tom Grey', 'Anna Grey', 'Tom Grey smiled. Anna Grey left. "No," said Grey.'],
    ['Mr. Orm', 'Ysolde Orm', `Mr. Orm met Miss Orm. Ysolde Orm left. ${'"No," said Orm. '.repeat(3)}`],
    ['Miss de Orm', 'de Orm', 'Miss de Orm smiled. He was of the line of de Orm.'],
    ['Lady Ann', 'Lady Ann Orm', `${'Lady Ann smiled. '.repeat(30)} She asked after Lady Ann Orm.`],
    ['Ysolde', 'Ysolde Orm', `Ysolde Orm smiled. ${far} "Yes," said Ysolde.`],
  ])('%s and %s', async (one, other, draft) => {
    const entries = await loreFrom(draft);
    const [first, second] = [one, other].map((wanted) =>
      entries.find(({ name, aliases }) => [name, ...aliases].includes(wanted)),
    );
    expect([first, second]).not.toContain(undefined);
    expect(first).not.toBe(second);
  });
});

describe('joining names', () => {
  it.each([
    ['a given name', 'Anna Grey smiled. "Yes," said Anna. "ANNA!"', ['Anna Grey (Anna): character']],
    [
      'a rank',
      'Captain Anna Grey smiled. "Yes," said Grey.',
      ['Anna Grey (Captain Anna Grey, Grey): character'],
    ],
    [
      'not a husband and wife',
      'Mr. Grey smiled. Mrs. Grey did not.',
      ['Mr. Grey: character', 'Mrs. Grey: character'],
    ],
    [
      'not a wife and her husband’s name',
      'Tom Grey smiled. Mrs. Tom Grey did not.',
      ['Mrs. Tom Grey: character', 'Tom Grey: character'],
    ],
    [
      'not a father and daughter',
      'Mr. Grey smiled at Anna Grey.',
      ['Anna Grey: character', 'Mr. Grey: character'],
    ],
    [
      'not one of two',
      'Anna Grey smiled. Anna Holt smiled. Anna left.',
      ['Anna Grey: character', 'Anna Holt: character', 'Anna: character'],
    ],
    [
      'not a person and their house',
      '"Yes," said Holt. They met at Holt Manor.',
      ['Holt Manor: place', 'Holt: character'],
    ],
    [
      'a head noun',
      'They crossed the Glass Expanse. Wind scoured the Expanse.',
      ['The Glass Expanse (the Expanse): place'],
    ],
    ['a people', 'He feared the Ashkins. He had seen an Ashkin once.', ['The Ashkins (Ashkin): faction']],
  ])('%s', async (_, draft, expected) => {
    expect(await found(draft)).toEqual(expected);
  });
});

describe('other languages', () => {
  it('reads French', async () => {
    const draft =
      'Demain, il ira à la ville. « Je ne sais pas », dit Élodie. Mme Roux est dans la rue, et elle va partir pour Brest.';
    expect(await found(draft)).toEqual(['Brest: place', 'Mme Roux: character', 'Élodie: character']);
  });

  it('leaves German nouns alone', async () => {
    const draft =
      '»Die Tür ist nicht zu«, sagte Jonas. Er hatte Angst, und der Hund lag mit Frau Keller in der Küche.';
    expect(await found(draft)).toEqual(['Frau Keller: character', 'Jonas: character']);
  });
});

describe('traits', () => {
  const fieldsOf = async (sentence: string) =>
    (await loreFrom(`"Yes," said Anna. "No," said Tom. ${sentence}`)).find(({ name }) => name === 'Anna')
      ?.fields;

  it.each([
    ["Anna's eyes were green.", { Eyes: 'green' }],
    ['Anna’s pale blue eyes narrowed.', { Eyes: 'pale blue' }],
    ['Anna had long red hair and grey eyes.', { Eyes: 'grey', Hair: 'red' }],
    ['Anna was nineteen years old.', { Age: 'nineteen' }],
    ['Anna, the village healer, waited.', { Role: 'village healer' }],
    ["Anna, Tom's sister, waited.", { 'Sister of': '[[Tom]]' }],
    ["Tom's sister Anna waited.", { 'Sister of': '[[Tom]]' }],
    ['Tom sighed as he sat. Tom hugged his sister Anna.', { 'Sister of': '[[Tom]]' }],
    ['Anna, sister to Tom, waited.', { 'Sister of': '[[Tom]]' }],
    ['Anna was the daughter of Tom.', { 'Daughter of': '[[Tom]]' }],
  ])('%s', async (sentence, fields) => {
    expect(await fieldsOf(sentence)).toEqual(fields);
  });

  it.each([
    'Anna looked into his green eyes.',
    "Anna's mother had green eyes.",
    "Anna's eyes were black with rage.",
    "Anna's eyes were not green.",
    'If Anna had red hair, he would know.',
    'When Anna was six, she fell.',
    'Anna was ten minutes late.',
    'Tom asked the baker about his sister Anna.',
    'Tom told Kael about his sister Anna.',
    "Tom saw his sister Anna's horse.",
    'Tom smiled as he left. Tom sighed as he sat. Tom admired her sister Anna.',
    'The son of Anna had red hair.',
    'They sent for Anna, the baker, and the priest.',
    '"You are Tom\'s sister, Anna."',
    "Anna's eyes were green. Anna's eyes were brown.",
    "%%Anna's eyes were green.%%",
  ])('takes nothing from %s', async (sentence) => {
    expect(await fieldsOf(sentence)).toEqual({});
  });
});

it('joins a plain given name to someone always titled only if they share a chapter', async () => {
  const [titled, plain] = ['Lady Ann Grey smiled. Lady Ann sighed.', '"No," said Ann.'];
  expect(await found(`# One\n\n${titled}\n\n# Two\n\n${plain}`)).toEqual([
    'Ann: character',
    'Lady Ann Grey (Lady Ann): character',
  ]);
  expect(await found(`${titled} ${plain}`)).toHaveLength(1);
});

it.each([
  ['Kael had black hair on his coat.', undefined],
  ['Kael had black hair stuck to his sleeve.', undefined],
  ['Kael had black hair on his head.', 'black'],
  ['Kael had black hair in a braid.', 'black'],
])('%s gives the hair colour %s', async (draft, colour) => {
  expect((await loreFrom(`"Go," said Kael. ${draft}`))[0]?.fields.Hair).toBe(colour);
});
