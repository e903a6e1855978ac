import { textOf } from '../../../markdown/lines';
import type { Book } from '../../book';
import type { Place } from '../../entry';
import { capitalise } from '../../names';
import { placeIn } from '../reading/paragraphs';
import { dateOf, restating, rewriting, type Remedy } from '../slip';
import { adjectiveOf } from './looks';
import type { Sighting, Standard } from './sighting';

/** Puts `words` at `place`, with its capital letter and the right article before it. */
function rewording(book: Book, title: string, place: Place, words: string): Remedy {
  const text = book.source(place.file)?.index.text ?? '';
  const fresh = /^\p{Lu}/u.test(textOf(text, place)) ? capitalise(words) : words;
  const [lead = '', article = '', gap = ''] =
    /(?<![\p{L}\p{M}])(a)n?(\s)$/iu.exec(text.slice(Math.max(0, place.from - 4), place.from)) ?? [];
  const opening = lead && article + (/^(?:[aeio]|um|8|1[18]\b)/.test(words) ? 'n' : '') + gap;
  return rewriting(title, { ...place, from: place.from - lead.length }, opening + fresh);
}

/** An adjective cannot take the place of a noun such as "redhead". */
function inDraft(book: Book, { look, paragraph }: Sighting, words: string, where = ''): Remedy | undefined {
  if (adjectiveOf(look) !== look.words) return undefined;
  return rewording(book, `Change “${look.words}” to “${words}”${where}`, placeIn(paragraph, look), words);
}

/** Makes the other place agree with this one. */
function atStandard(
  book: Book,
  { look, entry }: Sighting,
  { look: old, lore, sighting }: Standard,
): Remedy | undefined {
  const words = adjectiveOf(look);
  if (!lore) return sighting && inDraft(book, sighting, words, ` in ${sighting.paragraph.chapter.label}`);
  const title = `Update the lore: “${words}”, not “${old.words}”`;
  if (!lore.field || !entry) return rewording(book, title, lore.place, words);
  const { value } = lore.field;
  const fresh = /^\p{Lu}/u.test(textOf(value, old)) ? capitalise(words) : words;
  return restating(title, entry, lore.field, value.slice(0, old.from) + fresh + value.slice(old.to));
}

/** Makes both true, the new one from this chapter on. A dated value needs a field of its own. */
function fromNowOn(
  book: Book,
  { look, entry, paragraph: { chapter } }: Sighting,
  standard: Standard,
): Remedy | undefined {
  const { lore, sighting } = standard;
  const date = dateOf(book, chapter);
  const heldIn = Math.max(0, lore?.since ?? 0, sighting?.paragraph.chapter.position ?? 0);
  if (!entry || !date || chapter.position <= heldIn || look.topic.startsWith('scar')) return undefined;
  const title = `Update the lore: “${adjectiveOf(look)}” from ${chapter.label} on`;
  const dated = `${adjectiveOf(look)} ${date}`;
  if (lore?.field && lore.hasOwnField)
    return restating(title, entry, lore.field, `${lore.field.value}; ${dated}`);
  const key = look.topic === 'hand' ? 'Handedness' : capitalise(look.topic);
  const [typed = key, was = ''] =
    Object.entries(entry.fields).find(([each]) => each.toLowerCase() === key.toLowerCase()) ?? [];
  const field = {
    name: entry.name,
    key: typed,
    was,
    value: `${was || adjectiveOf(standard.look)}; ${dated}`,
  };
  return { title, change: { type: 'field', field } };
}

export function remediesFor(book: Book, sighting: Sighting, standard: Standard): Remedy[] {
  return [
    inDraft(book, sighting, adjectiveOf(standard.look)),
    atStandard(book, sighting, standard),
    fromNowOn(book, sighting, standard),
  ].filter((remedy) => remedy !== undefined);
}
