import { toLf } from './line-ends';
import { matchFrom, textOf } from './lines';
import { DOUBLE_QUOTES, SINGLE_QUOTES } from './quotes';
import type { Range } from './splices';

const SPACES = String.raw` \t\u00a0\u2000-\u200a\u202f\u205f\u3000`;

/** A run of spaces and line ends, with the quote marks that open the lines it reaches. */
export const GAP = String.raw`[${SPACES}]*\n[${SPACES}>\n]*|[${SPACES}]+`;

const NEW_LINE = String.raw`[${SPACES}]*\n[${SPACES}>]*`;
const SPACE_OR_WRAP = `(?:${NEW_LINE}|[${SPACES}]+)`;
const PARAGRAPH_BREAK = String.raw`${NEW_LINE}\n[${SPACES}>\n]*`;
const UNITS = new RegExp(String.raw`(${GAP})|[^]\p{M}*`, 'gu');

/** Chinese and Japanese, which wrap between any two characters with no space to stand for the wrap. */
export const UNSPACED = /[\u3001-\u30ff\u3400-\u9fff\uff00-\uffef]/;
const MAY_JOIN = /[\p{M}\u1160-\u11ff\ud800-\udfff]|\u200d|[^\0-\uffff]/u;

/** Long passages are matched in parts, since a pattern has a size limit. */
const UNITS_PER_PATTERN = 250;

let graphemes: Intl.Segmenter | undefined;

/**
 * Every place where `find` occurs, overlapping ones included, ignoring quote style, the kind and amount of
 * space, line wraps and Unicode normal form. A match never splits a character, and crosses a blank line only
 * where `find` has one.
 */
export function findPassages(text: string, find: string, within?: Range): Range[] {
  const wanted = toLf(find);
  if (wanted.trim() === '') return [];
  const lead = wanted.slice(0, wanted.length - wanted.trimStart().length);
  const trail = wanted.slice(wanted.trimEnd().length);
  const base = within?.from ?? 0;
  const scope = within ? textOf(text, within) : text;

  const passages: Range[] = [];
  for (const { from, to } of matchesOf(scope, searchFor(wanted.trim()))) {
    if (splitsCharacter(text, base + from) || splitsCharacter(text, base + to)) continue;
    const before = edgeLength(lead, scope.slice(Math.max(0, from - lead.length - 80), from), 'end');
    const after = edgeLength(trail, scope.slice(to, to + trail.length + 80), 'start');
    if (before >= 0 && after >= 0) passages.push({ from: base + from - before, to: base + to + after });
  }
  return passages;
}

/** A plain search for `anchor` is far quicker than a pattern, which then only checks around each hit. */
interface Search {
  anchor: string;
  behind: RegExp;
  /** Matched one after another, from the start of the anchor. */
  ahead: RegExp[];
}

function matchesOf(text: string, { anchor, behind, ahead }: Search): Range[] {
  const matches: Range[] = [];
  for (let at = text.indexOf(anchor); at >= 0 && at < text.length; at = text.indexOf(anchor, at + 1)) {
    let to = at;
    const goesOn = ahead.every((pattern) => {
      const found = matchFrom(pattern, text, to);
      to = pattern.lastIndex;
      return found !== null;
    });
    const before = goesOn ? matchFrom(behind, text, at)?.[1] : undefined;
    if (before !== undefined) matches.push({ from: at - before.length, to });
  }
  return matches;
}

function searchFor(find: string): Search {
  const units = patternsOf(find.replace(/[\u1100-\u11ff]+/g, (jamo) => jamo.normalize('NFC')));
  let anchor = '';
  let start = 0;
  let run = '';
  units.slice(0, UNITS_PER_PATTERN).forEach((unit, position) => {
    // A pattern of one unit is a character with only one spelling.
    run = unit.length === 1 ? run + unit : '';
    if (run.length > anchor.length) [anchor, start] = [run, position + 1 - run.length];
  });
  const ahead: RegExp[] = [];
  for (let at = start; at < units.length; at += UNITS_PER_PATTERN) {
    ahead.push(new RegExp(units.slice(at, at + UNITS_PER_PATTERN).join(''), 'y'));
  }
  return { anchor, behind: new RegExp(`(?<=(${units.slice(0, start).join('')}))`, 'y'), ahead };
}

/** A pattern for each character and each gap. */
function patternsOf(find: string): string[] {
  const opening = /^[> ]*/.exec(find)?.[0].trimEnd().length ?? 0;
  return [...find.matchAll(UNITS)].map(({ 0: unit, 1: gap, index }) => {
    if (gap === undefined) {
      const mayWrap = UNSPACED.test(unit) && UNSPACED.test(find.charAt(index - 1));
      return (mayWrap ? String.raw`(?:\n[ >]*)?` : '') + spellingsOf(unit);
    }
    // Quote marks that open the passage belong to its first line.
    if (index <= opening && !gap.includes('\n')) return `[${SPACES}]+`;
    // Quote marks that end the passage are matched one for one, so that it takes in no more than it names.
    if (index + gap.length === find.length) return gap.replace(/[^>\n]*([>\n])/g, `[${SPACES}]*$1`);
    return /\n[^]*\n/.test(gap) ? PARAGRAPH_BREAK : SPACE_OR_WRAP;
  });
}

function spellingsOf(unit: string): string {
  if (SINGLE_QUOTES.includes(unit)) return `[${SINGLE_QUOTES}]`;
  if (DOUBLE_QUOTES.includes(unit)) return `[${DOUBLE_QUOTES}]`;
  const [base = '', ...marks] = unit.normalize('NFD');
  const partly = marks.map((mark, at) => (base + mark).normalize('NFC') + marks.toSpliced(at, 1).join(''));
  const spellings = [...new Set([unit, unit.normalize('NFC'), unit.normalize('NFD'), ...partly])]
    .filter((spelling) => spelling.normalize('NFC') === unit.normalize('NFC'))
    .map((spelling) => spelling.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return spellings.length === 1 ? spellings.join('') : `(?:${spellings.join('|')})`;
}

/** How much of the neighbouring text the white space at one end of `find` covers, or -1 if there is none. */
function edgeLength(edge: string, neighbour: string, side: 'start' | 'end'): number {
  if (side === 'start' ? neighbour.startsWith(edge) : neighbour.endsWith(edge)) return edge.length;
  if (neighbour === '') return 0;
  const gap = new RegExp(side === 'start' ? `^(?:${GAP})` : `(?:${GAP})$`).exec(neighbour)?.[0];
  if (gap === undefined) return -1;
  const endsParagraph = /\n[^]*\n/.test(gap) || (gap.includes('\n') && gap === neighbour);
  return endsParagraph ? 0 : gap.length;
}

function splitsCharacter(text: string, offset: number): boolean {
  if (offset === 0 || !(MAY_JOIN.test(text.charAt(offset)) || text[offset - 1] === '\u200d')) return false;
  const from = Math.max(0, offset - 64);
  graphemes ??= new Intl.Segmenter();
  const segment = graphemes.segment(text.slice(from, offset + 2)).containing(offset - from);
  return segment !== undefined && segment.index !== offset - from;
}
