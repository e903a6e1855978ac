import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { chapters, characters } from '../lore/continuity/slips';
import { runCli } from '../support/cli';
import { sampleFolder, storyFolder } from '../support/folders';
import { openFolder, replace, storyOf } from '../support/story';

const LORE = characters({
  Elena: '- Eyes: dark green %%like her father%%',
  Marcus: '- Status: dead (from: Chapter 1)',
});
const DRAFT = chapters('Marcus fell.', 'Rain fell.  Elena’s blue\neyes shone.');

async function checking(draft = DRAFT, files: object = { 'LORE.md': LORE }) {
  return withChecks(await storyOf(draft, files));
}

function withChecks(story) {
  const findings = async () => (await story.call('check')).findings;
  const fixCalled = async (title: string) =>
    (await findings()).flatMap(({ fixes }) => fixes).find((fix) => fix.title === title);
  return {
    ...story,
    findings,
    fixCalled,
    lines: async () => (await findings()).map(({ line }) => line),
    fix: async (title: string) => story.call('fixFinding', { id: (await fixCalled(title)).id }),
  };
}

describe('check', () => {
  it('cites both places', async () => {
    expect(await (await checking()).findings()).toMatchObject([
      {
        kind: 'trait',
        file: 'DRAFT.md',
        line: 7,
        column: 21,
        text: 'blue',
        message: 'Elena’s eyes are blue here, but green in the lore (LORE.md, line 7).',
        other: { file: 'LORE.md', line: 7, note: 'Elena’s eyes are green' },
      },
    ]);
  });

  it('follows links in notes to files and attachments, as they come and go', async () => {
    const story = await checking('Rain.', {
      'notes/today.md': 'See ![[map.png]] and [[Outline]].\n\nAsk [[Odile]].\n',
      'notes/binary.md': Buffer.from([0, 159, 146, 150, 0, 0, 255]),
      'art/map.png': 'x',
      'OUTLINE.md': '# Plan\n',
      'agents/editor.md': 'Write links as [[Name]].',
    });
    expect(await story.findings()).toMatchObject([{ file: 'notes/today.md', line: 3, text: '[[Odile]]' }]);
    rmSync(join(story.dir, 'art/map.png'));
    expect(await story.lines()).toEqual([1, 3]);
  });

  it('takes a note or a sheet to add to an entry', async () => {
    const files = {
      'LORE.md': LORE,
      'lore/Elena.md': 'Keeps bees.\n\n> Elena is no friend of mine.',
      'CHARACTERS.json': '[{"name": "Elena", "rolls": [[1, 2]]}]',
    };
    expect(await (await checking('Rain.', files)).findings()).toEqual([]);
  });
});

describe('a fix', () => {
  it('changes only the word that it names, and keeps the line ends', async () => {
    const draft = `\uFEFF${DRAFT.replaceAll('\n', '\r\n')}`;
    const story = await checking(draft);
    expect(await story.fix('Change “blue” to “green”')).toEqual({ files: ['DRAFT.md'] });
    expect(story.disk()).toBe(draft.replace('blue', 'green'));
  });

  it.each([
    ['Elena’s eyes were an icy blue.', 'Change “icy blue” to “green”', 'Elena’s eyes were a green.'],
    ['Blue-eyed Elena ran.', 'Change “blue” to “green”', 'Green-eyed Elena ran.'],
    ['Elena ran. Marcus waved. Rain fell.', 'Remove the sentence “Marcus waved.”', 'Elena ran. Rain fell.'],
    ['She saw *Ellena*.', 'Change “Ellena” to “Elena”', 'She saw *Elena*.'],
    ['She saw [[Elana|her]].', 'Link to “Elena”', 'She saw [[Elena|her]].'],
    ['She saw [[Odile|her]].', 'Remove the link and keep its words', 'She saw her.'],
  ])('mends the draft’s %j', async (text, title, mended) => {
    const story = await checking(chapters('Rain.', text));
    await story.fix(title);
    expect([story.disk(), story.disk('LORE.md'), await story.findings()]).toEqual([
      chapters('Rain.', mended),
      LORE,
      [],
    ]);
  });

  it.each([
    ['Elena’s blue eyes shone.', 'Update the lore: “blue”, not “green”', 'dark green', 'dark blue'],
    [
      'Elena’s blue eyes shone.',
      'Update the lore: “blue” from Chapter 2 on',
      'dark green',
      'dark green; blue (from: Chapter 2)',
    ],
    ['Marcus waved.', 'Update the lore: Marcus dies in Chapter 2', 'Chapter 1', 'Chapter 2'],
    [
      'Marcus waved.',
      'Update the lore: Marcus is alive from Chapter 2 on',
      'Chapter 1)',
      'Chapter 1); alive (from: Chapter 2)',
    ],
    [
      'She saw Ellena.',
      'Update the lore: “Ellena” is another name for Elena',
      'father%%',
      'father%%\n- Aliases: Ellena',
    ],
    [
      'She saw [[Odile]].',
      'Update the lore: add an entry for Odile',
      'Chapter 1)\n',
      'Chapter 1)\n\n## Other\n\n### Odile\n',
    ],
  ])('updates the lore for %j by “%s”', async (text, title, old, fresh) => {
    const draft = chapters('Rain.', text);
    const story = await checking(draft);
    await story.fix(title);
    expect([story.disk(), story.disk('LORE.md'), await story.findings()]).toEqual([
      draft,
      LORE.replace(old, fresh),
      [],
    ]);
  });

  it.each([
    ['CHARACTERS.json', '[\n  // cast\n  {"name": "Elena", "eyeColor": "green"}\n]\n'],
    ['lore/Elena.md', '---\ntype: character\neyes: green # sure\n---\n'],
    ['lore/Elena.md', '# Elena\n\nA tall woman with green eyes.\n'],
  ])('updates a trait in %s', async (file, text) => {
    const story = await checking(DRAFT, { [file]: text });
    await story.fix('Update the lore: “blue”, not “green”');
    expect(story.disk(file)).toBe(text.replace('green', 'blue'));
  });

  it('records a change between chapters in a new field', async () => {
    const lore = characters({ Elena: '- Role: smith' });
    const story = await checking(chapters('Elena’s black hair shone.', 'Elena’s red hair shone.'), {
      'LORE.md': lore,
    });
    await story.fix('Update the lore: “red” from Chapter 2 on');
    expect([story.disk('LORE.md'), await story.findings()]).toEqual([
      `${lore}- Hair: black; red (from: Chapter 2)\n`,
      [],
    ]);
  });

  it('quotes a reworded sentence anew, or drops a quotation', async () => {
    const quoting = (...quotes) => characters({ Elena: ['- Role: smith', ...quotes].join('\n\n') });
    const lore = quoting('> Elena pressed her palm to the stone. — Chapter 1', '> Elena sang. — Chapter 1');
    const story = await checking(chapters('Rain. Elena pressed her *hand* to\nthe stone. Snow.'), {
      'LORE.md': lore,
    });
    await story.fix('Update the lore: quote the sentence as it now reads');
    await story.fix('Remove the quotation from the lore');
    expect(story.disk('LORE.md')).toBe(quoting('> Elena pressed her *hand* to the stone. — Chapter 1'));
  });

  it('joins duplicate entries without losing a word', async () => {
    const lore = `${characters({ Katherine: '- Eyes: grey', Catherine: 'Keeps bees.' })}\n### Katherine\n\nHates rain. %%why?%%\n`;
    const story = await checking('Rain.', { 'LORE.md': lore });
    await story.fix('Move this under the first entry for Katherine');
    expect(story.disk('LORE.md')).toBe(
      characters({ Katherine: '- Eyes: grey\n\nHates rain. %%why?%%', Catherine: 'Keeps bees.' }),
    );
    await story.fix('Merge Catherine into Katherine');
    expect((await story.call('lore')).entries).toMatchObject([{ name: 'Katherine', aliases: ['Catherine'] }]);
    expect(await story.findings()).toEqual([]);
  });

  it('follows its words down the file', async () => {
    const story = await checking();
    const { id } = await story.fixCalled('Change “blue” to “green”');
    await story.edit(replace('Marcus fell.', 'The blue sea rose.\n\nMarcus fell.'));
    await story.call('fixFinding', { id });
    expect(story.disk()).toBe(
      DRAFT.replace('blue', 'green').replace('Marcus', 'The blue sea rose.\n\nMarcus'),
    );
  });

  it.each([
    ['DRAFT.md', 'Elena’s blue', 'Elena’s sad blue'],
    ['DRAFT.md', 'eyes shone.', 'eyes shone.\n\nRain fell.  Elena’s blue\neyes shone.'],
    ['LORE.md', 'green', 'brown'],
  ])('is refused once %s has moved on from %j', async (file, old, fresh) => {
    const story = await checking();
    const { id } = await story.fixCalled('Change “blue” to “green”');
    story.write(story.disk(file).replace(old, fresh), file);
    const before = await story.live();
    await expect(story.call('fixFinding', { id })).rejects.toMatchObject({ code: 'stale' });
    expect(story.disk()).toBe(before);
  });
});

describe('marking as intended', () => {
  it('lasts through edits elsewhere and a restart, until it is taken back', async () => {
    const first = await checking();
    await first.fix('Mark as intended');
    await first.edit(replace('Rain fell.', 'Snow fell all day.'), replace('Chapter 2', 'Chapter 3'));
    const story = withChecks(await first.reopen());
    const { findings, intended } = await story.call('check');
    expect([findings, intended]).toMatchObject([
      [],
      [{ kind: 'trait', message: 'Elena’s eyes are blue here, but green in the lore' }],
    ]);
    await story.call('forgetIntended', { ids: [intended[0].id] });
    expect(await story.lines()).toEqual([7]);
  });

  it('covers one sentence and not its twin, or else a whole chapter', async () => {
    const story = await checking(
      chapters('Rain.', 'Marcus nodded.', 'Marcus nodded.\n\nMarcus left the room.', 'Marcus ran.'),
    );
    await story.fix('Mark as intended');
    expect(await story.lines()).toEqual([11, 13, 17]);
    await story.fix('Mark as intended throughout Chapter 3');
    expect(await story.lines()).toEqual([17]);
  });

  it('does not cover another character in the same words', async () => {
    const story = await checking('Elena’s blue eyes shone.\n', {
      'LORE.md': characters({ Elena: '- Eyes: green', Odile: '- Eyes: green' }),
    });
    await story.fix('Mark as intended');
    await story.edit(replace('Elena', 'Odile'));
    expect(await story.lines()).toEqual([1]);
  });
});

describe('loreloom check', () => {
  it('lists findings, and fails on them only with --strict', async () => {
    const dir = storyFolder({ 'DRAFT.md': DRAFT, 'LORE.md': LORE });
    expect(await runCli(['check', dir])).toMatchObject({
      status: 0,
      stdout:
        'DRAFT.md:7  Elena’s eyes are blue here, but green in the lore (LORE.md, line 7). [trait]\n\n1 continuity problem.\n',
    });
    const { status, stdout } = await runCli(['check', dir, '--strict', '--json']);
    expect([status, JSON.parse(stdout)]).toMatchObject([
      1,
      { findings: [{ kind: 'trait', file: 'DRAFT.md', line: 7 }] },
    ]);
  });

  it('finds nothing in the sample story once its lore is accepted', async () => {
    const story = await openFolder(sampleFolder());
    await story.call('scan');
    await story.call('accept', { all: true });
    expect(await runCli(['check', story.dir, '--strict'])).toMatchObject({
      status: 0,
      stdout: 'No continuity problems found.\n',
    });
  });
});
