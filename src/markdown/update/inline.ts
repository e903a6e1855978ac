import type { Heading, Nodes, Paragraph, TableCell } from 'mdast';
import { toString } from 'mdast-util-to-string';
import { diffEachWord, trimSplice } from '../diff';
import { escapeLineStart, escapeMarks } from '../escape';
import { toLf } from '../line-ends';
import { matchFrom, prefixLines } from '../lines';
import { parseMarkdown } from '../parse';
import { applySplices } from '../splices';
import { escapePipes } from '../tables';
import { isEmpty, ownFields, sameOwnFields, sameTree } from './meaning';
import { carry, childrenOf, type Origin } from './origins';
import { pairChildren } from './pairing';
import { readsAs, serialise, shellOf, type Place } from './serialise';

/**
 * How much may be rewritten to make a run of text read right: new words as they are, new words escaped where
 * they need it, new words escaped throughout, or old text escaped too with asterisks for new emphasis.
 */
const EFFORTS = ['bare', 'escaped', 'guarded', 'all'] as const;

interface Pen extends Place {
  effort: (typeof EFFORTS)[number];
}

type Line = Paragraph | Heading | TableCell;

const REFERENCE = /&#?\w{1,32};/y;

/** The content of a paragraph, heading or cell: the least rewritten form that reads back right. */
export function writeInline(node: Line, origin: Origin | undefined, place: Place, oneLine = false): string {
  const paragraph: Paragraph = { type: 'paragraph', children: node.children };
  const fit = (source: string): string => {
    const line = oneLine ? carry(source, place.prefix, '').replaceAll('\n', '&#10;') : source;
    return node.type === 'tableCell' ? escapePipes(line) : line;
  };
  const readsRight = (source: string): boolean => {
    if (!oneLine) return readsAs(source, place.prefix, paragraph);
    if (node.type !== 'tableCell')
      return readsAs(`# ${source}`, '', { ...paragraph, type: 'heading', depth: 1 });
    return readsAs(`| ${source} |\n| - |`, '', {
      type: 'table',
      children: [{ type: 'tableRow', children: [node] }],
    });
  };
  for (const effort of EFFORTS) {
    const source = fit(writeChildren(node, origin, { ...place, effort }));
    if (readsRight(source)) return source;
  }
  return fit(prefixLines(serialise(paragraph, place), place.prefix));
}

/** A node's source with each changed string field swapped in place, if the old value can be found there. */
export function patchFields(source: string, old: Nodes, node: Nodes): string | undefined {
  const [before, after] = [ownFields(old), ownFields(node)];
  let patched = source;
  for (const name of Object.keys({ ...before, ...after })) {
    const [was, is] = [before[name], after[name]];
    if (was === is) continue;
    const at = typeof was === 'string' && was !== '' ? patched.lastIndexOf(was) : -1;
    if (at < 0 || typeof was !== 'string' || typeof is !== 'string') return undefined;
    patched = patched.slice(0, at) + is + patched.slice(at + was.length);
  }
  return patched;
}

function writeChildren(node: Nodes, origin: Origin | undefined, pen: Pen): string {
  let written = '';
  for (const [child, known] of pairChildren(node, origin, pen.origins)) {
    const startsLine = /^[ \t>]*$/.test(written.slice(written.lastIndexOf('\n') + 1));
    const source = writeNode(child, known, { ...pen, near: known?.from ?? pen.near });
    const changed = child.type === 'text' && !(known && sameTree(child, known.node) && pen.effort === 'bare');
    written += changed && startsLine && pen.effort !== 'bare' ? escapeLineStart(source) : source;
  }
  return written;
}

function writeNode(node: Nodes, origin: Origin | undefined, pen: Pen): string {
  const { origins, prefix, effort } = pen;
  if (node.type === 'text') return writeText(toLf(node.value), effort === 'all' ? undefined : origin, pen);
  if (isEmpty(node)) return '';
  const kept = (from: number, to: number): string =>
    carry(origins.source({ from, to }), origin?.prefix ?? '', prefix);
  if (origin && sameTree(node, origin.node)) return kept(origin.from, origin.to);

  const gentle = origin && (effort === 'bare' || effort === 'escaped');
  if (childrenOf(node).length === 0) {
    const patched = gentle ? patchFields(kept(origin.from, origin.to), origin.node, node) : undefined;
    if (node.type === 'break')
      return prefixLines(origins.nearest('break', pen.near)?.[0] === ' ' ? '  \n' : '\\\n', prefix);
    return patched ?? prefixLines(serialise(node, pen), prefix);
  }
  const content = writeChildren(node, origin, pen);
  const [first, last] = [origin?.children[0], origin?.children.at(-1)];
  if (origin && first && last && (gentle || (effort === 'guarded' && sameOwnFields(node, origin.node)))) {
    const tail = patchFields(kept(last.to, origin.to), origin.node, node);
    // A shortcut reference names its target by its text, so new text needs the label spelt out.
    const shortcut = node.type === 'linkReference' && node.referenceType !== 'full';
    if (tail !== undefined && !shortcut) return kept(origin.from, first.from) + content + tail;
  }
  const [head, tail] = shellOf(node, pen);
  const asterisks =
    effort !== 'bare' && effort !== 'escaped' && (node.type === 'emphasis' || node.type === 'strong');
  return asterisks ? '*'.repeat(head.length) + content + '*'.repeat(head.length) : head + content + tail;
}

/** Changes only the words that differ, so that escapes, references and wraps around them stay. */
function writeText(value: string, origin: Origin | undefined, pen: Pen): string {
  if (origin?.node.type !== 'text') return spell(value, pen);
  const old = origin.node.value;
  const source = carry(pen.origins.source(origin), origin.prefix, pen.prefix);
  if (old === value) return source;
  const offsets = sourceOffsets(source, old);
  const splices = diffEachWord(old, value).map((word) => {
    const { from, to, insert } = pen.effort === 'bare' ? trimSplice(old, word) : word;
    const written = spell(insert, pen);
    const startsLine = old[from - 1] === '\n' && pen.effort !== 'bare';
    return {
      from: offsets[from] ?? 0,
      to: offsets[to] ?? 0,
      insert: startsLine ? escapeLineStart(written) : written,
    };
  });
  return applySplices(source, splices);
}

function spell(words: string, { effort, prefix }: Pen): string {
  if (effort === 'bare') return prefixLines(words, prefix);
  const marks =
    effort === 'escaped'
      ? escapeMarks(words)
      : words.replace(/\[\[[^[\]*`<\\\n]*\]\]|[\\*_~`<[\]&#]|!$/g, (found) =>
          found.length > 1 ? found : `\\${found}`,
        );
  const lines = marks.split('\n').map((line, position) => (position > 0 ? escapeLineStart(line) : line));
  return prefixLines(lines.join('\n').replace(/(?<=\n)\n/g, '&#10;'), prefix);
}

/** Where each unit of a text node's value starts in its source, and then the end of the source. */
function sourceOffsets(source: string, value: string): number[] {
  const offsets: number[] = [];
  let at = 0;
  while (offsets.length < value.length && at < source.length) {
    const unit = value.charAt(offsets.length);
    const reference = matchFrom(REFERENCE, source, at)?.[0];
    const decoded = reference && toString(parseMarkdown(`x${reference}x`)).slice(1, -1);
    const lineEnd = unit === '\n' ? matchFrom(/[ \t]*\n/y, source, at)?.[0] : undefined;
    if (decoded && decoded !== reference && value.startsWith(decoded, offsets.length)) {
      offsets.push(...Array<number>(decoded.length).fill(at));
      at += reference.length;
    } else if (lineEnd) {
      offsets.push(at);
      at += lineEnd.length;
      at += matchFrom(/[ \t>]*/y, source, at)?.[0].length ?? 0;
    } else if (source[at] === '\\' && source[at + 1] === unit && /[!-/:-@[-`{-~]/.test(unit)) {
      offsets.push(at);
      at += 2;
    } else {
      offsets.push(at++);
    }
  }
  while (offsets.length <= value.length) offsets.push(source.length);
  return offsets;
}
