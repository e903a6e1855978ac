// Plants slips and innocent look-alikes in a novel, by a seeded generator.
import { setLoreField } from '../../src/lore/changes/set-lore-field';
import { capitalise } from '../../src/lore/names';
import { quotationsIn } from '../../src/lore/quotations';
import { findPassages } from '../../src/markdown/find';
import { applySplices, mapOffset } from '../../src/markdown/splices';
import { addEntry, bookOf } from '../lore/story';
import * as sentences from './continuity-sentences';

export function withFacts(lore: string, facts: string[][]): string {
  return facts.reduce((text, [name, key, value]) => {
    const known =
      bookOf('', text).entriesNamed(name).length > 0 ? text : addEntry(text, 'character', `### ${name}`);
    const book = bookOf('', known);
    return setLoreField(book, book.entriesNamed(name)[0], key, value)[0]?.index.text ?? known;
  }, lore);
}

function generator(seed: number) {
  const next = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const pick = (items) => items[Math.floor(next() * items.length)];
  const some = (items, count) =>
    items
      .map((item) => [next(), item])
      .sort((a, b) => a[0] - b[0])
      .slice(0, count)
      .map(([, item]) => item);
  return { next, pick, some };
}

/** One slip of the keys after the first letter: a letter dropped, added, changed, doubled or swapped. */
function misspell(word: string, { next, pick }): string {
  const at = 1 + Math.floor(next() * (word.length - 1));
  const [head, letter, tail] = [word.slice(0, at), word[at], word.slice(at + 1)];
  const other = pick([...('aeiou'.includes(letter) ? 'aeiouy' : 'bcdfgklmnprstv')]);
  const fresh =
    head +
    pick([
      tail,
      other + letter + tail,
      other + tail,
      letter + letter + tail,
      tail.charAt(0) + letter + tail.slice(1),
    ]);
  return fresh === word ? misspell(word, { next, pick }) : fresh;
}

const COLOURS = {
  Eyes: ['blue', 'green', 'brown', 'grey', 'black'],
  Hair: ['black', 'red', 'blonde', 'brown'],
};

class Planter {
  readonly splices = [];
  readonly book;
  readonly random;

  constructor(
    readonly novel,
    draft: string,
    public lore: string,
    seed: number,
  ) {
    this.random = generator(seed);
    // Where the novel gives no colour or age, one is made up so that there is something to contradict.
    const known = bookOf('', lore);
    const madeUp = [...novel.women, ...novel.men].flatMap((name) =>
      [
        ['Eyes', this.random.pick(COLOURS.Eyes)],
        ['Hair', this.random.pick(COLOURS.Hair)],
        ['Age', '30'],
      ]
        .filter(([key]) => !known.entriesNamed(name)[0]?.fields[key])
        .map((field) => [name, ...field]),
    );
    this.lore = withFacts(lore, madeUp);
    this.book = bookOf(draft, this.lore);
  }

  add(kind: string, from: number, to: number, insert: string, more = {}): boolean {
    const isFree = this.splices.every((other) => other.to + 40 < from || to + 40 < other.from);
    if (isFree) this.splices.push({ kind, from, to, insert, ...more });
    return isFree;
  }

  /** As a paragraph of its own, or at the end of one. */
  sentence(kind: string, text: string, afterChapter = -1): void {
    const { some, next } = this.random;
    const passages = this.book.chapters
      .slice(afterChapter + 1)
      .flatMap(({ passages }) => passages)
      .map(({ from, text }) => ({ from, text: text.trimEnd() }))
      .filter(({ text }) => /^[\p{L}"“].*[.”"]$/su.test(text));
    for (const { from, text: paragraph } of some(passages, passages.length)) {
      const gap = paragraph.endsWith('.') && !/["“]/.test(paragraph) && next() < 0.5 ? ' ' : '\n\n';
      if (this.add(kind, from + paragraph.length, from + paragraph.length, gap + text)) return;
    }
    throw new Error(`${this.novel.file} has no room for another sentence.`);
  }

  fill(template: string, name: string, isWoman: boolean, field = 'Eyes'): string {
    const { pick } = this.random;
    const own = this.book.entriesNamed(name)[0].fields[field] ?? '';
    const [she, her, other] = isWoman ? ['she', 'her', 'his'] : ['he', 'his', 'her'];
    const colours = COLOURS[field].filter(
      (colour) =>
        !own.replace('gray', 'grey').includes(colour) && !(own.includes('dark') && colour === 'black'),
    );
    const slots = {
      N: name.replace(/^The/, 'the'),
      O: pick(isWoman ? this.novel.men : this.novel.women),
      C: pick(colours),
      A: pick(['nine', 'forty-five', '52']),
      she,
      her,
      She: capitalise(she),
      Her: capitalise(her),
      "O's": other,
    };
    return capitalise(template.replace(/\{([\w']+)\}/g, (_, slot) => slots[slot])).replace(
      /(?<=[.!?]"? )the/g,
      'The',
    );
  }

  sentences(): void {
    const { women, men, dead } = this.novel;
    const { pick } = this.random;
    const living = (kind, templates, field?) => {
      for (const template of women.length > 0 ? templates : []) {
        const name = pick([...women, ...men]);
        this.sentence(kind, this.fill(template, name, women.includes(name), field));
      }
    };
    living('trait', [...sentences.EYE_SLIPS, ...sentences.AGE_SLIPS]);
    living('trait', sentences.HAIR_SLIPS, 'Hair');
    living('look-alike', sentences.TRAIT_LOOK_ALIKES);
    for (const [kind, templates] of [
      ['dead-character', sentences.DEAD_SLIPS],
      ['look-alike', sentences.DEAD_LOOK_ALIKES],
    ]) {
      for (const template of dead.length > 0 ? templates : []) {
        const { name, isWoman = false } = pick(dead);
        const since = /from: (.*)\)/.exec(this.book.entriesNamed(name)[0].fields.Status)[1];
        this.sentence(kind, this.fill(template, name, isWoman), this.book.positionOf(since));
      }
    }
  }

  /** Misspellings and broken links, in place of real mentions of characters. */
  names(): void {
    const { text } = this.book.manuscript[0].index;
    const mentions = this.book
      .mentionsIn('DRAFT.md')
      .filter(({ entries }) => this.book.entries[entries[0]].type === 'character');
    this.random.some(mentions, 50).forEach(({ from, to }, at) => {
      const name = text.slice(from, to);
      const word = /\p{Lu}\p{Ll}{3,}$/u.exec(name)?.[0];
      if (!word || name.includes('\n')) return;
      const wrong = misspell(word, this.random);
      if (at < 40) this.add('misspelt-name', to - word.length, to, wrong, { shown: `${wrong} for ${word}` });
      else this.add('broken-link', from, to, at % 2 ? `[[${wrong}]]` : `[[${word} of Nowhere|${name}]]`);
    });
  }

  evidence(): void {
    const { text } = this.book.manuscript[0].index;
    const { index } = this.book.lore[0];
    for (const { quote, from } of this.random.some(
      quotationsIn(index, { from: 0, to: index.text.length }),
      8,
    )) {
      const [found, twin] = findPassages(text, quote);
      if (!found || twin) continue;
      const reworded = text.slice(found.from, found.to).replace(/ \p{Ll}+ /u, ' perchance ');
      if (reworded.includes('perchance'))
        this.add('missing-evidence', found.from, found.to, this.random.pick(['', reworded]), {
          inLore: from,
          shown: quote,
        });
    }
  }

  /** They go at the end of the lore, so that nothing before them moves. */
  duplicates() {
    const people = this.book.entries.filter(
      ({ type, name }) => type === 'character' && /\p{Lu}\p{Ll}{4,}$/u.test(name),
    );
    this.lore += '\n## Minor characters\n';
    return this.random.some(people, 6).map(({ name, aliases }, at) => {
      const near = name.replace(/\p{Lu}\p{Ll}+$/u, (word) => misspell(word, this.random));
      const second = [name, aliases.at(-1) ?? name, near][at % 3];
      const from = this.lore.length;
      this.lore += `\n### ${second}\n\n- Role: unknown\n`;
      return {
        kind: 'duplicate-entry',
        file: 'LORE.md',
        from,
        to: this.lore.length,
        shown: `${second} beside ${name}`,
      };
    });
  }
}

export function plant(novel, draft: string, lore: string, seed: number) {
  const planter = new Planter(novel, draft, lore, seed);
  planter.evidence();
  planter.sentences();
  planter.names();
  const duplicates = planter.duplicates();
  const splices = planter.splices.sort((a, b) => a.from - b.from);
  const planted = splices.map(({ kind, from, insert, inLore, shown = insert.trim() }) => {
    const start = inLore ?? mapOffset(from, splices, 'left');
    return {
      kind,
      shown,
      file: inLore ? 'LORE.md' : 'DRAFT.md',
      from: start,
      to: start + (inLore ? 1 : insert.length),
    };
  });
  return { draft: applySplices(draft, splices), lore: planter.lore, planted: [...planted, ...duplicates] };
}
