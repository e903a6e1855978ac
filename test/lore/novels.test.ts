import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Archivist } from '../../src/lore/archivist/archivist';
import { collapseSpaces } from '../../src/lore/names';
import { corpusSuite } from '../support/requirements';
import { castOf, MAIN_CHARACTERS, missedOf } from './main-characters';
import {
  acceptAll,
  entriesOf,
  hardWrap,
  keysOf,
  loreFrom,
  markdownOf,
  reasons,
  source,
  survey,
} from './story';

/** Model-labelled: who and what a reader of each book would look for, by any of their names. */
const EXPECTED: Record<string, Record<string, string>> = {
  'a-princess-of-mars': {
    character:
      'John Carter, Dejah Thoris, Tars Tarkas, Sola, Woola, Sarkoja, Tal Hajus, Kantos Kan, Sab Than, Mors Kajak',
    place: 'Barsoom, Mars, Helium, Zodanga, Arizona',
    faction: 'Tharks, Warhoons',
  },
  'pride-and-prejudice': {
    character:
      'Elizabeth, Jane, Darcy, Bingley, Wickham, Lydia, Mr. Collins, Lady Catherine, Mr. Bennet, Mrs. Bennet',
    place: 'Longbourn, Netherfield, Pemberley, Meryton',
  },
  'the-wonderful-wizard-of-oz': {
    character: 'Dorothy, Toto, Scarecrow, Tin Woodman, Cowardly Lion, Oz, Glinda, Aunt Em',
    place: 'Emerald City, Kansas',
    faction: 'Munchkins, Winged Monkeys',
    item: 'Golden Cap, Silver Shoes',
  },
  'the-worm-ouroboros': {
    character: 'Juss, Gro, Corinius, Corund, Brandoch Daha, Spitfire, Goldry, Mevrian, Prezmyra',
    place: 'Demonland, Witchland, Carcë, Impland',
  },
  'war-and-peace': {
    character: 'Pierre, Natasha, Prince Andrew, Princess Mary, Napoleon, Kutuzov, Sonya, Denisov',
    place: 'Moscow, Petersburg, Bald Hills',
  },
  'fr-le-secret-de-wilhelm-storitz': {
    character: 'Myra, Marc, Wilhelm Storitz, Haralan',
    place: 'Ragz, Danube',
  },
  'de-die-verwandlung': { character: 'Gregor, Grete, Herr Samsa, Frau Samsa' },
  'zh-sanguo-yanyi': {},
};

corpusSuite('the Archivist on whole novels', (corpusDir) => {
  const read = (book: string) =>
    readFileSync(join(corpusDir, 'novels', `${book}.md`), 'utf8')
      .replace(/^\uFEFF/, '')
      .replace(/\r\n?/g, '\n');

  it('keeps a plain given name from a titled namesake', { timeout: 120_000 }, async () => {
    const { proposals } = await survey(read('pride-and-prejudice'), { minMentions: 1 });
    const annes = proposals.map(({ subject }) => subject.name).filter((name) => /\bAnne\b/.test(name));
    expect(annes.sort()).toEqual(['Anne', 'Lady Anne Darcy']);
  });

  it.each(Object.entries(EXPECTED))('%s', { timeout: 120_000 }, async (book, expected) => {
    const text = read(book);
    const manuscript = [source('DRAFT.md', text)];
    const archivist = new Archivist();
    const first = await survey(manuscript, {}, archivist);
    expect(first.proposals.length).toBeLessThanOrEqual(80);

    const flat = collapseSpaces(text.replace(/^[> ]+/gm, ''));
    expect(
      first.proposals.flatMap(({ evidence }) => evidence).filter(({ quote }) => !flat.includes(quote)),
    ).toEqual([]);

    const entries = entriesOf(acceptAll('', first));
    expect(entries.map(({ name, type }) => [name, type])).toEqual(
      first.proposals.map(({ subject }) => [subject.name, subject.type]),
    );
    for (const [type, names] of Object.entries(expected)) {
      const known = entries
        .filter((entry) => entry.type === type)
        .flatMap(({ name, aliases }) => [name, ...aliases]);
      expect(known.map((name) => name.replace(/^the /i, ''))).toEqual(
        expect.arrayContaining(names.split(', ')),
      );
    }

    const cast = MAIN_CHARACTERS[book];
    if (cast) expect(missedOf(cast, entries).length).toBeLessThanOrEqual(castOf(cast).length / 10);

    const { seen } = first;
    expect(await survey(manuscript, { seen, open: keysOf(first) }, archivist)).toEqual(first);
    expect(reasons(await survey(manuscript, { seen, entries }, archivist))).toEqual([]);
    expect(reasons(await survey(manuscript, { seen, declined: keysOf(first) }, archivist))).toEqual([]);
  });

  it('joins and parts the Bennets', { timeout: 60_000 }, async () => {
    const entries = await loreFrom(read('pride-and-prejudice'));
    const aliasesOf = (wanted: string) => entries.find(({ name }) => name === wanted)?.aliases;
    expect(aliasesOf('Elizabeth Bennet')).toContain('Elizabeth');
    expect(['Mr. Bennet', 'Mrs. Bennet', 'Miss Bennet'].map(aliasesOf)).toEqual([[], [], []]);
  });

  it('finds only people among German nouns, and nothing in Chinese', { timeout: 60_000 }, async () => {
    expect(reasons(await survey(read('de-die-verwandlung'))).length).toBeLessThan(8);
    expect(reasons(await survey(read('zh-sanguo-yanyi')))).toEqual([]);
  });

  it.each(['a-princess-of-mars', 'pride-and-prejudice'])(
    'reads %s alike in any layout',
    { timeout: 60_000 },
    async (book) => {
      const text = read(book);
      const entriesFrom = async (draft: Parameters<typeof survey>[0]) =>
        (await survey(draft)).proposals.map(markdownOf);
      const whole = await entriesFrom(text);
      expect(await entriesFrom(hardWrap(text, 70))).toEqual(whole);
      expect(
        await entriesFrom(
          text.split(/^(?=#+ +chapter)/im).map((part, at) => source(`chapters/${at}.md`, part)),
        ),
      ).toEqual(whole);
    },
  );
});
