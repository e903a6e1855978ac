import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { agentStory } from '../support/agents';
import { runCli } from '../support/cli';
import { storyFolder } from '../support/folders';
import { storyOf } from '../support/story';

const DRAFT =
  '# Chapter 1\n\nElena pressed her palm\nto the stone. Nell laughed, and Zoë left for Saltmarsh.\n';
const LORE = `# Lore

## Characters

### Zoë

- Eyes: brown

### Elena Voss

- Aliases: Elena, the Warden
- Eyes: green %%ask Sam%%

Senses *magic*, like [[Zoë|her cousin]]. %%She is the heir.%%

> Elena pressed her palm to the stone. — Chapter 1

> She never said so. — Chapter 1

## Places

### Saltmarsh

Where Elena was born.
`;
const FILES = {
  'LORE.md': LORE,
  'lore/Nell.md': '---\ntype: character\neyes: grey\n---\n\nLaughs a lot.\n',
  'CHARACTERS.json': '[{"name": "Elena Voss", "eyes": "blue", "age": 30}]\n',
};
const MERGE = { keep: 'Elena', merge: 'Nell' };

const onDisk = (s) => Object.fromEntries(Object.keys(FILES).map((file) => [file, s.disk(file)]));
const append = (s, section, markdown) =>
  s.edit({ file: 'LORE.md', op: 'appendToSection', section: [section], markdown });

describe('lore cards', () => {
  it('give all that the lore says of an entry, and where, less private notes', async () => {
    const s = await storyOf(DRAFT, FILES);
    const [card] = (await s.call('loreCards', { query: 'warden' })).cards;
    expect(card).toMatchObject({
      name: 'Elena Voss',
      aliases: 'Elena, the Warden',
      fields: [
        { key: 'Eyes', value: 'green', file: 'LORE.md', isOutranked: false },
        { key: 'eyes', value: 'blue', file: 'CHARACTERS.json', isOutranked: true },
        { key: 'age', value: '30', isOutranked: false },
      ],
      description: [{ text: 'Senses magic, like her cousin.' }],
      links: ['Zoë'],
      mentions: 1,
    });
    expect(card.evidence.map(({ place }) => place && DRAFT.slice(place.from, place.to))).toEqual([
      'Elena pressed her palm\nto the stone.',
      undefined,
    ]);
    expect(JSON.stringify(card)).not.toMatch(/Sam|heir/);
  });

  it.each([
    [{}, ['Elena Voss', 'Nell', 'Zoë', 'Saltmarsh']],
    [{ skip: 1, limit: 2 }, ['Nell', 'Zoë']],
    [{ query: 'ZOE' }, ['Zoë', 'Elena Voss']],
    [{ query: 'elena', type: 'place' }, ['Saltmarsh']],
    [{ query: 'eyes grey' }, ['Nell']],
    [{ query: 'heir' }, []],
    [{ at: { file: 'DRAFT.md', offset: DRAFT.indexOf('ell') } }, ['Nell']],
    [{ at: { file: 'DRAFT.md', offset: DRAFT.indexOf('palm') } }, []],
    [{ at: { file: 'LORE.md', offset: LORE.indexOf('cousin') } }, ['Zoë']],
    [{ at: { file: 'LORE.md', offset: LORE.indexOf('green') } }, ['Elena Voss']],
  ])('are found by %j', async (input, names) => {
    const s = await storyOf(DRAFT, FILES);
    expect((await s.call('loreCards', input)).cards.map(({ name }) => name)).toEqual(names);
  });
});

describe('a correction', () => {
  it('keeps a file’s encoding and line ends', async () => {
    const saved = (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    const sheets = '[\n\t// Cast\n\t{"name": "Odo", "age": 30}\n]';
    const s = await storyOf(DRAFT, { 'LORE.md': saved(LORE), 'CHARACTERS.json': saved(sheets) });
    await s.call('setLoreField', { name: 'Elena', key: 'eyes', value: 'grey' });
    expect(await s.call('setLoreField', { name: 'Odo', key: 'age', value: '31' })).toEqual({
      files: ['CHARACTERS.json'],
    });
    expect(s.bytes('LORE.md')).toEqual(saved(LORE.replace('green', 'grey')));
    expect(s.bytes('CHARACTERS.json')).toEqual(saved(sheets.replace('30', '31')));
  });

  it('goes to an unsaved buffer, and never over what was typed there', async () => {
    const s = await storyOf(DRAFT, FILES);
    const editor = await s.editor('LORE.md');
    editor.type(LORE.indexOf('green'), 'sea-');
    const correction = { name: 'Elena', key: 'Eyes', value: 'grey' };
    await expect(s.call('setLoreField', { ...correction, was: 'green' })).rejects.toMatchObject({
      code: 'stale',
    });
    await s.call('setLoreField', { ...correction, was: 'sea-green' });
    expect(editor.screen).toBe(LORE.replace('green', 'grey'));
    expect(s.disk('LORE.md')).toBe(LORE);
  });

  it('is not lost among others made at the same time', async () => {
    const s = await storyOf(DRAFT, FILES);
    const keys = Array.from({ length: 12 }, (_, at) => `Ring ${at}`);
    await Promise.all(keys.map((key) => s.call('setLoreField', { name: 'Zoë', key, value: 'gold' })));
    expect(Object.keys((await s.call('lore')).entries[0].fields).sort()).toEqual(['Eyes', ...keys].sort());
  });

  it('reaches the model in the very next request of a run', async () => {
    const s = await agentStory({ files: { ...FILES, 'DRAFT.md': DRAFT } });
    const lookUp = { toolCalls: [{ name: 'lookup_lore', input: { name: 'Elena' } }] };
    s.server.reply(lookUp);
    const thinking = s.server.reply({ ...lookUp, text: 'Let me look again.', hold: 'again' });
    s.server.reply({ text: 'Amber.' });
    const running = s.run({ agent: 'ask', prompt: 'What colour are her eyes?' });
    await expect.poll(() => s.server.requests.length).toBe(2);
    await s.call('setLoreField', { name: 'Elena', key: 'Eyes', value: 'amber', was: 'green' });
    await s.call('setLoreField', { name: 'Elena', key: 'age', value: '44' });
    thinking.release();
    await running;
    const [before, after] = s.server.requests.at(-1).toolResults;
    expect(before).toMatch(/Eyes: green[^]*age: 30/);
    expect(after).toMatch(/Eyes: amber[^]*age: 44/);
    expect(after).not.toMatch(/green|Sam/);
  });
});

describe('a merge', () => {
  it('is shown first, and then does only what was shown', async () => {
    const s = await storyOf(DRAFT, FILES);
    const shown = await s.call('mergeEntries', { ...MERGE, preview: true });
    expect(onDisk(s)).toEqual(FILES);
    expect(shown.effects).toContain(
      'They disagree, so both values stay: “Eyes: green” and “eyes (Nell): grey”.',
    );
    expect(shown.diff[0].lines).toContainEqual({ kind: 'added', text: '- Aliases: Elena, the Warden, Nell' });

    await s.call('setLoreField', { name: 'Nell', key: 'eyes', value: 'black' });
    await expect(s.call('mergeEntries', { ...MERGE, plan: shown.plan })).rejects.toMatchObject({
      code: 'stale',
    });
    const { plan } = await s.call('mergeEntries', { ...MERGE, preview: true });
    await append(s, 'Zoë', 'Typed elsewhere.');
    expect((await s.call('mergeEntries', { ...MERGE, plan })).files).toEqual(['LORE.md', 'lore/Nell.md']);
    const { entries } = await s.call('lore');
    expect(entries.map(({ name, mentions }) => `${name} ${mentions}`)).toEqual([
      'Zoë 1',
      'Elena Voss 2',
      'Saltmarsh 1',
    ]);
  });

  it('changes no file if it cannot change them all', async () => {
    const s = await storyOf(DRAFT, FILES);
    chmodSync(join(s.dir, 'lore/Nell.md'), 0o444);
    await expect(s.call('mergeEntries', MERGE)).rejects.toMatchObject({ code: 'forbidden' });
    expect(onDisk(s)).toEqual(FILES);
    await expect(s.call('undoEntryChange')).rejects.toMatchObject({ code: 'not_found' });
  });

  it('can be taken back, like a split, after more writing and a restart', async () => {
    const first = await storyOf(DRAFT, FILES);
    await first.call('mergeEntries', MERGE);
    await first.call('splitEntry', { name: 'Elena', aliases: ['the Warden'], fields: ['age'] });
    await append(first, 'Saltmarsh', 'It floods.');
    const s = await first.reopen();
    expect((await s.call('undoEntryChange')).undone).toBe('Split the Warden from Elena Voss');
    expect((await s.call('undoEntryChange')).undone).toBe('Merge Nell into Elena Voss');
    expect(onDisk(s)).toEqual({ ...FILES, 'LORE.md': `${LORE}\nIt floods.\n` });
  });

  it('is not taken back over words that were written into it', async () => {
    const s = await storyOf(DRAFT, FILES);
    await s.call('mergeEntries', MERGE);
    await s.edit({
      file: 'LORE.md',
      op: 'replaceText',
      find: 'Laughs a lot',
      with: 'Laughs and sings a lot',
    });
    const edited = onDisk(s);
    await expect(s.call('undoEntryChange')).rejects.toThrow(/LORE.md has changed near line \d+/);
    expect(onDisk(s)).toEqual(edited);
  });
});

describe('merge and split on the command line', () => {
  it('show, make and take back a change', async () => {
    const dir = storyFolder({ 'DRAFT.md': DRAFT, ...FILES });
    const dry = await runCli(['merge', dir, 'Elena', 'Nell', '--dry-run']);
    expect(dry.stdout).toMatch(
      /^Merge Nell into Elena Voss\n[^]*\n\+ Laughs a lot\.\n[^]*Nothing was changed/,
    );
    const split = await runCli([
      'split',
      dir,
      'Elena',
      'the Warden',
      '--type',
      'faction',
      '--field',
      'age',
      '--json',
    ]);
    expect(JSON.parse(split.stdout)).toMatchObject({
      name: 'the Warden',
      files: ['LORE.md', 'CHARACTERS.json'],
    });
    expect((await runCli(['split', dir, '--undo'])).stdout).toBe(
      'Took back “Split the Warden from Elena Voss”.\n',
    );
    expect(await runCli(['merge', dir, 'Elena'])).toMatchObject({ status: 2 });
  });
});
