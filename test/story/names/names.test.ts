import { describe, expect, it } from 'vitest';
import { LORE, renaming } from './renaming';

const DRAFT = `# Chapter 1

Elena slept. At dawn Mr. Tam Reed came
to *Gullhaven* with [[Elena Voss|a friend]]. %%Tam Reed lies.%%

# Chapter 2

The Warden woke. “Is that Tam Reed?” she asked. It was.
`;

describe('names', () => {
  it('gives the opening of each description without fields or private notes, and counts on request', async () => {
    const story = await renaming({
      'DRAFT.md': DRAFT,
      'LORE.md': `${LORE.replace('\n### Mara', '\n%%The heir.%%\n\nSenses *magic* %%always%% near [[Gullhaven|home]].\n\nMore.\n\n### Mara')}\n## Places\n\n- **Gullhaven**: a herring town\n- **Skerry**: a rock\n`,
      'lore/bell.md': '---\ntype: item\n---\n\n# The Bell\n\nWeight:: heavy\nIt rings itself.\n',
      'OUTLINE.md': '',
    });
    const { entries, files } = await story.call('names', { counted: true });
    expect(entries.map(({ opening, places, mentions }) => [places[0].text, opening, mentions])).toEqual([
      ['### Elena Voss', 'Senses magic near home.', { count: 2, first: 'Chapter 1', last: 'Chapter 2' }],
      ['### Mara Voss', '', { count: 0 }],
      [
        '- **Gullhaven**: a herring town',
        'a herring town',
        { count: 1, first: 'Chapter 1', last: 'Chapter 1' },
      ],
      ['- **Skerry**: a rock', 'a rock', { count: 0 }],
      ['# The Bell', 'It rings itself.', { count: 0 }],
    ]);
    expect(files).toEqual(['DRAFT.md', 'LORE.md', 'lore/bell.md', 'OUTLINE.md']);
  });

  it('does not read the manuscript unless it counts', async () => {
    const story = await renaming({
      'DRAFT.md': Buffer.from([0x89, 0x50, 0, 0, 0, 1, 0, 2, 3]),
      'LORE.md': LORE,
    });
    expect((await story.call('names')).entries).toHaveLength(2);
    await expect(story.call('names', { counted: true })).rejects.toThrow(/DRAFT.md/);
  });

  it('finds mentions by name, alias and link, with their chapters', async () => {
    const story = await renaming({ 'DRAFT.md': DRAFT, 'LORE.md': LORE, 'notes/a.md': 'Ask %%Elena%%.' });
    const { name, mentions } = await story.call('mentions', { name: 'elena' });
    expect(name).toBe('Elena Voss');
    expect(mentions.map(({ file, line, chapter, text }) => [chapter ?? file, line, text])).toEqual([
      ['Chapter 1', 3, 'Elena'],
      ['Chapter 1', 4, '[[Elena Voss|a friend]]'],
      ['Chapter 2', 8, 'The Warden'],
      ['LORE.md', 5, 'Elena Voss'],
      ['LORE.md', 7, 'Elena'],
      ['LORE.md', 7, 'the Warden'],
      ['LORE.md', 12, '[[Elena Voss]]'],
      ['notes/a.md', 1, 'Elena'],
    ]);
  });
});

describe('adding to the lore', () => {
  const near = (words) => ({ file: 'DRAFT.md', offset: DRAFT.indexOf(words) });

  it('starts LORE.md, and quotes the sentence that was selected', async () => {
    const story = await renaming({ 'DRAFT.md': DRAFT });
    const { place } = await story.call('addToLore', {
      name: 'Tam Reed',
      type: 'character',
      near: near('Tam Reed?'),
    });
    const lore = story.disk('LORE.md');
    expect(lore).toBe(
      '# Lore\n\n## Characters\n\n### Tam Reed\n\n> “Is that Tam Reed?” she asked. — Chapter 2\n',
    );
    expect(lore.slice(place.from, place.to)).toBe('### Tam Reed');
  });

  it('follows the file’s headings, and never quotes a private note', async () => {
    const story = await renaming({
      'DRAFT.md': DRAFT.replace(/ with .*\]\]/, ''),
      'LORE.md': '# People\r\n\r\n## Ada\r\n\r\nTall.\r\n',
    });
    await story.call('addToLore', { name: 'Tam Reed', type: 'character', near: near('Tam Reed came') });
    expect(story.disk('LORE.md')).toBe(
      '# People\r\n\r\n## Ada\r\n\r\nTall.\r\n\r\n## Tam Reed\r\n\r\n> At dawn Mr. Tam Reed came to *Gullhaven*. — Chapter 1\r\n',
    );
  });

  it.each([
    ['天亮了。刘备走进城门。没有人看见。', '刘备', '刘备走进城门。'],
    ['Rain fell. Then Tam ran %%a secret%% home.', 'Tam', 'Then Tam ran'],
    ['> Rain fell. Then Tam\n> ran home.', 'Tam', 'Then Tam ran home.'],
    ['%%Tam is the heir.%%', 'Tam', undefined],
  ])('quotes from %j', async (draft, name, quote) => {
    const story = await renaming({ 'DRAFT.md': draft });
    expect((await story.call('addToLore', { name, type: 'character' })).quote).toBe(quote);
    expect(story.disk('LORE.md').split(`### ${name}\n`)[1]).toBe(quote ? `\n> ${quote}\n` : '');
  });

  it('adds an alias, and says when a name is known', async () => {
    const story = await renaming({ 'LORE.md': LORE });
    await story.call('addToLore', { name: 'Lena', aliasOf: 'Elena' });
    await expect(story.call('addToLore', { name: 'Lena', type: 'place' })).rejects.toThrow(
      '“Lena” is already in LORE.md, as a name of Elena Voss.',
    );
    await expect(story.call('addToLore', { name: 'Mara Voss', aliasOf: 'Elena' })).rejects.toThrow(
      /already in/,
    );
    await expect(story.call('addToLore', { name: 'Minor places', type: 'other' })).rejects.toThrow(
      /title of a group/,
    );
    expect(story.disk('LORE.md')).toBe(LORE.replace('the Warden', 'the Warden, Lena'));
  });
});
