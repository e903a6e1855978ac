import { describe, expect, it } from 'vitest';
import { hiddenAsOf } from '../../../src/knowledge/context/as-of';
import { Book } from '../../../src/lore/book';
import { readLore } from '../../../src/lore/read-lore';
import { applySplices } from '../../../src/markdown/splices';
import { source } from '../../lore/story';

const DRAFT = `# Salt

## Chapter 1

Elena pressed her palm to the stone.

## Chapter 2: The Bell

Elena rang the bell for Tomas.

## Chapter 3

The Warden lay still under the water. Mara and Ilse wept.
`;

/** What is left of a lore file for someone writing at a chapter, counted from 1. */
function left(text: string, chapter = 1, file = 'LORE.md'): string {
  const own = source(file, text);
  const entries = readLore({
    bible: file === 'LORE.md' ? own : undefined,
    notes: file.startsWith('lore/') ? [own] : [],
    sheets: file.endsWith('.json') ? { file, text } : undefined,
  });
  const book = new Book({ manuscript: [source('DRAFT.md', DRAFT)], lore: [own], entries });
  const hidden = hiddenAsOf(book, chapter - 1).get(file);
  return applySplices(
    text,
    hidden.map((range) => ({ ...range, insert: '' })),
  );
}

const HEAD = '## Characters\n\n### Elena\n\n';
const ofElena = (body: string, chapter = 1) =>
  left(HEAD + body, chapter)
    .slice(HEAD.length)
    .trim();

describe('the lore as of a chapter', () => {
  it.each([
    ['- Eyes: green\n- Killed by: the sea (from: Chapter 3)', '- Eyes: green'],
    ['- Status: alive; dead (from: Chapter 3)', '- Status: alive'],
    [
      '- Status: well (from: Chapter 1), dead (from: ch. III), by drowning',
      '- Status: well (from: Chapter 1)',
    ],
    ['**Rank:** captain (from: The Bell)', ''],
    ['Fate:: queen (from: Chapter 40)', ''],
    ['- Fate: drowns in chapter three\n  - at dawn\n- Age: 30', '- Age: 30'],
    ['- Scars:\n  - one\n  - two (from: Chapter 2)', '- Scars:\n  - one'],
    ['| Field | Value |\n| - | - |\n| Status | dead (from: Chapter 3) |', '| Field | Value |\n| - | - |'],
    ['Senses magic. Loses the gift (from: Chapter 2) for good. Likes tea.', 'Senses magic. Likes tea.'],
    ['She lies. She is\nhanged. (from: Chapter 3)', ''],
    ['(from: Chapter 3) She is a ghost. She walks.', ''],
    ['Brave.\n\n#### After the flood (from: Chapter 3)\n\nA ghost.', 'Brave.'],
    ['Brave.\n\n**Chapter 3**\n\n- Drowns.', 'Brave.'],
    ['她很勇敢。她在第三章死去。', '她很勇敢。'],
    ['> Words since cut. — Chapter 3', ''],
    ['> Elena rang the bell for Tomas.', ''],
    ['> Elena rang the bell for Tomas. — Chapter 1', ''],
    ['Loud. We read that “Elena rang the bell for Tomas”.', 'Loud.'],
    ['- Aliases: Lena, the Warden, Nell\n\nKind. She is the Warden.', '- Aliases: Lena, Nell\n\nKind.'],
  ])('hides the future in %j', (body, expected) => {
    expect(ofElena(body)).toBe(expected);
  });

  it.each([
    '- Status: dead (from: Chapter 1)',
    '> Elena pressed her palm to the stone. — Chapter 1',
    '> The sea keeps no promises. — a proverb',
    'Brave. %%Dies in chapter 3.%%',
    'She reads a chapter in bed.',
  ])('keeps %j', (body) => {
    expect(ofElena(body)).toBe(body);
  });

  it('shows a fact from its own chapter on', () => {
    const body = '- Status: hurt (from: Chapter 2); dead (from: Chapter 3)';
    expect([1, 2, 3].map((chapter) => ofElena(body, chapter))).toEqual([
      '',
      '- Status: hurt (from: Chapter 2)',
      body,
    ]);
  });

  it('hides who arrives later, but not the background or the kin of those who are there', () => {
    const lore = `${HEAD}- Sister of: [[Mara]]\n- Rival: [[Ilse]]\n\n### Mara\n\n### Tomas\n\n### Ilse\n\n- First appearance: Chapter 3\n\n### Old Gods\n`;
    expect(
      left(lore)
        .match(/[A-Z]\w+/g)
        .join(' '),
    ).toBe('Characters Elena Sister Mara Mara Old Gods');
    expect(left(lore, 3)).toBe(lore);
    expect(left('# Tomas\n\nA ringer.\n', 1, 'lore/tomas.md')).toBe('');
  });

  it('reads front matter and character sheets', () => {
    const note =
      '---\naliases: [Lena, the Warden]\nstatus: dead (from: Chapter 3)\neyes: green\n---\n# Elena\n';
    expect(left(note, 1, 'lore/elena.md')).toBe('---\naliases: [Lena]\n\neyes: green\n---\n# Elena\n');
    const sheets =
      '[{"name": "Elena", "aliases": ["the Warden"], "status": "well; dead (from: Chapter 3)"}, {"name": "Tomas"}]';
    expect(left(sheets, 1, 'CHARACTERS.json')).toBe('[{"name": "Elena", , "status": "well"}, ]');
  });
});
