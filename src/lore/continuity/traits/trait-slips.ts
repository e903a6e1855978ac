// Traits that contradict the lore or an earlier passage.
import { textOf } from '../../../markdown/lines';
import type { Work } from '../../archivist/pace';
import type { Entry, Place } from '../../entry';
import { capitalise } from '../../names';
import type { Person } from '../reading/cast';
import { isHereAndNow } from '../reading/frames';
import { onceEach, placeIn, type Paragraph } from '../reading/paragraphs';
import type { Survey } from '../reading/survey';
import { dateOf, restating, rewriting, type Remedy, type Slip } from '../slip';
import { claimsIn, type Claim } from './claims';
import type { Look } from './looks';
import { looksInLore, type LoreLook } from './lore-looks';

interface Sighting extends Claim {
  paragraph: Paragraph;
  name: string;
  entry: Entry | undefined;
}

/** What a sighting is held against. */
interface Standard {
  look: Look;
  /** The order of the paragraph since which it has held. */
  order: number;
  lore?: LoreLook;
  sighting?: Sighting;
}

const TIME_PASSES =
  /\b(?:(?:years?|decades?|winters|summers) (?:later|after\w*|on\b|(?:had |have )?(?:passed|elapsed|gone by|went by|slipped|rolled))|(?:next|following) year|birthday|over the years|grown old)/i;
const ALTERS: Record<string, RegExp> = {
  hair: /\b(?:dye[ds]?|dyeing|bleach\w*|henna\w*|wigs?|disguise[ds]?|glamour|powdered|hair (?:had |has )?(?:\w+ly )?(?:turned|gone|went|grown))\b/i,
  eyes: /\b(?:contacts|lenses|disguise[ds]?|glamour|eyes (?:had |have )(?:\w+ly )?(?:turned|changed|become))\b/i,
};
const DISGUISED = /\b(?:wig|disguise|glamour|lenses|powdered)/i;
const DYES = /\b(?:dye[ds]|dyeing|bleached|hennaed) (?:it|his|her)\b/;
const passesTime = onceEach(({ text }) => TIME_PASSES.test(text));
const altered = onceEach(({ text }) => Object.keys(ALTERS).filter((topic) => ALTERS[topic]?.test(text)));

/** Red eyes are sore ones, and dark eyes may be of any colour. */
const isVague = ({ topic, values, words }: Look): boolean =>
  topic === 'eyes' && (values.includes('red') || words.endsWith('dark'));

const agree = (a: Look, b: Look): boolean => a.values.some((value) => b.values.includes(value));

/** Whether the story itself accounts for the difference: age and grey hair come with time, and hair can be dyed. */
function isExplained(
  { paragraphs }: Survey,
  person: Person,
  { look, paragraph, name }: Sighting,
  standard: Standard,
): boolean {
  const between = paragraphs.slice(Math.min(standard.order, paragraph.order), paragraph.order + 1);
  const hasTimePassed = () => between.some(({ reading }) => passesTime(reading));
  if (look.topic === 'age') {
    const years = Number(look.values[0]) - Number(standard.look.values[0]);
    // The lore's age may be the one reached later in the story.
    const mayBeLater =
      standard.lore?.since === -1 &&
      years < 0 &&
      paragraphs.slice(paragraph.order).some(({ reading }) => passesTime(reading));
    return years === 1 || (years > 0 && hasTimePassed()) || (mayBeLater && !standard.sighting);
  }
  if (isVague(look)) return true;
  const topic = look.topic === 'beard' ? 'hair' : look.topic;
  if (topic === 'hair' && look.values.includes('grey') && hasTimePassed()) return true;
  return between.some(({ reading, order }) => {
    if (!altered(reading).includes(topic)) return false;
    const isTheirs =
      reading.namings.some((naming) => naming.person === person) || reading.text.includes(name);
    return (
      order === paragraph.order ||
      (isTheirs && (DYES.test(reading.text) || reading.text.includes(look.words)))
    );
  });
}

function standardFor(
  survey: Survey,
  lore: readonly LoreLook[],
  earlier: readonly Sighting[],
  sighting: Sighting,
): Standard | undefined {
  const { position } = sighting.paragraph.chapter;
  const stated = lore.filter(({ topic, since }) => topic === sighting.look.topic && since <= position);
  const latest = (looks: LoreLook[]) =>
    looks.find(({ since }) => looks.every((other) => other.since <= since));
  const current = latest(stated);
  const since = current?.since ?? -1;
  // In the chapter of a change, the old value holds until the change comes.
  const former = since === position ? latest(stated.filter((each) => each.since < since)) : undefined;
  const before = earlier.filter(({ look }) => look.topic === sighting.look.topic);
  const old = former?.look ?? before[0]?.look;
  if (since === position && (!old || agree(old, sighting.look))) return undefined;
  const seen = before.filter(({ paragraph }) => paragraph.chapter.position > since);
  // What was last seen and not objected to counts as well: nobody grows younger, and dyed hair stays dyed.
  const last = seen.at(-1);
  if (last && agree(last.look, sighting.look)) return undefined;
  if (current?.look) {
    const start = survey.paragraphs.find(({ chapter }) => chapter.position >= since)?.order ?? 0;
    return { look: current.look, order: last?.paragraph.order ?? start, lore: current, sighting: last };
  }
  if (current && since === position) return undefined;
  const first =
    sighting.look.topic === 'age' ? last : (seen.find(({ look }) => agree(look, sighting.look)) ?? seen[0]);
  return first && { look: first.look, order: first.paragraph.order, sighting: first };
}

function describe(name: string, { topic, words }: Look): string {
  if (topic === 'age') return `${name} is ${words}`;
  if (topic === 'hand') return `${name} is ${words}-handed`;
  if (topic.startsWith('scar')) return `${name}’s ${topic} is on the ${words}`;
  return `${name}’s ${topic} ${topic === 'eyes' ? 'are' : 'is'} ${adjectiveOf(words)}`;
}

const adjectiveOf = (words: string): string =>
  words
    .replace('redhead', 'red')
    .replace('brunette', 'brown')
    .replace(/(?<=sapphire|emerald)s$/, '');

/** Puts `words` at `place`, with its capital letter and the right article before it. */
function rewording(survey: Survey, title: string, place: Place, words: string): Remedy {
  const text = survey.book.source(place.file)?.index.text ?? '';
  const fresh = /^\p{Lu}/u.test(textOf(text, place)) ? capitalise(words) : words;
  const [lead = '', article = '', gap = ''] =
    /\b(a)n?(\s)$/i.exec(text.slice(Math.max(0, place.from - 4), place.from)) ?? [];
  const opening = lead && article + (/^(?:[aeio]|um|8|1[18]\b)/.test(words) ? 'n' : '') + gap;
  return rewriting(title, { ...place, from: place.from - lead.length }, opening + fresh);
}

function remediesFor(survey: Survey, { look, paragraph, entry }: Sighting, standard: Standard): Remedy[] {
  const [here, there] = [adjectiveOf(look.words), adjectiveOf(standard.look.words)];
  const { lore, sighting } = standard;
  const { chapter } = paragraph;
  const date = dateOf(survey.book, chapter);
  const fromNow = `Update the lore: “${here}” from ${chapter.label} on`;
  const remedies =
    here === look.words
      ? [rewording(survey, `Change “${here}” to “${there}”`, placeIn(paragraph, look), there)]
      : [];
  if (lore?.field && entry) {
    const { field } = lore;
    const value = field.value.slice(0, standard.look.from) + here + field.value.slice(standard.look.to);
    remedies.push(restating(`Update the lore: “${here}”, not “${there}”`, entry, field, value));
    const isOwnField =
      !/\b(?:eyes|hair|beard|scar)\b|-(?:eyed|haired|handed)/i.test(field.value) &&
      !look.topic.startsWith('scar');
    if (date && lore.since < chapter.position && chapter.position > 0 && isOwnField)
      return [...remedies, restating(fromNow, entry, field, `${field.value}; ${here} ${date}`)];
  } else if (lore)
    remedies.push(rewording(survey, `Update the lore: “${here}”, not “${there}”`, lore.place, here));
  else if (sighting && there === sighting.look.words) {
    const title = `Change “${there}” to “${here}” in ${sighting.paragraph.chapter.label}`;
    remedies.push(rewording(survey, title, placeIn(sighting.paragraph, sighting.look), here));
  }
  const key = look.topic === 'hand' ? 'Handedness' : capitalise(look.topic);
  const isNew =
    !look.topic.startsWith('scar') &&
    !Object.keys(entry?.fields ?? {}).some((each) => each.toLowerCase() === key.toLowerCase());
  if (entry && date && isNew && chapter.position > (sighting?.paragraph.chapter.position ?? 0)) {
    const field = { name: entry.name, key, value: `${there}; ${here} ${date}`, was: '' };
    remedies.push({ title: fromNow, change: { type: 'field', field } });
  }
  return remedies;
}

function slipOf(survey: Survey, sighting: Sighting, standard: Standard): Slip | undefined {
  const { look, paragraph, sentence, name } = sighting;
  const { lore, sighting: earlier } = standard;
  const other = lore?.place ?? (earlier && placeIn(earlier.paragraph, earlier.look));
  if (!other) return undefined;
  const isSameChapter = earlier?.paragraph.chapter === paragraph.chapter;
  const where = lore
    ? 'in the lore'
    : isSameChapter
      ? 'earlier in this chapter'
      : `in ${earlier?.paragraph.chapter.label}`;
  const was = adjectiveOf(standard.look.words) + (look.topic === 'hand' ? '-handed' : '');
  return {
    kind: 'trait',
    place: placeIn(paragraph, look),
    says: `${describe(name, look)} here, but ${was} ${where}`,
    other: { file: other.file, from: other.from, to: other.to, note: describe(name, standard.look) },
    subject: `${name} ${look.topic} ${look.words} ${sentence.shape}`,
    setting: { paragraph: paragraph.reading.text, chapter: paragraph.chapter.title },
    remedies: remediesFor(survey, sighting, standard),
  };
}

export function* traitSlips(survey: Survey): Work<Slip[]> {
  const { book, cast, paragraphs, reader } = survey;
  const slips: Slip[] = [];
  const people = new Map<Person, { lore: LoreLook[]; seen: Sighting[] }>();
  for (const paragraph of paragraphs) {
    for (const claim of claimsIn(paragraph.reading)) {
      const { sentence, owner, look } = claim;
      const person = cast.personAt(paragraph, sentence, owner);
      const entry = typeof person === 'number' ? book.entries[person] : undefined;
      const word = sentence.words.findLast(({ from }) => from <= look.from) ?? owner;
      if (person === undefined || !isHereAndNow(book, paragraph, sentence, word)) continue;
      const known = people.get(person) ?? { lore: entry ? looksInLore(book, reader, entry) : [], seen: [] };
      people.set(person, known);
      const sighting = { ...claim, paragraph, entry, name: entry?.name ?? String(person) };
      const standard = standardFor(survey, known.lore, known.seen, sighting);
      const isSlip =
        standard && !agree(standard.look, look) && !isExplained(survey, person, sighting, standard);
      const slip = isSlip && slipOf(survey, sighting, standard);
      if (slip) slips.push(slip);
      else if (!isVague(look) && !DISGUISED.test(paragraph.reading.text)) known.seen.push(sighting);
    }
    yield;
  }
  return slips;
}
