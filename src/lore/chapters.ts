import type { SourceFile } from './entry';
import { collapseSpaces, fileStem } from './names';
import { HIDDEN, passagesOf, type Passage } from './prose';

/** The prose under one heading, or before the first. */
export interface Chapter {
  file: string;
  /** Short enough for a citation. A draft with no headings has none. */
  label?: string;
  /** The whole heading that gave the label. */
  title?: string;
  /** Where its own heading starts. */
  from: number;
  /** It is a file's opening, a part's heading, or a title over deeper headings. */
  leadsIn: boolean;
  passages: Passage[];
}

interface Heading {
  depth: number;
  title: string;
  label: string;
  kind: 'chapter' | 'part' | 'titled';
}

const NUMBER_WORD =
  '(?:twenty|thirty|forty|fifty|sixty|seventy|eighty|ninety|(?:thir|four|fif|six|seven|eigh|nine)teen|eleven|twelve|one|two|three|four|five|six|seven|eight|nine|ten|hundred|premier|première)';
const NUMBER = String.raw`(?:\d+(?:\.\d+)?[a-z]?|[ivxlcdm]+|${NUMBER_WORD}(?:[- ]${NUMBER_WORD})*)(?![\p{L}\p{N}])`;
const CHAPTER = new RegExp(
  String.raw`^(?:(?:chapter|chap\.|ch\.|chapitre|kapitel|cap[ií]tulo|capitolo|глава)\s*${NUMBER}|第.{1,8}?[回章話话])`,
  'iu',
);
const PART = new RegExp(
  String.raw`^(?:(?:book|part|volume|act|livre|partie|tome|buch|teil)\s+${NUMBER}|\p{L}+ (?:epilogue|book|part|partie|buch|teil)(?=$|[:.])|第.{1,8}?[卷部])`,
  'iu',
);
const DIVISION = new RegExp(
  String.raw`^(?:chapters?|chapitre|kapitel|book|part|volume|act|scene|section|episode|page|draft) ${NUMBER}$`,
  'iu',
);

/** Whether words such as "Chapter Two" name a part of a book. */
export const namesDivision = (words: string): boolean => DIVISION.test(words);

const BARE_NUMBER = /^(\d{1,3}|[IVXL]+|C[IVXLC]+)(?:$|[.:)](?!\d)|\s[-–—])/;

function headingOf({ text, depth = 1 }: Passage, chapterWord: string): Heading {
  const title = collapseSpaces(
    text
      .replaceAll(HIDDEN, '')
      .replace(/^\s*#+|\s#+\s*$|\n[=-]+\s*$/g, '')
      .replace(/\\(?=\p{P})|[*_[\]]/gu, ''),
  );
  const number = BARE_NUMBER.exec(title)?.[1];
  const chapter = number === undefined ? CHAPTER.exec(title)?.[0] : `${chapterWord} ${number}`;
  if (chapter !== undefined) return { depth, title, label: chapter, kind: 'chapter' };
  const part = PART.exec(title)?.[0];
  return { depth, title, label: part ?? title, kind: part === undefined ? 'titled' : 'part' };
}

interface Draft extends Chapter {
  /** The heading that gave the label. */
  heading?: Heading;
  part?: string;
}

function draftChapters(manuscript: readonly SourceFile[], chapterWord: string): Draft[] {
  const chapters: Draft[] = [];
  // A part lasts until the next, even when its chapters are at its own heading level or in other files.
  let part: string | undefined;
  for (const { file, index } of manuscript) {
    const folders = file.split('/').slice(0, -1);
    const label = folders.length > 0 || manuscript.length > 1 ? fileStem(file) : undefined;
    let current: Draft = { file, label, from: 0, leadsIn: true, passages: [] };
    let trail: Heading[] = [];
    chapters.push(current);
    for (const passage of passagesOf(index)) {
      if (passage.depth === undefined) {
        current.passages.push(passage);
        continue;
      }
      const own = headingOf(passage, chapterWord);
      // Among numbered chapters, a sentence set as a heading is an inscription or a slip.
      const isSentence =
        own.kind === 'titled' &&
        current.heading?.kind === 'chapter' &&
        /\s.*\s.*\s.*(?:[^.]\.|["”])$/.test(own.label.slice(-200));
      if (own.label === '' || isSentence) continue;
      if (own.kind === 'part') part = own.label;
      trail = [...trail.filter(({ depth }) => depth < own.depth), own];
      const heading = trail.find(({ kind }) => kind === 'chapter') ?? own;
      const parent = trail[trail.indexOf(heading) - 1]?.label ?? folders.slice(1).at(-1);
      current.leadsIn ||= current.heading?.kind === 'titled' && current.heading.depth < own.depth;
      const leadsIn = own.kind === 'part';
      current = {
        file,
        label: heading.label,
        from: passage.from,
        leadsIn,
        heading,
        part: part ?? parent,
        passages: [],
      };
      chapters.push(current);
    }
  }
  return chapters;
}

/** The manuscript's prose by chapter. A heading that is only a number is labelled with `chapterWord`. */
export function chaptersOf(manuscript: readonly SourceFile[], chapterWord = 'Chapter'): Chapter[] {
  return divisionsOf(manuscript, chapterWord).filter(({ passages }) => passages.length > 0);
}

/** The same, with a stretch for every heading and every file's opening, whether or not it holds prose. */
export function divisionsOf(manuscript: readonly SourceFile[], chapterWord = 'Chapter'): Chapter[] {
  const chapters = draftChapters(manuscript, chapterWord);
  const numbered = new Set(chapters.flatMap(({ heading }) => (heading?.kind === 'chapter' ? [heading] : [])));
  const numbersRepeat = new Set([...numbered].map(({ label }) => label.toLowerCase())).size < numbered.size;
  const inParts =
    numbersRepeat &&
    new Set(chapters.filter((c) => c.heading?.kind === 'chapter').map((c) => c.part)).size > 1;
  return chapters.map(({ file, label, from, leadsIn, heading, part, passages }) => ({
    file,
    from,
    leadsIn,
    title: heading?.title,
    label: inParts && heading?.kind === 'chapter' && part ? `${part}, ${heading.label}` : label,
    passages,
  }));
}
