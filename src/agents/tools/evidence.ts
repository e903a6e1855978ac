// Checks the quotations behind a proposed fact against the manuscript.
import { chaptersOf, type Chapter } from '../../lore/chapters';
import { collapseSpaces } from '../../lore/names';
import type { Edit } from '../../markdown/edit';
import { findPassages, UNSPACED } from '../../markdown/find';
import { textOf } from '../../markdown/lines';
import { foldName } from '../../markdown/sections';
import { quoted } from '../../markdown/wording';
import type { Evidence } from '../../review/suggestion';
import { manuscriptOf, readEach, type VisibleFile } from '../context/reading';
import { sourceOf } from '../context/visible-lore';
import type { StoryAccess } from '../story-access';
import type { QuotedEdit } from './edit-input';

/** The lines of a block quote, up to one that ends in where it came from. */
const QUOTATION = /^(?:[ \t]*(?:[-*+] +)?>[ \t]*\S.*(?:\n|$))+/gm;
const MARKS = /^[ \t]*(?:[-*+] +)?>[ \t]*/;
const ATTRIBUTED = /^(.*\S)\s+(?:—|–|--?)\s*(\S.{0,100})$/;

export type Checked = { edit: Edit; evidence: Evidence[] } | { problem: string };

export class Manuscript {
  private readonly chapters: Chapter[];

  private constructor(private readonly files: readonly VisibleFile[]) {
    this.chapters = chaptersOf(files.map(sourceOf));
  }

  static async of(story: StoryAccess): Promise<Manuscript> {
    return new Manuscript((await readEach(story, manuscriptOf(story))).files);
  }

  /**
   * An edit stands if it has a quotation and all that it has are in the manuscript. Each is credited to the chapter
   * that it was found in. Quotations that `replaced` holds already are the writer's, and count neither way.
   */
  check({ edit, quote }: QuotedEdit, replaced: string): Checked {
    const evidence: Evidence[] = [];
    const missing: string[] = [];
    const verify = (words: string): Evidence | undefined => {
      const found = this.locate(words);
      if (found) evidence.push(found);
      else missing.push(words);
      return found;
    };
    const credit = (block: string): string => {
      const lines = block.trimEnd().split('\n');
      const words = lines.map((line) => line.replace(MARKS, ''));
      const whole = collapseSpaces(words.join(' '));
      if (findPassages(replaced, whole).length > 0) return block;
      // Several quotations may stand on consecutive lines, each with its own chapter.
      const each = words.every((line) => ATTRIBUTED.test(line)) && !this.locate(whole) ? words : [whole];
      const credited = each.map((line) => {
        const found = findPassages(replaced, line).length > 0 ? undefined : verify(line);
        const text = found ? found.quote + (found.chapter === undefined ? '' : ` — ${found.chapter}`) : line;
        return (MARKS.exec(block)?.[0] ?? '> ') + text;
      });
      return credited.join('\n') + block.slice(block.trimEnd().length);
    };

    if (quote !== undefined) verify(collapseSpaces(quote.replace(MARKS, '')));
    const checked = { ...edit };
    if ('markdown' in checked) checked.markdown = checked.markdown.replace(QUOTATION, credit);
    if ('with' in checked) checked.with = checked.with.replace(QUOTATION, credit);
    if (missing[0] !== undefined) {
      const fault = isSubstantial(missing[0]) ? 'is not in the manuscript' : 'is too short to show anything';
      return { problem: `its quotation ${quoted(missing[0])} ${fault}` };
    }
    return evidence.length > 0 ? { edit: checked, evidence } : { problem: 'it has no quotation' };
  }

  /** The words may be followed by a dash and a chapter, and may be set in quotation marks. */
  private locate(given: string): Evidence | undefined {
    const [, words = given, claimed = ''] = ATTRIBUTED.exec(given) ?? [];
    const readings = [given, words].flatMap((text) => [
      text,
      text.replace(/^["“'‘«]\s*(.*?)\s*["”'’»]$/, '$1'),
    ]);
    for (const reading of new Set(readings.filter(isSubstantial))) {
      const places = this.placesOf(reading);
      const place = places.find(({ chapter = '' }) => foldName(chapter) === foldName(claimed)) ?? places[0];
      if (place) return place;
    }
    return undefined;
  }

  /** Only prose counts, not headings or front matter. */
  private placesOf(words: string): Evidence[] {
    return this.files.flatMap(({ file, visible }) =>
      findPassages(visible.text, words)
        .slice(0, 50)
        .flatMap((range) => {
          const holdsIt = ({ from, text }: Chapter['passages'][number]): boolean =>
            from <= range.from && range.from < from + text.length;
          const chapter = this.chapters.find(
            (chapter) => chapter.file === file && chapter.passages.some(holdsIt),
          );
          if (!chapter) return [];
          const quote = collapseSpaces(textOf(visible.text, range).replace(/\n[ \t>]*/g, ' '));
          return [{ file, quote, ...(chapter.label === undefined ? {} : { chapter: chapter.label }) }];
        }),
    );
  }
}

/** A name or a common word alone is found anywhere, and supports nothing. */
function isSubstantial(words: string): boolean {
  return UNSPACED.test(words) ? words.length >= 4 : words.length >= 8 && /\S\s+\S/.test(words);
}
