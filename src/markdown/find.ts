import { matchFrom } from './lines';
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
  const wanted = find.replace(/\r\n?/g, '\n');
  const [first, ...rest] = patternsFor(
    wanted.trim().replace(/[\u1100-\u11ff]+/g, (jamo) => jamo.normalize('NFC')),
  );
  if (!first) return [];
  const lead = wanted.slice(0, wanted.length - wanted.trimStart().length);
  const trail = wanted.slice(wanted.trimEnd().length);
  const base = within?.from ?? 0;
  const scope = within ? text.slice(within.from, within.to) : text;

  const passages: Range[] = [];
  for (let hit = matchFrom(first, scope, 0); hit; hit = matchFrom(first, scope, hit.index + 1)) {
    let end: number | undefined = hit.index + hit[0].length;
    for (const pattern of rest) {
      if (end !== undefined) end = matchFrom(pattern, scope, end) ? pattern.lastIndex : undefined;
    }
    if (end === undefined || splitsCharacter(text, base + hit.index) || splitsCharacter(text, base + end))
      continue;
    const before = edgeLength(lead, scope.slice(Math.max(0, hit.index - lead.length - 80), hit.index), 'end');
    const after = edgeLength(trail, scope.slice(end, end + trail.length + 80), 'start');
    if (before >= 0 && after >= 0) passages.push({ from: base + hit.index - before, to: base + end + after });
  }
  return passages;
}

function patternsFor(find: string): RegExp[] {
  const units = [...find.matchAll(UNITS)].map(({ 0: unit, 1: gap, index }) => {
    // Quote marks that end the passage are matched one for one, so that it takes in no more than it names.
    if (index + (gap?.length ?? -1) === find.length) return unit.replace(/[^>\n]*([>\n])/g, `[${SPACES}]*$1`);
    if (gap !== undefined) return /\n[^]*\n/.test(gap) ? PARAGRAPH_BREAK : SPACE_OR_WRAP;

    const mayWrap = UNSPACED.test(unit) && UNSPACED.test(find.charAt(index - 1));
    return (mayWrap ? String.raw`(?:\n[ >]*)?` : '') + spellingsOf(unit);
  });
  const patterns: RegExp[] = [];
  for (let at = 0; at < units.length; at += UNITS_PER_PATTERN) {
    patterns.push(new RegExp(units.slice(at, at + UNITS_PER_PATTERN).join(''), at === 0 ? 'g' : 'y'));
  }
  return patterns;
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
