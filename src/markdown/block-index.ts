import type { RootContent } from 'mdast';
import { textOf } from './lines';
import { frontMatterEnd } from './parse';
import { headingTitle, scanAt, skipBlankLines, type Piece } from './scan-blocks';
import { applySplices, growth, lastStartingBy, type Range, type Splice } from './splices';

/** A top-level node of the file's syntax tree. */
export interface Block extends Range {
  type: RootContent['type'];
  heading?: { depth: number; title: string };
}

/** A text with its top-level blocks, always the same as a full parse would give. Immutable. */
export class BlockIndex {
  private joined: readonly Block[] | undefined;

  private constructor(
    readonly text: string,
    private readonly pieces: readonly Piece[],
  ) {}

  /** Throws `too_large` on nesting past the limit. */
  static of(text: string): BlockIndex {
    const pieces: Piece[] = [];
    for (let at = skipBlankLines(text, 0); at < text.length;) at = scanInto(pieces, text, at);
    return new BlockIndex(text, pieces);
  }

  get blocks(): readonly Block[] {
    return (this.joined ??= joinPieces(this.text, this.pieces));
  }

  /** The index of the changed text, found by reading only around the changes. */
  apply(splices: readonly Splice[]): BlockIndex {
    if (splices.length === 0) return this;
    const text = applySplices(this.text, splices);
    if (splices.every((splice) => changesOnlyWords(this.text, this.pieces, splice))) {
      return new BlockIndex(text, stretchPieces(this.pieces, splices));
    }
    // A `---` any distance away can make front matter of everything before it.
    const hadFrontMatter = this.pieces[0]?.shape.type === 'yaml';
    if (!hadFrontMatter && frontMatterEnd(text) !== undefined) return BlockIndex.of(text);
    return new BlockIndex(text, rescan(this.pieces, text, splices));
  }
}

/** The block that holds `offset`, counting both its ends. */
export function blockAt(index: BlockIndex, offset: number): Block | undefined {
  const block = index.blocks[lastStartingBy(index.blocks, offset)];
  return block && offset <= block.to ? block : undefined;
}

/** The blocks that share at least a character with `range`. */
export function blocksIn(index: BlockIndex, range: Range): Block[] {
  const first = Math.max(lastStartingBy(index.blocks, range.from), 0);
  const last = lastStartingBy(index.blocks, range.to - 1);
  return index.blocks.slice(first, last + 1).filter((block) => block.to > range.from);
}

function scanInto(pieces: Piece[], text: string, start: number): number {
  const scan = scanAt(text, start);
  for (const piece of scan.pieces) pieces.push(piece);
  return scan.next;
}

/** Whether a splice falls in prose after a letter of its line, and neither holds nor touches any markup. */
function changesOnlyWords(text: string, pieces: readonly Piece[], { from, to, insert }: Splice): boolean {
  const piece = pieces[lastStartingBy(pieces, from)];
  if (!piece?.shape.prose || to > piece.to) return false;
  const before = text.slice(Math.max(piece.from, from - 80), from);
  return (
    /\p{L}[^\n]*$/u.test(before) &&
    !/[\n*_~[\]\\]/.test(text.slice(from - 1, to) + insert + text.charAt(to).trim())
  );
}

function stretchPieces(pieces: readonly Piece[], splices: readonly Splice[]): Piece[] {
  let next = 0;
  let shift = 0;
  return pieces.map((piece) => {
    const moved = movePiece(piece, shift);
    const before = shift;
    for (let splice = splices[next]; splice && splice.from <= piece.to; splice = splices[++next]) {
      shift += growth(splice);
    }
    return shift === before ? moved : { ...moved, to: piece.to + shift };
  });
}

function movePiece(piece: Piece, by: number): Piece {
  if (by === 0) return piece;
  const { from, to, shape, restart } = piece;
  return { from: from + by, to: to + by, shape, restart: restart < 0 ? restart : restart + by };
}

/** Scans from a little before each splice until the scan arrives where an old one also started. */
function rescan(old: readonly Piece[], text: string, splices: readonly Splice[]): Piece[] {
  const pieces: Piece[] = [];
  let kept = 0;
  let next = 0;
  let shift = 0;
  const keepUpTo = (end: number): void => {
    for (const piece of old.slice(kept, end)) pieces.push(movePiece(piece, shift));
  };

  while (next < splices.length && (kept < old.length || next === 0)) {
    const first = Math.max(kept, restartBefore(old, splices[next]?.from ?? 0));
    keepUpTo(first);
    let at = first === 0 ? skipBlankLines(text, 0) : (old[first]?.restart ?? 0) + shift;
    let changedUntil = Infinity;
    kept = old.length;
    while (at < text.length) {
      at = scanInto(pieces, text, at);
      for (let splice = splices[next]; splice && splice.from + shift <= at; splice = splices[++next]) {
        shift += growth(splice);
        changedUntil = splice.to + shift;
      }
      const resume = at < changedUntil ? -1 : pieceRestartingAt(old, at - shift);
      if (resume > 0) {
        kept = resume;
        break;
      }
    }
    if (kept === old.length) break;
  }
  keepUpTo(old.length);
  return pieces;
}

/** Two restarts back, because where a piece ends depends on the first line of the next. */
function restartBefore(pieces: readonly Piece[], offset: number): number {
  let position = lastStartingBy(pieces, offset);
  for (let passed = 0; position > 0; position--) {
    if ((pieces[position]?.restart ?? -1) >= 0 && ++passed === 2) break;
  }
  return Math.max(position, 0);
}

function pieceRestartingAt(pieces: readonly Piece[], offset: number): number {
  const before = lastStartingBy(pieces, offset);
  if (pieces[before]?.restart === offset) return before;
  return pieces[before + 1]?.restart === offset ? before + 1 : -1;
}

function joinPieces(text: string, pieces: readonly Piece[]): Block[] {
  const blocks: Block[] = [];
  const labels: string[] = [];
  let unfinished: Block | undefined;
  for (const { from, to, shape } of pieces) {
    const { type, heading } = shape;
    const block = unfinished ?? (heading ? { from, to, type, heading } : { from, to, type });
    if (unfinished) block.to = to;
    else blocks.push(block);
    unfinished = shape.continues ? block : undefined;
    if (shape.defines) for (const label of shape.defines) labels.push(label);
  }
  if (labels.length > 0) for (const block of blocks) resolveReferences(text, block, labels);
  return blocks;
}

/** Brackets in a heading are text or a reference, depending on what the rest of the file defines. */
function resolveReferences(text: string, block: Block, labels: readonly string[]): void {
  if (!block.heading?.title.includes('[')) return;
  const source = textOf(text, block);
  const fold = (words: string): string => words.replace(/\s+/g, '').toLowerCase().toUpperCase();
  const folded = fold(source);
  const used = labels.filter((label) => folded.includes(`[${fold(label)}]`));
  if (used.length > 0) block.heading = { depth: block.heading.depth, title: headingTitle(source, used) };
}
