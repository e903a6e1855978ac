// Which chapter is the first, second or third where no heading has a number.
import { sectionsOf } from '../markdown/sections';
import { referenceKey } from './chapter-reference';
import type { SourceFile } from './entry';
import { fileStem } from './names';

interface Start {
  file: string;
  from: number;
  title: string;
}

const UNCOUNTED =
  /^(?:\d+ )?(?:the )?(?:prolog(?:ue|o)?|prólogo|pr[eé]face|foreword|vorwort|introduction|epigraph|dedication|contents|front matter|title page|author s note|interlude|[eé]pilog(?:ue|o)?|afterword|序章?|楔子|引子|尾声)(?: |$)/u;
const PART = /^(?:book|part|volume|act|livre|partie|tome|buch|teil) \d/;

/** The headings of the outermost level that has several, parts aside. */
function headingsOf({ file, index }: SourceFile): Start[] {
  const sections = sectionsOf(index).filter(({ title }) => !PART.test(referenceKey(title)));
  const levels = [1, 2, 3, 4, 5, 6].map((level) => sections.filter(({ depth }) => depth === level));
  const chosen = levels.find(({ length }) => length > 1) ?? sections.slice(-1);
  return chosen.length > 0
    ? chosen.map(({ from, title }) => ({ file, from, title }))
    : [{ file, from: 0, title: '' }];
}

/** Where each chapter that a writer would count begins: not a title page, a prologue or a scene's own heading. */
export function countedStarts(manuscript: readonly SourceFile[]): Start[] {
  const isCounted = (title: string): boolean => !UNCOUNTED.test(referenceKey(title));
  return manuscript.flatMap((source) => {
    const { file, index } = source;
    if (manuscript.length === 1 || /^draft\./i.test(file)) {
      return headingsOf(source).filter(({ title }) => isCounted(title));
    }
    const title = sectionsOf(index)[0]?.title ?? '';
    return isCounted(title) && isCounted(fileStem(file)) ? [{ file, from: 0, title }] : [];
  });
}
