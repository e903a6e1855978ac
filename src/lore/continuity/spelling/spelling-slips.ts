// Rare words that are one slip of the hand or ear from a name.
import type { Work } from '../../pace';
import { detectLanguage } from '../../archivist/words/detect';
import type { Book } from '../../book';
import { aliasLine } from '../../changes/set-aliases';
import { placeIn, type Paragraph } from '../reading/paragraphs';
import type { Survey } from '../reading/survey';
import { titleOf } from '../reading/written-up';
import { rewriting, type Slip } from '../slip';
import { Speller, type Name } from './speller';
import { capitalisedIn, type Use } from './uses';

function slipOf(book: Book, use: Use, { word, entries: [entry], uses: [first] }: Name): Slip {
  const place = placeIn(use.paragraph, use);
  const other = entry ? titleOf(book, entry) : first && placeIn(first.paragraph, first);
  const remedies = [rewriting(`Change “${use.word}” to “${word}”`, place, word)];
  if (entry) {
    const { name, aliases } = entry;
    const field = { name, key: 'Aliases', value: aliasLine([...aliases, use.word]), was: aliasLine(aliases) };
    remedies.push({
      title: `Update the lore: “${use.word}” is another name for ${name}`,
      change: { type: 'field', field },
    });
  }
  return {
    kind: 'misspelt-name',
    place,
    says: `“${use.word}” looks like a misspelling of “${word}”`,
    other: other && { ...other, note: `The spelling “${word}”` },
    subject: use.word,
    remedies,
  };
}

/** The book itself shows a word to be ordinary by using it without a capital. */
function isUsedInLowerCase(word: string, paragraphs: readonly Paragraph[]): boolean {
  const lower = word.toLowerCase();
  const whole = new RegExp(`(?<!\\p{L})${lower}(?!\\p{L})`, 'u');
  return paragraphs.some(({ reading: { text } }) => text.includes(lower) && whole.test(text));
}

export function* spellingSlips({ book, paragraphs }: Survey): Work<Slip[]> {
  const uses = new Map<string, Use[]>();
  for (const paragraph of paragraphs) {
    for (const { word, from, to, opens } of capitalisedIn(paragraph.reading)) {
      const all = uses.get(word) ?? [];
      if (all.push({ word, from, to, opens, paragraph }) === 1) uses.set(word, all);
    }
    yield;
  }
  const speller = new Speller(
    book.entries,
    uses,
    detectLanguage(book.chapters.flatMap(({ passages }) => passages)),
  );
  const slips: Slip[] = [];
  for (const [word, all] of uses) {
    const name = speller.nameMeantBy(word, all);
    if (name && (speller.isWord(word) || !isUsedInLowerCase(word, paragraphs)))
      slips.push(...all.map((use) => slipOf(book, use, name)));
    yield;
  }
  return slips;
}
