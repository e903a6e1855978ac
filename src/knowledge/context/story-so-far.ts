// The chapters in brief: the nearest fully, then a line each, then several to a line.
import type { Book, BookChapter } from '../../lore/book';
import type { DroppedItem, IncludedItem } from './api';
import { extractOf, namesIn } from './extract';
import type { Piece, Telling } from './fit';
import { clipTokens, countTokens } from './tokens';

/** A chapter's summary, if someone has written one. */
export type Written = (chapter: BookChapter) => { text: string; by: 'outline' | 'model' } | undefined;

const SOURCES = {
  model: { tag: 'summary', why: 'Summarised by a model' },
  outline: { tag: 'from the outline', why: 'From your outline' },
  extract: { tag: 'extracts', why: 'Sentences taken from the text' },
};

/** In tokens. */
const LENGTH = { near: 260, line: 75, least: 40 };
/** How many lines each distance gets before the chapters to a line double. The largest that fits is taken. */
const SCALES = [400, 64, 32, 24, 16, 12, 8, 6, 4, 3, 2, 1];
const MOST_NEAR = 3;
const MOST_NAMES = 5;

interface Line {
  chapters: BookChapter[];
  length: number;
}

/** `chapters` run outwards from the cursor. */
function linesFor(chapters: readonly BookChapter[], scale: number, isEven: boolean): Line[] {
  const lines: Line[] = [];
  const near = isEven ? 0 : Math.min(MOST_NEAR, Math.ceil(scale / 2));
  for (let at = 0; at < chapters.length;) {
    const size = isEven
      ? Math.ceil(chapters.length / (3 * scale))
      : 2 ** Math.floor(Math.max(0, lines.length - near) / scale);
    const own = chapters.slice(at, (at += size)).sort((a, b) => a.position - b.position);
    const isFull = lines.length < near || scale === SCALES[0];
    lines.push({ chapters: own, length: isFull && size === 1 ? LENGTH.near : LENGTH.line });
  }
  return lines;
}

const labelOf = (chapters: readonly BookChapter[]): string =>
  [...new Set([chapters[0]?.label, chapters.at(-1)?.label])].join(' to ');

class Teller {
  private readonly told = new Map<string, { text: string; item: IncludedItem }>();

  constructor(
    private readonly book: Book,
    private readonly written: Written,
  ) {}

  line({ chapters, length }: Line): { text: string; item: IncludedItem } {
    const key = JSON.stringify([chapters[0]?.position, chapters.length, length]);
    const line = this.told.get(key) ?? this.tell(chapters, length);
    this.told.set(key, line);
    return line;
  }

  private tell(chapters: BookChapter[], length: number) {
    const longest = chapters.reduce((a, b) => (b.to - b.from > a.to - a.from ? b : a));
    const names = namesIn(this.book, chapters, MOST_NAMES);
    const written = this.written(longest);
    const { tag, why } = SOURCES[written?.by ?? 'extract'];
    const words = written ? clipTokens(written.text, length) : this.extract(longest, names, length);
    const name = labelOf(chapters);
    const isSeveral = chapters.length > 1;
    const cast = names.length > 0 && (isSeveral || !written) ? `With ${names.join(', ')}. ` : '';
    const text = `- ${clipTokens(name, 40)} (${tag}): ${cast}${isSeveral ? `In ${longest.label}: ` : ''}${words}`;
    const item: IncludedItem = {
      kind: 'summary',
      name,
      file: chapters[0]?.file,
      why: isSeveral ? `${why}; ${chapters.length} chapters in one line` : why,
      tokens: countTokens(text),
    };
    return { text, item };
  }

  private extract({ passages }: BookChapter, names: readonly string[], length: number): string {
    let left = length;
    const chosen = extractOf(passages, names).filter(({ text }, rank) => {
      const size = countTokens(text) + 2;
      if (rank > 0 && size > left) return false;
      left -= size;
      return true;
    });
    return clipTokens(
      chosen
        .sort((a, b) => a.at - b.at)
        .map(({ text }) => text)
        .join(' … '),
      length,
    );
  }
}

/**
 * `chapters` are those that may be told, in order; one may be cut short. They thin out on both sides of `here`, or
 * evenly without it.
 */
export function storySoFar(
  book: Book,
  chapters: readonly BookChapter[],
  { here, written, most }: { here: number | undefined; written: Written; most: number },
): Piece {
  const teller = new Teller(book, written);
  const before = chapters.filter(({ position }) => position <= (here ?? Infinity));
  const sides = [before.toReversed(), chapters.slice(before.length)];
  const item = { kind: 'summary', name: labelOf(chapters), why: 'The story so far' } as const;

  const telling = (lines: Line[], left: Line[] = []): Telling => {
    const ordered = lines.toSorted((a, b) => (a.chapters[0]?.position ?? 0) - (b.chapters[0]?.position ?? 0));
    const told = ordered.map((line) => teller.line(line));
    const drop = ({ chapters }: Line, why: string): DroppedItem => ({
      kind: 'summary',
      name: labelOf(chapters),
      reason: 'budget',
      why,
    });
    return {
      text: told.map(({ text }) => text).join('\n'),
      included: told.map((line) => line.item),
      dropped: [
        ...ordered
          .filter((line) => line.chapters.length > 1)
          .map((line) => drop(line, 'Shortened: too far away for a line each')),
        ...left.map((line) => drop(line, 'No room')),
      ],
    };
  };
  const within = (tokens: number): Telling | undefined => {
    const room = Math.min(tokens, most);
    const fits = (lines: Line[]) => countTokens(telling(lines).text) <= room;
    let lines: Line[] = [];
    for (const scale of SCALES) {
      lines = sides.flatMap((side) => linesFor(side, scale, here === undefined));
      // Reading the chapters is the slow part, so a scale that could fit only by luck is not tried.
      const likely = lines.reduce(
        (sum, line) =>
          sum +
          Math.min(
            line.length,
            line.chapters.reduce((size, { from, to }) => size + (to - from) / 4, 0),
          ),
        0,
      );
      if (likely <= room && fits(lines)) return telling(lines);
    }
    const short = lines.map((line) => ({ ...line, length: LENGTH.least }));
    for (let count = short.length; count > 0; count--) {
      if (fits(short.slice(0, count))) return telling(short.slice(0, count), short.slice(count));
    }
    return undefined;
  };
  return { item, brief: Infinity, within };
}
