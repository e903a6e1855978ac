import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Archivist } from '../../src/lore/archivist/archivist';
import { readLore } from '../../src/lore/read-lore';
import { acceptAll, entriesOf, hardWrap, keysOf, markdownOf, reasons, source, survey } from './story';

const sample = (file: string) => readFileSync(new URL(`../../media/sample/${file}`, import.meta.url), 'utf8');
const LONG = `## Chapter 1\n\n${'"It is a long road," said Anna, and she walked on down it.\n\n'.repeat(1500)}`;

describe('the sample story', () => {
  const [draft, lore] = [sample('DRAFT.md'), sample('LORE.md')];

  it('gives entries of several types and an update, and then nothing', async () => {
    const first = await survey(draft, { entries: entriesOf(lore) });
    expect(reasons(first)).toEqual([
      'UPDATE Nessa Tarrow, character, Chapter 2',
      'NEW Imre Calloway, character, Chapter 2',
      'NEW Odo Brack, character, Chapter 1',
      'NEW Piran Tarrow, character, Chapter 1',
      'NEW Saltmere, place, Chapter 1',
      'NEW Harrow Point, place, Chapter 2',
      'NEW The Lantern Guild, faction, Chapter 2',
      'NEW The Drowned Bell, item, Chapter 2',
      'NEW The Ebb Compass, item, Chapter 2',
      'NEW The Night of Long Water, event, Chapter 2',
    ]);
    expect(
      reasons(await survey(draft, { entries: entriesOf(acceptAll(lore, first)), seen: first.seen })),
    ).toEqual([]);
  });

  it('gives the same entries from chapter files and from wrapped lines', async () => {
    const entriesFrom = async (text: Parameters<typeof survey>[0]) =>
      (await survey(text)).proposals.map(markdownOf);
    const files = draft.split(/^(?=## )/m).map((text, at) => source(`chapters/${at}.md`, text));
    expect(await entriesFrom(files)).toEqual(await entriesFrom(draft));
    expect(await entriesFrom(hardWrap(draft, 30))).toEqual(await entriesFrom(draft));
  });
});

describe('a new entry', () => {
  it('has its aliases, first appearance, traits and evidence', async () => {
    const [proposal] = (
      await survey(
        '## Chapter 3: Ice\n\nIt was late. Dr. Anna Grey came in\nfrom the cold. Anna had red hair.',
      )
    ).proposals;
    expect(markdownOf(proposal)).toBe(
      '### Anna Grey\n\n- Aliases: Dr. Anna Grey, Anna\n- First appearance: Chapter 3\n- Hair: red\n\n> Dr. Anna Grey came in from the cold. — Chapter 3',
    );
    expect(proposal?.evidence.map(({ quote }) => quote)).toEqual([
      'Dr. Anna Grey came in from the cold.',
      'Anna had red hair.',
    ]);
  });

  it.each([
    ['He waited. "Go!" Anna Grey said. He went.', '"Go!" Anna Grey said.'],
    ['He met Anna Grey %%the spy%% at noon.', 'He met Anna Grey'],
    ['Up 100%% for Anna Grey.', 'for Anna Grey.'],
    ['He wrote it. # one was Anna Grey.', 'one was Anna Grey.'],
    ['> He met Anna\n> Grey at noon.', 'He met Anna Grey at noon.'],
  ])('quotes %j', async (draft, quote) => {
    expect(markdownOf((await survey(draft)).proposals[0])).toBe(`### Anna Grey\n\n> ${quote}`);
  });

  it('clips an endless sentence at word boundaries', async () => {
    const [proposal] = (
      await survey(`${'and on '.repeat(50_000)}went Anna Grey ${'and on '.repeat(50_000)}`, {
        minMentions: 1,
      })
    ).proposals;
    expect(proposal?.evidence[0]?.quote).toMatch(
      /^(?:(?:and|on) ){20,60}went Anna Grey(?: (?:and|on)){20,60}$/,
    );
  });
});

describe('an update', () => {
  const draft = 'Anna Grey smiled. Anna had red hair and green eyes.';
  const updated = async (lore: string) => acceptAll(lore, await survey(draft, { entries: entriesOf(lore) }));

  it("adds what is missing in the writer's style, and changes nothing", async () => {
    expect(
      await updated('## People\n\n### Anna Grey\n\n**AKA:** Nan %%hates it%%\n**Eye colour:** brown\n'),
    ).toBe(
      '## People\n\n### Anna Grey\n\n**AKA:** Nan, Anna %%hates it%%\n**Eye colour:** brown\n**Hair:** red\n',
    );
  });

  it('leaves a nested list of aliases as it is', async () => {
    const lore = '## People\n\n### Anna Grey\n\n- Eyes: green\n- Hair: red\n- Aliases:\n  - Nan\n';
    expect(await updated(lore)).toBe(lore);
  });

  it('goes into the front matter of a note that has its facts there', async () => {
    const text = '---\naliases: [Nan]\neyes: green\n---\n\nA pilot.\n';
    const result = await survey(draft, {
      entries: readLore({ notes: [source('lore/people/Anna Grey.md', text)] }),
    });
    expect(result.proposals[0]?.file).toBe('lore/people/Anna Grey.md');
    expect(acceptAll(text, result)).toBe(
      '---\naliases: [Nan, Anna]\neyes: green\nHair: red\n---\n\nA pilot.\n',
    );
  });

  it('never touches CHARACTERS.json', async () => {
    const entries = readLore({
      notes: [],
      sheets: { file: 'CHARACTERS.json', text: '[{"name": "Anna Grey"}]' },
    });
    expect(reasons(await survey(draft, { entries }))).toEqual([]);
  });

  it('knows an entry by a shorter name', async () => {
    const lore = '## People\n\n### Anna Grey\n';
    expect(acceptAll(lore, await survey('"Yes," said Anna.', { entries: entriesOf(lore) }))).toBe(
      `${lore}\n- Aliases: Anna\n`,
    );
  });

  it('leaves out the facts that were declined', async () => {
    const lore = '## People\n\n### Anna\n';
    const entries = entriesOf(lore);
    const declined = keysOf(await survey('Anna had red hair.', { entries }));
    expect(acceptAll(lore, await survey('Anna had red hair and green eyes.', { entries, declined }))).toBe(
      `${lore}\n- Eyes: green\n`,
    );
  });
});

describe("the writer's own joins", () => {
  const draft =
    'Anna Grey smiled. "No," said Anna. Miss Anna left. "Yes," said Nan. Nan Holt, Anna\'s sister, sighed. Anna had red hair.';
  const proposed = async (lore: string) =>
    (await survey(draft, { entries: entriesOf(`## People\n\n${lore}`) })).proposals;

  it('stay merged, and nobody becomes her own sister', async () => {
    expect(await proposed('### Anna Grey\n\n- Aliases: Anna, Nan Holt, Nan\n- Hair: red\n')).toEqual([]);
  });

  it('stay split', async () => {
    expect(await proposed('### Anna Grey\n\n### Anna\n\n### Nan Holt\n\n### Nan\n')).toEqual([]);
  });
});

it('links a relative only if they have an entry or are proposed', async () => {
  const draft = '"Yes," said Anna. Anna, Tom\'s sister, left.';
  const entryOf = async (minMentions: number) =>
    markdownOf((await survey(draft, { minMentions })).proposals[0]);
  expect(await entryOf(1)).toContain('- Sister of: [[Tom]]');
  expect(await entryOf(2)).toMatch(/^### Anna\n\n> /);
});

describe('a declined name', () => {
  const after = async (before: string, now: string) =>
    reasons(await survey(now, { declined: keysOf(await survey(before)) }));

  it.each([
    ['Anna smiled.', 'Anna Grey smiled.'],
    ['Anna Grey smiled.', 'Anna smiled.'],
    ['Anna Grey smiled.', 'Captain Grey smiled.'],
    ['They crossed the Glass Expanse.', 'They crossed the Great Glass Expanse.'],
  ])('%s does not return as %s', async (before, now) => {
    expect(await after(before, now)).toEqual([]);
  });

  it('does not hide a relative', async () => {
    expect(await after('Mr. Grey smiled.', 'Mr. Grey smiled. Mrs. Grey left.')).toEqual([
      'NEW Mrs. Grey, character',
    ]);
    expect(await after('Anna Grey smiled. "No," said Grey.', 'Anna Grey smiled. Tom Grey left.')).toEqual([
      'NEW Tom Grey, character',
    ]);
  });
});

describe('in a long book', () => {
  const typed = `${LONG}They crossed the Shattered Expanse at dawn.`;
  const entries = entriesOf('## People\n\n### Anna');

  it('withholds a passing name on a first scan, unless asked', async () => {
    expect(await survey(typed, { entries })).toMatchObject({ proposals: [], withheld: 1 });
    expect(reasons(await survey(typed, { entries, minMentions: 1 }))).toHaveLength(1);
  });

  it('proposes a name just typed, waits for its last letter, and keeps it while it is open', async () => {
    const archivist = new Archivist();
    const first = await survey(LONG, { entries }, archivist);
    const half = await survey(
      `${LONG}They crossed the Shattered Exp`,
      { entries, seen: first.seen, midTyping: true },
      archivist,
    );
    expect(reasons(half)).toEqual([]);
    const asked = await survey(`${LONG}They crossed the Shattered Expanse`, { entries, seen: first.seen });
    expect(reasons(asked)).toEqual(['NEW The Shattered Expanse, place, Chapter 1']);
    const whole = await survey(typed, { entries, seen: half.seen }, archivist);
    expect(whole.proposals).toMatchObject([
      { reason: 'NEW The Shattered Expanse, place, Chapter 1', subject: { fresh: true } },
    ]);
    const again = await survey(typed, { entries, seen: whole.seen, open: keysOf(whole) }, archivist);
    expect(again).toEqual(whole);
  });

  it('ranks a pasted crowd like any other text', async () => {
    const crowd = [...'BCDFGHJKLMNPQRSTVWXZ'].map((letter) => `"No," said ${letter}orvik.`).join(' ');
    expect(await survey(LONG + crowd, { entries, seen: ['anna'] })).toMatchObject({
      proposals: [],
      withheld: 20,
    });
  });

  it('reports progress, and stops when cancelled', async () => {
    const controller = new AbortController();
    const progress: number[] = [];
    const onProgress = (fraction: number) => {
      if (progress.push(fraction) === 2) controller.abort();
    };
    await expect(survey(LONG, { signal: controller.signal, onProgress })).rejects.toMatchObject({
      name: 'AbortError',
    });
    expect(progress).toHaveLength(2);
  });
});
