import { describe, expect, it } from 'vitest';
import { cases, chapters, characters, said } from './slips';

const lore = (body = '- Status: dead (from: Chapter 2)') => characters({ Marcus: body, Elena: '' });
const story = (text: string) => chapters('Marcus shook his head.', 'Marcus drew his sword.', text);

describe('a dead character who acts', () => {
  it.each(
    cases(`
      Marcus opened the gate.
      Marcus smiled.
      Marcus said, "Good morning."
      “Good morning,” Marcus said.
      'Good morning,' said Marcus.
      "Who is it?" asked Marcus.
      Marcus strides in and sits.
      Elena waited, and Marcus brought the horses.
      In the morning, Marcus lit the stove.
      Two days later Marcus rode in.
      From the doorway Marcus watched them.
      Marcus was sitting by the fire.
      Marcus was at the door, grinning.
      Marcus left the room.
      Marcus wrote his name in the register.
      Marcus looked up.
      Marcus passed the salt.
      Marcus walked in, alive and well.
      Marcus rested his hand on her shoulder.
      Marcus opened his diary.
      Down at the docks Marcus hauled in the nets.
      Marcus knew the way and led them down.
      Marcus fell into step beside her.
      Captain Marcus saluted.
      Marcus the smith nodded.
      Elena had just sat down when Marcus burst in.
      Elena saw Marcus crossing the yard.
      Marcus's hand closed on her wrist.
      She had a dream. ¶ She woke at six. ¶ Marcus poured the tea.
      [[Marcus]] nodded.`),
  )('is found in: %s', async (text) => {
    expect(await said(story(text), lore())).toEqual([
      expect.stringMatching(/^Marcus acts here \(“.+”\), but died in Chapter 2$/),
    ]);
  });

  it.each(
    cases(`
      Marcus was dead.
      Marcus had smiled at that.
      Marcus lay where he fell.
      Marcus was lying on the table.
      Marcus was carried to the boat.
      Marcus stared sightlessly at the sky.
      Marcus said nothing.
      Marcus taught her that.
      Marcus gave her this knife.
      Marcus saved her life.
      Before the war, Marcus kept bees.
      As Marcus said, rain is lucky.
      Marcus smiled up at her from the locket.
      Marcus swung from the gallows.
      On the grave of Marcus stood a cross.
      Marcus built this house.
      Marcus knew every path in these hills.
      Marcus often walked here.
      Marcus died at the ford.
      Marcus, killed at the ford, had no heir.
      Marcus’s sword hung on the wall.
      Marcus's voice echoed in her head.
      She did what Marcus told her.
      She had been happy before Marcus went away.
      It was the last thing Marcus said.
      Nothing was the same after Marcus left.
      She was six when Marcus came to the farm.
      She remembered the harbour. Marcus stood on the quay.
      She remembered the day they met. ¶ The quay was wet. ¶ Marcus waved.
      Marcus had come in late that night. Marcus sat down and wept.
      *Marcus laughs, and the sun is in his hair.*
      > Marcus sends his love.
      Dear Elena, ¶ Marcus sends his love.
      *Ten years earlier* ¶ Marcus opened the gate.
      ### Three Winters Ago ¶ Marcus opened the gate.
      "Marcus walked in here last week," she said.
      ‘It’s what Marcus said. Marcus laughed,’ she said.
      The ghost of Marcus walked the hall.
      The friends of Elena and Marcus gathered.
      She missed Elena, Marcus and the others.
      She buried Marcus and walked home.
      She knelt beside Marcus, took his hand and wept.
      Mrs. Marcus opened the gate.
      Young Marcus opened the gate.
      Marcus Junior opened the gate.
      Marcus, Elena thought, was a fool.
      "Marcus," said Elena.
      "He is gone." Elena covered Marcus.
      "Goodbye," she told Marcus.`),
  )('is not found in: %s', async (text) => {
    expect(await said(story(text), lore())).toEqual([]);
  });

  it.each([
    '- Died: Chapter 2',
    '- Died: at the ford, in ch. II',
    '- Status: alive; dead (from: Chapter Two)',
    '- Status: Deceased (Chapter 2)',
    '- Status: dead\n- Death: Chapter 2',
    '- Fate: killed by Elena in Chapter 2',
    '- Alive: no (from: Chapter 2)',
    'A smith. Killed at the ford in Chapter 2.',
  ])('reads the lore’s %j', async (body) => {
    expect(await said(story('Marcus smiled.'), lore(body))).toEqual([
      'Marcus acts here (“Marcus smiled”), but died in Chapter 2',
    ]);
  });

  it.each([
    '- Status: presumed dead (from: Chapter 2)',
    '- Status: dead (from: Chapter 9)',
    '- Status: dead (from: Chapter 2); alive (from: Chapter 3)',
    '- Status: dead (from: Chapter 2)\n- Species: ghost',
    '- Died: no',
    '- Died:',
    '- Father: dead',
    'His wife died in Chapter 2.',
  ])('finds no death in %j', async (body) => {
    expect(await said(story('Marcus smiled.'), lore(body))).toEqual([]);
  });

  it('takes an undated death to lie before the book', async () => {
    expect(await said(chapters('Marcus smiled.'), lore('- Status: dead'))).toEqual([
      'Marcus acts here (“Marcus smiled”), but is dead in the lore',
    ]);
  });

  it('makes one finding of a life that the lore ends without a date', async () => {
    expect(await said(chapters(...Array(20).fill('Marcus smiled.')), lore('- Died: 1805'))).toEqual([
      'Marcus acts here (“Marcus smiled”) and in 19 later paragraphs, but is dead in the lore',
    ]);
  });

  it.each(['', '- Status: dead'])('dates a death by its telling, with the lore %j', async (body) => {
    expect(
      await said(chapters('Marcus waved.', 'At dawn Marcus died.', 'Marcus smiled.'), lore(body)),
    ).toEqual(['Marcus acts here (“Marcus smiled”), but died in Chapter 2']);
  });

  it.each(
    cases(`
      "Marcus is dead," she lied.
      She thought Marcus was dead.
      If Marcus died, so would she.
      Marcus died a little inside.
      Marcus was dead tired.
      Marcus nearly died.
      Marcus's mother died at dawn.
      The father of Marcus died at dawn.`),
  )('hears no death in: %s', async (text) => {
    expect(await said(chapters(text, 'Marcus smiled.'), lore(''))).toEqual([]);
  });
});
