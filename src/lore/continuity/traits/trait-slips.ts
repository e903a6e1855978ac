// Traits that contradict the lore or an earlier passage.
import type { Work } from '../../pace';
import type { Book } from '../../book';
import type { Person } from '../reading/cast';
import { isHereAndNow } from '../reading/frames';
import { placeIn, type Paragraph } from '../reading/paragraphs';
import type { Survey } from '../reading/survey';
import type { Slip } from '../slip';
import { isAccountedFor, isPassing } from './changes';
import { claimsIn } from './claims';
import { adjectiveOf, agree, type Look } from './looks';
import { looksInLore, type LoreLook } from './lore-looks';
import type { Sighting, Standard } from './sighting';
import { remediesFor } from './trait-remedies';

/** What is known of a person so far. `seen` holds the sightings that raised no finding. */
interface Known {
  lore: LoreLook[];
  seen: Sighting[];
}

/** The value in force at a chapter. Of several from the same chapter, the first that is plain counts. */
function inForceAt(lore: readonly LoreLook[], position: number): LoreLook | undefined {
  const since = Math.max(...lore.map((each) => each.since).filter((each) => each <= position));
  const stated = lore.filter((each) => each.since === since);
  return stated.find(({ look }) => look) ?? stated[0];
}

function standardFor(
  paragraphs: readonly Paragraph[],
  known: Known,
  { look, paragraph }: Sighting,
): Standard | undefined {
  const { position } = paragraph.chapter;
  const stated = known.lore.filter(({ topic }) => topic === look.topic);
  const before = known.seen.filter((each) => each.look.topic === look.topic);
  const lore = inForceAt(stated, position);
  const since = lore?.since ?? -1;
  if (since === position) {
    // In the chapter of a change, the old value holds until the change comes.
    const old = inForceAt(stated, position - 1)?.look ?? before[0]?.look;
    if (!old || !lore?.look || agree(old, look)) return undefined;
  }
  const seen = before.filter((each) => each.paragraph.chapter.position > since);
  // What the story has changed stays changed: dyed hair, or a greater age.
  const last = seen.at(-1);
  if (last && agree(last.look, look)) return undefined;
  if (lore?.look) {
    const start = paragraphs.find(({ chapter }) => chapter.position >= since)?.order ?? 0;
    return {
      look: lore.look,
      order: look.topic === 'age' ? start : (last?.paragraph.order ?? start),
      lore,
      sighting: last,
    };
  }
  const sighting = look.topic === 'age' ? last : (seen.find((each) => agree(each.look, look)) ?? seen[0]);
  return sighting && { look: sighting.look, order: sighting.paragraph.order, sighting };
}

const valueOf = (look: Look): string => adjectiveOf(look) + (look.topic === 'hand' ? '-handed' : '');

function describe(name: string, look: Look): string {
  const { topic } = look;
  if (topic === 'age' || topic === 'hand') return `${name} is ${valueOf(look)}`;
  if (topic.startsWith('scar')) return `${name}’s ${topic} is on the ${valueOf(look)}`;
  return `${name}’s ${topic} ${topic === 'eyes' ? 'are' : 'is'} ${valueOf(look)}`;
}

function slipOf(book: Book, sighting: Sighting, standard: Standard): Slip {
  const { look, paragraph, sentence, name } = sighting;
  const earlier = standard.lore ? undefined : standard.sighting;
  const other = earlier ? placeIn(earlier.paragraph, earlier.look) : standard.lore?.place;
  const chapter = earlier?.paragraph.chapter;
  const where =
    chapter === paragraph.chapter ? 'earlier in this chapter' : `in ${chapter?.label ?? 'the lore'}`;
  return {
    kind: 'trait',
    place: placeIn(paragraph, look),
    says: `${describe(name, look)} here, but ${valueOf(standard.look)} ${where}`,
    other: other && { file: other.file, from: other.from, to: other.to, note: describe(name, standard.look) },
    subject: `${name} ${look.topic} ${look.words} ${sentence.shape}`,
    setting: { paragraph: paragraph.reading.text, chapter: paragraph.chapter.title },
    remedies: remediesFor(book, sighting, standard),
  };
}

function sightingsIn({ book, cast }: Survey, paragraph: Paragraph): Sighting[] {
  return claimsIn(paragraph.reading).flatMap((claim) => {
    const { sentence, owner, look } = claim;
    const person = cast.personAt(paragraph, sentence, owner);
    const word = sentence.words.findLast(({ from }) => from <= look.from) ?? owner;
    if (person === undefined || !isHereAndNow(book, paragraph, sentence, word)) return [];
    const entry = typeof person === 'number' ? book.entries[person] : undefined;
    const sighting = { ...claim, paragraph, person, entry, name: entry?.name ?? String(person) };
    return isPassing(sighting) ? [] : sighting;
  });
}

export function* traitSlips(survey: Survey): Work<Slip[]> {
  const { book, paragraphs, reader } = survey;
  const slips: Slip[] = [];
  const people = new Map<Person, Known>();
  for (const paragraph of paragraphs) {
    for (const sighting of sightingsIn(survey, paragraph)) {
      const { person, entry } = sighting;
      const known = people.get(person) ?? { lore: entry ? looksInLore(book, reader, entry) : [], seen: [] };
      people.set(person, known);
      const standard = standardFor(paragraphs, known, sighting);
      if (!standard || isAccountedFor(paragraphs, sighting, standard)) known.seen.push(sighting);
      else slips.push(slipOf(book, sighting, standard));
    }
    yield;
  }
  return slips;
}
