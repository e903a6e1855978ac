// What one Markdown write-up of an entry holds besides its fields, ready to be put somewhere else.
import { posix } from 'node:path';
import { LoreloomError } from '../../errors';
import { BlockIndex, blocksIn } from '../../markdown/block-index';
import { trimBlankLines } from '../../markdown/blocks';
import { lineEnd, lineStart, matchFrom, textOf } from '../../markdown/lines';
import { noteAt } from '../../markdown/private-notes';
import { sectionsOf } from '../../markdown/sections';
import { applySplices, shiftSplices, type Range, type Splice } from '../../markdown/splices';
import type { SourceFile } from '../entry';
import { withLineBreak } from './in-markdown';
import { cut, inOrder, put } from './rewording';
import { signpost } from './signpost';
import type { Statement, WriteUp } from './statement';
import { ownTextOf } from './write-ups';

export interface Belongings {
  /** Markdown: prose, quotations and private notes, then any sub-headings. */
  text: string;
  /** The statements that are not in `text`, nor are their notes. */
  lifted: Statement[];
  /** Takes the write-up out of its file. */
  removal: Splice[];
}

export interface Move {
  name: string;
  into: string;
  /** The file that the text goes to. */
  destination: string;
  /** The key that a statement will have. */
  labelOf(statement: Statement): string;
}

export const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];

export function belongingsOf(source: SourceFile, writeUp: WriteUp, move: Move): Belongings {
  if (writeUp.kind === 'drawing') {
    const advice = `Keep ${move.name}, and merge ${move.into} into it instead.`;
    throw new LoreloomError('invalid', `${source.file} is a drawing, which cannot be moved. ${advice}`);
  }
  const { index } = source;
  const { text } = index;
  const [first] = index.blocks;
  const top = writeUp.kind === 'note' && first?.type === 'yaml' ? first.to : writeUp.from;
  const lifted = writeUp.statements.filter((each) => each.from < top || standsAlone(source, writeUp, each));
  const title = textOf(text, writeUp.title);
  const saysMore = wordsOf(title).some((word) => !wordsOf(move.name).includes(word));
  const remark = saysMore ? title.replace(/^#+\s*|\s#+\s*$|\n[=-]+\s*$/g, '') : '';
  if (writeUp.kind === 'row') return { text: remark, lifted, removal: [cut(withLineBreak(text, writeUp))] };

  const relabelled = writeUp.statements
    .filter((each) => !lifted.includes(each) && text.includes(each.key, each.from))
    .map((each) =>
      put(text.indexOf(each.key, each.from) + each.key.length, move.labelOf(each).slice(each.key.length)),
    );
  const gone = lifted.filter(({ from }) => from >= top);
  const opening =
    writeUp.kind === 'bullet' ? bulletOpening(text, writeUp, saysMore) : { ...writeUp.title, insert: remark };
  const splices = inOrder([
    opening,
    ...gone.map((each) => cut(linesToLift(index, writeUp, each))),
    ...relabelled,
    ...rebasedLinks(source, { from: top, to: writeUp.to }, move.destination).filter(
      ({ from }) => ![opening, ...gone].some((range) => range.from <= from && from < range.to),
    ),
  ]);
  const body = applySplices(text.slice(top, writeUp.to), shiftSplices(splices, -top));
  if (writeUp.kind === 'bullet')
    return { text: outdented(body), lifted, removal: [cut(withLineBreak(text, writeUp))] };
  const removal =
    writeUp.kind === 'note' ? noteRemoval(source, top, lifted, move.into) : sectionRemoval(text, writeUp);
  return { text: withoutEndRules(body), lifted, removal: [removal] };
}

/** Whether a statement is in a block of nothing but fields, which can be taken apart. */
function standsAlone(source: SourceFile, writeUp: WriteUp, statement: Statement): boolean {
  const { text } = source.index;
  if (writeUp.kind === 'row') return true;
  if (writeUp.kind === 'bullet')
    return statement.from > writeUp.title.to && statement.from === lineStart(text, statement.from);
  const [block] = blocksIn(source.index, statement);
  if (!block || statement.from > ownTextOf(source, writeUp).to) return false;
  const inside = writeUp.statements.filter(({ from, to }) => to > block.from && from < block.to);
  const from = lineStart(text, block.from);
  const lines = text.slice(from, Math.max(block.to, ...inside.map(({ to }) => to)));
  return /^[\s>*+|·•,;-]*$/.test(applySplices(lines, shiftSplices(inOrder(inside.map(cut)), -from)));
}

/** A lifted statement's lines: in a bullet its own, and elsewhere its whole block with the blank lines after it. */
function linesToLift(index: BlockIndex, writeUp: WriteUp, statement: Statement): Range {
  const { text } = index;
  const [block = statement] = writeUp.kind === 'bullet' ? [] : blocksIn(index, statement);
  const end = lineEnd(text, Math.max(block.to, statement.to));
  const breaks = matchFrom(/\n*/y, text, end)?.[0].length ?? 0;
  return { from: lineStart(text, block.from), to: Math.min(end + breaks, writeUp.to) };
}

function bulletOpening(text: string, { from, title }: WriteUp, keepsTitle: boolean): Splice {
  if (keepsTitle) return cut({ from, to: title.from });
  const divider = /^[ \t]*(?:[:：,]+|[-–—]+)?[ \t]*/.exec(text.slice(title.to, lineEnd(text, title.to)));
  return cut({ from, to: title.to + (divider?.[0].length ?? 0) });
}

function outdented(body: string): string {
  const indents = [...body.matchAll(/\n([ \t]*)\S/g)].map(([, indent = '']) => indent.length);
  return trimBlankLines(body.replace(new RegExp(`\\n[ \\t]{0,${Math.min(16, ...indents)}}`, 'g'), '\n'));
}

/** A rule at either end set the entry off from its neighbours. */
function withoutEndRules(body: string): string {
  const { text, blocks } = BlockIndex.of(`\n${body}`);
  const content = blocks.filter(({ type }) => type !== 'thematicBreak');
  const [first, last] = [content[0], content.at(-1)];
  if (!first || !last) return '';
  return text.slice(lineStart(text, first.from), last.to);
}

function sectionRemoval(text: string, { from, to }: Range): Splice {
  if (to < text.length) return cut({ from, to });
  return cut({ from: Math.min(from, lineEnd(text, text.slice(0, from).trimEnd().length) + 1), to });
}

/** Front matter that is no field, such as tags and comments, stays in the signpost. */
function noteRemoval({ index }: SourceFile, top: number, lifted: Statement[], into: string): Splice {
  const { text } = index;
  const rest = applySplices(
    text.slice(0, top),
    inOrder(lifted.filter(({ from }) => from < top).flatMap((each) => each.removal())),
  );
  const lines = top === 0 ? '' : rest.slice(lineEnd(rest, 0) + 1, lineStart(rest, rest.length));
  const properties = lines.trimStart().startsWith('{') ? `was: ${lines.replace(/\n(?=.)/g, '\n  ')}` : lines;
  return { from: 0, to: text.length, insert: signpost(into, properties) };
}

const DESTINATION = /(?<=\]\(<?|^\[[^\]^]+\]: +<?|<img [^>]*src=")(?![a-z][\w+.-]*:|[/#<])[^\s()<>"]+/gim;

/** Keeps relative links and pictures pointing where they did. */
function rebasedLinks({ file, index }: SourceFile, range: Range, destination: string): Splice[] {
  const way = posix
    .relative(`/${posix.dirname(destination)}`, `/${posix.dirname(file)}`)
    .replaceAll(' ', '%20');
  if (way === '') return [];
  return blocksIn(index, range)
    .filter(({ type }) => type !== 'code')
    .flatMap((block) =>
      [...textOf(index.text, block).matchAll(DESTINATION)].map(({ 0: path, index: at }) => ({
        from: block.from + at,
        to: block.from + at + path.length,
        insert: posix.join(way, path),
      })),
    )
    .filter(({ from }) => !noteAt(index, from));
}

/** Markdown as what comes before its first heading, and the rest with every heading below `depth`. */
export function underHeading(markdown: string, depth: number): { prose: string; sections: string } {
  const index = BlockIndex.of(`\n${markdown}`);
  const sections = sectionsOf(index);
  const shift = depth + 1 - Math.min(...sections.map((section) => section.depth));
  const splices = sections.map(({ heading, depth: own }) => {
    const title = textOf(index.text, heading).replace(/^#+[ \t]*|\n[=-]+\s*$/g, '');
    return { ...heading, insert: `${'#'.repeat(Math.min(6, own + shift))} ${title.replaceAll('\n', ' ')}` };
  });
  const text = applySplices(index.text, splices);
  const start = sections[0]?.from ?? text.length;
  return { prose: trimBlankLines(text.slice(0, start)), sections: trimBlankLines(text.slice(start)) };
}
