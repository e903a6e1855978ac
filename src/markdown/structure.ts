import { LoreloomError } from '../errors';
import { blockAt, BlockIndex, type Block } from './block-index';
import { lineNumber, lineStart } from './lines';
import { growth, type Splice } from './splices';

const NAMES: Partial<Record<Block['type'], string>> = {
  blockquote: 'quotation',
  code: 'code block',
  definition: 'link definition',
  footnoteDefinition: 'footnote',
  html: 'comment or HTML block',
  thematicBreak: 'scene break',
  yaml: 'front matter',
};

/**
 * The index after `splices`. Throws `breaks_structure` if a block that they do not change would be read
 * differently, or if the file would newly end inside a code fence or comment.
 */
export function applyChecked(index: BlockIndex, splices: readonly Splice[]): BlockIndex {
  const changed = index.apply(splices);
  const { blocks } = changed;
  let next = 0;
  let shift = 0;
  let position = 0;
  for (const block of index.blocks) {
    for (
      let splice = splices[next];
      splice && endsBefore(index.text, splice, block);
      splice = splices[++next]
    ) {
      shift += growth(splice);
    }
    const splice = splices[next];
    const touched = splice !== undefined && splice.from <= block.to;
    if (touched && !startsAfter(index.text, splice, block)) continue;

    const from = block.from + shift;
    while ((blocks[position]?.to ?? Infinity) < block.to + shift) position++;
    const now = blocks[position];
    const same = now?.from === from && (now.to === block.to + shift || touched);
    if (now?.type !== block.type || !(same || joinsItsKind(changed.text, now, from))) {
      if (!hasGainedLines(index.text, splices[next - 1], block, now)) throw misread(index, block, now);
    }
  }
  checkFrontMatter(index, changed);
  checkEnding(index, changed, splices);
  return changed;
}

/** Whether the splice is over before the block's first line, or adds only whole lines above it. */
function endsBefore(text: string, { from, to, insert }: Splice, block: Block): boolean {
  if (to !== block.from) return to < block.from;
  return insert === '' ? from === 0 || text[from - 1] === '\n' : insert.endsWith('\n');
}

/** Whether the splice leaves the block's last line as it was. */
function startsAfter(text: string, { from, to, insert }: Splice, block: Block): boolean {
  return (
    from === block.to && (insert === '' ? to === text.length || text[to] === '\n' : insert.startsWith('\n'))
  );
}

/** A list or indented passage may run together with another one; each item still reads as it did. */
function joinsItsKind(text: string, now: Block, from: number): boolean {
  if (now.from > from) return false;
  if (now.type === 'list') return now.from === from || text[from - 1] === '\n';
  return now.type === 'code' && /[ \t]/.test(text.charAt(now.from)) && /[ \t]/.test(text.charAt(from));
}

/** Lines added directly above a block may become its first lines. */
function hasGainedLines(
  text: string,
  splice: Splice | undefined,
  block: Block,
  now: Block | undefined,
): boolean {
  return (
    now?.type === block.type &&
    splice?.from === splice?.to &&
    splice?.to === lineStart(text, block.from) &&
    now.to - now.from <= block.to - splice.to + splice.insert.length &&
    block.type !== 'heading'
  );
}

function misread(index: BlockIndex, block: Block, now: Block | undefined): LoreloomError {
  const name = ({ type }: Block): string => NAMES[type] ?? type;
  const advice =
    now?.type === 'code' || now?.type === 'html'
      ? 'Close any code fence or comment that the new text opens.'
      : 'Keep a blank line between it and the new text.';
  return new LoreloomError(
    'breaks_structure',
    `This edit would make the ${name(block)} on line ${lineNumber(index.text, block.from)} part of ` +
      `${now ? `a different ${name(now)}` : 'something else'}. ${advice}`,
  );
}

function checkFrontMatter(index: BlockIndex, changed: BlockIndex): void {
  if (index.blocks[0]?.type !== 'yaml' || changed.blocks[0]?.type === 'yaml') return;
  if (!/^---[ \t]*\n./.test(changed.text)) return;
  throw new LoreloomError(
    'breaks_structure',
    'After this edit the front matter would never close. End it with a line of “---”.',
  );
}

function checkEnding(index: BlockIndex, changed: BlockIndex, splices: readonly Splice[]): void {
  const open = unclosedEnding(changed);
  if (!open) return;
  const last = splices.at(-1);
  const addsBlocks = last?.insert.startsWith('\n\n') && last.from >= index.text.trimEnd().length;
  if (unclosedEnding(index) && !addsBlocks) return;
  throw new LoreloomError(
    'breaks_structure',
    `After this edit the ${open.type === 'code' ? 'code fence' : 'comment or HTML block'} on line ` +
      `${lineNumber(changed.text, open.from)} would never close, and would swallow whatever is written next. Close it.`,
  );
}

function unclosedEnding({ text, blocks }: BlockIndex): Block | undefined {
  const last = blocks.at(-1);
  if (last?.type !== 'html' && !(last?.type === 'code' && /[`~]/.test(text.charAt(last.from))))
    return undefined;
  const probe = BlockIndex.of(`${text.slice(last.from)}\n\nx`);
  return blockAt(probe, probe.text.length)?.from === 0 ? last : undefined;
}
