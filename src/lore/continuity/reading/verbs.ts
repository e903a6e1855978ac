// Whether the word after a subject is a verb, by its form.
import { isEnglishWord } from '../../archivist/words/dictionary';
import { ENGLISH } from '../../archivist/words/english';
import { wordSet } from '../../names';

const IRREGULAR = wordSet(`
  arose ate awoke beat began bent bit blew bought broke brought burst came caught chose clung crept cut dealt drank drew
  drove dug fed felt fled flew flung fought found froze gave got heard held hid hit kept knelt laid leant leapt led let
  lit made met paid put ran rang read rode rose said sang sat saw sent set shook shot shut slid slung sought spat spoke
  sprang spread spun stole stood strode struck stuck swam swept swore swung thought threw thrust told took tore trod
  understood went wept woke won wound wrung quoth spake quit split lent sank sold wove`);

/** Verbs that are newer than the dictionary. */
const RECENT = wordSet('texts emails messages googles tweets vapes');

export const isPast = (shape: string): boolean =>
  IRREGULAR.has(shape) || (!ENGLISH.stopWords.has(shape) && /^[a-z]{2,}ed$/.test(shape));

export function isPresent(shape: string): boolean {
  if (shape === 'says' || RECENT.has(shape)) return true;
  if (ENGLISH.stopWords.has(shape)) return false;
  const stem = /^([a-z]+[^su])s$/.exec(shape)?.[1];
  if (stem === undefined) return false;
  const bare = stem.replace(/e$/, '');
  return [`${stem}ing`, `${bare}ing`, `${stem}${stem.slice(-1)}ing`, `${bare.replace(/i$/, 'y')}ing`].some(
    isEnglishWord,
  );
}

export const isVerb = (shape: string): boolean => isPast(shape) || isPresent(shape);
