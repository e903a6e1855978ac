import type { Passage } from '../../prose';
import { ENGLISH } from './english';
import { FRENCH } from './french';
import { GERMAN } from './german';
import type { Language } from './language';

const NONE = new Set<string>();

/** For any other language, where a capital letter in mid-sentence is the only sign of a name. */
const UNKNOWN: Language = {
  id: 'unknown',
  chapterWord: 'Chapter',
  capitalisesNouns: false,
  markers: NONE,
  stopWords: NONE,
  conventional: NONE,
  definite: NONE,
  indefinite: NONE,
  particles: ENGLISH.particles,
  links: NONE,
  titles: ENGLISH.titles,
  pronouns: new Map(),
  speechVerbs: NONE,
  personVerbs: NONE,
  beforePerson: NONE,
  beforePlace: NONE,
  directions: NONE,
  motionVerbs: NONE,
  nouns: new Map(),
};

const SAMPLE_WORDS = 5000;

function sampleWords(passages: readonly Passage[]): string[] {
  const words: string[] = [];
  for (const { text, depth } of passages) {
    if (depth !== undefined) continue;
    for (const [word] of text.matchAll(/\p{L}+/gu)) {
      if (words.push(word.toLowerCase()) === SAMPLE_WORDS) return words;
    }
  }
  return words;
}

/** The language of the opening pages. A text too short to tell is read as English. */
export function detectLanguage(passages: readonly Passage[]): Language {
  const words = sampleWords(passages);
  const share = ({ markers }: Language): number =>
    words.filter((word) => markers.has(word)).length / words.length;
  const best = [FRENCH, GERMAN].reduce((a, b) => (share(b) > share(a) ? b : a), ENGLISH);
  if (share(best) >= 0.08) return best;
  const english = words.filter((word) => ENGLISH.isWord?.(word)).length / words.length;
  return words.length < 12 || english > 0.5 ? ENGLISH : UNKNOWN;
}
