import { describe, expect, it } from 'vitest';
import { cases, chapters, characters, said } from './slips';

const LORE = characters({
  'Elena Voss':
    '- Aliases: Elena, the Warden\n- Eyes: green\n- Hair: long, black\n- Age: 24\n- Scar: left cheek\n- Handedness: left',
  Marcus: '- Eyes: brown\n- Hair: red\n- Beard: red',
  Tamsin: '- Eyes: blue\n- Sister of: [[Elena Voss]]',
});
const inStory = (text: string) =>
  said(chapters('Elena shook her head. Marcus cleared his throat.', text), LORE);

describe('a trait that contradicts the lore', () => {
  it.each(
    cases(`
      Elena's blue eyes shone.
      Elena’s eyes were blue.
      Elena's eyes are brown.
      Elena Voss had bright blue eyes.
      The Warden's ice-blue eyes swept the hall.
      Elena looked up. Her eyes were blue.
      Elena looked up, her blue eyes wet.
      Elena narrowed her blue eyes at Marcus.
      Marcus turned to Elena. Her blue eyes were cold.
      Marcus looked into Elena's blue eyes.
      Marcus smiled at Elena and looked into her blue eyes.
      Elena stood at the rail. ¶ Her blue eyes searched the water.
      Blue-eyed Elena came next.
      Elena, blue-eyed and furious, came next.
      Elena was a tall woman with grey eyes.
      Elena had her mother's blue eyes.
      Elena had long black hair and blue eyes.
      Elena's pale face and blue eyes gave nothing away.
      Elena's eyes were a deep shade of blue.
      Elena's eyes were the colour of sapphires.
      Elena's eyes were blue as cornflowers.
      Elena's eyes—blue, unreadable—stayed on the door.
      Elena's eyes flashed, blue and hard.
      Elena turned, her eyes blue and hard.
      Elena had eyes of deepest blue.
      Elena closed her brown eyes and dreamed of home.
      Elena's eyes shone blue.
      Elena's hair fell in blonde waves.
      Elena's hair was blonde and shone in the sun.
      Her blue eyes wide, Elena backed away.
      Pushing back her red hair, Elena stood.
      Elena had eyes the colour of slate.
      Elena's eyes were light blue.
      Elena's eyes were as blue as the sea.
      Elena, a blue-eyed girl, came next.
      Two years later, Elena was forty years old.
      In the dream Marcus smiled. ¶ Elena's blue eyes opened.
      Elena's *blue* eyes shone in the firelight.
      [[Elena Voss|Elena]]'s blue eyes shone.
      [[Elena Voss]]'s blue eyes shone.
      "Look at Elena's blue eyes," said Tamsin.
      'Go,' said Elena, and her blue eyes hardened.
      Elena laughed. She had blue eyes.
      Elena glanced at him, her blue eyes bright.
      Elena wiped the tears from her blue eyes.
      Elena smiled, a glint in her blue eyes.
      Elena stared at the fire with her blue eyes.
      Elena brushed her blonde hair.
      Elena brushed her hair, golden and heavy.
      Elena's auburn braid swung.
      Elena's hair was a tangle of red curls.
      Elena was a redhead.
      Elena was blonde.
      Marcus' blue eyes closed.
      Marcus stroked his black beard.
      Captain Marcus rubbed his grey eyes.
      Elena was thirty-one years old.
      Elena was nineteen.
      Elena was right-handed.
      Elena touched the scar on her right cheek.`),
  )('is found in: %s', async (text) => {
    expect(await inStory(text)).toEqual([
      expect.stringMatching(/^(Elena Voss|Marcus).* here, but .* in the lore$/),
    ]);
  });

  it.each(
    cases(`
      Elena's emerald eyes shone, and her raven hair.
      Elena's grey-green eyes shone.
      Elena's dark hair and dark eyes were famous.
      Marcus's copper hair and hazel eyes were famous.
      Elena's red eyes showed that she had wept.
      Elena's red-rimmed eyes closed.
      Elena rubbed her eyes red.
      Looking into her blue eyes, Elena smiled.
      Her blue eyes were wide, Elena noticed.
      Elena's eyes shone gold.
      Elena's eyes were blue in the dream.
      Elena's hair was red many years ago.
      It was not true that Elena's eyes were blue.
      Marcus beheld a troll. His eyes were blue.
      In ran little three-year-old Elena.
      Elena painted her eyes blue.
      Elena's eyes, the blue sea behind her, closed.
      Elena had eyes for the blue one only.
      Elena's eyes were black with fury.
      Elena's eyes were gold in the firelight.
      Elena's eyes were like blue ice.
      Elena's eyes weren't blue.
      Elena did not have blue eyes.
      Elena had no blue eyes to charm him with.
      Elena's mother's blue eyes filled.
      Elena's cat opened blue eyes.
      Elena's blue dress matched nobody's eyes.
      Elena hugged Tamsin. Her blue eyes were wet.
      Elena hugged the girl. Her blue eyes were wet.
      Elena hugged her. Her blue eyes were wet.
      Elena hugged Odile. Her blue eyes were wet.
      She looked at Elena. Her blue eyes were wet.
      Tamsin came in. Elena took her hand and smiled. Her blue eyes were wet.
      Marcus loved her blue eyes.
      Elena met his blue eyes.
      Elena looked at the man with blue eyes.
      Elena was following a man with red hair.
      Elena was a friend of the woman with red hair.
      Elena, a man with blue eyes, and two dogs came in.
      Elena had red hair all over her coat.
      Elena tied her red hair ribbon.
      Elena's eyes, red lips and chin were hidden.
      Elena's eyes, blue veins beneath them, closed.
      Mrs. Marcus had blue eyes.
      Elena Marsh had blue eyes.
      The mother of Elena had blue eyes.
      He remembered Elena's blue eyes.
      That night he dreamed. Elena's eyes were blue.
      That night he dreamed of home. ¶ Elena's eyes were blue.
      As a girl, Elena had blonde hair.
      Elena's hair was blonde when she was a child.
      Elena's hair was red once.
      Elena had had red hair then.
      "Are Elena's eyes blue?"
      Elena said, "Her eyes were blue."
      > Elena's blue eyes haunt me.
      %% Elena's blue eyes %% The end.
      Elena dyed it that night. ¶ Elena's red hair drew stares.
      Ten years later they met again. Elena's grey hair surprised him. Elena was thirty-four years old.
      Elena was twenty-five.
      Elena was twelve when the war came.
      Elena was ten, maybe eleven, paces away.
      Elena was green-eyed with envy, and Marcus was red-eyed.`),
  )('is not found in: %s', async (text) => {
    expect(await inStory(text)).toEqual([]);
  });

  it.each([
    '- Eye colour: Green',
    '**Eyes:** sea-green, wide',
    'eye_color:: green',
    '| Field | Value |\n| - | - |\n| Eyes | green |',
    '- Appearance: tall, green eyes, red hair',
    '- Appearance: hair: red; eyes: green',
    'A tall woman with green eyes.',
    'Keeps bees. Her eyes are green.',
  ])('reads the lore’s %j', async (body) => {
    expect(await said("Elena's blue eyes shone.", characters({ Elena: body }))).toEqual([
      expect.stringMatching(/^Elena’s eyes are blue here, but (sea-)?green in the lore$/),
    ]);
  });

  it.each([
    '- Eyes: one green, one blue',
    '- Eyes: %%green%%',
    'Her brother has green eyes.',
    'Married a man with green eyes.',
    '- Likes: green eyes',
    '> The green eyes of a cat. — A proverb',
  ])('takes no colour from %j', async (body) =>
    expect(await said("Elena's blue eyes shone.", characters({ Elena: body }))).toEqual([]),
  );

  it('reads each line as a paragraph where no blank lines part them', async () => {
    const lines = [`She put on the wig. ${'The rain fell. '.repeat(40)}`, "Elena's blue eyes shone."];
    expect(await inStory(lines.join('\n'))).toHaveLength(1);
  });

  it('reads accents that are stored apart from their letters', async () => {
    expect(
      await said('Zoë’s blue eyes shone.'.normalize('NFD'), characters({ Zoë: '- Eyes: green' })),
    ).toHaveLength(1);
  });

  it('knows a given name that the lore does not list', async () => {
    expect(
      await said("Elena's blue eyes shone.", characters({ 'Elena Voss': '- Eyes: green' })),
    ).toHaveLength(1);
  });

  it('follows a dated change, and allows both values in its chapter', async () => {
    const lore = characters({ Elena: '- Hair: black; red (from: Chapter 2)' });
    const [black, red] = ["Elena's black hair shone.", "Elena's red hair shone."];
    expect(await said(chapters(black, `${black} ${red}`, red), lore)).toEqual([]);
    expect(await said(chapters(red, black, black), lore)).toEqual([
      'Elena’s hair is red here, but black in the lore',
      'Elena’s hair is black here, but red in the lore',
    ]);
  });
});

describe('a trait that contradicts an earlier chapter', () => {
  const lore = characters({ Elena: '' });

  it('cites the first', async () => {
    expect(
      await said(chapters("Elena's green eyes shone.", 'Rain.', "Elena's eyes were blue."), lore),
    ).toEqual(['Elena’s eyes are blue here, but green in Chapter 1']);
  });

  it('is found for a character who has no entry', async () => {
    expect(
      await said(chapters("They met Odile. Odile's green eyes shone.", "Odile's eyes were blue."), ''),
    ).toEqual(['Odile’s eyes are blue here, but green in Chapter 1']);
  });

  it('lets people age, but not grow younger', async () => {
    const draft = chapters(
      'Elena was twenty.',
      'Five years later, Elena was twenty-five.',
      'Elena was twenty-two.',
    );
    expect(await said(draft, lore)).toEqual(['Elena is twenty-two here, but twenty-five in Chapter 2']);
  });

  it('takes no standard from a dream or from sore eyes', async () => {
    expect(
      await said(
        chapters(
          "In the dream Elena's eyes were green.",
          "Elena's red eyes stung.",
          "Elena's blue eyes shone.",
        ),
        lore,
      ),
    ).toEqual([]);
  });
});
