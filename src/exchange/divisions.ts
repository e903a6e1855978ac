// The words that novelists head their chapters and parts with.
import { namesDivision } from '../lore/chapters';
import { oneLine, type Block, type Heading } from './manuscript';

export interface Division {
  kind: 'part' | 'chapter' | 'number';
  /** What follows "Chapter 3", with the mark between them. */
  rest: string;
}

const CHAPTER_WORD =
  /^(?:chapter|chap\.|ch\.|chapitre|kapitel|cap[ií]tulo|capitolo|hoofdstuk|rozdział|глава)$/iu;
const PART_WORD = /^(?:book|part|volume|act|livre|partie|tome|buch|teil|libro|parte|часть|книга)$/iu;
const UNNUMBERED =
  /^(?:prologue?|[eé]pilogue?|pr[oó]logo|ep[ií]logo|interlude|prelude|preface|foreword|afterword|introduction|acknowledge?ments|author['’]s note|about the author|пролог|эпилог|序章|楔子|尾声)(?![\p{L}\p{N}])/iu;
const ORDINAL =
  /^(?:the )?(?:first|second|third|last|(?:four|fif|six|seven|eigh|nin|ten|eleven|twelf|\p{L}+teen|\p{L}+tie)th|une?|deux|trois|quatre|cinq|sept|huit|neuf|dix|eins|zwei|drei|vier|fünf|sechs|sieben|acht|neun|zehn|uno|dos|tres|cuatro|cinco|seis|siete|ocho|nueve|diez)$/iu;
const ROMAN = /^C{0,3}(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3})$/i;

function isNumber(words: string): boolean {
  if (/^[ivxlcdm]+$/i.test(words)) return ROMAN.test(words);
  return namesDivision(`chapter ${words}`) || ORDINAL.test(words);
}

/** What is left of `text` after the longest number that it starts with. */
function afterNumber(text: string): string | undefined {
  const ends = [...text.slice(0, 40).matchAll(/[\p{L}\p{N}]+/gu)].map((word) => word.index + word[0].length);
  const end = ends.findLast((at) => isNumber(text.slice(0, at)));
  return end === undefined ? undefined : text.slice(end);
}

/** Whether a line starts as "Chapter One", "Part II", "Prologue" or "12." does. */
export function divisionOf(line: string): Division | undefined {
  const text = line.replace(/^[-–—~*\s]+|[-–—~*\s]+$/g, '');
  const unspaced = /^第.{1,8}?([回章話话卷部])/u.exec(text);
  if (unspaced) {
    return {
      kind: /[卷部]/.test(unspaced[1] ?? '') ? 'part' : 'chapter',
      rest: text.slice(unspaced[0].length),
    };
  }
  const named = UNNUMBERED.exec(text);
  if (named) return { kind: 'chapter', rest: text.slice(named[0].length) };
  const [opening = '', word = ''] = /^([\p{L}.]+)\s*/u.exec(text) ?? [];
  const kind = CHAPTER_WORD.test(word) ? 'chapter' : PART_WORD.test(word) ? 'part' : 'number';
  const rest = afterNumber(kind === 'number' ? text : text.slice(opening.length));
  if (rest === undefined || (kind === 'number' && !/^(?:$|[.:)](?!\d)|\s[-–—])/.test(rest))) return undefined;
  return { kind, rest };
}

/** The headings that start a new page: those of chapters and all above them. */
export function pageOpeners(blocks: readonly Block[]): Set<Heading> {
  const headings = blocks.filter((block) => block.kind === 'heading');
  const kinds = headings.map(({ spans }) => divisionOf(oneLine(spans))?.kind);
  const chapters = headings.filter((_, at) => kinds[at] === 'chapter');
  const level = headings.reduce(
    (least, { level }, at) => (kinds[at] === 'part' ? least : Math.min(least, level)),
    6,
  );
  const deepest = chapters.reduce((most, each) => Math.max(most, each.level), level);
  return new Set(headings.filter((heading) => heading.level <= deepest));
}

/** Renumbers the levels of headings and of list items so that none is skipped. */
export function closeLevels(blocks: readonly Block[]): void {
  const headings = blocks.filter((block) => block.kind === 'heading');
  const levels = [...new Set(headings.map(({ level }) => level))].sort((a, b) => a - b);
  for (const heading of headings) heading.level = Math.min(levels.indexOf(heading.level) + 1, 5);
  let parents: number[] = [];
  for (const block of blocks) {
    parents = block.kind === 'item' ? [...parents.filter((level) => level < block.level), block.level] : [];
    if (block.kind === 'item') block.level = parents.length - 1;
  }
}

export const isEndMark = (line: string): boolean => /^(?:(?:the )?end|fin|ende)\.?$/i.test(line);

/** A scene break counts only between two stretches of text. */
export function withoutIdleBreaks(blocks: readonly Block[]): Block[] {
  const kept: Block[] = [];
  for (const block of blocks) {
    const last = kept.at(-1)?.kind;
    if (block.kind === 'heading' && last === 'sceneBreak') kept.pop();
    if (block.kind !== 'sceneBreak' || (last !== undefined && last !== 'heading' && last !== 'sceneBreak')) {
      kept.push(block);
    }
  }
  return kept.at(-1)?.kind === 'sceneBreak' ? kept.slice(0, -1) : kept;
}

/** "Prologue", "Afterword" and their like. */
export const isUnnumbered = (line: string): boolean => UNNUMBERED.test(line);
