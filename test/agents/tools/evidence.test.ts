import { describe, expect, it } from 'vitest';
import { MemoryStory } from './memory-story';

const DRAFT = `# Chapter 1: Salt

Elena’s sister Mara kept
the mill. %%Mara is the heir.%% It stood — barely — on the weir.

# Chapter 2

Tom owed her money.
`;
const LORE = '# Lore\n\n## People\n\n### Elena\n\n- Eyes: green\n\n> An old line. — Chapter 9\n';
const TOM = '### Tom\n\n> Tom owed her money. — Chapter 2';
const MILL = '### Mill\n\n> It stood — barely — on the weir. — Chapter 1';

const field = (key: string, quote?: string) => ({
  op: 'setField',
  section: ['Elena'],
  key,
  value: 'Mara',
  quote,
});
const add = (group: string, markdown: string) => ({ op: 'appendToSection', section: [group], markdown });

async function propose(files: Record<string, string>, ...edits: object[]) {
  const story = new MemoryStory({ 'DRAFT.md': DRAFT, ...files });
  const { output, isError } = await story.call('propose_edit', { edits, reason: 'Facts' }, 'lorekeeper');
  return { output, isError, lore: story.accepted['LORE.md'], evidence: story.proposals[0]?.evidence };
}

describe('a fact', () => {
  it('is proposed with the manuscript’s own words, while one without them is dropped', async () => {
    const result = await propose(
      { 'LORE.md': LORE },
      field('Sister of', '"Elena\'s sister Mara kept the mill."'),
      field('Killed by', 'Mara drew the knife.'),
    );
    expect(result.lore).toBe(LORE.replace('green', 'green\n- Sister of: Mara'));
    expect(result.evidence).toEqual([
      { file: 'DRAFT.md', quote: 'Elena’s sister Mara kept the mill.', chapter: 'Chapter 1' },
    ]);
    expect(result.output).toMatch(
      /proposed[^]*Edit 2 \(“Killed by”\): its quotation “Mara drew the knife.” is not/,
    );
  });

  it.each([
    [field('Kin'), 'has no quotation'],
    [field('Kin', 'Mara'), 'too short'],
    [field('Kin', 'Mara is the heir.'), 'is not in the manuscript'],
    [field('Kin', 'Chapter 1: Salt'), 'is not in the manuscript'],
    [field('Kin', 'An old line.'), 'is not in the manuscript'],
    [add('Characters', `${TOM}\n\n> Tom was a thief. — Chapter 2`), 'is not in the manuscript'],
    [add('Characters', `${TOM}\n> Tom was a thief. — Chapter 2`), 'is not in the manuscript'],
    [{ ...add('Characters', '### Tom\n\n> Tom lied a lot.'), quote: 'Tom owed her money.' }, 'is not in the'],
  ])('%j is dropped', async (edit, why) => {
    expect(await propose({ 'LORE.md': LORE }, edit)).toEqual({
      isError: true,
      output: expect.stringContaining(why),
    });
  });

  it('is credited to the chapter that holds its quotation', async () => {
    const { lore } = await propose({}, add('Characters', TOM.replace('Chapter 2', 'and then he died')));
    expect(lore).toContain(TOM);
  });

  it('may keep the writer’s quotation in a section that it rewrites', async () => {
    const markdown = '- Eyes: green\n\n> An old line. — Chapter 9\n\n> Tom owed her money. — Chapter 2';
    const { lore } = await propose(
      { 'LORE.md': LORE },
      { op: 'replaceSection', section: ['Elena'], markdown },
    );
    expect(lore).toContain(markdown);
  });
});

describe('a new entry', () => {
  it('brings LORE.md and its group with it', async () => {
    const { lore } = await propose({}, add('Places', MILL), add('Characters', TOM));
    expect(lore).toBe(`# Lore\n\n## Characters\n\n${TOM}\n\n## Places\n\n${MILL}\n`);
  });

  it('joins the writer’s own group, at its level', async () => {
    const { lore } = await propose({ 'LORE.md': LORE }, add('Places', MILL), add('Characters', TOM.slice(2)));
    expect(lore).toBe(`${LORE}\n${TOM}\n\n## Places\n\n${MILL}\n`);
  });

  it('stands or falls alone among several in one edit', async () => {
    const { lore, output } = await propose(
      {},
      add('Characters', `## Characters\n\n### Zed\n\nA liar.\n\n${TOM}`),
    );
    expect(lore).toBe(`# Lore\n\n## Characters\n\n${TOM}\n`);
    expect(output).toContain('(“Zed”): it has no quotation');
  });

  it('is dropped if the bible has it anywhere but in a private note', async () => {
    expect((await propose({ 'lore/Tom.md': 'A man.' }, add('Characters', TOM))).output).toContain(
      'lore/Tom.md has that entry already',
    );
    expect(
      (await propose({ 'LORE.md': `${LORE}\n%%\n### Tom\n%%\n` }, add('Characters', TOM))).lore,
    ).toContain(TOM);
  });

  it('joins the group that the model chose among several of its type', async () => {
    const lore = '## Minor characters\n\n### Zed\n\n## Characters\n\n### Elena\n';
    expect((await propose({ 'LORE.md': lore }, add('Minor characters', TOM))).lore).toBe(
      lore.replace('Zed\n', `Zed\n\n${TOM}\n`),
    );
  });

  it('takes the facts that the same call gives it', async () => {
    const fact = { ...field('Owes', 'Tom owed her money.'), section: ['Characters', 'Tom'] };
    expect((await propose({}, add('Characters', TOM), fact)).lore).toContain(
      '### Tom\n\n- Owes: Mara\n\n> Tom',
    );
  });

  it.each([
    ['%%mine%%', 'forbidden'],
    ['```', 'breaks_structure'],
    ['[rest unchanged]', 'placeholder'],
  ])('that holds %j fails the whole call', async (text, code) => {
    const { output, lore } = await propose({}, add('Places', MILL), add('Characters', `${TOM}\n\n${text}`));
    expect([output, lore]).toEqual([expect.stringContaining(`(${code})`), undefined]);
  });

  it('cannot go into the manuscript', async () => {
    expect((await propose({}, { ...add('Chapter 2', TOM), file: 'DRAFT.md' })).output).toContain(
      '(forbidden)',
    );
  });
});
