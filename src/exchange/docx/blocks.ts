// Turns laid-out paragraphs into a book's headings, scenes and prose.
import type { Work } from '../../lore/pace';
import { closeLevels, divisionOf, withoutIdleBreaks } from '../divisions';
import { isBlank, oneLine, plainText, type Block, type Span } from '../manuscript';
import { findHeadings, isSetOff, labelled, readsAsTitle } from './chapters';
import type { Losses } from './losses';
import type { Paragraph } from './paragraphs';

const BREAK_MARKS = /^(?:[#*∗⁎~•·§⁂◆◇❖♦✦✧✱❦❧○●◊]+|[-–—_=+*~•·#]{3,}|[-~]*o0o[-~]*|[-~]+oOo[-~]+)$/;
const ORNAMENTS = /^[\p{So}\p{Co}*~•·#—–-]{1,12}$/u;

const isEmpty = ({ spans, rows, numbered }: Paragraph): boolean =>
  !rows && isBlank(spans) && !/\p{L}{2}/u.test(numbered?.label ?? '');

function isSceneBreak({ spans, isRule, isCentred }: Paragraph): boolean {
  if (isRule) return true;
  const text = plainText(spans);
  if (text.length > 200 || spans.some(({ footnote }) => footnote !== undefined)) return false;
  const marks = text.replace(/\s/g, '');
  return BREAK_MARKS.test(marks) || (isCentred === true && ORNAMENTS.test(marks));
}

export function* blocksOf(paragraphs: readonly Paragraph[], losses: Losses): Work<Block[]> {
  const levels = findHeadings(paragraphs);
  yield;
  const gaps = paragraphs.some(isSceneBreak) ? new Set() : sceneGaps(paragraphs, levels);
  losses.add('blankLine', gaps.size);
  losses.add('noChapters', Number(levels.size === 0));
  const blocks: Block[] = [];
  let above: Paragraph | undefined;
  for (const paragraph of paragraphs) {
    const level = levels.get(paragraph);
    const last = blocks.at(-1);
    if (level === undefined && isSceneBreak(paragraph)) blocks.push({ kind: 'sceneBreak' });
    else if (level === undefined && isEmpty(paragraph)) continue;
    else if (above && last?.kind === 'heading' && completesHeading(above, paragraph, levels)) {
      last.spans = [
        ...last.spans,
        { text: /[.:]$/.test(oneLine(last.spans)) ? ' ' : ': ' },
        ...headingSpans(paragraph),
      ];
    } else if (level !== undefined) blocks.push({ kind: 'heading', level, spans: headingSpans(paragraph) });
    else {
      const isNewScene =
        gaps.has(paragraph) || (paragraph.startsPage && /[^\p{L},]$/u.test(oneLine(above?.spans ?? [])));
      if (isNewScene) blocks.push({ kind: 'sceneBreak' });
      blocks.push(bodyBlock(paragraph));
    }
    above = paragraph;
    yield;
  }
  closeLevels(blocks);
  return withoutIdleBreaks(blocks);
}

/** "The Storm", set on a line of its own under a "Chapter One" that no style marks. */
function completesHeading(
  above: Paragraph,
  below: Paragraph,
  levels: ReadonlyMap<Paragraph, number>,
): boolean {
  if (!levels.has(above) || above.outline !== undefined || below.startsPage || below.rows) return false;
  const isBare = /^[.:]?$/.test(divisionOf(oneLine(labelled(above)))?.rest ?? 'none');
  const isTitle = levels.has(below) || (isSetOff(below) && readsAsTitle(below));
  return isBare && isTitle && divisionOf(oneLine(labelled(below))) === undefined;
}

/** On one line, and without the emphasis that the whole of it has. */
function headingSpans(paragraph: Paragraph): Span[] {
  const words = paragraph.spans.filter(({ text }) => text.trim() !== '');
  const [isItalic, isBold] = [words.every(({ italic }) => italic), words.every(({ bold }) => bold)];
  const [firstLine = ''] = plainText(labelled(paragraph)).split('\n');
  const joints = divisionOf(firstLine)?.rest === '' ? [': '] : [];
  return labelled(paragraph).map((span) => ({
    ...span,
    text: span.text.replace(/\n+/g, () => joints.shift() ?? ' '),
    italic: span.italic && !isItalic,
    bold: span.bold && !isBold,
  }));
}

function bodyBlock(paragraph: Paragraph): Block {
  const { spans, rows, numbered, isQuoted } = paragraph;
  if (rows) return { kind: 'table', rows };
  // Word makes a list of dialogue that opens with a dash.
  if (numbered?.level === 0 && /^[–—―]$/.test(numbered.label)) {
    return { kind: 'paragraph', spans: [{ text: `${numbered.label} ` }, ...spans] };
  }
  if (numbered && (numbered.number === undefined || /^\(?\d+[.)]?$/.test(numbered.label))) {
    return { kind: 'item', level: numbered.level, number: numbered.number, spans };
  }
  // Markdown cannot count "a)" or "Rule 1", so such a label is kept as typed.
  if (numbered) return { kind: 'item', level: numbered.level, spans: labelled(paragraph) };
  return { kind: isQuoted ? 'quotation' : 'paragraph', spans };
}

/** The paragraphs that follow an empty line in running prose, if such lines are rare enough to mean something. */
function sceneGaps(paragraphs: readonly Paragraph[], levels: ReadonlyMap<Paragraph, number>): Set<Paragraph> {
  const isProse = (each: Paragraph) =>
    !levels.has(each) && !each.rows && !each.numbered && !each.isQuoted && !each.isCentred;
  const gaps = new Set<Paragraph>();
  let joins = 0;
  let above: Paragraph | undefined;
  paragraphs.forEach((paragraph, at) => {
    if (isEmpty(paragraph)) return;
    if (above && isProse(above) && isProse(paragraph) && !paragraph.startsPage) {
      joins++;
      const isVerse = [above, paragraph].some(({ spans }) => /\n|[\p{L},:]$/u.test(plainText(spans)));
      if (paragraphs[at - 1] !== above && !isVerse) gaps.add(paragraph);
    }
    above = paragraph;
  });
  return gaps.size * 4 <= joins ? gaps : new Set();
}
