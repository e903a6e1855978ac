import { describe, expect, it } from 'vitest';
import { countMentions, MentionMatcher } from '../../src/lore/mentions';
import cases from '../cases/mentions.json';
import { source } from './story';

const count = (name: string, draft: string, aliases: string[] = []) =>
  countMentions([{ name, aliases }], [source('DRAFT.md', draft)])[0];

describe('countMentions', () => {
  it.each(cases)('$name', ({ entry, aliases, draft, mentions }) => {
    expect(count(entry, draft, aliases)).toBe(mentions);
  });

  it.each([
    ['either normal form', 'Zoë', 'Zoe\u0308 met Zoë, not Zoe.', 2],
    ['a decomposed name', 'Zoe\u0308', 'Zoë left.', 1],
    ['not the stem of an accented name', 'Zoe', 'Zoe\u0308 and Zoë left.', 0],
    ['either apostrophe', "Ka'el", "Ka’el and Ka'el’s horse.", 2],
    ['a wrap in a block quote', 'Anna Grey', '> He saw Anna\n> Grey there.', 1],
    ['not across paragraphs', 'Anna Grey', 'He saw Anna\n\nGrey clouds came.', 0],
    ['not across list items', 'Anna Grey', '* Anna\n* Grey', 0],
    ['emphasis', 'Anna Grey', '_Anna Grey_, **Anna** Grey and [[Anna Grey]].', 3],
    ['the article in either case', 'The Warden', 'The Warden met the Warden, a warden.', 2],
    ['a long name without its article', 'The Iron Gate', 'the Iron Gate, that Iron Gate', 2],
    ['shouting', 'Anna Grey', '"ANNA GREY!"', 1],
    ['a title with or without its stop', 'Mr. Grey', 'Mr Grey, Mr. Grey and Mrs. Grey.', 2],
    ['not a contraction', 'Don', "Don't, Don.", 1],
    ['Latin letters in Japanese', 'Anna', '私はAnnaです。', 1],
    ['Korean with a particle', '민수', '민수는 갔다.', 1],
    ['Cyrillic whole words', 'Ива', 'Ива и Иван.', 1],
    [
      'not in code, addresses or front matter',
      'Anna',
      '---\nby: Anna\n---\n\n`Anna` [Anna](x/Anna) http://x.org/Anna\n\n```\nAnna\n```',
      1,
    ],
    ['not in a note that spans paragraphs', 'Anna', 'Anna. %%Anna\n\nAnna%% Anna.', 2],
  ])('%s', (_, name, draft, mentions) => {
    expect(count(name, draft)).toBe(mentions);
  });

  it.each([
    ['Russian cases', 'Наташа', 'Наташа, Наташи, Наташе, Наташу, Наташей; не Наташка.', 5],
    ['a Russian full name', 'Андрей Болконский', 'Андрея Болконского, с Андреем Болконским.', 2],
    ['a Russian surname', 'Анна Петрова', 'Анне Петровой, Анну Петрову.', 2],
    ['a Russian man', 'Иван', 'Ивана, Ивану, Иваном, Иване; не Иванов.', 4],
    ['not a Russian word in lower case', 'Вера', 'Вера потеряла веру, а он Веру.', 2],
    ['ё written as е, and a stress mark', 'Фёдор', 'Федор и Фё\u0301дор.', 2],
    ['Greek cases', 'Νίκος Καλλάς', 'Ο Νίκος Καλλάς, του Νίκου Καλλά, τον Νίκο Καλλά.', 3],
    ['a Greek woman, and capitals', 'Ελένη', 'Η Ελένη, της Ελένης. ΕΛΕΝΗ!', 3],
    ['Arabic particles', 'مريم', 'مريم ومريم لمريم وبمريم', 4],
    ['Arabic vowel signs and hamza', 'أحمد', 'أَحْمَد احمد وَأحمد', 3],
    ['not a short Arabic name inside a word', 'علي', 'علي وعلي فعلي عليه', 2],
    ['Hebrew particles and points', 'מרים', 'מרים ומרים למרים כשמרים מִרְיָם', 5],
    ['not a short Hebrew name inside a word', 'שרה', 'שרה לשרה משרה כשרה עשרה', 2],
    ['Devanagari postpositions', 'राम', 'राम ने, रामने, रामला। आराम रामायण', 3],
    ['a Devanagari full name', 'सीता देवी', 'सीता देवीको', 1],
    ['Chinese', '玄德', '玄德曰：刘玄德。', 2],
    ['not inside a katakana word', 'アン', 'アンはアンテナとイタリアンを見た。アン・リー', 2],
    ['Thai', 'สมชาย', 'เขาพบสมชายที่บ้าน', 1],
  ])('%s', (_, name, draft, mentions) => {
    expect(count(name, draft)).toBe(mentions);
  });

  it('gives a passage to the longest name of any entry', () => {
    const entries = ['Grey', 'Grey Hall', '東京', '東京都'].map((name) => ({ name, aliases: [] }));
    expect(
      countMentions(entries, [source('a.md', 'Grey left Grey Hall.'), source('b.md', '東京都へ。')]),
    ).toEqual([1, 1, 0, 1]);
  });
});

it('gives positions, and every entry that shares an alias', () => {
  const matcher = new MentionMatcher([
    { name: 'Anna Grey', aliases: ['Grey'] },
    { name: 'Tom Grey', aliases: ['Grey'] },
  ]);
  expect(matcher.inFile(source('DRAFT.md', '# One\n\nTom Grey saw Grey.').index)).toEqual([
    { from: 7, to: 15, entries: [1] },
    { from: 20, to: 24, entries: [0, 1] },
  ]);
});

it('gives a word to the entry whose very name it is, and marks a case ending', () => {
  const matcher = new MentionMatcher(['Александр', 'Александра'].map((name) => ({ name, aliases: [] })));
  expect(matcher.inText('Александра с Александром')).toEqual([
    { from: 0, to: 10, entries: [1] },
    { from: 13, to: 24, entries: [0], declined: true },
  ]);
});

it('leaves a particle out of the mention', () => {
  const matcher = new MentionMatcher(['مريم', 'राम'].map((name) => ({ name, aliases: [] })));
  const text = 'ومريم रामने';
  expect(matcher.inText(text).map(({ from, to }) => text.slice(from, to))).toEqual(['مريم', 'राम']);
});
