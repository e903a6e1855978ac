// Characters who act after they have died.
import { textOf } from '../../../markdown/lines';
import { quoted } from '../../../markdown/wording';
import type { Work } from '../../pace';
import type { Book } from '../../book';
import type { Entry, Place } from '../../entry';
import { collapseSpaces } from '../../names';
import { isHereAndNow } from '../reading/frames';
import { mayBePerson, placeIn, type Paragraph } from '../reading/paragraphs';
import type { Survey } from '../reading/survey';
import { looksBackFromPresent } from '../reading/tense';
import { dateOf, restating, rewriting, type Remedy, type Slip } from '../slip';
import { actsIn, deathsIn, type Deed } from './acts';
import { fatesOf, MAY_BE_DEAD, type Fate } from './lore-deaths';

interface Sighting extends Deed {
  paragraph: Paragraph;
}

interface Death {
  place: Place;
  /** "died in Chapter 9". */
  told: string;
  fate?: Fate;
  /** The lore names its chapter, so that whatever follows is after it. */
  isDated: boolean;
}

/** More acts than this in a scene, or after a death with no chapter, have one cause and make one finding. */
const MANY = 12;

function sightings(
  { book, cast }: Survey,
  paragraph: Paragraph,
  deeds: readonly Deed[],
  person: number,
): Sighting[] {
  return deeds
    .filter(
      ({ name, sentence, verb }) =>
        cast.named(name) === person && isHereAndNow(book, paragraph, sentence, verb),
    )
    .map((deed) => ({ ...deed, paragraph }));
}

function placeOf({ paragraph, name, verb }: Sighting): Place {
  return placeIn(paragraph, { from: Math.min(name.from, verb.from), to: Math.max(name.to, verb.to) });
}

/** The death that lies behind a paragraph. In the chapter of a death, only what follows its telling is after it. */
function deathBefore(
  book: Book,
  paragraph: Paragraph,
  fates: readonly Fate[],
  narrated: Sighting | undefined,
): Death | undefined {
  const { position } = paragraph.chapter;
  const isAfterTelling =
    narrated !== undefined &&
    paragraph.order > narrated.paragraph.order &&
    paragraph.scene !== narrated.paragraph.scene;
  const dated = fates.filter(({ since }) => since !== undefined);
  const latest = dated
    .filter(({ since = 0 }) => since <= position)
    .sort((a, b) => (a.since ?? 0) - (b.since ?? 0))
    .at(-1);
  if (latest?.isDead) {
    const isAfter =
      latest.since !== position || (isAfterTelling && narrated.paragraph.chapter === paragraph.chapter);
    const told = `died in ${book.chapters[latest.since ?? 0]?.label}`;
    return isAfter ? { place: latest.place, told, fate: latest, isDated: true } : undefined;
  }
  if (dated.some(({ isDead }) => isDead)) return undefined;
  const fate = fates.find(({ isDead, since }) => isDead && since === undefined);
  if (narrated) {
    const { chapter } = narrated.paragraph;
    if (!isAfterTelling || (latest?.since ?? -1) >= chapter.position) return undefined;
    return { place: placeOf(narrated), told: `died in ${chapter.label}`, fate, isDated: false };
  }
  return fate && !latest
    ? { place: fate.place, told: 'is dead in the lore', fate, isDated: false }
    : undefined;
}

/** A paragraph with speech, emphasis, a link or a private note in it is the writer's to mend. */
function removalOf({ paragraph, sentence }: Sighting): Remedy[] {
  const { sentences, text } = paragraph.reading;
  const words = textOf(text, sentence);
  if (sentences.some(({ isSpoken }) => isSpoken) || /[*_[\]\uFFFC]/.test(text) || !/[.!]$/.test(words))
    return [];
  const [before, after] = [-1, 1].map((step) => sentences[sentences.indexOf(sentence) + step]);
  const range = after
    ? { from: sentence.from, to: after.from }
    : { from: before?.to ?? sentence.from, to: sentence.to };
  return [rewriting(`Remove the sentence ${quoted(words)}`, placeIn(paragraph, range), '')];
}

function remediesFor(
  { book }: Survey,
  entry: Entry,
  { fate }: Death,
  act: Sighting,
  last: Sighting,
): Remedy[] {
  const { paragraph } = act;
  const remedies = removalOf(act);
  const field = fate?.field;
  const { chapter } = last.paragraph;
  const date = dateOf(book, chapter);
  if (field && date) {
    const moved =
      fate.reference === undefined
        ? `${field.value} ${date}`
        : field.value.replace(fate.reference, () => chapter.label);
    remedies.push(restating(`Update the lore: ${entry.name} dies in ${chapter.label}`, entry, field, moved));
  }
  const since = dateOf(book, paragraph.chapter);
  const status = Object.entries(entry.fields).find(([key]) => /^status$/i.test(key));
  if (since && (fate?.since ?? -1) < paragraph.chapter.position) {
    const [key, was] = status ?? ['Status', ''];
    const change = { name: entry.name, key, was, value: [was, `alive ${since}`].filter(Boolean).join('; ') };
    remedies.push({
      title: `Update the lore: ${entry.name} is alive from ${paragraph.chapter.label} on`,
      change: { type: 'field', field: change },
    });
  }
  return remedies;
}

function slipsOf(survey: Survey, entry: Entry, death: Death, acts: readonly Sighting[]): Slip[] {
  const last = acts.at(-1);
  return acts.flatMap((act): Slip | never[] => {
    const { paragraph, sentence } = act;
    const run =
      death.isDated || acts.length <= MANY
        ? acts.filter((each) => each.paragraph.scene === paragraph.scene)
        : acts;
    if (!last || (run.length > MANY && run[0] !== act)) return [];
    const place = placeOf(act);
    const words = collapseSpaces(
      paragraph.reading.text
        .slice(place.from - paragraph.from, place.to - paragraph.from)
        .replace(/[*_[\]\uFFFC]/g, ''),
    );
    const more = run.length > MANY ? ` and in ${run.length - 1} later paragraphs` : '';
    const { file, from, to } = death.place;
    return {
      kind: 'dead-character',
      place,
      says: `${entry.name} acts here (“${words}”)${more}, but ${death.told}`,
      other: { file, from, to, note: `${entry.name} ${death.told}` },
      subject: `${entry.name} ${sentence.shape}`,
      setting: { paragraph: paragraph.reading.text, chapter: paragraph.chapter.title },
      wider: { subject: `${entry.name} in ${paragraph.chapter.label}`, where: paragraph.chapter.label },
      remedies: remediesFor(survey, entry, death, act, last),
    };
  });
}

function mayBeDead(book: Book, entry: Entry): boolean {
  return entry.places.some((place) =>
    MAY_BE_DEAD.test(textOf(book.source(place.file)?.index.text ?? '', place)),
  );
}

export function* deathSlips(survey: Survey): Work<Slip[]> {
  const { book, paragraphs } = survey;
  const narrated = new Map<number, Sighting>();
  const appearances = book.entries.map((): Paragraph[] => []);
  for (const paragraph of paragraphs) {
    for (const { person = -1 } of paragraph.reading.namings) {
      if (appearances[person]?.at(-1) !== paragraph) appearances[person]?.push(paragraph);
    }
    for (const deed of deathsIn(paragraph.reading)) {
      const { person = -1 } = deed.name;
      const [death] = sightings(survey, paragraph, [deed], person);
      if (death && !narrated.has(person)) narrated.set(person, death);
    }
    yield;
  }
  const slips: Slip[] = [];
  for (const [person, entry] of book.entries.entries()) {
    const fates =
      mayBePerson(entry) && (narrated.has(person) || mayBeDead(book, entry))
        ? fatesOf(book, entry)
        : undefined;
    const found = new Map<number, { death: Death; acts: Sighting[] }>();
    for (const paragraph of fates ? (appearances[person] ?? []) : []) {
      const death = deathBefore(book, paragraph, fates ?? [], narrated.get(person));
      const deeds = death ? actsIn(paragraph.reading) : [];
      const act = sightings(survey, paragraph, deeds, person).find(
        ({ verb }) => !looksBackFromPresent(paragraph, verb.shape),
      );
      if (death && act) {
        const key = death.fate?.since ?? -1;
        found.set(key, { death, acts: [...(found.get(key)?.acts ?? []), act] });
      }
      yield;
    }
    for (const { death, acts } of found.values()) slips.push(...slipsOf(survey, entry, death, acts));
  }
  return slips;
}
